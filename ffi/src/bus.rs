//! The caller's I2C bus.

use core::ffi::c_void;

use cellkeeper_core::{Bus, Error, Result};

/// The caller's I2C bus. ck_charger_init copies it.
#[repr(C)]
pub struct ck_bus_t {
    /// Passed to both callbacks.
    pub ctx: *mut c_void,
    /// Writes tx, then reads rx after a repeated start if rx_len > 0. The address has 7 bits. Returns 0, or on failure
    /// any other number, which ck_charger_bus_error gives back.
    pub transfer: Option<
        unsafe extern "C" fn(
            ctx: *mut c_void,
            address: u8,
            tx: *const u8,
            tx_len: usize,
            rx: *mut u8,
            rx_len: usize,
        ) -> i32,
    >,
    /// Waits at least this long.
    pub delay_us: Option<unsafe extern "C" fn(ctx: *mut c_void, us: u32)>,
}

/// A `ck_bus_t` whose callbacks are known to be there.
pub(crate) struct Callbacks {
    ctx: *mut c_void,
    transfer: unsafe extern "C" fn(*mut c_void, u8, *const u8, usize, *mut u8, usize) -> i32,
    delay_us: unsafe extern "C" fn(*mut c_void, u32),
}

impl Callbacks {
    pub unsafe fn new(bus: *const ck_bus_t) -> Result<Self> {
        match bus.as_ref() {
            Some(&ck_bus_t { ctx, transfer: Some(transfer), delay_us: Some(delay_us) }) => {
                Ok(Self { ctx, transfer, delay_us })
            }
            _ => Err(Error::Argument),
        }
    }
}

impl Bus for Callbacks {
    fn transfer(&mut self, address: u8, tx: &[u8], rx: &mut [u8]) -> core::result::Result<(), i32> {
        // A dangling pointer to no bytes would be a surprise in C.
        let rx_start = if rx.is_empty() { core::ptr::null_mut() } else { rx.as_mut_ptr() };
        // SAFETY: the caller of ck_charger_init vouches for the callback.
        match unsafe { (self.transfer)(self.ctx, address, tx.as_ptr(), tx.len(), rx_start, rx.len()) } {
            0 => Ok(()),
            code => Err(code),
        }
    }

    fn delay_us(&mut self, us: u32) {
        // SAFETY: as above.
        unsafe { (self.delay_us)(self.ctx, us) }
    }
}
