//! What a gauge shares with something that learns its cell.

use super::input::{Config, Sample};
use super::profile::Profile;
use super::report::Origin;

/// Improves on a gauge's profile from what the gauge sees.
pub trait Tutor {
    /// The profile to use in place of the gauge's own. It must be valid, and change only with a [`Revision`].
    fn profile(&self) -> Option<&Profile>;
    /// Learns from a sample that the gauge has taken. Gives a revision if the profile has changed.
    fn learn(&mut self, lesson: &Lesson) -> Option<Revision>;
    /// Starts again, because the cell is another.
    fn forget(&mut self);
    /// Whether lessons are wanted at all. The gauge spends no time on one otherwise.
    fn is_listening(&self) -> bool {
        true
    }
}

/// One sample, and what the gauge made of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lesson {
    /// The sample as it was given.
    pub sample: Sample,
    /// The current that the gauge counted over its interval. It means nothing unless the sample has a current.
    pub counted_current_ua: i32,
    /// Charge may have moved uncounted before it: it is the first since a start, or ends a gap that nobody watched.
    pub resumed: bool,
    /// The gauge takes it for a wrong reading, or waits for the next to confirm it.
    pub doubted: bool,
    /// The settings in force.
    pub config: Config,
    /// The charge has ended, as told or inferred.
    pub complete: bool,
    /// Where the estimates started from.
    pub origin: Origin,
    /// The state of charge.
    pub soc_mpct: i32,
    /// The learned capacity.
    pub capacity_uah: i32,
}

/// What goes with a change of the profile in use. The level, the display and the cycles stay.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Revision {
    /// The capacity that belongs to the new curve.
    pub capacity_uah: Option<i32>,
    /// The tables now hold the cell's own resistance, so the gauge drops its factor on them.
    pub resistance_absorbed: bool,
}

/// No tutor: the gauge keeps to its own profile.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Untutored;

impl Tutor for Untutored {
    fn profile(&self) -> Option<&Profile> {
        None
    }

    fn learn(&mut self, _: &Lesson) -> Option<Revision> {
        None
    }

    fn forget(&mut self) {}

    fn is_listening(&self) -> bool {
        false
    }
}

impl<T: Tutor> Tutor for &mut T {
    fn profile(&self) -> Option<&Profile> {
        T::profile(self)
    }

    fn learn(&mut self, lesson: &Lesson) -> Option<Revision> {
        T::learn(self, lesson)
    }

    fn forget(&mut self) {
        T::forget(self);
    }

    fn is_listening(&self) -> bool {
        T::is_listening(self)
    }
}

impl<T: Tutor> Tutor for Option<T> {
    fn profile(&self) -> Option<&Profile> {
        self.as_ref()?.profile()
    }

    fn learn(&mut self, lesson: &Lesson) -> Option<Revision> {
        self.as_mut()?.learn(lesson)
    }

    fn forget(&mut self) {
        if let Some(tutor) = self {
            tutor.forget();
        }
    }

    fn is_listening(&self) -> bool {
        self.as_ref().is_some_and(T::is_listening)
    }
}
