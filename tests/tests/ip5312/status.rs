use cellkeeper_core::charger::{Events, Faults, Phase, Property::*, Regulation, Source as Kind};
use cellkeeper_core::chips::ip5312::{Property as Own, Zone};
use cellkeeper_core::Error;
use cellkeeper_sim::{Source, Thermistor};

use crate::{frozen, plugged, rig};

#[test]
fn the_charge_state_is_decoded() {
    use Phase::*;
    for (byte, source, phase, faults) in [
        (0x00, Kind::None, NotCharging, Faults::NONE),
        (0x05, Kind::None, NotCharging, Faults::NONE),
        (0xC1, Kind::Unknown, Precharge, Faults::NONE),
        (0xC2, Kind::Unknown, Fast, Faults::NONE),
        (0x42, Kind::Unknown, NotCharging, Faults::NONE),
        (0xC3, Kind::Unknown, Taper, Faults::NONE),
        (0x44, Kind::Unknown, Taper, Faults::NONE),
        (0x45, Kind::Unknown, Full, Faults::NONE),
        (0x46, Kind::Unknown, NotCharging, Faults::SAFETY_TIMER),
        (0x48, Kind::Unknown, NotCharging, Faults::SAFETY_TIMER),
        (0x60, Kind::Unknown, NotCharging, Faults::SAFETY_TIMER),
    ] {
        let status = frozen(&[(0x79, byte)]).charger.status().unwrap();
        assert_eq!((status.source, status.phase, status.faults), (source, phase, faults), "{byte:02X}");
    }
}

#[test]
fn a_whole_cycle_ends_with_one_charge_done() {
    let mut rig = plugged();
    let (mut phases, mut done) = (Vec::new(), 0);
    for _ in 0..300 {
        done += i32::from(rig.charger.take_events().unwrap().events.contains(Events::CHARGE_DONE));
        phases.push(rig.charger.status().unwrap().phase);
        rig.sim().advance_ms(60_000);
    }
    phases.dedup();
    assert_eq!((phases, done), (vec![Phase::Fast, Phase::Taper, Phase::Full], 1));
}

#[test]
fn an_input_shows_while_charging_is_disabled() {
    let mut rig = plugged();
    rig.charger.set(ChargeEnable, 0).unwrap();
    let status = rig.charger.status().unwrap();
    assert_eq!((status.input_present, status.boosting, status.phase), (true, false, Phase::NotCharging));
}

#[test]
fn zones_are_decoded() {
    for (byte, zone, faults, regulation) in [
        (0x0E, Zone::Normal, Faults::NONE, Regulation::NONE),
        (0x4C, Zone::Warm, Faults::NONE, Regulation::BATTERY_TEMPERATURE),
        (0x38, Zone::Hot, Faults::BATTERY_HOT, Regulation::NONE),
        (0x2F, Zone::Cold, Faults::BATTERY_COLD, Regulation::NONE),
    ] {
        let mut rig = frozen(&[(0xE9, byte)]);
        let status = rig.charger.status().unwrap();
        assert_eq!((status.faults, status.regulation), (faults, regulation));
        assert_eq!(rig.charger.get(Own::Zone), Ok(zone.into()));
    }
}

#[test]
fn a_shorted_thermistor_is_a_fault_though_the_chip_charges_on() {
    let mut rig = plugged();
    rig.sim().change_board(|board| board.thermistor = Thermistor::Shorted);
    let status = rig.charger.status().unwrap();
    assert_eq!((status.faults, status.phase), (Faults::THERMISTOR, Phase::Fast));
    assert_eq!(rig.charger.get(Own::Zone), Err(Error::Sensor));

    rig.charger.set(Own::ThermistorSenseEnable, 0).unwrap();
    assert_eq!(rig.charger.status().unwrap().faults, Faults::NONE);
    assert_eq!(rig.charger.get(Own::Zone), Err(Error::Interlock));
}

#[test]
fn a_sleeping_chip_is_a_bus_error_and_wakes_with_its_defaults() {
    let mut rig = rig();
    rig.charger.set(ChargeCurrentUa, 400_000).unwrap();
    rig.sim().advance_ms(33_000);
    assert_eq!(rig.charger.status(), Err(Error::Bus));
    assert_eq!(rig.charger.bus_error().unwrap().code, 1);
    rig.sim().plug(Source::DCP);
    rig.sim().advance_ms(100);
    assert_eq!(rig.charger.get(ChargeCurrentUa), Ok(4_000_000));
}

#[test]
fn light_load_shutdown_can_be_switched_off() {
    let mut rig = rig();
    rig.charger.set(Own::LightLoadEnable, 0).unwrap();
    rig.sim().advance_ms(100_000);
    assert!(rig.charger.status().unwrap().boosting);
}
