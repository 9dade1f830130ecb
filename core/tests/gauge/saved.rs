//! Saved state.

use cellkeeper_core::gauge::{ChargerState, Gauge, Origin, Profile, Sample, STATE_SIZE};
use cellkeeper_core::Error;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::bench::*;

/// A worn cell, half way through its second discharge.
fn used() -> Bench {
    let mut bench = Bench { health: 0.8, ..Bench::new(1.0) };
    bench.discharge(0.5);
    bench.charge(0.5, 4.2);
    bench.run(-0.5, 2400.0);
    bench
}

/// Gives the state a good checksum again.
fn seal(mut state: [u8; STATE_SIZE]) -> [u8; STATE_SIZE] {
    let bit = |crc: u32, _| crc >> 1 ^ if crc & 1 == 1 { 0xedb8_8320 } else { 0 };
    let crc = !state[..60].iter().fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), bit));
    state[60..].copy_from_slice(&crc.to_le_bytes());
    state
}

#[track_caller]
fn assert_refused(mut gauge: Gauge, state: &[u8], first: &Sample, reason: Error) {
    let mut fresh = gauge.clone();
    fresh.reset();
    fresh.update(first).unwrap();
    assert_eq!(gauge.restore(state, Some(first)), Err(reason));
    assert_eq!(gauge.report(), fresh.report());
}

#[test]
fn a_restore_carries_on_where_the_save_left_off() {
    for sensor in [Some((1.0, 0.0)), None] {
        let mut bench = Bench { sensor, ..used() };
        let (before, state) = (bench.report(), bench.gauge.save().unwrap());
        bench.gauge = gauge();
        assert_eq!(bench.gauge.restore(&state, Some(&bench.sample(0.0))), Ok(()));
        let after = bench.report();
        assert_eq!(
            (after.origin, after.display_mpct, after.millicycles),
            (Origin::Restored, before.display_mpct, before.millicycles)
        );
        assert_near(pct(after.soc_mpct), pct(before.soc_mpct), 0.2);
        assert_near(pct(after.health_mpct), 80.0, 3.0);
        bench.run(-0.5, 1200.0);
        assert_near(bench.error(), 0.0, 3.0);
    }
}

#[test]
fn a_reset_while_charging_keeps_the_display() {
    let mut bench = Bench::new(0.2);
    let before = *bench.run(1.0, 1500.0).last().unwrap();
    let state = bench.gauge.save().unwrap();
    bench.gauge = gauge();
    bench.gauge.set_charger_state(ChargerState::Charging);
    bench.gauge.restore(&state, None).unwrap();
    assert_eq!((bench.gauge.report(), bench.gauge.save()), (None, Some(state)));
    let reports = [&[before], &bench.run(1.0, 300.0)[..]].concat();
    assert!(display_steps(&reports).all(|step| (0.0..1.0).contains(&step)));
    assert_eq!(bench.report().origin, Origin::Restored);
}

#[test]
fn every_truncation_is_refused() {
    let bench = used();
    let state = bench.gauge.save().unwrap();
    for length in 0..STATE_SIZE {
        assert_refused(bench.gauge.clone(), &state[..length], &bench.sample(0.0), Error::StateTruncated);
    }
    assert_eq!(gauge().restore(&[&state[..], &[0xff; 64]].concat(), None), Ok(()));
}

#[test]
fn every_bit_flip_and_blank_flash_is_refused() {
    let bench = used();
    let flipped = (0..8 * STATE_SIZE).map(|bit| {
        let mut state = bench.gauge.save().unwrap();
        state[bit / 8] ^= 1 << (bit % 8);
        state
    });
    for state in flipped.chain([[0; STATE_SIZE], [0xff; STATE_SIZE]]) {
        assert_refused(bench.gauge.clone(), &state, &bench.sample(0.0), Error::StateDamaged);
    }
}

#[test]
fn a_later_format_is_refused() {
    let bench = used();
    let mut state = bench.gauge.save().unwrap();
    assert_eq!(seal(state), state);
    state[3] = 2;
    assert_refused(gauge(), &seal(state), &bench.sample(0.0), Error::StateVersion);
}

#[test]
fn another_profile_or_capacity_is_refused_but_other_limits_are_not() {
    let bench = used();
    let state = bench.gauge.save().unwrap();
    let changes: [fn(&mut Profile); 6] = [
        |profile| profile.capacity_uah += 1,
        |profile| profile.ocv_mv[23] += 1,
        |profile| profile.diffusion_s[0] += 1,
        |profile| profile.instant_mv[0][0] += 1,
        |profile| profile.fast_mv[2][3] += 1,
        |profile| profile.slow_mv[5][6] += 1,
    ];
    for change in changes {
        let mut other = *profile();
        change(&mut other);
        assert_refused(Gauge::new(&other, &config()).unwrap(), &state, &bench.sample(0.0), Error::StateOtherProfile);
    }
    let mut lowered = config();
    lowered.charge_voltage_uv = 4_100_000;
    assert_eq!(Gauge::new(profile(), &lowered).unwrap().restore(&state, None), Ok(()));
}

#[test]
fn a_voltage_that_contradicts_the_state_drops_only_the_level() {
    let (state, before) = (used().gauge.save().unwrap(), used().report());
    for (soc, sensor) in [(1.0, Some((1.0, 0.0))), (0.05, Some((1.0, 0.0))), (1.0, None), (0.05, None)] {
        let first = Bench { sensor, ..Bench::new(soc) }.sample(0.0);
        let mut now = gauge();
        assert_eq!(now.restore(&state, Some(&first)), Err(Error::StateContradicted));
        let after = now.report().unwrap();
        assert_near(pct(after.soc_mpct), 100.0 * soc, 1.0);
        assert_eq!((after.capacity_uah, after.millicycles), (before.capacity_uah, before.millicycles));
        let mut later = gauge();
        assert_eq!((later.restore(&state, None), later.update(&first)), (Ok(()), Ok(())));
        assert_eq!(later.report().unwrap().origin, Origin::Contradicted);
    }
}

#[test]
fn an_impossible_first_sample_leaves_the_state_waiting() {
    let (bench, mut gauge) = (used(), gauge());
    assert_eq!(gauge.restore(&bench.gauge.save().unwrap(), Some(&Sample::new(0, 0))), Err(Error::Sample));
    gauge.update(&bench.sample(0.0)).unwrap();
    assert_eq!(gauge.report().unwrap().origin, Origin::Restored);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_sealed_contents_give_a_working_gauge(contents in prop::collection::vec(any::<u8>(), 52)) {
        let mut bench = Bench::new(0.7);
        bench.step(0.0);
        let mut state = bench.gauge.save().unwrap();
        state[8..60].copy_from_slice(&contents);
        prop_assert_eq!(bench.gauge.restore(&seal(state), None), Ok(()));
        for report in bench.run(-0.5, 200.0) {
            prop_assert!((0..=100_000).contains(&report.soc_mpct) && report.remaining_uah <= report.capacity_uah);
        }
    }
}
