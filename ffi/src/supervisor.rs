//! The supervisor object: setting up, polling, and what the board and the user tell it.

use core::ffi::c_void;

use cellkeeper_core::charger::control::Control;
use cellkeeper_core::supervisor::{Supervisor, RETRY_MS, SLEEP_UNBOUNDED};
use cellkeeper_core::{Error, Result};

use crate::charger_object::{ck_charger_t, lock_any, pending, Taken};
use crate::gauge::ck_gauge_t;
use crate::object::{Lock, Object};
use crate::pointer::{call, write_optional};
use crate::supervisor_config::ck_supervisor_config_t;

/// The supervisor of one charger. Its members are private.
#[repr(C)]
pub struct ck_supervisor_t {
    private_pointers: [*mut c_void; 10],
    private_words: [u32; 74],
}

impl Object for ck_supervisor_t {
    type Value = Attached;
    const TAG: u32 = 0x6B53_5E7B;
}

/// From ck_supervisor_prepare_sleep: the firmware may sleep for ever.
pub const CK_SLEEP_UNBOUNDED: u32 = 0xFFFF_FFFF;
const _: () = assert!(CK_SLEEP_UNBOUNDED == SLEEP_UNBOUNDED);

#[derive(Clone, Copy)]
enum Purpose {
    Poll,
    Sleep,
}

/// Reached through a pointer, so that the gauge is linked only where one is attached.
type Run = unsafe fn(&mut Attached, &mut Taken<dyn Control>, u32, Purpose) -> Result<u32>;

pub(crate) struct Attached {
    charger: *mut ck_charger_t,
    pub gauge: *mut ck_gauge_t,
    run: Run,
    pub supervisor: Supervisor,
}

impl Attached {
    unsafe fn run_alone(&mut self, charger: &mut Taken<dyn Control>, now_ms: u32, purpose: Purpose) -> Result<u32> {
        match purpose {
            Purpose::Poll => self.supervisor.poll(charger, now_ms),
            Purpose::Sleep => self.supervisor.prepare_sleep(charger, now_ms),
        }
    }

    unsafe fn run_gauged(&mut self, charger: &mut Taken<dyn Control>, now_ms: u32, purpose: Purpose) -> Result<u32> {
        // The cell is still looked after while another call has the gauge.
        let Ok(mut gauge) = Lock::new(self.gauge) else { return self.run_alone(charger, now_ms, purpose) };
        match purpose {
            Purpose::Poll => self.supervisor.poll_with_gauge(charger, &mut gauge, now_ms),
            Purpose::Sleep => self.supervisor.prepare_sleep_with_gauge(charger, &mut gauge, now_ms),
        }
    }
}

pub(crate) unsafe fn take<'a>(supervisor: *mut ck_supervisor_t) -> Result<Lock<'a, ck_supervisor_t>> {
    Lock::new(supervisor)
}

/// The body of a function that only tells the supervisor something.
pub(crate) unsafe fn tell(supervisor: *mut ck_supervisor_t, action: impl FnOnce(&mut Supervisor)) -> i32 {
    call(|| take(supervisor).map(|mut attached| action(&mut attached.supervisor)))
}

/// The body of a function that sets a switch.
pub(crate) unsafe fn switch(supervisor: *mut ck_supervisor_t, on: u32, set: fn(&mut Supervisor, bool)) -> i32 {
    if on > 1 {
        return Error::Range.into();
    }
    tell(supervisor, |supervisor| set(supervisor, on != 0))
}

/// Sets up a supervisor, which keeps the charger's address and copies the configuration. The first poll programs the
/// chip. From then on, change the chip's charge settings through the supervisor, or a poll will undo the change.
///
/// Errors: CK_ERR_CONFIG, whose field ck_supervisor_config_check names.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_init(
    supervisor: *mut ck_supervisor_t,
    charger: *mut ck_charger_t,
    config: *const ck_supervisor_config_t,
) -> i32 {
    call(|| {
        let (config, locked) = (ck_supervisor_config_t::read(config)?, lock_any(charger)?);
        let new = Supervisor::new(&locked, &config.to_core()?)?;
        let (gauge, run) = (core::ptr::null_mut(), Attached::run_alone as Run);
        Lock::init(supervisor, || Attached { charger, gauge, run, supervisor: new }).map(drop)
    })
}

/// Changes the configuration from the next poll on, and keeps the charge cycle and its faults. On an error nothing changes.
///
/// Errors: CK_ERR_CONFIG, whose field ck_supervisor_config_check names.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_set_config(
    supervisor: *mut ck_supervisor_t,
    config: *const ck_supervisor_config_t,
) -> i32 {
    call(|| {
        let (config, mut attached) = (ck_supervisor_config_t::read(config)?, take(supervisor)?);
        let charger = lock_any(attached.charger)?;
        Ok(attached.supervisor.set_config(&charger, &config.to_core()?)?)
    })
}

/// Gives the configuration as it was set. size is sizeof *config.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_get_config(
    supervisor: *mut ck_supervisor_t,
    config: *mut ck_supervisor_config_t,
    size: usize,
) -> i32 {
    call(|| ck_supervisor_config_t::write(config, size, take(supervisor)?.supervisor.config()))
}

