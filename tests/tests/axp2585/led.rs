use cellkeeper_core::chips::axp2585::{self, Breathing, Property::*};
use cellkeeper_core::Error;

use crate::{peek, rig};

#[test]
fn the_reset_waveform_is_the_datasheets() {
    let mut rig = rig();
    let values =
        [LedFrequencyHz, LedDutyMpct, LedMinDutyMpct, LedMaxDutyMpct, LedLowMs, LedRiseMs, LedHighMs, LedFallMs];
    assert_eq!(values.map(|value| rig.charger.get(value).unwrap()), [5000, 50_000, 0, 100_000, 1600, 1600, 96, 1600]);
}

#[test]
fn pwm_takes_the_fastest_clock_that_fits() {
    let mut rig = rig();
    for (hz, mpct, bytes) in [
        (1000, 25_000, [0x45, 0xFA, 0x26, 0x3E]),
        (31, 100_000, [0x45, 0xFC, 0x76, 0xFC]),
        (100_000, 0, [0x45, 0x0A, 0x06, 0x00]),
    ] {
        axp2585::start_led_pwm(&mut rig.charger, hz, mpct).unwrap();
        assert_eq!(peek(&rig, [0x90, 0x97, 0x98, 0x99]), bytes);
        assert_eq!(rig.charger.get(LedFrequencyHz), Ok(hz as i32));
    }
}

#[test]
fn each_part_of_a_breath_takes_the_finest_unit() {
    let mut rig = rig();
    let mut breathing = Breathing::new(2000, 1000, 50, 4000);
    (breathing.min_duty_mpct, breathing.max_duty_mpct) = (10_000, 60_999);
    axp2585::start_led_breathing(&mut rig.charger, &breathing).unwrap();
    // 250 x 8 ms; 50 steps of 40 x 0.5 ms; 200 x 0.25 ms; 50 steps of 160 x 0.5 ms.
    assert_eq!(peek(&rig, [0x91, 0x92, 0x93, 0x94]), [0xFA, 0x28, 0xC8, 0xA0]);
    assert_eq!(peek(&rig, [0x90, 0x95, 0x96, 0x97, 0x98, 0x9A]), [0x43, 0x32, 0x0A, 0x64, 0x95, 0x01]);
    let values = [LedMinDutyMpct, LedMaxDutyMpct, LedLowMs, LedRiseMs, LedHighMs, LedFallMs];
    assert_eq!(values.map(|value| rig.charger.get(value).unwrap()), [10_000, 60_000, 2000, 1000, 50, 4000]);
}

#[test]
fn a_new_period_leaves_no_duty_of_the_other_mode_beyond_it() {
    let mut rig = rig();
    axp2585::start_led_pwm(&mut rig.charger, 100_000, 50_000).unwrap();
    assert_eq!(peek(&rig, [0x95, 0x96, 0x97]), [0x0A, 0x00, 0x0A]);
    rig.charger.set(LedMode, axp2585::LedMode::Breathe.into()).unwrap();

    axp2585::start_led_pwm(&mut rig.charger, 1000, 100_000).unwrap();
    axp2585::start_led_breathing(&mut rig.charger, &Breathing::new(100, 100, 100, 100)).unwrap();
    assert_eq!(peek(&rig, [0x97, 0x99]), [0x64, 0x32]);
    rig.charger.set(LedMode, axp2585::LedMode::Pwm.into()).unwrap();
    assert_eq!(rig.sim().breaches(), []);
}

#[test]
fn a_waveform_that_the_chip_cannot_make_writes_nothing() {
    let mut rig = rig();
    rig.sim().reset_counters();
    for (hz, mpct) in [(0, 0), (30, 0), (100_001, 0), (1000, 100_001)] {
        assert_eq!(axp2585::start_led_pwm(&mut rig.charger, hz, mpct), Err(Error::Range));
    }
    let mut flat = Breathing::new(100, 100, 100, 100);
    flat.min_duty_mpct = 100_000;
    for breathing in [
        flat,
        Breathing::new(0, 100, 100, 100),
        Breathing::new(100, 24, 100, 100),
        Breathing::new(100, 100, u32::MAX, 100),
        Breathing::new(100, 25, 100, 100_000),
    ] {
        assert_eq!(axp2585::start_led_breathing(&mut rig.charger, &breathing), Err(Error::Range), "{breathing:?}");
    }
    assert_eq!(rig.sim().counters().writes, 0);
}
