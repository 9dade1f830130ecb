use cellkeeper_core::charger::Property::*;
use cellkeeper_core::charger::{Events, Faults, Phase};
use cellkeeper_core::chips::ip6301::flag;
use cellkeeper_core::Error;
use cellkeeper_sim::{chips, Board, Simulator, Source};
use cellkeeper_tests::Rig;

use crate::{charging, plugged, rig};

fn input_present(rig: &mut Rig) -> bool {
    rig.sim().advance_ms(1000);
    rig.charger.status().unwrap().input_present
}

#[test]
fn each_charge_state_has_its_phase() {
    let mut rig = rig();
    rig.sim().set_frozen(true);
    for (byte, phase, timeout) in [
        (0x00, Phase::NotCharging, false),
        (0x30, Phase::Precharge, false),
        (0x50, Phase::Fast, false),
        (0x70, Phase::Charging, false),
        (0x80, Phase::Charging, false),
        (0xA8, Phase::Full, false),
        (0xC0, Phase::NotCharging, true),
        (0x01, Phase::NotCharging, true),
    ] {
        rig.sim().poke(0x54, byte);
        let status = rig.charger.status().unwrap();
        assert_eq!((status.phase, status.faults), (phase, Faults::SAFETY_TIMER.when(timeout)), "{byte:#04X}");
    }
}

#[test]
fn the_input_is_followed_with_charging_on_or_off() {
    for mut rig in [plugged(), charging()] {
        for _ in 0..2 {
            assert!(input_present(&mut rig) && input_present(&mut rig));
            rig.sim().unplug();
            assert!(!input_present(&mut rig) && !input_present(&mut rig));
            rig.sim().plug(Source::SDP);
        }
    }
}

#[test]
fn the_input_is_followed_whichever_call_clears_the_flag() {
    let mut rig = plugged();
    assert_eq!(rig.charger.take_flags(), Ok(flag::INPUT_INSERTED));
    assert!(input_present(&mut rig));
    rig.sim().unplug();
    assert!(!input_present(&mut rig));
    assert_eq!(rig.charger.take_flags(), Ok(flag::INPUT_REMOVED));
}

#[test]
fn a_replug_between_two_looks_is_an_event_and_leaves_the_input_present() {
    let mut rig = plugged();
    rig.charger.take_events().unwrap();
    rig.sim().plug(Source::SDP);
    assert!(input_present(&mut rig));
    assert!(rig.charger.take_events().unwrap().events.contains(Events::INPUT_CHANGED));
}

#[test]
fn a_source_from_before_init_is_found() {
    let mut board = Board::default();
    board.source = Some(Source::DCP);
    assert!(input_present(&mut Rig::on(Simulator::with_board(chips::by_name("ip6301").unwrap(), board))));
}

#[test]
fn the_input_stays_present_with_no_cell() {
    let mut rig = charging();
    assert!(input_present(&mut rig));
    rig.sim().change_board(|board| board.cell_present = false);
    assert!(input_present(&mut rig));
}

#[test]
fn the_input_stays_present_in_the_moment_that_charging_is_enabled() {
    let mut rig = plugged();
    assert!(input_present(&mut rig));
    rig.charger.set(ChargeEnable, 1).unwrap();
    assert!(rig.charger.status().unwrap().input_present);
}

#[test]
fn the_status_clears_no_other_flag() {
    let mut rig = rig();
    rig.sim().set_frozen(true);
    rig.sim().poke(0x71, 0x28);
    rig.sim().poke(0x84, 0x04);
    rig.charger.status().unwrap();
    assert_eq!(rig.sim().peek(0x71), 0x20);
    let occurred = rig.charger.take_events().unwrap();
    assert_eq!(occurred.events, Events::INPUT_CHANGED | Events::BATTERY_LOW | Events::FAULT);
    assert_eq!(occurred.faults, Faults::BATTERY);
    assert_eq!(rig.sim().peek(0x71), 0x00);
    assert_eq!(rig.sim().peek(0x84), 0x00);
}

#[test]
fn a_timeout_is_a_fault_and_a_new_setting_does_not_restart_the_charge() {
    let mut rig = charging();
    rig.charger.set(ChargeCurrentUa, 25_000).unwrap();
    rig.sim().set_soc_pct(5.0);
    for _ in 0..48 {
        rig.sim().advance_ms(3_600_000);
    }
    assert_eq!(rig.charger.status().unwrap().faults, Faults::SAFETY_TIMER);
    rig.charger.set(ChargeCurrentUa, 500_000).unwrap();
    assert_eq!(rig.charger.get(ChargeEnable), Ok(0));
}

#[test]
fn there_is_no_interrupt_to_switch() {
    assert_eq!(rig().charger.set_interrupt_events(Events::FAULT), Err(Error::Unsupported));
}
