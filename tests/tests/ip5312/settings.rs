use cellkeeper_core::charger::{Key, Property::*};
use cellkeeper_core::chips::ip5312::{self, flag, Gesture, Property as Own};
use cellkeeper_core::Error;

use crate::{bits, frozen, rig};

/// `documented` is the register's documented bits.
#[track_caller]
fn writes(property: impl Key, request: i32, applied: i32, register: u8, documented: u16, expected: u16) {
    let mut rig = frozen(&[]);
    assert_eq!(rig.charger.set(property, request), Ok(applied));
    assert_eq!(bits(&rig, register, documented), expected);
    assert_eq!(rig.charger.get(property), Ok(applied));
}

#[test]
fn switches_keep_their_neighbours() {
    writes(ChargeEnable, 0, 0, 0x01, 0xAE, 0xAC);
    writes(BoostEnable, 0, 0, 0x01, 0xAE, 0xAA);
    writes(Own::BoostOnUnplugEnable, 0, 0, 0x01, 0xAE, 0x2E);
    writes(ThermistorEnable, 0, 0, 0x04, 0x1F, 0x17);
    writes(Own::BoostHotStopEnable, 0, 0, 0x04, 0x1F, 0x1B);
    writes(Own::BoostColdStopEnable, 0, 0, 0x19, 0x40, 0x00);
    writes(Own::GpioRetentionEnable, 1, 1, 0x09, 0x40, 0x00);
    writes(Own::OutputSwitchManualEnable, 1, 1, 0x0B, 0x90, 0x80);
    writes(Own::SleepI2cEnable, 1, 1, 0x0D, 0xC4, 0x84);
    writes(Own::Qc2Enable, 0, 0, 0x14, 0x02, 0x00);
    writes(Own::MtkEnable, 0, 0, 0x45, 0x10, 0x00);
}

#[test]
fn quantities_round_down() {
    writes(Own::NineVoltInputLimitUv, 8_400_000, 8_350_000, 0x27, 0x3F, 0x21);
    writes(Own::TwelveVoltInputLimitUv, 11_100_000, 11_000_000, 0x27, 0x3F, 0x04);
    writes(Own::InputOverVoltageUv, 13_000_000, 5_600_000, 0x13, 0x70, 0x20);
    writes(Own::LightLoadCurrentUa, 100_000, 98_900, 0xC9, 0x3F, 0x17);
    writes(Own::LightLoadTimerS, 63, 63, 0x06, 0xC3, 0xC1);
    writes(Own::ButtonLongMs, 3500, 3000, 0x06, 0xC3, 0x82);
    writes(Own::ResistanceUohm, 130_000, 125_000, 0xC4, 0xFE, 0xAE);
    writes(Own::ResistanceOffsetUohm, 40_000, 25_000, 0xC4, 0xFE, 0x6A);
}

#[test]
fn the_cut_off_rounds_up() {
    writes(Own::BoostMinBatteryUv, 2_701_000, 2_760_000, 0x13, 0x30, 0x10);
}

#[test]
fn the_torch_takes_the_gesture_that_switching_off_leaves() {
    writes(Own::ButtonOffGesture, Gesture::LongPress.into(), 1, 0x08, 0x0C, 0x0C);
    writes(Own::ButtonOffGesture, Gesture::DoublePress.into(), 0, 0x08, 0x0C, 0x00);
    assert_eq!(frozen(&[(0x08, 0x08)]).charger.get(Own::ButtonOffGesture), Err(Error::Undocumented));
}

#[test]
fn the_led_count_never_goes_back_to_its_reserved_code() {
    let mut rig = rig();
    assert_eq!(rig.charger.get(Own::LedCount), Ok(0));
    assert_eq!(rig.charger.set(Own::LedCount, 2), Err(Error::Range));
    rig.charger.set(Own::LedCount, 4).unwrap();
    assert_eq!(bits(&rig, 0xC6, 0xF0), 0x50);
    rig.charger.set(Own::LedCount, 0).unwrap();
    assert_eq!(bits(&rig, 0xC6, 0xF0), 0x40);
    assert_eq!(rig.charger.get(Own::LedCount), Ok(0));
}

#[test]
fn the_led_level_counts_lit_leds() {
    for (code, level, low) in [(0x00, 0, 0), (0x01, 0, 1), (0x03, 1, 0), (0x0F, 3, 0), (0xFF, 5, 0)] {
        let mut rig = frozen(&[(0x7C, code)]);
        assert_eq!((rig.charger.get(Own::LedLevel), rig.charger.get(Own::BatteryLow)), (Ok(level), Ok(low)));
    }
    assert_eq!(frozen(&[(0x7C, 0x05)]).charger.get(Own::LedLevel), Err(Error::Undocumented));
}

#[test]
fn a_press_is_reported_once() {
    let mut rig = rig();
    rig.sim().press_button(200);
    rig.sim().advance_ms(1500);
    assert_eq!(rig.charger.take_flags(), Ok(flag::BUTTON_SHORT));
    assert_eq!(bits(&rig, 0xEA, 0xE0), 0x00);
    rig.sim().press_button(2500);
    assert_eq!(rig.charger.take_flags(), Ok(flag::BUTTON_LONG));
    assert_eq!(rig.charger.set_interrupt_flags(flag::BUTTON_LONG), Err(Error::Unsupported));
}

#[test]
fn a_reset_restores_the_defaults_and_the_strap_stays_declared() {
    let mut rig = rig();
    rig.charger.set(StrapVoltageUv, 4_200_000).unwrap();
    rig.charger.set(ChargeCurrentUa, 400_000).unwrap();
    ip5312::reset_system(&mut rig.charger).unwrap();
    rig.sim().advance_ms(1000);
    assert_eq!(rig.charger.get(ChargeCurrentUa), Ok(4_000_000));
    assert_eq!(rig.charger.get(ChargeVoltageUv), Ok(4_228_000));
}

#[test]
fn what_the_chip_lacks_is_unsupported() {
    let mut rig = rig();
    for property in [InputCurrentLimitUa, TerminationCurrentUa, BatteryTemperatureMdegc, BoostVoltageUv] {
        assert_eq!(rig.charger.get(property), Err(Error::Unsupported));
    }
}
