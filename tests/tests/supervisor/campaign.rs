//! The quick campaign, and the proof that it can tell a broken supervisor.

use cellkeeper_core::supervisor::{Config, Reason};
use cellkeeper_core::Result;
use cellkeeper_tests::campaign::{Firmware, Sound, Tally, Trial, TRIALS};
use cellkeeper_tests::{Product, Stored, CHARGERS};

/// Two of each trial.
const CYCLES: u64 = 14;

#[test]
fn the_invariants_hold() {
    for charger in CHARGERS {
        let mut tally = Tally::default();
        for seed in 0..CYCLES {
            for trial in Trial::of_cycle(seed) {
                if let Err(violation) = trial.run(charger, seed, &mut Sound, &mut tally) {
                    panic!("{}, seed {seed}: {}\n{}", trial.name, violation.invariant, violation.account);
                }
            }
        }
        let Tally { failed_polls, misled_polls, charging_polls, reboots, .. } = tally;
        assert!(
            failed_polls > 20 && misled_polls > 20 && charging_polls > 1500 && reboots > 20,
            "{charger}: {tally:?}"
        );
    }
}

/// Within 100 seeds, the trial finds that an invariant with these words is broken.
#[track_caller]
fn expect_caught<F: Firmware>(firmware: impl Fn() -> F, trial: &str, words: &str) {
    let trial = TRIALS.iter().find(|known| known.name == trial).expect("a trial");
    let mut violations =
        (0..100).filter_map(|seed| trial.run("axp2585", seed, &mut firmware(), &mut Tally::default()).err());
    assert!(violations.any(|violation| violation.invariant.contains(words)));
}

struct Misreads(fn(&mut Config));

impl Firmware for Misreads {
    fn configuration(&self, wanted: &Config) -> Config {
        let mut config = *wanted;
        self.0(&mut config);
        config
    }
}

struct Polls<F>(F);

impl<F: FnMut(&mut Product) -> Result<u32>> Firmware for Polls<F> {
    fn poll(&mut self, product: &mut Product) -> Result<u32> {
        self.0(product)
    }
}

struct Forgets;

impl Firmware for Forgets {
    fn reboot(&mut self, product: &mut Product, _: &Stored) -> Result {
        product.reboot()
    }
}

#[test]
fn one_that_rounds_the_current_up_is_caught() {
    expect_caught(|| Misreads(|config| config.charge_current_ua += 19_000), "storm", "charge current");
}

#[test]
fn one_that_believes_a_stale_temperature_is_caught() {
    expect_caught(|| Misreads(|config| config.reading_timeout_ms = 86_400_000), "storm", "temperature window");
}

#[test]
fn one_whose_window_is_too_wide_is_caught() {
    expect_caught(|| Misreads(|config| config.cold_mdegc -= 4000), "storm", "temperature window");
}

#[test]
fn one_that_ignores_the_source_is_caught() {
    let poll =
        |product: &mut Product| product.supervisor.set_source_current_ua(3_000_000).and_then(|()| product.poll());
    expect_caught(|| Polls(poll), "storm", "500 mA port");
}

#[test]
fn one_that_never_recovers_from_a_bus_fault_is_caught() {
    let firmware = || {
        let mut failed = false;
        Polls(move |product: &mut Product| {
            failed |= product.report().reason == Reason::Bus;
            if failed {
                product.supervisor.set_charge_enable(false);
            }
            product.poll()
        })
    };
    expect_caught(firmware, "storm", "resumes");
}

#[test]
fn one_that_restarts_after_a_fault_is_caught() {
    let poll = |product: &mut Product| {
        product.supervisor.clear_fault();
        product.poll()
    };
    expect_caught(|| Polls(poll), "bad-cell", "bounded charge");
}

#[test]
fn one_that_forgets_at_a_reboot_is_caught() {
    expect_caught(|| Forgets, "bad-cell", "bounded charge");
}

#[test]
fn one_that_gives_a_slow_cell_up_is_caught() {
    let poll = |product: &mut Product| {
        product.supervisor.set_charge_enable(product.now_ms() < 8 * 3_600_000);
        product.poll()
    };
    expect_caught(|| Polls(poll), "good-cell", "run flat");
}

#[test]
fn one_that_latches_on_one_sample_is_caught() {
    let poll = |product: &mut Product| {
        let result = product.poll();
        if product.sim().counters().corruptions > 0 {
            product.supervisor.set_charge_enable(false);
        }
        result
    };
    expect_caught(|| Polls(poll), "wrong-sample", "neither ends nor starts");
}

#[test]
fn one_that_takes_a_write_on_trust_is_caught() {
    expect_caught(|| Polls(|product: &mut Product| product.poll().or(Ok(500))), "lost-writes", "disable holds");
}

#[test]
fn one_that_tells_everything_is_caught() {
    let poll = |product: &mut Product| {
        let result = product.poll();
        product.events.extend(product.events.last().copied());
        result
    };
    expect_caught(|| Polls(poll), "chatter", "keep their rate");
}

#[test]
fn one_that_derates_twice_is_caught() {
    expect_caught(|| Misreads(|config| config.cool_current_ua /= 2), "assumptions", "derating");
}
