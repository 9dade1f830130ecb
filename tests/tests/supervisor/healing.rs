//! Settings that the chip loses, and its watchdog.

use cellkeeper_core::charger::{Features, Property};
use cellkeeper_core::supervisor::{EventKind, Reason, State, WATCHDOG_OFF};
use cellkeeper_sim::{Simulator, Source, Truth};
use cellkeeper_tests::Product;

use crate::*;

fn limits(truth: Truth) -> [i32; 4] {
    [truth.charge_voltage_uv, truth.charge_current_ua, truth.precharge_current_ua, truth.termination_current_ua]
}

/// Each way in which a chip loses settings, if it can.
const LOSSES: [fn(&mut Simulator) -> bool; 3] = [
    |sim| {
        sim.power_on_reset();
        true
    },
    Simulator::expire_watchdog,
    |sim| sim.set_asleep(true) && sim.set_asleep(false),
];

fn each_loss(scenario: impl Fn(Product, &dyn Fn(&Product) -> bool)) {
    for lose in LOSSES {
        for mut product in each_charging() {
            if product.has(Features::WATCHDOG) {
                product.configure(|config| config.watchdog_ms = 40_000);
                product.run_s(15);
            }
            scenario(product, &|product| {
                let lost = lose(&mut product.sim());
                product.sim().advance_ms(2000);
                lost
            });
        }
    }
}

#[test]
fn the_first_poll_after_a_reset_a_watchdog_or_a_sleep_restores_the_limits() {
    each_loss(|mut product, lose| {
        let before = product.truth();
        if lose(&product) {
            product.poll().unwrap();
            assert_eq!(limits(product.truth()), limits(before), "{}", product.chip());
            assert!(product.truth().input_current_limit_ua <= before.input_current_limit_ua);
            product.run_until(2, |product| product.truth().cell_current_ua > 0);
        }
    });
}

#[test]
fn the_first_poll_restores_a_charge_disable() {
    each_loss(|mut product, lose| {
        product.supervisor.set_charge_enable(false);
        product.run_s(15);
        lose(&product);
        product.poll().unwrap();
        assert!(!product.truth().charge_enabled, "{}", product.describe());
        product.expect(State::Paused, Reason::Disabled);
        product.supervisor.set_charge_enable(true);
        product.run_to(State::Fast, 15);
    });
}

#[test]
fn any_setting_that_changes_with_no_flag_is_restored_and_reported() {
    use Property::*;
    let settings = [
        ChargeEnable,
        ChargeVoltageUv,
        ChargeCurrentUa,
        PrechargeCurrentUa,
        TerminationCurrentUa,
        InputCurrentLimitUa,
        TerminationEnable,
        SafetyTimerEnable,
        SafetyTimerS,
        PrechargeTimerS,
        ThermistorEnable,
        ColdLimitMdegc,
        HotLimitMdegc,
    ];
    for mut product in each_charging() {
        for property in settings {
            let Some(range) = product.rig.charger.range(property).ok().filter(|range| range.writable) else { continue };
            let held = product.rig.charger.get(property).unwrap();
            product.rig.charger.set(property, if held == range.max { range.min } else { range.max }).unwrap();
            product.events.clear();
            product.poll().unwrap();
            assert_eq!(product.rig.charger.get(property), Ok(held), "{} {property:?}", product.chip());
            assert_eq!(product.count(EventKind::SettingsRestored), 1, "{} {property:?}", product.chip());
            product.run_s(15);
        }
    }
}

#[test]
fn an_input_limit_that_detection_overwrote_is_restored() {
    for mut product in each_charging().filter(|product| product.has(Features::SOURCE_DETECTION)) {
        product.configure(|config| config.input_current_limit_ua = 700_000);
        product.run_s(15);
        product.sim().plug(Source::DCP);
        product.sim().advance_ms(2000);
        product.poll().unwrap();
        assert_eq!(product.truth().input_current_limit_ua, 700_000, "{}", product.chip());
    }
}

#[test]
fn an_adc_that_was_switched_off_is_restarted_within_the_delay_that_a_poll_may_take() {
    // The registers and values that switch every channel off, and the AXP2585's thermistor bias.
    let cases: [(&str, &[[u8; 2]]); 4] = [
        ("bq25630", &[[0x2B, 0x00], [0x2C, 0xFF]]),
        ("axp2585", &[[0x80, 0x00], [0x81, 0x04]]),
        ("ip6301", &[[0x60, 0x40]]),
        ("ip5312", &[[0xC2, 0x00]]),
    ];
    for (chip, writes) in cases {
        let mut product = charging(chip);
        writes.iter().for_each(|&[register, value]| product.sim().poke(register, value.into()));
        product.sim().reset_counters();
        product.watch_s(30, |product| {
            assert!(product.sim().counters().total_delay_us <= 10_000, "{chip}");
            product.sim().reset_counters();
        });
        product.expect(State::Fast, Reason::None);
        let report = product.report();
        assert!(report.voltage_uv.and(report.current_ua).and(report.temperature_mdegc).is_some(), "{chip}");
        assert_eq!(product.supervisor.fault_history().count(), 0, "{chip}");
    }
}

#[test]
fn a_running_watchdog_is_fed_in_time_and_switched_off_only_on_request() {
    for (chip, watchdog_ms, period_ms) in [("bq25630", 0, 40_000), ("axp2585", 4000, 4000), ("ip6301", 2500, 2000)] {
        let mut product = charging(chip);
        product.configure(|config| (config.watchdog_ms, config.poll_ms) = (watchdog_ms, 30_000));
        product.step();
        product.events.clear();
        product.watch_s(300, |product| assert!(product.next_ms <= period_ms / 2));
        assert_eq!(product.events, [], "{chip}");
        assert_eq!(product.rig.charger.get(Property::WatchdogMs), Ok(period_ms as i32));

        product.configure(|config| config.watchdog_ms = WATCHDOG_OFF);
        product.run_s(1);
        assert!(!product.sim().expire_watchdog(), "{chip}");
    }
}

#[test]
fn a_sleeping_ip5312_is_no_fault_and_gets_its_limits_back() {
    let mut product = charging("ip5312");
    product.configure(|config| config.idle_poll_ms = 600_000);
    product.sim().unplug();
    product.run_s(120);
    assert_eq!(product.poll(), Ok(10_000));
    product.expect(State::NoInput, Reason::Asleep);
    product.sim().plug(Source::DCP);
    assert_eq!(product.truth().charge_current_ua, 2_200_000);
    product.poll().unwrap();
    assert_eq!(product.truth().charge_current_ua, 600_000);
    assert_eq!(product.supervisor.fault_history().count(), 0);
}
