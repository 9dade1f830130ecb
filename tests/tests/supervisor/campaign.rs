//! The quick campaign, and the proof that it can tell a broken supervisor.

use cellkeeper_core::supervisor::{Config, Reason};
use cellkeeper_core::Result;
use cellkeeper_tests::campaign::{run_cycle, Firmware, Sound, Tally};
use cellkeeper_tests::{Product, CHIPS};

const CYCLES: u64 = 40;

#[test]
fn the_invariants_hold() {
    for chip in CHIPS {
        let mut tally = Tally::default();
        for seed in 0..CYCLES {
            if let Err(violation) = run_cycle(chip, seed, &mut Sound, &mut tally) {
                panic!("{}", violation.account);
            }
        }
        assert!(tally.failed_polls > 100 && tally.charging_polls > 1500 && tally.wraps > 5, "{chip}: {tally:?}");
    }
}

/// On every chip, the first violation within the quick campaign is of an invariant with these words.
#[track_caller]
fn expect_caught<F: Firmware>(firmware: impl Fn() -> F, words: &str) {
    for chip in CHIPS {
        let found = (0..CYCLES).find_map(|seed| run_cycle(chip, seed, &mut firmware(), &mut Tally::default()).err());
        let violation = found.unwrap_or_else(|| panic!("not caught on the {chip}"));
        assert!(violation.invariant.contains(words), "{}", violation.account);
    }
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

#[test]
fn one_that_rounds_the_current_up_is_caught() {
    expect_caught(|| Misreads(|config| config.charge_current_ua += 19_000), "charge current");
}

#[test]
fn one_that_believes_a_stale_temperature_is_caught() {
    expect_caught(|| Misreads(|config| config.reading_timeout_ms = 86_400_000), "temperature");
}

#[test]
fn one_whose_window_is_too_wide_is_caught() {
    expect_caught(|| Misreads(|config| config.cold_mdegc -= 4000), "temperature");
}

#[test]
fn one_that_ignores_the_source_is_caught() {
    let poll =
        |product: &mut Product| product.supervisor.set_source_current_ua(3_000_000).and_then(|()| product.poll());
    expect_caught(|| Polls(poll), "500 mA port");
}

#[test]
fn one_that_trusts_the_chip_to_keep_its_settings_is_caught() {
    // It leaves the chip alone if the settings changed while nothing else did.
    let firmware = || {
        let mut last = None;
        Polls(move |product: &mut Product| {
            let limits = |product: &Product| (product.truth().charge_voltage_uv, product.truth().charge_current_ua);
            let world = (product.sim().board().temperature_mdegc, *product.supervisor.config());
            if last.is_some_and(|(last_world, last_limits)| last_world == world && limits(product) > last_limits) {
                return Ok(product.next_ms);
            }
            let result = product.poll();
            last = Some((world, limits(product)));
            result
        })
    };
    expect_caught(firmware, "within the configuration");
}

#[test]
fn one_that_restarts_after_a_fault_is_caught() {
    let poll = |product: &mut Product| {
        product.supervisor.clear_fault();
        product.poll()
    };
    expect_caught(|| Polls(poll), "given up");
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
    expect_caught(firmware, "resumes");
}
