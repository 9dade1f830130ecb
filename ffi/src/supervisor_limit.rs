//! A supervisor's charge limit and modes, and the state that carries them over a reboot.

use cellkeeper_core::supervisor::{Limit, Supervisor, STATE_SIZE};
use cellkeeper_core::Error;

use crate::pointer::{call, output, slice, write_optional};
use crate::supervisor::{ck_supervisor_t, switch, take};

/// No charge limit.
pub const CK_LIMIT_NONE: i32 = 0;
/// A charge limit by the attached gauge's display, in mpct. resume is at least 1 %, and at least 1 % below stop.
pub const CK_LIMIT_GAUGE: i32 = 1;
/// A charge limit by the cell's voltage, in uv. resume is at least 3 V, and at least 50 mV below stop.
pub const CK_LIMIT_VOLTAGE: i32 = 2;

/// The length of a supervisor's saved state in bytes.
pub const CK_SUPERVISOR_STATE_SIZE: usize = 32;
const _: () = assert!(CK_SUPERVISOR_STATE_SIZE == STATE_SIZE);

/// Makes charging stop at one level and resume at a lower one. kind is a CK_LIMIT_ value. Setting the same limit again
/// changes nothing. One that is set before the first poll waits for the resume level, so that reboots do not top the
/// cell up.
///
/// Errors: CK_ERR_RANGE; CK_ERR_UNSUPPORTED for CK_LIMIT_GAUGE with no gauge attached, and on a charger that cannot be
/// switched off.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_set_limit(
    supervisor: *mut ck_supervisor_t,
    kind: i32,
    stop: i32,
    resume: i32,
) -> i32 {
    call(|| {
        let mut attached = take(supervisor)?;
        let limit = match kind {
            CK_LIMIT_NONE => Limit::None,
            CK_LIMIT_GAUGE if attached.gauge.is_null() => return Err(Error::Unsupported),
            CK_LIMIT_GAUGE => Limit::Gauge { stop_mpct: stop, resume_mpct: resume },
            CK_LIMIT_VOLTAGE => Limit::Voltage { stop_uv: stop, resume_uv: resume },
            _ => return Err(Error::Range),
        };
        attached.supervisor.set_limit(limit)
    })
}

/// Gives the charge limit. Any output may be NULL.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_get_limit(
    supervisor: *mut ck_supervisor_t,
    kind: *mut i32,
    stop: *mut i32,
    resume: *mut i32,
) -> i32 {
    call(|| {
        let limit = match take(supervisor)?.supervisor.limit() {
            Limit::Gauge { stop_mpct, resume_mpct } => (CK_LIMIT_GAUGE, stop_mpct, resume_mpct),
            Limit::Voltage { stop_uv, resume_uv } => (CK_LIMIT_VOLTAGE, stop_uv, resume_uv),
            _ => (CK_LIMIT_NONE, 0, 0),
        };
        write_optional(kind, limit.0);
        write_optional(stop, limit.1);
        write_optional(resume, limit.2);
        Ok(())
    })
}

/// With 1, lifts the charge limit until the next charge has completed. 0 takes that back.
///
/// Errors: CK_ERR_RANGE.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_set_full_charge(supervisor: *mut ck_supervisor_t, enable: u32) -> i32 {
    switch(supervisor, enable, Supervisor::set_full_charge)
}

/// With 1, holds the current to slow_current_ua. 0 ends that.
///
/// Errors: CK_ERR_RANGE.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_set_slow_mode(supervisor: *mut ck_supervisor_t, enable: u32) -> i32 {
    switch(supervisor, enable, Supervisor::set_slow_mode)
}

/// Writes CK_SUPERVISOR_STATE_SIZE bytes: the charge limit, the modes, the timers, a latched fault, and whether the
/// cell is full. Store them at each CK_SUPERVISOR_EVENT_SAVE_NEEDED, and before a planned reset. size is the room at state.
/// length, which may be NULL, gets the number of bytes written.
///
/// Errors: CK_ERR_RANGE if there is too little room.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_save(
    supervisor: *mut ck_supervisor_t,
    state: *mut u8,
    size: usize,
    length: *mut usize,
) -> i32 {
    call(|| {
        let (state, attached) = (output(state)?, take(supervisor)?);
        if size < STATE_SIZE {
            return Err(Error::Range);
        }
        state.cast::<[u8; STATE_SIZE]>().write(attached.supervisor.save());
        write_optional(length, STATE_SIZE);
        Ok(())
    })
}

/// Resumes from saved state. Call it before the first poll. On an error nothing changes.
///
/// Errors: CK_ERR_STATE_TRUNCATED, CK_ERR_STATE_DAMAGED, CK_ERR_STATE_VERSION.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_restore(
    supervisor: *mut ck_supervisor_t,
    state: *const u8,
    length: usize,
) -> i32 {
    call(|| take(supervisor)?.supervisor.restore(slice(state, length.min(STATE_SIZE))?))
}
