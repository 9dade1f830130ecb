use cellkeeper_core::charger::{Charger, Key, Property::*};
use cellkeeper_core::chips::ip5312::{self, PinMode, Property as Own};
use cellkeeper_core::{Bus, Error};

use crate::{bits, frozen, plugged, rig};

#[track_caller]
fn reads(property: impl Key, register: u8, [low, high]: [u16; 2], expected: i32) {
    assert_eq!(frozen(&[(register, low), (register + 1, high)]).charger.get(property), Ok(expected));
}

#[test]
fn voltages_are_signed_around_their_offsets() {
    reads(BatteryVoltageUv, 0xD0, [0x00, 0x10], 3_700_000);
    reads(BatteryVoltageUv, 0xD0, [0x00, 0xD0], 3_700_000);
    reads(BatteryVoltageUv, 0xD0, [0xFF, 0x3F], 2_599_731);
    reads(BatteryVoltageUv, 0xD0, [0x00, 0x20], 400_000);
    reads(Own::OpenCircuitVoltageUv, 0xDE, [0x80, 0x17], 4_215_625);
    reads(SystemVoltageUv, 0xD4, [0x00, 0x28], 5_700_000);
    reads(Own::RsetVoltageUv, 0xD8, [0x01, 0x00], 1_500_269);
    reads(Own::RsetVoltageUv, 0xD8, [0x00, 0x30], 400_000);
}

#[test]
fn discharge_is_negative_on_both_current_channels() {
    reads(BatteryCurrentUa, 0xD2, [0x01, 0x00], 2686);
    reads(BatteryCurrentUa, 0xD2, [0xFF, 0x3F], -2686);
    reads(BatteryCurrentUa, 0xD2, [0x00, 0x20], -22_000_000);
    reads(InputCurrentUa, 0xD6, [0x00, 0x04], -1_100_000);
    reads(InputCurrentUa, 0xD6, [0xFF, 0x3F], 1074);
}

#[test]
fn readings_follow_the_board() {
    let boosting = rig();
    boosting.sim().change_board(|board| board.accessory_ua = Some(1_000_000));
    for mut rig in [plugged(), boosting] {
        rig.sim().advance_ms(1000);
        let truth = rig.sim().truth();
        for (property, expected, tolerance) in [
            (BatteryVoltageUv, truth.cell_voltage_uv, 1000),
            (BatteryCurrentUa, truth.cell_current_ua, 3000),
            (InputCurrentUa, truth.input_current_ua, 2000),
            (SystemVoltageUv, truth.input_voltage_uv, 2000),
        ] {
            let measured = rig.charger.get(property).unwrap();
            assert!((measured - expected).abs() <= tolerance, "{property:?}: {measured}, not {expected}");
        }
    }
}

#[test]
fn a_channel_that_was_off_gives_no_stale_sample() {
    let mut rig = rig();
    rig.charger.set(Own::AdcBatteryVoltageEnable, 0).unwrap();
    rig.sim().force_measurement(3_150_000, 0, 25_000);
    assert_eq!(rig.charger.get(BatteryVoltageUv), Err(Error::NotReady));
    assert_eq!(bits(&rig, 0xC2, 0xFF), 0xE7);
    assert_eq!(rig.charger.get(BatteryVoltageUv), Ok(3_150_000));
}

#[test]
fn a_measurement_does_not_take_the_strap_pin() {
    let mut rig = rig();
    rig.sim().change_board(|board| board.pins_uv[4] = 2_600_000);
    assert_eq!(rig.charger.get(Own::Gpio4VoltageUv), Err(Error::Interlock));
    assert_eq!(rig.sim().counters().writes, 0);
    rig.charger.set(ChargeEnable, 0).unwrap();
    rig.charger.set(Own::Gpio4Mode, PinMode::Adc.into()).unwrap();
    assert_eq!(bits(&rig, 0x52, 0xEF), 0x40);
    assert_eq!(rig.measure(Own::Gpio4VoltageUv), Ok(2_600_000));
}

#[test]
fn noise_across_a_carry_tears_no_reading() {
    let mut rig = plugged();
    for noise in [1, 5, 30] {
        rig.sim().change_board(|board| board.adc_noise_lsb = noise);
        // 3.7 V is code 0x1000, and zero current is where the sign changes.
        for offset in -40..=40 {
            let (voltage, current) = (3_700_000 + offset * 269, offset * 2686);
            rig.sim().force_measurement(voltage, current, 25_000);
            let margin = i32::from(noise) + 1;
            assert!((rig.charger.get(BatteryVoltageUv).unwrap() - voltage).abs() <= margin * 269);
            assert!((rig.charger.get(BatteryCurrentUa).unwrap() - current).abs() <= margin * 2686);
        }
    }
}

/// A chip whose battery voltage has the next of these codes at each read, and then keeps the last.
struct Conversions(Vec<u16>);

impl Bus for Conversions {
    fn transfer(&mut self, _: u8, tx: &[u8], rx: &mut [u8]) -> Result<(), i32> {
        rx[0] = match tx[0] {
            0xC2 => 0xE7,
            register @ (0xD0 | 0xD1) => {
                let code = if self.0.len() > 1 { self.0.remove(0) } else { self.0[0] };
                code.to_le_bytes()[usize::from(register & 1)]
            }
            _ => 0,
        };
        Ok(())
    }

    fn delay_us(&mut self, _: u32) {}
}

fn voltage_from(codes: &[u16]) -> Result<i32, Error> {
    let mut charger = Charger::new(&ip5312::CHIP, Conversions(codes.to_vec()));
    charger.init().unwrap();
    charger.get(BatteryVoltageUv)
}

#[test]
fn a_step_during_the_read_gives_the_value_after_it() {
    assert_eq!(voltage_from(&[0x1480, 0x1000]), Ok(3_700_000));
    assert_eq!(voltage_from(&[0x1480, 0x1480, 0x1000]), Ok(3_700_000));
    assert_eq!(voltage_from(&[0x0F70, 0x0F70, 0x1000]), Ok(3_700_000));
}

#[test]
fn a_value_that_never_settles_is_not_ready() {
    let falling: Vec<u16> = (0..12).map(|step| 0x1880 - step * 0x200).collect();
    assert_eq!(voltage_from(&falling), Err(Error::NotReady));
}

#[test]
fn a_channel_that_its_switch_turns_on_gives_no_stale_result() {
    let mut rig = rig();
    rig.charger.set(Own::AdcBatteryVoltageEnable, 0).unwrap();
    rig.sim().set_soc_pct(5.0);
    rig.sim().advance_ms(1000);
    rig.charger.set(Own::AdcBatteryVoltageEnable, 1).unwrap();
    assert_eq!(bits(&rig, 0xC2, 0xFF), 0xE7);
    let true_uv = rig.sim().truth().cell_voltage_uv;
    assert!(rig.charger.get(BatteryVoltageUv).unwrap().abs_diff(true_uv) < 1000);
}
