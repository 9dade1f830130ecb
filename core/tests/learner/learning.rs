//! What ordinary use teaches.

use cellkeeper_core::gauge::{Chemistry, Config, Profile};

use crate::device::{assert_below, curve_error_mv, gauge, rest_v, Device, CAPACITY_UAH, GENERIC};

fn health(device: &Device) -> f64 {
    f64::from(device.report().capacity_uah) / f64::from(CAPACITY_UAH)
}

fn cobalt() -> &'static Profile {
    Box::leak(Box::new(Profile::from_label(Chemistry::LCO, CAPACITY_UAH, 0, 0).unwrap()))
}

#[test]
fn two_cycles_teach_the_curve_and_the_gauge_uses_it() {
    let mut device = Device::new(&GENERIC);
    assert!(curve_error_mv(&device.learned(), 10) > 200.0);
    device.cycles(2, 0.02);
    assert_eq!(device.cycles_learned(), 2);
    assert_below(curve_error_mv(&device.learned(), 10), 25.0);
    assert!(device.learned().ocv_error_mv < 25);
    assert_below(health(&device) - 1.0, 0.03);
    assert_below(device.discharge(0.3, 0.05), 2.5);
}

#[test]
fn one_prototype_teaches_a_device_with_no_current_sensor() {
    let mut prototype = Device::new(&GENERIC);
    prototype.cycles(3, 0.02);
    let worst_error = |profile: &'static Profile| {
        let mut device = Device::new(profile);
        device.fault = Box::new(|_, sample| sample.current_ua = None);
        device.discharge(0.3, 0.05)
    };
    assert!(worst_error(&GENERIC) > 15.0);
    assert_below(worst_error(Box::leak(Box::new(prototype.learned()))), 4.0);
}

#[test]
fn the_resistance_is_learned_from_steps_or_from_steady_loads() {
    for (resistance, is_steady) in [(0.4, false), (2.5, false), (0.4, true), (2.5, true)] {
        let mut device = Device::new(&GENERIC);
        device.resistance = resistance;
        for _ in 0..3 {
            device.rest(60.0);
            if is_steady {
                device.run_steadily(-0.7, 0.05);
            } else {
                device.discharge(0.5, 0.05);
            }
            device.charge();
        }
        let drop_v = f64::from(device.learned().steady_drop_uv(70_000, 25_000)) / 1e6;
        assert_below(drop_v / (0.12 * resistance) - 1.0, 0.25);
        assert_below(curve_error_mv(&device.learned(), 15), 35.0);
    }
}

#[test]
fn partial_cycles_teach_their_part_and_the_rest_stays_in_doubt() {
    let mut device = Device::new(&GENERIC);
    device.cycles(3, 0.5);
    assert_below(curve_error_mv(&device.learned(), 52), 20.0);
    assert!(curve_error_mv(&device.learned(), 10) < curve_error_mv(&GENERIC, 10));
    assert!(device.learned().ocv_error_mv > 45);

    for _ in 0..2 {
        device.discharge(0.5, 0.4);
        device.run_steadily(0.5, 0.7);
        device.rest(7200.0);
        device.discharge(0.5, 0.05);
        device.charge();
    }
    assert_below(curve_error_mv(&device.learned(), 10), 25.0);
}

#[test]
fn a_week_of_light_load_teaches_in_spite_of_the_sensors_offset() {
    let mut device = Device::new(&GENERIC);
    device.offset_a = -0.0008;
    for _ in 0..2 {
        device.rest(60.0);
        device.step_s = 600.0;
        device.run_steadily(-0.006, 0.05);
        device.step_s = 20.0;
        device.charge();
    }
    assert_below(curve_error_mv(&device.learned(), 12), 30.0);
}

#[test]
fn a_lowered_charge_voltage_is_not_taken_for_100_pct() {
    let mut device = Device::new(&GENERIC);
    let mut config = Config::default();
    config.charge_voltage_uv = 4_100_000;
    (device.gauge, device.charge_v, device.soc) = (gauge(&GENERIC, &config), 4.1, 0.5);
    device.charge();
    device.cycles(3, 0.05);
    assert_below(curve_error_mv(&device.learned(), 12), 35.0);
    assert_eq!(device.learned().charge_voltage_uv, 4_200_000);
}

#[test]
fn the_end_of_a_charge_is_found_with_an_early_termination_or_a_sensor_that_reads_low() {
    for (termination_a, offset_uv) in [(0.18, 0), (0.05, -55_000), (0.02, 20_000)] {
        let mut device = Device::new(&GENERIC);
        (device.termination_a, device.soc) = (termination_a, 0.5);
        device.fault = Box::new(move |_, sample| sample.voltage_uv += offset_uv);
        device.charge();
        device.cycles(2, 0.05);
        assert_eq!(device.cycles_learned(), 2, "{termination_a} {offset_uv}");
        assert_below(f64::from(device.learned().ocv_uv(30_000) - offset_uv) / 1e6 - rest_v(0.3), 0.02);
    }
}

