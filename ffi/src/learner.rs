//! The learner object.
//!
//! It has no lock of its own. Its gauge calls it while locked, and every function here takes that same lock.

use core::ffi::c_void;
use core::mem::offset_of;
use core::ptr::NonNull;

use cellkeeper_core::gauge::{Learner, Revision, Tutor, LEARNER_STATE_SIZE};
use cellkeeper_core::{Error, Result};

use crate::gauge::{ck_gauge_t, lock};
use crate::gauge_profile::{ck_profile_t, profile_output};
use crate::gauge_tutor::{Attached, Hook};
use crate::object::Lock;
use crate::pointer::{call, output, slice, write_optional, Tagged, TaggedOutput};

/// The length of a learner's saved state in bytes.
pub const CK_LEARNER_STATE_SIZE: usize = 512;
const _: () = assert!(CK_LEARNER_STATE_SIZE == LEARNER_STATE_SIZE);

/// Learns the curve and the resistances of a gauge's cell from ordinary use. Its members are private.
#[repr(C)]
pub struct ck_learner_t {
    private_pointers: [*mut c_void; 8],
    private_words: [u32; 368],
}

/// How far a learner has come.
#[repr(C)]
pub struct ck_learner_report_t {
    /// The size of this struct.
    pub size: u32,
    /// The cycles that have changed the profile. Save the state when this changes.
    pub cycles_learned: u32,
    /// 1 while a cycle is being recorded, which the next full charge will end, or else 0.
    pub recording: u32,
    /// How far the cell's rest voltage may be from the learned curve, as one standard deviation.
    pub ocv_error_uv: i32,
    /// The same for its resistance.
    pub resistance_error_mpct: i32,
}

unsafe impl Tagged for ck_learner_report_t {}

/// What a `ck_learner_t` holds.
#[repr(C)]
struct Seat {
    tag: u32,
    hook: Hook,
    gauge: *mut ck_gauge_t,
    learner: Learner<'static>,
}

const TAG: u32 = 0x6B4C_E42A;
const _: () =
    assert!(size_of::<Seat>() <= size_of::<ck_learner_t>() && align_of::<Seat>() <= align_of::<ck_learner_t>());

const HOOK: Hook = Hook {
    // SAFETY, for each: the hook lies in a seat, and its gauge is locked.
    profile: |hook| unsafe { learner_at(hook).as_ref() }.profile().map(NonNull::from),
    learn: |hook, lesson| unsafe { learner_at(hook).as_mut() }.learn(lesson),
    forget: |hook| unsafe { learner_at(hook).as_mut() }.forget(),
};

unsafe fn learner_at(hook: NonNull<Hook>) -> NonNull<Learner<'static>> {
    hook.byte_add(offset_of!(Seat, learner) - offset_of!(Seat, hook)).cast()
}

/// An initialised learner, and the lock that covers it.
unsafe fn take<'a>(learner: *mut ck_learner_t) -> Result<(&'a mut Learner<'static>, Lock<'a, ck_gauge_t>)> {
    let seat = output(learner)?.cast::<Seat>().as_ptr();
    if (*seat).tag != TAG {
        return Err(Error::Argument);
    }
    let gauge = lock((*seat).gauge)?;
    Ok((&mut (*seat).learner, gauge))
}

/// Sets up a learner that starts from the gauge's profile and capacity, and attaches it. Call it after ck_gauge_init,
/// which detaches any learner. From then on each sample reaches it, the gauge uses what it learns, and ck_gauge_reset
/// makes it start again. It needs samples with a current.
///
/// A learner serves one gauge, and both must stay in place for as long as either is used.
#[no_mangle]
pub unsafe extern "C" fn ck_learner_init(learner: *mut ck_learner_t, gauge: *mut ck_gauge_t) -> i32 {
    call(|| {
        let (mut seat, mut locked) = (output(learner)?.cast::<Seat>(), lock(gauge)?);
        seat.write(Seat { tag: TAG, hook: HOOK, gauge, learner: Learner::default() });
        seat.as_mut().learner.start_from(&locked);
        *locked.tutor_mut() = Some(Attached(seat.byte_add(offset_of!(Seat, hook)).cast()));
        locked.revise(Revision::default());
        Ok(())
    })
}

/// Says how far the learner has come. size is sizeof *report.
#[no_mangle]
pub unsafe extern "C" fn ck_learner_report(
    learner: *mut ck_learner_t,
    report: *mut ck_learner_report_t,
    size: usize,
) -> i32 {
    call(|| {
        let (output, (learner, _gauge)) = (TaggedOutput::new(report, size)?, take(learner)?);
        output.write(ck_learner_report_t {
            size: 0,
            cycles_learned: learner.cycles_learned(),
            recording: learner.is_recording().into(),
            ocv_error_uv: i32::from(learner.learned().ocv_error_mv) * 1000,
            resistance_error_mpct: i32::from(learner.learned().resistance_error_pct) * 1000,
        });
        Ok(())
    })
}

/// Gives what is known of the cell, as a profile that any gauge can start from. size is sizeof *profile. It must not
/// be the profile that this learner's gauge was set up with.
#[no_mangle]
pub unsafe extern "C" fn ck_learner_profile(
    learner: *mut ck_learner_t,
    profile: *mut ck_profile_t,
    size: usize,
) -> i32 {
    call(|| {
        let (profile, (learner, gauge)) = (profile_output(profile, size)?, take(learner)?);
        if core::ptr::eq(profile.as_ptr(), gauge.own_profile()) {
            return Err(Error::Argument);
        }
        profile.as_ptr().copy_from_nonoverlapping(learner.learned(), 1);
        Ok(())
    })
}

/// Writes what is learned, and the cycle under way: CK_LEARNER_STATE_SIZE bytes, the same on every CPU. size is the room
/// at state. length, which may be NULL, gets the number of bytes written.
///
/// Errors: CK_ERR_RANGE if there is too little room.
#[no_mangle]
pub unsafe extern "C" fn ck_learner_save(
    learner: *mut ck_learner_t,
    state: *mut u8,
    size: usize,
    length: *mut usize,
) -> i32 {
    call(|| {
        let (state, (learner, _gauge)) = (output(state)?, take(learner)?);
        if size < LEARNER_STATE_SIZE {
            return Err(Error::Range);
        }
        learner.save_into(state.cast().as_mut());
        write_optional(length, LEARNER_STATE_SIZE);
        Ok(())
    })
}

/// Resumes from saved state. Call it before ck_gauge_restore and before any sample. If the state is refused, the result
/// says why and the learner starts afresh.
///
/// Errors: CK_ERR_STATE_TRUNCATED, CK_ERR_STATE_DAMAGED, CK_ERR_STATE_VERSION, CK_ERR_STATE_OTHER_PROFILE.
#[no_mangle]
pub unsafe extern "C" fn ck_learner_restore(learner: *mut ck_learner_t, state: *const u8, length: usize) -> i32 {
    call(|| {
        let (state, (learner, mut gauge)) = (slice(state, length)?, take(learner)?);
        let restored = learner.restore(state);
        gauge.revise(Revision::default());
        restored
    })
}