/// Makes each poll feed this gauge, and use it for the charge limit and the battery level. The supervisor also sets
/// the gauge's charger state, charge voltage and termination current. NULL detaches it. A charge voltage far above the
/// profile's pauses the charge with CK_REASON_PROFILE.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_attach_gauge(supervisor: *mut ck_supervisor_t, gauge: *mut ck_gauge_t) -> i32 {
    call(|| {
        let mut attached = take(supervisor)?;
        let run: Run = match gauge.is_null() {
            true => Attached::run_alone,
            false => Lock::new(gauge).map(|_| Attached::run_gauged)?,
        };
        (attached.gauge, attached.run) = (gauge, run);
        Ok(())
    })
}

/// Reads the chip, decides, corrects the chip's settings and clears the charger's pending mark. now_ms may wrap.
/// next_ms, which may be NULL, gets the time within which to poll again. Polling sooner, as after an interrupt or a
/// change of settings, does no harm.
///
/// Unlike other outputs, next_ms is set after every error but CK_ERR_ARGUMENT, since polling must go on. After a bus
/// error the supervisor has tried to stop charging, and a later poll recovers by itself.
///
/// Uses the bus. Errors: CK_ERR_VERIFY.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_poll(supervisor: *mut ck_supervisor_t, now_ms: u32, next_ms: *mut u32) -> i32 {
    run(supervisor, now_ms, next_ms, Purpose::Poll)
}

/// The last poll before a long sleep or a power-off. It stops the charger's measuring and its watchdog, and leaves it
/// armed wherever it can guard the cell alone, so that a plug charges a flat cell. The next poll undoes that.
/// longest_ms, which may be NULL, gets how long the firmware may sleep, or CK_SLEEP_UNBOUNDED. After an error it gets
/// the time within which to try again. Take the events and save afterwards.
///
/// Uses the bus. Errors: CK_ERR_VERIFY.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_prepare_sleep(
    supervisor: *mut ck_supervisor_t,
    now_ms: u32,
    longest_ms: *mut u32,
) -> i32 {
    run(supervisor, now_ms, longest_ms, Purpose::Sleep)
}

unsafe fn run(supervisor: *mut ck_supervisor_t, now_ms: u32, next_ms: *mut u32, purpose: Purpose) -> i32 {
    let mut within_ms = RETRY_MS;
    let code = call(|| {
        let attached = &mut *take(supervisor)?;
        let result = lock_any(attached.charger).and_then(|mut charger| {
            pending(attached.charger)?.take();
            (attached.run)(attached, &mut charger, now_ms, purpose)
        });
        within_ms = result.unwrap_or(attached.supervisor.retry_ms());
        result.map(drop)
    });
    if code != Error::Argument.into() {
        write_optional(next_ms, within_ms);
    }
    code
}

/// Tells of time that now_ms has missed, as when the device was off. The next poll counts it, and passes it on to the
/// attached gauge.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_set_time_off(supervisor: *mut ck_supervisor_t, off_s: u32) -> i32 {
    tell(supervisor, |supervisor| supervisor.set_time_off_s(off_s))
}

/// Gives the cell's temperature from the board's own sensor. From the first call on it replaces the chip's, and
/// charging stops if it goes stale or lies outside -45 to 125 °C.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_set_temperature(
    supervisor: *mut ck_supervisor_t,
    temperature_mdegc: i32,
) -> i32 {
    tell(supervisor, |supervisor| supervisor.set_temperature_mdegc(temperature_mdegc))
}

/// Gives the cell's voltage from the board's own ADC. It replaces the chip's until it goes stale. Each call counts
/// as a new sample, which can confirm the one before.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_set_voltage(supervisor: *mut ck_supervisor_t, voltage_uv: i32) -> i32 {
    tell(supervisor, |supervisor| supervisor.set_voltage_uv(voltage_uv))
}

/// Gives the current into the cell from the board's own sensor. It replaces the chip's until it goes stale.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_set_current(supervisor: *mut ck_supervisor_t, current_ua: i32) -> i32 {
    tell(supervisor, |supervisor| supervisor.set_current_ua(current_ua))
}

/// Gives what the source offers, where the board knows better than the chip, as from USB enumeration. It holds until
/// that source goes or a call with 0, and never lifts input_current_limit_ua.
///
/// Errors: CK_ERR_RANGE.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_set_source_current(supervisor: *mut ck_supervisor_t, current_ua: i32) -> i32 {
    call(|| take(supervisor)?.supervisor.set_source_current_ua(current_ua))
}

/// Allows charging with 1, as at first, or forbids it with 0, from the next poll on.
///
/// Errors: CK_ERR_RANGE.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_set_charge_enable(supervisor: *mut ck_supervisor_t, enable: u32) -> i32 {
    switch(supervisor, enable, Supervisor::set_charge_enable)
}

/// Clears a latched fault, so that the next poll starts afresh if its cause has gone. The history stays.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_clear_fault(supervisor: *mut ck_supervisor_t) -> i32 {
    tell(supervisor, Supervisor::clear_fault)
}

/// Cuts the system off from the cell, as ck_charger_enter_ship_mode does, and keeps later polls from undoing it. The
/// MCU may lose power in this call.
///
/// Uses the bus. Errors: CK_ERR_UNSUPPORTED; CK_ERR_INTERLOCK on a chip that cannot do it with an input present.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_enter_ship_mode(supervisor: *mut ck_supervisor_t) -> i32 {
    call(|| {
        let mut attached = take(supervisor)?;
        let mut charger = lock_any(attached.charger)?;
        attached.supervisor.enter_ship_mode(&mut charger)
    })
}
