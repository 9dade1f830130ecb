//! A charger behind the caller's own driver.

use core::ffi::c_void;
use core::ptr::NonNull;

use cellkeeper_core::any_charger::{Driver, DriverCharger};
use cellkeeper_core::charger::{Faults, Features, Property, Range, Regulation, Status};
use cellkeeper_core::Error;

use crate::charger_values::{ck_charger_status_t, ck_range_t};
use crate::pointer::{borrow_tagged, Tagged};

/// A driver that you already have, for any other charger chip. It must offer CK_CHARGE_ENABLE, CK_CHARGE_VOLTAGE_UV
/// and CK_CHARGE_CURRENT_UA. Any other common property that it offers is used too. A limit that the board fixes has a
/// range of one value that is not writable, and get may return CK_ERR_UNSUPPORTED for it.
///
/// A callback returns CK_OK, a code that its comment names, or on failure any other number. A failure, or an answer that
/// cannot be true, gives CK_ERR_BUS. ck_charger_bus_error then has the property, or 0, and that number or CK_ERR_RANGE.
#[repr(C)]
pub struct ck_driver_t {
    /// The size of this struct.
    pub size: u32,
    /// Passed to every callback.
    pub ctx: *mut c_void,
    /// Fills in the values of a property without using the bus, or returns CK_ERR_UNSUPPORTED. Give a step of 0 if the
    /// steps vary.
    pub range: Option<unsafe extern "C" fn(ctx: *mut c_void, property: u32, range: *mut ck_range_t) -> i32>,
    /// Reads a property from the chip, never from a copy. A measurement may return CK_ERR_NOT_READY or CK_ERR_SENSOR.
    pub get: Option<unsafe extern "C" fn(ctx: *mut c_void, property: u32, value: *mut i32) -> i32>,
    /// Writes the nearest setting at or below a value, which is within the range.
    pub set: Option<unsafe extern "C" fn(ctx: *mut c_void, property: u32, value: i32) -> i32>,
    /// Fills in input_present, phase and whatever else the chip tells. The rest may stay 0, as it comes.
    pub status: Option<unsafe extern "C" fn(ctx: *mut c_void, status: *mut ck_charger_status_t) -> i32>,
    /// Optional: CK_FEATURE_ bits. The watchdog and ship mode follow from their callbacks.
    pub features: u32,
    /// Optional: restarts the watchdog's period.
    pub feed_watchdog: Option<unsafe extern "C" fn(ctx: *mut c_void) -> i32>,
    /// Optional: cuts the system off from the cell. It may refuse with CK_ERR_INTERLOCK.
    pub enter_ship_mode: Option<unsafe extern "C" fn(ctx: *mut c_void) -> i32>,
}

unsafe impl Tagged for ck_driver_t {}

/// What a callback comes to: a value, or its code.
pub(crate) type Answer<T = ()> = Result<T, i32>;

/// `None` stands for a callback that is missing.
pub(crate) fn answer(code: Option<i32>) -> Answer {
    match code {
        Some(0) => Ok(()),
        Some(code) => Err(code),
        None => Err(Error::Unsupported.into()),
    }
}

/// A `ck_driver_t` that outlives its charger.
pub(crate) struct DriverCallbacks(NonNull<ck_driver_t>);

impl DriverCallbacks {
    pub unsafe fn charger(driver: *const ck_driver_t) -> cellkeeper_core::Result<DriverCharger<Self>> {
        match borrow_tagged(driver)? {
            driver @ ck_driver_t { range: Some(_), get: Some(_), set: Some(_), status: Some(_), .. } => {
                DriverCharger::new(Self(driver.into()))
            }
            _ => Err(Error::Argument),
        }
    }

    fn table(&self) -> &ck_driver_t {
        // SAFETY: the caller of ck_charger_init_driver vouches for its life, and below for its callbacks.
        unsafe { self.0.as_ref() }
    }
}

fn switch(value: u32) -> cellkeeper_core::Result<bool> {
    (value <= 1).then_some(value == 1).ok_or(Error::Range)
}

impl Driver for DriverCallbacks {
    fn range(&self, property: Property) -> Answer<Range> {
        let driver = self.table();
        let mut range = ck_range_t::new(Range::measurement(0, 0));
        answer(driver.range.map(|call| unsafe { call(driver.ctx, property.into(), &mut range) }))?;
        let mut given = Range::setting(range.min, range.max, range.step);
        given.writable = switch(range.writable)?;
        Ok(given)
    }

    fn get(&mut self, property: Property) -> Answer<i32> {
        // A callback that forgets to store a value must not seem to give 0.
        let (driver, mut value) = (self.table(), i32::MIN);
        answer(driver.get.map(|call| unsafe { call(driver.ctx, property.into(), &mut value) })).map(|()| value)
    }

    fn set(&mut self, property: Property, value: i32) -> Answer {
        let driver = self.table();
        answer(driver.set.map(|call| unsafe { call(driver.ctx, property.into(), value) }))
    }

    fn status(&mut self) -> Answer<Status> {
        let (driver, mut status) = (self.table(), Status::IDLE);
        let mut given = ck_charger_status_t::new(&status);
        answer(driver.status.map(|call| unsafe { call(driver.ctx, &mut given) }))?;
        status.input_present = switch(given.input_present)?;
        status.boosting = switch(given.boosting)?;
        status.source = given.source.try_into()?;
        status.battery = given.battery.try_into()?;
        status.phase = given.phase.try_into()?;
        status.regulation = Regulation::from_bits(given.regulation);
        status.faults = Faults::from_bits(given.faults);
        Ok(status)
    }

    fn features(&self) -> Features {
        let driver = self.table();
        Features::from_bits(driver.features).without(Features::WATCHDOG | Features::SHIP_MODE)
            | Features::WATCHDOG.when(driver.feed_watchdog.is_some())
            | Features::SHIP_MODE.when(driver.enter_ship_mode.is_some())
    }

    fn feed_watchdog(&mut self) -> Answer {
        let driver = self.table();
        answer(driver.feed_watchdog.map(|call| unsafe { call(driver.ctx) }))
    }

    fn enter_ship_mode(&mut self) -> Answer {
        let driver = self.table();
        answer(driver.enter_ship_mode.map(|call| unsafe { call(driver.ctx) }))
    }
}
