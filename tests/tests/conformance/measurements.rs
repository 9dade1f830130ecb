//! Measurements, against what the emulated board is really doing.

use cellkeeper_core::charger::Property::{self, *};
use cellkeeper_core::Error;
use cellkeeper_sim::Thermistor;
use cellkeeper_tests::Rig;

use crate::{on_every_chip, plugged, require};

/// Whether the chip has the measurement. One that it lacks must say so.
fn measures(rig: &mut Rig, property: Property) -> bool {
    let supported = rig.charger.range(property).is_ok();
    assert!(supported || rig.charger.get(property) == Err(Error::Unsupported));
    supported
}

fn settled(rig: &mut Rig, property: Property) -> Result<i32, Error> {
    let _ = rig.charger.feed_watchdog();
    let _ = rig.measure(property);
    rig.sim().advance_ms(1000);
    rig.measure(property)
}

#[test]
fn the_first_sample_handed_out_is_a_real_one() {
    on_every_chip(|chip, complaints| {
        let mut rig = Rig::new(chip);
        if measures(&mut rig, BatteryVoltageUv) {
            let (measured, truth) = (rig.measure(BatteryVoltageUv), rig.sim().truth().cell_voltage_uv);
            require!(complaints, measured.is_ok_and(|uv| (uv - truth).abs() < 20_000), "{measured:?} for {truth}");
        }
    });
}

#[test]
fn discharge_is_negative_and_charge_is_positive() {
    on_every_chip(|chip, complaints| {
        let mut rig = Rig::new(chip);
        if !measures(&mut rig, BatteryCurrentUa) {
            return;
        }
        let mut check = |rig: &mut Rig, sign: i32| {
            let (measured, truth) = (settled(rig, BatteryCurrentUa), rig.sim().truth().cell_current_ua);
            assert_eq!(truth.signum(), sign);
            require!(complaints, measured.is_ok_and(|ua| (ua - truth).abs() < 45_000), "{measured:?} for {truth}");
        };
        for load_ua in [100_000, 700_000, 2_000_000] {
            rig.sim().set_load_ua(load_ua);
            check(&mut rig, -1);
        }
        let mut rig = plugged(chip);
        for (property, value) in [(ChargeEnable, 0), (ChargeCurrentUa, 600_000), (ChargeEnable, 1)] {
            rig.charger.set(property, value).unwrap();
        }
        check(&mut rig, 1);
    });
}

#[test]
fn the_voltage_reading_follows_the_cell_and_never_turns_back() {
    on_every_chip(|chip, complaints| {
        let (mut rig, mut last) = (plugged(chip), 0);
        if !measures(&mut rig, BatteryVoltageUv) {
            return;
        }
        for truth in (2_400_000..=4_400_000).step_by(7_000) {
            rig.sim().force_measurement(truth, 0, 25_000);
            let measured = settled(&mut rig, BatteryVoltageUv).unwrap_or(0);
            require!(complaints, measured >= last && (measured - truth).abs() < 20_000, "{measured} for {truth}");
            last = measured;
        }
    });
}

#[test]
fn temperatures_are_in_thousandths_of_a_degree_and_never_turn_back() {
    on_every_chip(|chip, complaints| {
        for (property, truths) in [(BatteryTemperatureMdegc, -10_000..=60_000), (DieTemperatureMdegc, -10_000..=90_000)]
        {
            let (mut rig, mut last) = (plugged(chip), i32::MIN);
            if !measures(&mut rig, property) {
                continue;
            }
            for truth in truths.step_by(1000) {
                rig.sim().change_board(|board| match property {
                    DieTemperatureMdegc => board.die_temperature_mdegc = truth,
                    _ => board.temperature_mdegc = truth,
                });
                let measured = settled(&mut rig, property).unwrap_or(i32::MIN / 2);
                require!(
                    complaints,
                    measured >= last && (measured - truth).abs() <= 1000,
                    "{property:?} {measured} for {truth}"
                );
                last = measured;
            }
        }
    });
}

#[test]
fn a_broken_thermistor_is_an_error_not_a_temperature() {
    on_every_chip(|chip, complaints| {
        for wiring in [Thermistor::Open, Thermistor::Shorted] {
            let mut rig = plugged(chip);
            rig.sim().change_board(|board| board.thermistor = wiring);
            if measures(&mut rig, BatteryTemperatureMdegc) {
                let measured = settled(&mut rig, BatteryTemperatureMdegc);
                require!(complaints, measured == Err(Error::Sensor), "{wiring:?} gives {measured:?}");
            }
        }
    });
}

#[test]
fn every_conversion_table_is_monotonic() {
    on_every_chip(|chip, complaints| {
        let rig = Rig::new(chip);
        for property in rig.info.properties().filter(|property| property.is_writable()) {
            let range = rig.charger.range(property).unwrap();
            let span = i64::from(range.max) - i64::from(range.min);
            let requests = (0..=400).map(|i| (i64::from(range.min) + span * i / 400) as i32);
            let applied: Vec<i32> = requests.filter_map(|request| rig.charger.round(property, request).ok()).collect();
            let ends = (applied.first().copied(), applied.last().copied());
            require!(
                complaints,
                applied.is_sorted() && ends == (Some(range.min), Some(range.max)),
                "{}",
                property.constant.name
            );
        }
    });
}
