//! The time between polls.

/// A longer time off counts as this much, so that it still fits the clock.
const LONGEST_OFF_S: u32 = 20 * 24 * 3600;

/// The time since the last poll.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Elapsed {
    from_ms: u32,
    pub ms: u32,
    /// Whole seconds. They add up however often the polls come.
    pub s: u32,
}

impl Elapsed {
    pub fn new(from_ms: u32, ms: u32) -> Self {
        let mut elapsed = Self { from_ms, ms, s: 0 };
        elapsed.s = elapsed.ticks::<1000>();
        elapsed
    }

    /// How often a clock with this period has ticked.
    pub fn ticks<const PERIOD_MS: u32>(&self) -> u32 {
        (self.from_ms % PERIOD_MS + self.ms) / PERIOD_MS
    }

    /// Adds the seconds to a count that saturates.
    pub fn add_to(&self, count_s: &mut u16) {
        *count_s = u16::try_from(u32::from(*count_s) + self.s).unwrap_or(u16::MAX);
    }
}

#[derive(Debug)]
pub(super) enum Clock {
    /// There has been no poll yet.
    Stopped {
        off_s: u32,
    },
    Running {
        last_ms: u32,
        since_switch_ms: u16,
    },
}

impl Clock {
    pub const NEW: Self = Self::Stopped { off_s: 0 };

    pub fn has_started(&self) -> bool {
        matches!(self, Self::Running { .. })
    }

    /// The next poll counts this time too, which the firmware's clock has missed.
    pub fn add_time_off(&mut self, time_s: u32) {
        let time_s = time_s.min(LONGEST_OFF_S);
        match self {
            Self::Stopped { off_s } => *off_s = time_s,
            Self::Running { last_ms, .. } => *last_ms = last_ms.wrapping_sub(time_s * 1000),
        }
    }

    pub fn advance(&mut self, now_ms: u32) -> Elapsed {
        let elapsed = match *self {
            Self::Stopped { off_s } => Elapsed::new(0, off_s * 1000),
            // A clock that steps back counts as standing still.
            Self::Running { last_ms, .. } => Elapsed::new(last_ms, (now_ms.wrapping_sub(last_ms) as i32).max(0) as u32),
        };
        let since_switch_ms = u16::try_from(u32::from(self.since_switch_ms()) + elapsed.ms).unwrap_or(u16::MAX);
        *self = Self::Running { last_ms: now_ms, since_switch_ms };
        elapsed
    }

    /// The time since charging was switched on or off, or a source came. It saturates.
    pub fn since_switch_ms(&self) -> u16 {
        match *self {
            Self::Stopped { .. } => u16::MAX,
            Self::Running { since_switch_ms, .. } => since_switch_ms,
        }
    }

    pub fn note_switch(&mut self) {
        if let Self::Running { since_switch_ms, .. } = self {
            *since_switch_ms = 0;
        }
    }
}
