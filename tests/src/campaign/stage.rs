//! Where a trial builds its products, and what comes of them.

use super::firmware::Firmware;
use super::judge::{require, Verdict};
use super::plan::Plan;
use super::random::Random;
use super::run::Run;
use super::tally::Tally;

/// A broken invariant.
#[derive(Debug)]
pub struct Violation {
    /// What should have held.
    pub invariant: &'static str,
    /// The state of things, and what led to it.
    pub account: String,
}

/// What a trial is given.
pub struct Stage<'a> {
    pub charger: &'a str,
    pub random: Random,
    pub firmware: &'a mut dyn Firmware,
    pub tally: &'a mut Tally,
}

impl Stage<'_> {
    pub fn plan(&mut self) -> Plan {
        Plan::random(self.charger, &mut self.random)
    }

    /// Builds the product and puts it through a life.
    pub fn run(&mut self, plan: Plan, life: impl FnOnce(&mut Run) -> Verdict) -> Result<(), Violation> {
        let mut run = Run::new(self.charger, plan, &mut self.random, self.firmware, self.tally);
        let verdict = life(&mut run);
        let breaches = run.sim().breaches().to_vec();
        run.sim().clear_breaches();
        let verdict = verdict.and(require(breaches.is_empty(), "the datasheet's rules are kept"));
        let outcome =
            verdict.map_err(|invariant| Violation { invariant, account: format!("{}\n{breaches:?}", run.account()) });
        let time_ms = run.now_ms();
        drop(run);
        self.tally.time_ms += time_ms;
        outcome
    }
}