#[test]
fn a_heavy_load_on_a_stiff_cell_is_not_taken_for_a_full_one() {
    let mut device = Device::new(&GENERIC);
    device.resistance = 0.3;
    for _ in 0..2 {
        device.rest(60.0);
        device.discharge(2.0, 0.05);
        device.charge();
    }
    assert_eq!(device.cycles_learned(), 2);
    assert_below(curve_error_mv(&device.learned(), 15), 30.0);
}

#[test]
fn a_cycle_may_end_at_another_charge_voltage_than_it_began() {
    let mut device = Device::new(&GENERIC);
    device.rest(60.0);
    device.discharge(0.5, 0.65);
    let mut config = Config::default();
    (config.charge_voltage_uv, device.charge_v) = (4_100_000, 4.1);
    device.gauge.set_config(&config).unwrap();
    device.charge();
    assert_eq!(device.cycles_learned(), 1);
    assert_below(curve_error_mv(&device.learned(), 67), 15.0);
}

#[test]
fn a_device_that_sleeps_between_bursts_learns() {
    let mut config = Config::default();
    config.sleep_current_ua = 10_000;
    let mut device = Device::new(&GENERIC);
    device.gauge = gauge(&GENERIC, &config);
    device.fault = Box::new(|_, sample| sample.slept = sample.elapsed_ms > 60_000);
    device.rest(60.0);
    while device.soc > 0.05 {
        device.step_s = 1800.0;
        device.step(-0.01);
        device.step_s = 2.0;
        (0..5).for_each(|_| device.step(-0.3));
    }
    device.step_s = 20.0;
    device.charge();
    assert_below(curve_error_mv(&device.learned(), 12), 25.0);
}

#[test]
fn a_fitted_profile_is_left_alone_even_on_a_worn_cell() {
    let mut fitted = GENERIC;
    fitted.ocv_mv = Profile::OCV_SOC_PCT.map(|pct| (rest_v(f64::from(pct) / 100.0) * 1e3) as u16);
    (fitted.ocv_error_mv, fitted.resistance_error_pct) = (8, 5);
    let mut device = Device::new(Box::leak(Box::new(fitted)));
    (device.health, device.resistance) = (0.8, 1.5);
    device.cycles(4, 0.02);
    assert_eq!((device.learned(), device.cycles_learned()), (fitted, 0));
    assert_below(health(&device) - 0.8, 0.04);
}

#[test]
fn a_good_label_profile_only_gets_better() {
    let mut device = Device::new(cobalt());
    let mut error_mv = curve_error_mv(cobalt(), 10);
    for to_soc in [0.6, 0.02, 0.3, 0.02] {
        device.cycles(1, to_soc);
        assert_below(curve_error_mv(&device.learned(), 10), error_mv + 3.0);
        error_mv = error_mv.min(curve_error_mv(&device.learned(), 10)).max(12.0);
    }
}

#[test]
fn a_cell_that_is_worn_from_the_start_keeps_its_health() {
    for (profile, tolerance) in [(cobalt(), 0.04), (&GENERIC, 0.08)] {
        let mut device = Device::new(profile);
        device.health = 0.75;
        device.cycles(5, 0.005);
        assert_below(health(&device) - 0.75, tolerance);
    }
}

#[test]
fn wear_shows_in_the_health_and_is_not_learned_as_the_curve() {
    let mut device = Device::new(&GENERIC);
    device.step_s = 40.0;
    device.cycles(8, 0.02);
    for _ in 0..40 {
        (device.health, device.resistance) = (device.health - 0.005, device.resistance + 0.01);
        device.cycles(1, 0.05);
    }
    assert_below(health(&device) - 0.8, 0.04);
    assert_below(curve_error_mv(&device.learned(), 10), 25.0);
}

#[test]
fn a_new_cell_starts_again() {
    let mut device = Device::new(&GENERIC);
    device.cycles(2, 0.02);
    device.discharge(0.5, 0.5);
    device.gauge.reset();
    device.charge();
    assert_eq!((device.learned(), device.cycles_learned()), (GENERIC, 0));
}

#[test]
fn a_cell_that_was_changed_unseen_overrules_what_was_learned() {
    let mut device = Device::new(&GENERIC);
    device.fault = Box::new(|soc, sample| sample.voltage_uv -= ((1.0 - soc) * 200_000.0) as i32);
    device.cycles(8, 0.05);
    assert!(curve_error_mv(&device.learned(), 12) > 120.0);
    device.fault = Box::new(|_, _| {});
    device.cycles(4, 0.05);
    assert_below(curve_error_mv(&device.learned(), 12), 40.0);
}
