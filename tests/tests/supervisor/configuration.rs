//! What a configuration comes to on each chip, and what is refused.

use cellkeeper_core::charger::Charger;
use cellkeeper_core::supervisor::{Config, ConfigField as F, Sensor, Supervisor};
use cellkeeper_core::Error;
use cellkeeper_tests::campaign::Judge;
use cellkeeper_tests::{Rig, CHIPS};
use proptest::prelude::*;

use crate::*;

fn refusal(chip: &str, change: impl FnOnce(&mut Config)) -> Option<F> {
    let (rig, mut config) = (Rig::new(chip), config(chip));
    change(&mut config);
    rig.sim().reset_counters();
    let field = Supervisor::new(&rig.charger, &config).err();
    assert_eq!(rig.sim().counters().transfers, 0);
    field
}

#[test]
fn a_field_that_no_chip_could_honour_is_named() {
    type Case = (F, fn(&mut Config));
    let cases: [Case; 13] = [
        (F::ChargeVoltageUv, |config| *config = Config::DEFAULT),
        (F::ChargeVoltageUv, |config| config.charge_voltage_uv = 4200),
        (F::ChargeVoltageUv, |config| config.charge_voltage_uv = 5_000_000),
        (F::ChargeCurrentUa, |config| config.charge_current_ua = 600),
        (F::InputCurrentLimitUa, |config| config.input_current_limit_ua = 50_000),
        (F::PrechargeCurrentUa, |config| config.precharge_current_ua = -1),
        (F::SlowCurrentUa, |config| config.slow_current_ua = 1000),
        (F::OverVoltageUv, |config| config.over_voltage_uv = 4_100_000),
        (F::HotMdegc, |config| config.hot_mdegc = 45),
        (F::CoolMdegc, |config| config.cool_mdegc = 50_000),
        (F::ChargeTimeoutS, |config| config.charge_timeout_s = 0),
        (F::CriticalMpct, |config| config.critical_mpct = 20_000),
        (F::IdlePollMs, |config| config.idle_poll_ms = 0),
    ];
    for chip in CHIPS {
        for (field, change) in cases {
            assert_eq!(refusal(chip, change), Some(field), "{chip}");
        }
    }
    assert_eq!(F::IdlePollMs.to_string(), "idle_poll_ms");
}

#[test]
fn a_field_that_this_chip_cannot_honour_is_named() {
    assert_eq!(refusal("tc7734", |config| config.charge_current_ua = 399_999), Some(F::ChargeCurrentUa));
    assert_eq!(refusal("tc7734", |config| config.cool_current_ua = 300_000), Some(F::CoolCurrentUa));
    assert_eq!(refusal("tc7734", |config| config.precharge_current_ua = 60_000), Some(F::PrechargeCurrentUa));
    assert_eq!(refusal("tc7734", |config| config.watchdog_ms = 40_000), Some(F::WatchdogMs));
    assert_eq!(refusal("bq25630", |config| config.watchdog_ms = 39_000), Some(F::WatchdogMs));
    assert_eq!(refusal("axp2585", |config| config.charge_current_ua = 60_000), Some(F::ChargeCurrentUa));
    assert_eq!(refusal("ip6301", |config| config.charge_voltage_uv = 4_100_000), Some(F::ChargeVoltageUv));
    assert_eq!(refusal("ip6301", |config| config.sensor = Sensor::ChipThresholds), Some(F::Sensor));
    assert_eq!(refusal("ip5312", |config| config.strap_voltage_uv = 0), Some(F::StrapVoltageUv));
    assert_eq!(refusal("ip5312", |config| config.strap_voltage_uv = 4_250_000), Some(F::StrapVoltageUv));
    assert_eq!(refusal("ip5312", |config| config.strap_voltage_uv = 4_350_000), Some(F::ChargeVoltageUv));
    assert_eq!(refusal("ip5312", |config| config.charge_voltage_uv = 4_227_999), Some(F::ChargeVoltageUv));
    assert_eq!(refusal("ip5312", |config| config.input_current_limit_ua = 150_000), Some(F::InputCurrentLimitUa));
    assert_eq!(refusal("ip5312", |config| config.termination_current_ua = 100_000), Some(F::TerminationCurrentUa));
}

#[test]
fn a_refused_change_changes_nothing() {
    for mut product in each_charging() {
        let (before, mut wrong) = (*product.supervisor.config(), *product.supervisor.config());
        (wrong.charge_current_ua, wrong.poll_ms) = (400_000, 0);
        assert_eq!(product.supervisor.set_config(&product.rig.charger, &wrong), Err(F::PollMs));
        assert_eq!(*product.supervisor.config(), before);
    }
}

#[test]
fn a_derived_current_is_the_nearest_and_a_given_one_is_a_ceiling() {
    let currents = |change: fn(&mut Config)| {
        let mut product = charging("tc7734");
        product.configure(change);
        product.step();
        (product.truth().precharge_current_ua / 1000, product.truth().termination_current_ua / 1000)
    };
    assert_eq!(currents(|config| config.charge_current_ua = 400_000), (75, 50));
    assert_eq!(currents(|config| config.charge_current_ua = 900_000), (100, 100));
    assert_eq!(currents(|c| (c.precharge_current_ua, c.termination_current_ua) = (240_000, 199_000)), (100, 100));
}

#[test]
fn precharge_never_exceeds_the_current_in_force() {
    let mut product = charging("bq25630");
    product.configure(|config| (config.precharge_current_ua, config.slow_current_ua) = (400_000, 100_000));
    product.supervisor.set_slow_mode(true);
    product.step();
    assert_eq!(product.truth().precharge_current_ua, 100_000);
    assert_eq!(product.truth().termination_current_ua, 50_000);
}

#[test]
fn a_charger_that_is_not_initialised_is_not_polled() {
    let mut product = charging("bq25630");
    let mut charger = Charger::new(&cellkeeper_core::chips::bq25630::CHIP, product.rig.charger.chip().bus_mut());
    assert_eq!(product.supervisor.poll(&mut charger, 0), Err(Error::Argument));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: prop::test_runner::RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_limits_are_refused_or_kept(
        chip in prop::sample::select(&CHIPS[..]),
        voltage_uv in 3_300_000..4_900_000,
        [charge_ua, input_ua] in [prop_oneof![0..500_000, 0..7_000_000, any::<i32>()], prop_oneof![0..500_000, 0..7_000_000, any::<i32>()]],
        precharge_ua in prop_oneof![Just(0), 0..1_000_000],
    ) {
        let (mut product, mut config) = (product(chip, plugged(10.0)), config(chip));
        (config.charge_voltage_uv, config.charge_current_ua) = (voltage_uv, charge_ua);
        (config.input_current_limit_ua, config.precharge_current_ua) = (input_ua, precharge_ua);
        if product.supervisor.set_config(&product.rig.charger, &config).is_ok() {
            product.run_s(15);
            let mut judge = Judge::new(&config);
            judge.measure(&product.sim());
            prop_assert_eq!(judge.after_poll(&product.sim()), Ok(()));
            prop_assert!(precharge_ua == 0 || product.truth().precharge_current_ua <= precharge_ua);
        }
    }
}
