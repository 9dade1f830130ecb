use cellkeeper_core::charger::Presence;
use cellkeeper_core::charger::Property::*;
use cellkeeper_core::chips::ip6301::{self, PinFunction, Property as Own};
use cellkeeper_core::Error;
use cellkeeper_sim::{Failure, Source};
use cellkeeper_tests::Rig;

use crate::{charging, plugged, rig};

#[test]
fn init_checks_the_address_register() {
    let mut rig = rig();
    rig.sim().set_frozen(true);
    rig.sim().poke(0x99, 0xE0);
    assert_eq!(rig.charger.init(), Err(Error::WrongChip));
    assert!(!rig.charger.is_initialised());
}

#[test]
fn detection_tells_whether_there_is_a_battery() {
    let mut rig = plugged();
    rig.sim().poke(0x4C, 0x15);
    assert_eq!(ip6301::detect_battery(&mut rig.charger), Ok(Presence::Present));
    assert_eq!(rig.sim().peek(0x4C), 0x95);
    assert_eq!(rig.sim().peek(0x03), 0x00);

    rig.sim().change_board(|board| board.cell_present = false);
    rig.sim().reset_counters();
    ip6301::start_battery_detection(&mut rig.charger).unwrap();
    assert_eq!(rig.sim().peek(0x03), 0x01);
    rig.sim().advance_ms(100);
    assert_eq!(ip6301::finish_battery_detection(&mut rig.charger), Ok(Presence::Absent));
    assert_eq!(rig.sim().counters().total_delay_us, 0);
}

#[test]
fn detection_is_refused_out_of_turn() {
    assert_eq!(ip6301::detect_battery(&mut charging().charger), Err(Error::Interlock));
    assert_eq!(ip6301::finish_battery_detection(&mut plugged().charger), Err(Error::Interlock));
}

#[test]
fn a_charge_that_starts_during_detection_spoils_it() {
    let mut rig = plugged();
    ip6301::start_battery_detection(&mut rig.charger).unwrap();
    rig.charger.set(ChargeEnable, 1).unwrap();
    rig.sim().advance_ms(100);
    assert_eq!(ip6301::finish_battery_detection(&mut rig.charger), Err(Error::Interlock));
    assert_eq!(rig.sim().peek(0x03), 0x00);
}

#[test]
fn a_plug_ends_ship_mode_and_the_reasons_say_so() {
    let mut rig = rig();
    rig.charger.set(Own::PowerOnByInputEnable, 0).unwrap();
    rig.charger.enter_ship_mode().unwrap();
    rig.sim().advance_ms(1000);
    assert_eq!(rig.charger.status(), Err(Error::Bus));
    rig.sim().plug(Source::DCP);
    rig.sim().advance_ms(1000);
    assert_eq!(rig.charger.get(Own::PoweredOnByInput), Ok(1));
    assert_eq!(rig.charger.get(Own::PoweredOffByRequest), Ok(1));
    ip6301::clear_power_off_reasons(&mut rig.charger).unwrap();
    assert_eq!(rig.sim().peek(0x11), 0x00);
}

#[test]
fn power_off_leaves_the_wake_switch_alone() {
    let mut rig = rig();
    rig.charger.set(Own::PowerOnByInputEnable, 0).unwrap();
    ip6301::power_off(&mut rig.charger).unwrap();
    rig.sim().advance_ms(1000);
    assert_eq!(rig.sim().peek(0x00) & 0xFE, 0x10);
    assert_eq!(rig.charger.status(), Err(Error::Bus));
}

#[test]
fn the_watchdog_restarts_the_system_unless_it_is_fed() {
    let mut rig = plugged();
    rig.charger.set(WatchdogMs, 2000).unwrap();
    for _ in 0..4 {
        rig.sim().advance_ms(1500);
        rig.charger.feed_watchdog().unwrap();
    }
    assert_eq!(rig.charger.get(Own::PoweredOffByWatchdog), Ok(0));
    rig.sim().advance_ms(3000);
    assert_eq!(rig.charger.get(Own::PoweredOffByWatchdog), Ok(1));
    assert_eq!(rig.charger.get(Own::PoweredOnByWatchdog), Ok(1));
}

#[test]
fn gpio_settings_reach_their_bits() {
    let mut rig = rig();
    rig.charger.set(Own::Gpio10Function, PinFunction::Gpio.into()).unwrap();
    for switch in [Own::Gpio1OutputEnable, Own::Gpio1Level, Own::Gpio10PullUpEnable, Own::Gpio5StrongDriveEnable] {
        rig.charger.set(switch, 1).unwrap();
    }
    assert_eq!([0x77, 0x78, 0x7C, 0x7F, 0x85].map(|register| rig.sim().peek(register)), [0x0C, 0x02, 0x02, 0x04, 0x20]);
    rig.charger.set(Own::Gpio1Function, PinFunction::Clock.into()).unwrap();
    assert_eq!(rig.sim().peek(0x75), 0x04);
    assert_eq!(rig.charger.set(Own::Gpio1Function, PinFunction::I2c.into()), Err(Error::Range));
}

#[test]
fn the_i2c_pins_change_only_when_forced() {
    let mut rig = rig();
    assert_eq!(rig.charger.set(Own::Gpio4Function, PinFunction::Gpio.into()), Err(Error::Unsupported));
    assert_eq!(ip6301::force_i2c_pins(&mut rig.charger, PinFunction::Gpio, PinFunction::Led), Err(Error::Range));
    assert_eq!(rig.sim().peek(0x76), 0x00);
    ip6301::force_i2c_pins(&mut rig.charger, PinFunction::Led, PinFunction::Gpio).unwrap();
    assert_eq!(rig.sim().peek(0x76), 0x0E);
    assert_eq!(rig.charger.status(), Err(Error::Bus));
    // The emulator counts losing the bus as a breach.
    rig.sim().clear_breaches();
}

#[test]
fn the_charger_follows_the_chip_to_its_new_address() {
    let mut rig = rig();
    assert_eq!(ip6301::set_address(&mut rig.charger, 0x38), Err(Error::Range));
    ip6301::set_address(&mut rig.charger, 0x35).unwrap();
    assert_eq!(rig.sim().peek(0x99), 0x6A);
    assert_eq!(rig.charger.init(), Ok(()));
}

#[test]
fn the_charger_finds_the_chip_after_a_failed_move() {
    for (failure, result, byte) in [(Failure::Before, Err(Error::Bus), 0x60), (Failure::After, Ok(()), 0x62)] {
        let mut rig = rig();
        rig.sim().fail_transfers(2, 1, failure);
        assert_eq!(ip6301::set_address(&mut rig.charger, 0x31), result);
        assert_eq!(rig.sim().peek(0x99), byte);
        assert_eq!(rig.charger.get(ChargeEnable), Ok(0));
    }
}

#[test]
fn its_functions_refuse_another_chip() {
    assert_eq!(ip6301::power_off(&mut Rig::new("axp2585").charger), Err(Error::WrongChip));
}
