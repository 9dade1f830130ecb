//! Makes a learner for a gauge.

use super::{Gauge, Learner, Tutor};

impl<'p> Learner<'p> {
    /// A learner that starts from this gauge's own profile and capacity. Attach it with [`Gauge::with_tutor`].
    pub fn new<T: Tutor>(gauge: &Gauge<'p, T>) -> Self {
        let mut learner = Self::default();
        learner.start_from(gauge);
        learner
    }

    /// As [`new`](Self::new), with no copy on the stack.
    pub fn start_from<T: Tutor>(&mut self, gauge: &Gauge<'p, T>) {
        self.start(gauge.own_profile(), gauge.config().capacity_uah);
    }
}
