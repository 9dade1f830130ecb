//! The random campaign. A cycle is a storm of disturbances, and then the trial of one promise. docs/proof.md has the
//! method.

mod diary;
mod firmware;
mod judge;
mod mishap;
mod plan;
mod random;
mod rates;
mod run;
mod stage;
mod tally;
mod trials;
mod witness;

pub use firmware::{Firmware, Sound};
pub use judge::{Judge, Verdict};
use random::Random;
use stage::Stage;
pub use stage::Violation;
pub use tally::Tally;

/// One kind of life that a product is put through.
pub struct Trial {
    /// What the command line calls it.
    pub name: &'static str,
    hold: fn(&mut Stage) -> Result<(), Violation>,
}

/// The storm, one trial for each of the supervisor's six promises, and one for a long sleep.
pub const TRIALS: [Trial; 8] = [
    Trial { name: "storm", hold: trials::storm::hold },
    Trial { name: "bad-cell", hold: trials::bad_cell::hold },
    Trial { name: "good-cell", hold: trials::good_cell::hold },
    Trial { name: "wrong-sample", hold: trials::wrong_sample::hold },
    Trial { name: "lost-writes", hold: trials::lost_writes::hold },
    Trial { name: "chatter", hold: trials::chatter::hold },
    Trial { name: "assumptions", hold: trials::assumptions::hold },
    Trial { name: "sleep", hold: trials::sleep::hold },
];

impl Trial {
    /// The two that make up a seed's cycle.
    pub fn of_cycle(seed: u64) -> [&'static Self; 2] {
        [&TRIALS[0], &TRIALS[1 + seed as usize % (TRIALS.len() - 1)]]
    }

    /// Runs it as the seed decides, on a new product.
    pub fn run(
        &self,
        charger: &str,
        seed: u64,
        firmware: &mut dyn Firmware,
        tally: &mut Tally,
    ) -> Result<(), Violation> {
        (self.hold)(&mut Stage { charger, random: Random(seed), firmware, tally })
    }
}
