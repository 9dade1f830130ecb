//! The calibration of a board's voltage divider.

use cellkeeper_core::any_charger::Divider;
use cellkeeper_core::Error;

use crate::object::{Lock, Object};
use crate::pointer::{call, output, slice, write_optional};
use crate::supervisor::{ck_supervisor_t, take};

/// The length of a divider's saved state in bytes.
pub const CK_DIVIDER_STATE_SIZE: usize = 16;
const _: () = assert!(CK_DIVIDER_STATE_SIZE == Divider::STATE_SIZE);

/// The correction for the board's own measurement of the cell, of up to 10 % either way. Its members are private.
#[repr(C)]
pub struct ck_divider_t {
    private_words: [u32; 16],
}

impl Object for ck_divider_t {
    type Value = Divider;
    const TAG: u32 = 0x6B44_D1F1;
}

/// Sets up a divider that corrects nothing yet.
#[no_mangle]
pub unsafe extern "C" fn ck_divider_init(divider: *mut ck_divider_t) -> i32 {
    call(|| Lock::init(divider, Divider::new).map(drop))
}

/// Call it before each poll, in place of ck_supervisor_set_voltage. It gives the supervisor the corrected reading, and
/// learns the correction once, from two charges that end at the same reading. What it has learned never lowers a reading
/// that is above over_voltage_uv. save_needed, which may be NULL, gets 1 if what ck_divider_save gives has changed.
#[no_mangle]
pub unsafe extern "C" fn ck_divider_feed(
    divider: *mut ck_divider_t,
    supervisor: *mut ck_supervisor_t,
    reading_uv: i32,
    save_needed: *mut u32,
) -> i32 {
    call(|| {
        let has_changed = Lock::new(divider)?.feed(&mut take(supervisor)?.supervisor, reading_uv);
        write_optional(save_needed, has_changed.into());
        Ok(())
    })
}

/// Calibrates at once, from a reading and the cell's true voltage at that moment, and ends the learning. true_uv is
/// trusted, over-voltage included: take it from a meter, or from the end of a charge on a part that you know to be good.
///
/// Errors: CK_ERR_RANGE unless true_uv is 2 to 5 V and the reading is within 10 % of it.
#[no_mangle]
pub unsafe extern "C" fn ck_divider_calibrate(divider: *mut ck_divider_t, reading_uv: i32, true_uv: i32) -> i32 {
    call(|| Lock::new(divider)?.calibrate(reading_uv, true_uv))
}

/// Gives the cell's voltage for a reading, as for a gauge that has no supervisor.
#[no_mangle]
pub unsafe extern "C" fn ck_divider_correct(divider: *mut ck_divider_t, reading_uv: i32, voltage_uv: *mut i32) -> i32 {
    call(|| {
        output(voltage_uv)?.write(Lock::new(divider)?.correct(reading_uv));
        Ok(())
    })
}

/// Writes the state to keep for the life of the board: CK_DIVIDER_STATE_SIZE bytes, the same on every CPU. size is the
/// room at state. length, which may be NULL, gets the number of bytes written.
///
/// Errors: CK_ERR_RANGE if there is too little room.
#[no_mangle]
pub unsafe extern "C" fn ck_divider_save(
    divider: *mut ck_divider_t,
    state: *mut u8,
    size: usize,
    length: *mut usize,
) -> i32 {
    call(|| {
        let (state, saved) = (output(state)?, Lock::new(divider)?.save());
        (size >= saved.len()).then(|| state.cast().write(saved)).ok_or(Error::Range)?;
        write_optional(length, saved.len());
        Ok(())
    })
}

/// Resumes from saved state. On an error nothing changes.
///
/// Errors: CK_ERR_STATE_TRUNCATED, CK_ERR_STATE_DAMAGED, CK_ERR_STATE_VERSION.
#[no_mangle]
pub unsafe extern "C" fn ck_divider_restore(divider: *mut ck_divider_t, state: *const u8, length: usize) -> i32 {
    call(|| Lock::new(divider)?.restore(slice(state, length.min(CK_DIVIDER_STATE_SIZE))?))
}
