//! How a gauge reaches an attached learner: through its pointers, so that an image that attaches none links none.

use core::ptr::NonNull;

use cellkeeper_core::gauge::{Lesson, Profile, Revision, Tutor};

/// The functions of a tutor, kept in its object. Each gets the address of this struct.
#[repr(C)]
pub(crate) struct Hook {
    pub profile: unsafe fn(NonNull<Hook>) -> Option<NonNull<Profile>>,
    pub learn: unsafe fn(NonNull<Hook>, &Lesson) -> Option<Revision>,
    pub forget: unsafe fn(NonNull<Hook>),
}

/// A tutor in a caller's object. That object must stay in place for as long as it is attached.
pub(crate) struct Attached(pub NonNull<Hook>);

// SAFETY, for each call: the caller keeps the object that holds the hook alive.
impl Tutor for Attached {
    fn profile(&self) -> Option<&Profile> {
        unsafe { (self.0.as_ref().profile)(self.0).map(|profile| profile.as_ref()) }
    }

    fn learn(&mut self, lesson: &Lesson) -> Option<Revision> {
        unsafe { (self.0.as_ref().learn)(self.0, lesson) }
    }

    fn forget(&mut self) {
        unsafe { (self.0.as_ref().forget)(self.0) }
    }
}
