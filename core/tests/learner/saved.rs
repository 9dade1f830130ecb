//! The learner's saved state.

use cellkeeper_core::gauge::{Chemistry, Config, Origin, Profile, LEARNER_STATE_SIZE};
use cellkeeper_core::Error;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::device::{assert_below, curve_error_mv, gauge, Device, CAPACITY_UAH, GENERIC};

/// Saved under the generic profile at 1 Ah, after two cycles and half a discharge. Every release must read it.
const VERSION_1: &[u8; LEARNER_STATE_SIZE] = include_bytes!("state_v1.bin");

fn restored(state: &[u8]) -> (Device, Result<(), Error>) {
    let mut device = Device::new(&GENERIC);
    let result = device.gauge.tutor_mut().restore(state);
    (device, result)
}

fn with_checksum(mut state: [u8; LEARNER_STATE_SIZE]) -> [u8; LEARNER_STATE_SIZE] {
    let (body, checksum) = state.split_at_mut(LEARNER_STATE_SIZE - 4);
    let bit = |crc: u32, _| crc >> 1 ^ if crc & 1 == 0 { 0 } else { 0xedb8_8320 };
    checksum
        .copy_from_slice(&(!body.iter().fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), bit))).to_le_bytes());
    state
}

#[test]
fn version_1_opens_whole() {
    let (device, result) = restored(VERSION_1);
    assert_eq!((result, device.cycles_learned()), (Ok(()), 2));
    assert!(device.gauge.tutor().is_recording());
    assert_below(curve_error_mv(&device.learned(), 10), 25.0);
    assert_eq!(&device.learner_state(), VERSION_1);
    assert_eq!(&with_checksum(*VERSION_1), VERSION_1);
}

#[test]
fn cycles_full_of_reboots_teach_and_the_gauges_state_stays_good() {
    let mut device = Device::new(&GENERIC);
    for _ in 0..2 {
        device.rest(60.0);
        for to_soc in [0.8, 0.62, 0.3, 0.05] {
            device.discharge(0.5, to_soc);
            let (learned, before) = (device.learned(), device.report());
            device.reboot();
            device.step(-0.25);
            let after = device.report();
            assert_eq!((device.learned(), after.origin), (learned, Origin::Restored));
            assert_below(f64::from(after.capacity_uah - before.capacity_uah), 5000.0);
        }
        device.charge();
    }
    assert_eq!(device.cycles_learned(), 2);
    assert_below(curve_error_mv(&device.learned(), 12), 25.0);
}

#[test]
fn a_stale_state_keeps_what_was_learned_and_drops_its_cycle() {
    let mut device = Device::new(&GENERIC);
    device.cycles(1, 0.05);
    let (stale, learned) = (device.learner_state(), device.learned());
    device.discharge(0.5, 0.5);
    device.reboot();
    device.gauge.tutor_mut().restore(&stale).unwrap();
    device.discharge(0.5, 0.4);
    assert!(!device.gauge.tutor().is_recording());
    assert_eq!(device.learned(), learned);
}

#[test]
fn a_bad_state_is_refused_with_its_cause() {
    let refusal = |state: &[u8]| {
        let (mut device, _) = restored(VERSION_1);
        let result = device.gauge.tutor_mut().restore(state);
        assert_eq!((device.learned(), device.cycles_learned()), (GENERIC, 0));
        result.unwrap_err()
    };
    assert_eq!(refusal(&VERSION_1[..511]), Error::StateTruncated);
    assert_eq!(refusal(&[0xff; 512]), Error::StateDamaged);
    for index in 0..LEARNER_STATE_SIZE {
        let mut state = *VERSION_1;
        state[index] ^= 1 << (index % 8);
        assert_eq!(refusal(&state), Error::StateDamaged);
    }
    let mut newer = *VERSION_1;
    newer[3] = 2;
    assert_eq!(refusal(&with_checksum(newer)), Error::StateVersion);

    for other in [Profile::generic(2_000_000), Profile::from_label(Chemistry::NMC, CAPACITY_UAH, 0, 0).unwrap()] {
        let mut gauge = gauge(Box::leak(Box::new(other)), &Config::default());
        assert_eq!(gauge.tutor_mut().restore(VERSION_1), Err(Error::StateOtherProfile));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_content_with_a_good_checksum_leaves_a_valid_profile(
        changes in prop::collection::vec((8..404_usize, any::<u8>()), 1..200),
    ) {
        let mut state = *VERSION_1;
        changes.into_iter().for_each(|(index, byte)| state[index] = byte);
        let mut device = Device::new(&GENERIC);
        (device.soc, device.step_s) = (0.5, 60.0);
        device.step(0.0);
        device.reboot();
        prop_assert_eq!(device.gauge.tutor_mut().restore(&with_checksum(state)), Ok(()));
        device.charge();
        prop_assert_eq!(device.learned().validate(), Ok(()));
    }
}
