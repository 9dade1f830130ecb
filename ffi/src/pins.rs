//! A charger with no bus.

use core::ffi::c_void;

use cellkeeper_core::any_charger::{PinCharger, PinSet, Pins};
use cellkeeper_core::{Error, Result};

use crate::driver::{answer, Answer};
use crate::pointer::{read_tagged, Tagged};

/// The pins of a charger with no bus: a TP4056, MCP73831, BQ24074, CN3065 or one of their kind.
///
/// A callback returns CK_OK, or on failure any other number, which gives CK_ERR_BUS and is kept for ck_charger_bus_error.
#[repr(C)]
pub struct ck_pins_t {
    /// The size of this struct.
    pub size: u32,
    /// Passed to both callbacks.
    pub ctx: *mut c_void,
    /// CK_PIN_ bits: the status pins that the board has.
    pub wired: u32,
    /// Stores the CK_PIN_ bits of those that are active now. It may be NULL if none is wired.
    pub read: Option<unsafe extern "C" fn(ctx: *mut c_void, active: *mut u32) -> i32>,
    /// Lets the part charge with 1, and stops it with 0. NULL if the board cannot stop the charge.
    pub set_enable: Option<unsafe extern "C" fn(ctx: *mut c_void, enable: u32) -> i32>,
    /// The voltage that the part charges to: 3.4 to 4.6 V.
    pub charge_voltage_uv: i32,
    /// The current that its resistor sets: at least 1 mA.
    pub charge_current_ua: i32,
}

unsafe impl Tagged for ck_pins_t {}

/// What a `ck_pins_t` gave. The caller of ck_charger_init_pins vouches for the callbacks.
pub(crate) struct PinCallbacks {
    ctx: *mut c_void,
    wired: PinSet,
    read: Option<unsafe extern "C" fn(*mut c_void, *mut u32) -> i32>,
    set_enable: Option<unsafe extern "C" fn(*mut c_void, u32) -> i32>,
}

impl PinCallbacks {
    pub unsafe fn charger(pins: *const ck_pins_t) -> Result<PinCharger<Self>> {
        let ck_pins_t { ctx, wired, read, set_enable, charge_voltage_uv, charge_current_ua, .. } = read_tagged(pins)?;
        if read.is_none() && wired != 0 {
            return Err(Error::Argument);
        }
        PinCharger::new(
            Self { ctx, wired: PinSet::from_bits(wired), read, set_enable },
            charge_voltage_uv,
            charge_current_ua,
        )
    }
}

impl Pins for PinCallbacks {
    fn wired(&self) -> PinSet {
        self.wired
    }

    fn read(&mut self) -> Answer<PinSet> {
        let mut active = 0;
        if let Some(read) = self.read {
            answer(Some(unsafe { read(self.ctx, &mut active) }))?;
        }
        Ok(PinSet::from_bits(active))
    }

    fn has_enable(&self) -> bool {
        self.set_enable.is_some()
    }

    fn set_enable(&mut self, enable: bool) -> Answer {
        answer(self.set_enable.map(|call| unsafe { call(self.ctx, enable.into()) }))
    }
}
