use cellkeeper_core::charger::Property::ChargeEnable;
use cellkeeper_core::chips::ip5312::{PinMode, Property::*};
use cellkeeper_core::Error;
use cellkeeper_sim::Failure;

use crate::{bits, rig};

#[test]
fn each_pin_has_its_own_selector_and_bit() {
    for (pin, (mode, level, selector)) in [
        (Gpio0Mode, Gpio0Level, 0x01),
        (Gpio1Mode, Gpio1Level, 0x02),
        (Gpio2Mode, Gpio2Level, 0x04),
        (Gpio3Mode, Gpio3Level, 0x08),
        (Gpio4Mode, Gpio4Level, 0x20),
        (Gpio5Mode, Gpio5Level, 0x80),
    ]
    .into_iter()
    .enumerate()
    {
        let mut rig = rig();
        rig.charger.set(ChargeEnable, 0).unwrap();
        assert_eq!(rig.charger.get(level), Err(Error::Interlock));
        for (wanted, expected) in [
            (PinMode::High, [selector, 0, 1 << pin]),
            (PinMode::Low, [selector, 0, 1 << pin]),
            (PinMode::Input, [selector, 1 << pin, 0]),
            (PinMode::Off, [selector, 0, 0]),
            (PinMode::Native, [0, 0, 0]),
        ] {
            rig.charger.set(mode, wanted.into()).unwrap();
            assert_eq!([bits(&rig, 0x52, 0xEF), bits(&rig, 0x54, 0x3F), bits(&rig, 0x56, 0x3F)], expected);
            assert_eq!(rig.charger.get(mode), Ok(wanted.into()));
        }
    }
}

#[test]
fn levels_go_out_and_come_in() {
    let mut rig = rig();
    rig.charger.set(Gpio2Mode, PinMode::High.into()).unwrap();
    rig.charger.set(Gpio1Mode, PinMode::Input.into()).unwrap();
    assert_eq!(rig.sim().output("GPIO2"), Some(1));
    assert_eq!(rig.charger.get(Gpio1Level), Ok(0));
    rig.sim().change_board(|board| board.pins_uv[1] = 3_100_000);
    assert_eq!(rig.charger.get(Gpio1Level), Ok(1));
}

#[test]
fn an_output_is_never_enabled_ahead_of_its_level() {
    for step in 0..11 {
        let mut rig = rig();
        rig.sim().fail_transfers(step, 1, Failure::Before);
        assert_eq!(rig.charger.set(Gpio1Mode, PinMode::High.into()), Err(Error::Bus));
        assert!(bits(&rig, 0x58, 0x02) >= bits(&rig, 0x56, 0x02));
    }
}

#[test]
fn rset_can_show_the_boost() {
    let mut rig = rig();
    rig.charger.set(Gpio3Mode, PinMode::BoostSignal.into()).unwrap();
    let fields = [(0x5A, 0xFF), (0x5B, 0x3F), (0x52, 0xEF), (0xC4, 0x02)];
    assert_eq!(fields.map(|(register, mask)| bits(&rig, register, mask)), [0x08, 0x01, 0x08, 0x00]);
    assert_eq!(rig.sim().output("GPIO3"), Some(1));
}

#[test]
fn rset_gives_the_resistance_only_at_its_own_job() {
    for mode in [PinMode::Off, PinMode::Input, PinMode::Low, PinMode::High, PinMode::BoostSignal] {
        let mut rig = rig();
        rig.charger.set(Gpio3Mode, mode.into()).unwrap();
        assert_eq!(rig.charger.set(ResistancePinEnable, 1), Err(Error::Interlock));
        assert_eq!(bits(&rig, 0xC4, 0xFE), 0x6C);
        rig.charger.set(Gpio3Mode, PinMode::Native.into()).unwrap();
        rig.charger.set(ResistancePinEnable, 1).unwrap();
        assert_eq!(bits(&rig, 0xC4, 0xFE), 0x6E);
    }
}

#[test]
fn vset_keeps_its_job_while_the_chip_could_charge() {
    for (charging, retention) in [(1, 0), (0, 1)] {
        let mut rig = rig();
        rig.charger.set(ChargeEnable, charging).unwrap();
        rig.charger.set(GpioRetentionEnable, retention).unwrap();
        for mode in [PinMode::Off, PinMode::Input, PinMode::Low, PinMode::High, PinMode::Adc] {
            assert_eq!(rig.charger.set(Gpio4Mode, mode.into()), Err(Error::Interlock));
        }
        assert_eq!([bits(&rig, 0x52, 0xEF), bits(&rig, 0x56, 0x3F)], [0x00, 0x00]);
        assert_eq!(rig.charger.set(Gpio4Mode, PinMode::Native.into()), Ok(0));
    }
}

#[test]
fn vset_is_not_kept_from_its_job_through_sleep() {
    let mut rig = rig();
    rig.charger.set(ChargeEnable, 0).unwrap();
    rig.charger.set(Gpio4Mode, PinMode::High.into()).unwrap();
    assert_eq!(rig.charger.set(GpioRetentionEnable, 1), Err(Error::Interlock));
    assert_eq!(bits(&rig, 0x09, 0x40), 0x40);
}

#[test]
fn a_pin_refuses_a_mode_that_it_lacks() {
    let mut rig = rig();
    assert_eq!(rig.charger.set(Gpio3Mode, PinMode::Adc.into()), Err(Error::Range));
    assert_eq!(rig.charger.set(Gpio4Mode, PinMode::BoostSignal.into()), Err(Error::Range));
    assert_eq!(rig.charger.set(Gpio1Mode, PinMode::BoostSignal.into()), Err(Error::Range));
    assert_eq!(rig.sim().counters().writes, 0);
}
