//! What must teach nothing.

use cellkeeper_core::gauge::{Config, Sample};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::device::{assert_below, curve_error_mv, gauge, Device, Fault, GENERIC};

/// From `from_soc` down to `to_soc`, `hold` copies a field from the sample with which that began.
fn stuck(from_soc: f64, to_soc: f64, hold: fn(&mut Sample, &Sample)) -> Fault {
    let (mut held, mut is_over) = (None, false);
    Box::new(move |soc, sample| {
        is_over |= soc < to_soc;
        if soc < from_soc && !is_over {
            let first = *held.get_or_insert(*sample);
            hold(sample, &first);
        }
    })
}

#[test]
fn a_stuck_sensor_voids_its_cycle_and_the_next_one_teaches() {
    let voltage: fn(&mut Sample, &Sample) = |sample, held| sample.voltage_uv = held.voltage_uv;
    let current: fn(&mut Sample, &Sample) = |sample, _| sample.current_ua = Some(-750_000);
    let no_current: fn(&mut Sample, &Sample) = |sample, _| sample.current_ua = Some(0);
    for (sensor, hold) in [("voltage", voltage), ("current", current), ("no current", no_current)] {
        for (from_soc, to_soc) in [(0.95, 0.7), (0.7, 0.5), (0.5, 0.2), (0.9, 0.06), (0.3, 0.06)] {
            let mut device = Device::new(&GENERIC);
            device.fault = stuck(from_soc, to_soc, hold);
            device.cycles(1, 0.05);
            assert_eq!(device.learned(), GENERIC, "{sensor} from {from_soc}");
            device.cycles(1, 0.05);
            assert_eq!(device.cycles_learned(), 1, "{sensor} from {from_soc}");
        }
    }
}

#[test]
fn glitches_leave_no_mark() {
    let mut clean = Device::new(&GENERIC);
    clean.cycles(2, 0.05);
    let glitches: [fn(&mut Sample); 6] = [
        |sample| sample.voltage_uv = 2_000_000,
        |sample| sample.voltage_uv += 400_000,
        |sample| sample.voltage_uv = 4_200_000,
        |sample| sample.current_ua = Some(-8_000_000),
        |sample| sample.current_ua = Some(5_000_000),
        |sample| sample.temperature_mdegc = Some(-40_000),
    ];
    for (number, glitch) in glitches.into_iter().enumerate() {
        let (mut device, mut count) = (Device::new(&GENERIC), 0);
        device.fault = Box::new(move |_, sample| {
            count += 1;
            if count % 97 == 0 {
                glitch(sample);
            }
        });
        device.cycles(2, 0.05);
        let (found, expected) = (device.learned(), clean.learned());
        let off_mv = found.ocv_mv.iter().zip(expected.ocv_mv).skip(5).map(|(found, mv)| found.abs_diff(mv)).max();
        assert!(off_mv < Some(12), "glitch {number}: {off_mv:?}");
        assert_below(f64::from(found.instant_mv[4][4]) / f64::from(expected.instant_mv[4][4]) - 1.0, 0.05);
    }
}

#[test]
fn nothing_is_learned_in_the_cold_or_with_no_current() {
    let mut cold = Device::new(&GENERIC);
    (cold.temperature_c, cold.resistance) = (-5.0, 3.0);
    let mut blind = Device::new(&GENERIC);
    blind.fault = Box::new(|_, sample| sample.current_ua = None);
    for mut device in [cold, blind] {
        device.cycles(2, 0.1);
        assert_eq!(device.learned(), GENERIC);
    }
}

#[test]
fn charge_that_moved_unseen_voids_the_cycle() {
    let mut device = Device::new(&GENERIC);
    device.rest(60.0);
    device.discharge(0.5, 0.6);
    device.soc = 0.3;
    device.discharge(0.5, 0.1);
    device.charge();
    assert_eq!(device.learned(), GENERIC);
    device.cycles(2, 0.05);
    assert_below(curve_error_mv(&device.learned(), 12), 25.0);
}

fn any_sample() -> impl Strategy<Value = Sample> {
    let elapsed_ms = prop_oneof![0..20_000_u32, 0..2_000_000_u32, any::<u32>()];
    let voltage_uv = prop_oneof![1_000_000..=5_000_000, 3_500_000..4_000_000, Just(4_200_000)];
    let current_ua = prop_oneof![-30_000_000..30_000_000, -1_000_000..1_000_000, Just(0), Just(50_000)];
    (elapsed_ms, voltage_uv, current_ua, -60_000..125_000)
        .prop_map(|(ms, uv, ua, mdegc)| Sample::new(ms, uv).with_current_ua(ua).with_temperature_mdegc(mdegc))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 50, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_samples_leave_a_valid_profile(samples in prop::collection::vec(any_sample(), 300)) {
        let mut gauge = gauge(&GENERIC, &Config::default());
        for sample in samples {
            gauge.update(&sample).unwrap();
            prop_assert_eq!(gauge.tutor().learned().validate(), Ok(()));
        }
    }
}
