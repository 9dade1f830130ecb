//! What a configuration comes to, and what is refused.

use super::bench::{config, Scripted};
use crate::charger::Property::*;
use crate::supervisor::reach::Reach;
use crate::supervisor::{Config, ConfigField as F, Sensor, Supervisor};

fn refusal(charger: &Scripted, change: impl FnOnce(&mut Config)) -> Option<F> {
    let mut config = config();
    change(&mut config);
    Supervisor::check(charger, &config).err()
}

#[test]
fn each_rule_takes_its_last_good_value_and_names_its_field_for_the_next() {
    let charger = Scripted::new()
        .with(PrechargeCurrentUa, [0, 50_000, 200_000])
        .with(TerminationCurrentUa, [20_000, 20_000, 200_000])
        .with(WatchdogMs, [0, 40_000, 80_000]);
    type Field = fn(&mut Config) -> &mut i32;
    let rules: [(F, Field, i32, i32); 18] = [
        (F::PollMs, |config| &mut config.poll_ms, 100, 99),
        (F::PollMs, |config| &mut config.poll_ms, 30_000, 30_001),
        (F::WatchdogMs, |config| &mut config.watchdog_ms, -2, -3),
        (F::ReadingTimeoutMs, |config| &mut config.reading_timeout_ms, 86_400_000, 86_400_001),
        (F::HotMdegc, |config| &mut config.cold_mdegc, 40_999, 41_000),
        (F::CoolMdegc, |config| &mut config.cool_mdegc, 45_000, 45_001),
        (F::CriticalMpct, |config| &mut config.critical_mpct, 10_000, 10_001),
        (F::CriticalVoltageUv, |config| &mut config.critical_voltage_uv, 3_400_000, 3_400_001),
        (F::LowVoltageUv, |config| &mut config.low_voltage_uv, 4_199_999, 4_200_000),
        (F::OverVoltageUv, |config| &mut config.over_voltage_uv, 4_200_001, 4_200_000),
        (F::ChargeVoltageUv, |config| &mut config.charge_voltage_uv, 3_500_000, 3_499_999),
        (F::ChargeCurrentUa, |config| &mut config.charge_current_ua, 100_000, 99_999),
        (F::InputCurrentLimitUa, |config| &mut config.input_current_limit_ua, 200_000, 199_999),
        (F::PrechargeCurrentUa, |config| &mut config.precharge_current_ua, 50_000, 49_999),
        (F::TerminationCurrentUa, |config| &mut config.termination_current_ua, 20_000, 19_999),
        (F::SlowCurrentUa, |config| &mut config.slow_current_ua, 100_000, 99_999),
        (F::CoolCurrentUa, |config| &mut config.cool_current_ua, 100_000, 99_999),
        (F::WatchdogMs, |config| &mut config.watchdog_ms, 40_000, 39_999),
    ];
    for (name, field, good, bad) in rules {
        assert_eq!([good, bad].map(|value| refusal(&charger, |config| *field(config) = value)), [None, Some(name)]);
    }
}

#[test]
fn a_strap_must_be_one_that_exists_and_its_offset_counts() {
    let mut charger = Scripted::new().without(&[ChargeVoltageUv]).with(StrapVoltageUv, [4_200_000, 100_000, 4_400_000]);
    charger.abilities.strap_offset_uv = 28_000;
    let with =
        |strap_uv, uv| refusal(&charger, |config| (config.strap_voltage_uv, config.charge_voltage_uv) = (strap_uv, uv));
    let refusals = [with(4_200_000, 4_228_000), with(4_200_000, 4_227_999), with(4_250_000, 4_400_000)];
    assert_eq!(refusals, [None, Some(F::ChargeVoltageUv), Some(F::StrapVoltageUv)]);
    let config = &Config { strap_voltage_uv: 4_200_000, ..config() };
    assert_eq!([4_227_999, 4_228_000].map(|uv| Reach { charger: &charger, config }.can_stop_at(uv)), [false, true]);
}

#[test]
fn a_fixed_charger_refuses_less_than_it_gives_but_takes_any_reduced_current() {
    let fixed = &Scripted::fixed();
    assert_eq!(refusal(fixed, |config| config.cool_current_ua = 1000), None);
    assert_eq!(refusal(fixed, |config| config.input_current_limit_ua = 999_999), Some(F::InputCurrentLimitUa));
    let zero_first = Scripted::new().with(InputCurrentLimitUa, [0, 100_000, 500_000]);
    assert_eq!(refusal(&zero_first, |config| config.input_current_limit_ua = 99_999), Some(F::InputCurrentLimitUa));
}

#[test]
fn only_a_chip_with_thresholds_can_be_trusted_with_them() {
    let trust = |charger: Scripted| refusal(&charger, |config| config.sensor = Sensor::ChipThresholds);
    let chargers = [Scripted::new(), Scripted::fixed().with(ThermistorEnable, [0, 1, 1]), Scripted::fixed()];
    assert_eq!(chargers.map(trust), [None, None, Some(F::Sensor)]);
}

#[test]
fn a_chip_guards_alone_where_its_thresholds_keep_the_window() {
    let abilities = |change: fn(&mut Config)| {
        let mut config = config();
        change(&mut config);
        let reach = Reach { charger: &Scripted::new(), config: &config };
        (reach.guards_alone(config.hot_mdegc), reach.thresholds_suffice())
    };
    assert_eq!(abilities(|config| (config.cold_mdegc, config.hot_mdegc) = (5000, 40_000)), (true, true));
    assert_eq!(abilities(|config| config.cold_mdegc = 5001), (false, false));
    assert_eq!(abilities(|config| config.hot_mdegc = 39_999), (false, false));
    assert_eq!(abilities(|config| config.warm_voltage_uv = 4_000_000), (true, false));
    assert_eq!(abilities(|config| config.sensor = Sensor::Board), (false, false));
    assert_eq!(abilities(|config| (config.sensor, config.hot_mdegc) = (Sensor::None, 30_000)), (true, true));
}

#[test]
fn the_default_thresholds_follow_the_charge_voltage() {
    let thresholds = |config: Config| {
        [config.over_uv(), config.warm_uv(), config.low_uv(), config.critical_uv(), config.recharge_drop_uv()]
            .map(|uv| uv / 1000)
    };
    let at = |mv: i32| Config::new(mv * 1000, 1, 1);
    assert_eq!(thresholds(at(4350)), [4450, 4250, 3400, 3200, 150]);
    assert_eq!(thresholds(at(3651)), [4300, 3551, 3400, 3200, 150]);
    assert_eq!(thresholds(at(3650)), [3750, 3550, 3000, 2800, 320]);
    let own = Config { low_voltage_uv: 3_100_000, recharge_offset_uv: 99_000, warm_voltage_uv: 4_000_000, ..at(3600) };
    assert_eq!(thresholds(own), [3750, 3600, 3100, 2800, 99]);
}
