//! On battery, and before a long sleep.

use cellkeeper_core::charger::control::{Attention, Control, Observation, Reading, Survey, Watchdog};
use cellkeeper_core::charger::{Flags, Property};
use cellkeeper_core::Error;
use cellkeeper_sim::Source;
use cellkeeper_tests::{Rig, CHIPS};

use crate::Bench;

const MEASURING: [&str; 3] = ["bq25630", "axp2585", "ip6301"];
const TEN_MINUTES_MS: u32 = 600_000;

fn is_measuring(rig: &Rig) -> bool {
    let field = |name| rig.sim().peek_field(name).unwrap();
    match rig.info.name {
        "bq25630" => field("EN_ADC") != 0,
        "axp2585" => field("TS_SOURCE_MODE") != 2,
        _ => field("VBAT_ADC_EN") != 0,
    }
}

fn idle(chip: &str) -> Bench {
    let mut bench = Bench::new(chip, None);
    bench.targets.watchdog = Watchdog::Off;
    bench.run(1, 1000);
    wake(&mut bench);
    bench
}

/// A poll after ten minutes, and those that it asks for.
fn wake(bench: &mut Bench) -> Observation {
    let mut wait_ms = TEN_MINUTES_MS;
    for _ in 0..4 {
        let (seen, outcome) = bench.poll_after(wait_ms).unwrap();
        match outcome.poll_within_ms {
            Some(ms) => wait_ms = ms.into(),
            None => return seen,
        }
    }
    panic!("{} never rests", bench.rig.info.name);
}

#[test]
fn each_wake_gets_a_fresh_voltage_and_leaves_nothing_running() {
    for chip in MEASURING {
        let mut bench = idle(chip);
        // The fall to 3.15 V passes the voltage at which the BQ25630's ADC freezes.
        for voltage_uv in [3_900_000, 3_600_000, 3_150_000, 3_700_000] {
            bench.rig.sim().force_measurement(voltage_uv, -100_000, 25_000);
            let read_uv = wake(&mut bench).voltage_uv.value().unwrap();
            assert!((read_uv - voltage_uv).abs() < 25_000, "{chip} reads {read_uv}");
            assert!(!is_measuring(&bench.rig), "{chip}");
        }
        assert_eq!(wake(&mut bench).temperature_mdegc.value().is_some(), chip != "ip6301");
    }
}

#[test]
fn firmware_that_never_comes_back_in_time_still_gets_samples() {
    let mut bench = idle("bq25630");
    let is_read = [(); 4].map(|()| bench.poll_after(TEN_MINUTES_MS).unwrap().0.voltage_uv != Reading::Pending);
    assert_eq!(is_read, [false, false, true, true]);
}

#[test]
fn a_direct_read_works_between_idle_polls() {
    for chip in MEASURING {
        let mut bench = idle(chip);
        bench.rig.sim().force_measurement(3_500_000, 0, 25_000);
        bench.rig.sim().advance_ms(1000);
        assert!((bench.rig.measure(Property::BatteryVoltageUv).unwrap() - 3_500_000).abs() < 25_000, "{chip}");
    }
    let mut bench = idle("bq25630");
    assert_eq!(bench.rig.charger.get(Property::DieTemperatureMdegc), Err(Error::NotReady));
    wake(&mut bench);
    assert_eq!(bench.rig.charger.get(Property::DieTemperatureMdegc), Ok(35_000));
    assert!(!is_measuring(&bench.rig));
}

#[test]
fn a_plug_interrupts_and_a_conversion_does_not() {
    for chip in ["bq25630", "axp2585", "tc7734"] {
        let mut bench = Bench::charging(chip);
        bench.rig.charger.set_interrupt_flags(Flags::NONE).unwrap();
        bench.rig.sim().unplug();
        (bench.targets.attention, bench.targets.watchdog) = (Attention::Standby, Watchdog::Off);
        bench.run(2, 1000);
        bench.rig.sim().take_interrupt();
        wake(&mut bench);
        assert!(!bench.rig.sim().take_interrupt(), "{chip}");
        bench.rig.sim().plug(Source::DCP);
        bench.rig.sim().advance_ms(1000);
        assert!(bench.rig.sim().take_interrupt(), "{chip}");
    }
}

#[test]
fn away_stops_measuring_and_the_watchdog_but_not_the_charge() {
    for chip in MEASURING {
        let mut bench = Bench::charging(chip);
        (bench.targets.attention, bench.targets.watchdog) = (Attention::Away, Watchdog::Off);
        for _ in 0..2 {
            bench.run(1, 1000);
            assert!(!is_measuring(&bench.rig), "{chip}");
        }
        bench.rig.sim().advance_ms(TEN_MINUTES_MS);
        assert!(bench.rig.sim().truth().cell_current_ua >= 576_000, "{chip}");
    }
}

#[test]
fn a_poll_that_heals_a_reset_on_battery_waits_10_ms_at_most() {
    for chip in CHIPS {
        let mut bench = Bench::new(chip, None);
        bench.rig.sim().power_on_reset();
        bench.rig.sim().reset_counters();
        bench.poll_after(1000).unwrap();
        assert!(bench.rig.sim().counters().total_delay_us <= 10_000, "{chip}");
    }
}

#[test]
fn a_sleeping_chip_gets_one_transfer() {
    let (mut bench, mut survey) = (Bench::new("ip5312", None), Survey::default());
    survey.may_be_asleep = true;
    assert!(bench.rig.sim().set_asleep(true));
    bench.rig.sim().reset_counters();
    assert_eq!(bench.rig.charger.observe(&survey), Err(Error::Bus));
    assert_eq!(bench.rig.sim().counters().transfers, 1);
}

#[test]
fn measuring_can_be_stopped_without_a_supervisor_and_starts_again() {
    for chip in MEASURING {
        let mut rig = Rig::new(chip);
        rig.measure(Property::BatteryVoltageUv).unwrap();
        assert!(is_measuring(&rig), "{chip}");
        rig.charger.stop_measuring().unwrap();
        assert!(!is_measuring(&rig), "{chip}");
        rig.sim().force_measurement(3_150_000, 0, 25_000);
        assert!((rig.measure(Property::BatteryVoltageUv).unwrap() - 3_150_000).abs() < 25_000, "{chip}");
    }
}
