//! The event queue, the fault history and the battery level.

use cellkeeper_core::supervisor::{BatteryLevel, EventKind, Reason, State};
use cellkeeper_sim::{Failure, Source};
use cellkeeper_tests::CHIPS;

use crate::*;

#[test]
fn a_cause_is_queued_before_its_effect() {
    for mut product in each_charging() {
        product.sim().unplug();
        product.step();
        let events: Vec<_> = product.events.iter().map(|event| (event.kind, event.state)).collect();
        assert_eq!(events, [(EventKind::Unplugged, State::NoInput), (EventKind::StateChanged, State::NoInput)]);
    }
}

#[test]
fn a_full_queue_keeps_the_oldest_and_tells_of_the_loss_once() {
    let mut product = charging("bq25630");
    for round in 0..20 {
        product.sim().advance_ms(1000);
        product.supervisor.set_slow_mode(round % 2 == 0);
        product.poll_leaving_events().unwrap();
    }
    product.poll().unwrap();
    assert_eq!(product.events.len(), 8);
    assert_eq!((product.events[0].kind, product.events[0].reason), (EventKind::StateChanged, Reason::Slow));
    assert_eq!((product.events[7].kind, product.count(EventKind::Overflow)), (EventKind::Overflow, 1));

    product.events.clear();
    product.supervisor.set_charge_enable(false);
    product.step();
    assert_eq!(product.events.iter().map(|event| event.reason).collect::<Vec<_>>(), [Reason::Disabled]);
}

#[test]
fn the_history_keeps_the_last_four_faults_with_their_times() {
    let mut product = charging("bq25630");
    let mut times = Vec::new();
    for _ in 0..6 {
        product.sim().fail_for_ms(2000, Failure::Nack);
        times.insert(0, product.clock_ms());
        product.poll().unwrap_err();
        product.run_s(15);
    }
    let history: Vec<_> = product.supervisor.fault_history().map(|fault| (fault.time_ms, fault.reason)).collect();
    assert_eq!(history, times[..4].iter().map(|&time_ms| (time_ms, Reason::Bus)).collect::<Vec<_>>());
}

#[test]
fn the_gauge_warns_once_of_a_low_and_once_of_a_critical_battery() {
    for chip in CHIPS {
        let mut product = product(chip, plugged(30.0)).with_gauge(CAPACITY_UAH);
        product.configure(|config| (config.low_mpct, config.critical_mpct) = (20_000, 15_000));
        product.sim().unplug();
        product.sim().set_load_ua(200_000);
        for (kind, mpct) in [(EventKind::BatteryLow, 20_000), (EventKind::BatteryCritical, 15_000)] {
            product.run_until(2 * HOUR_S, |product| product.count(kind) > 0);
            assert!((mpct - 500..=mpct).contains(&product.gauge_report().display_mpct), "{chip}");
        }
        product.run_s(120);
        assert_eq!([EventKind::BatteryLow, EventKind::BatteryCritical].map(|kind| product.count(kind)), [1, 1]);
        product.sim().plug(Source::DCP);
        product.run_until(30, |product| product.report().battery_level == BatteryLevel::Normal);
    }
}

#[test]
fn the_voltage_warns_whatever_the_gauge_says() {
    for chip in CHIPS {
        let mut product = product(chip, plugged(60.0)).with_gauge(CAPACITY_UAH);
        product.sim().unplug();
        product.sim().set_load_ua(100_000);
        product.run_s(120);
        for (ocv_uv, level) in [(3_380_000, BatteryLevel::Low), (3_190_000, BatteryLevel::Critical)] {
            product.sim().change_board(|board| board.cell.set_ocv_uv(ocv_uv));
            product.run_until(12, |product| product.report().battery_level == level);
            assert!(product.gauge_report().display_mpct > 10_000, "{chip}");
        }
    }
}

#[test]
fn one_load_pulse_is_no_low_battery() {
    for chip in CHIPS {
        let mut product = product(chip, plugged(15.0));
        product.sim().unplug();
        for load_ua in [100_000, 100_000, 100_000, 1_500_000, 100_000, 100_000] {
            product.sim().set_load_ua(load_ua);
            product.step();
        }
        assert_eq!(product.count(EventKind::BatteryLow), 0, "{chip}");
    }
}

#[test]
fn a_flat_cell_on_a_charger_raises_no_alarm() {
    for chip in CHIPS {
        let mut product = product(chip, plugged(1.0));
        product.sim().advance_ms(1000);
        product.run_s(120);
        assert_eq!(product.count(EventKind::BatteryCritical), 0, "{chip}");
    }
}
