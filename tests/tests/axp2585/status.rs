use cellkeeper_core::charger::Property::*;
use cellkeeper_core::charger::{Events, Faults, Phase, Presence, Regulation, Source, Status};
use cellkeeper_core::chips::axp2585::{flag, Property as Own, Rid};
use cellkeeper_sim::{Board, Source as Plug};
use cellkeeper_tests::Rig;

use crate::{peek, plugged, rig, showing};

fn status_of(bytes: &[(u8, u16)]) -> Status {
    showing(bytes).charger.status().unwrap()
}

#[test]
fn status_bytes_decode() {
    for (byte, phase) in [
        (0x02, Phase::NotCharging),
        (0x06, Phase::Trickle),
        (0x0A, Phase::Precharge),
        (0x0F, Phase::Fast),
        (0x13, Phase::Taper),
        (0x16, Phase::Full),
    ] {
        assert_eq!(status_of(&[(0x00, byte)]).phase, phase);
    }
    for (byte, regulation) in
        [(0x80, Regulation::INPUT_VOLTAGE), (0x40, Regulation::INPUT_CURRENT), (0x04, Regulation::THERMAL)]
    {
        assert_eq!(status_of(&[(0x02, byte)]).regulation, regulation);
    }
    for (byte, faults) in [
        (0x80, Faults::WATCHDOG),
        (0x46, Faults::BOOST | Faults::BATTERY_HOT),
        (0x10, Faults::INPUT),
        (0x20, Faults::DIE_HOT),
        (0x30, Faults::SAFETY_TIMER),
        (0x09, Faults::BATTERY_OVER_VOLTAGE | Faults::BATTERY_COLD),
    ] {
        assert_eq!(status_of(&[(0x04, byte)]).faults, faults);
    }
}

#[test]
fn sources_are_told_apart() {
    for (plug, source) in [
        (Plug::SDP, Source::Sdp),
        (Plug::CDP, Source::Cdp),
        (Plug::DCP, Source::Dcp),
        (Plug::TYPE_C_DEFAULT, Source::TypeCDefault),
        (Plug::TYPE_C_1A5, Source::TypeCMedium),
        (Plug::TYPE_C_3A, Source::TypeCHigh),
    ] {
        let mut rig = rig();
        rig.charger.set(Own::TypeCEnable, (source as i32 >= Source::TypeCDefault as i32).into()).unwrap();
        rig.sim().plug(plug);
        rig.sim().advance_ms(5000);
        assert_eq!(rig.charger.status().unwrap().source, source);
        rig.sim().unplug();
        assert_eq!(rig.charger.status().unwrap().source, Source::None);
    }
    assert_eq!(status_of(&[(0x00, 0x02), (0x01, 0x70), (0x20, 0x24)]).source, Source::Detecting);
}

#[test]
fn both_revisions_tell_whether_there_is_a_battery() {
    for revision_d in [false, true] {
        let mut board = Board::default();
        (board.revision_d, board.source) = (revision_d, Some(Plug::DCP));
        let mut rig = Rig::with_board("axp2585", board);
        assert_eq!(rig.charger.get(Own::RevisionD), Ok(revision_d.into()));
        for (present, presence) in [(true, Presence::Present), (false, Presence::Absent)] {
            rig.sim().change_board(|board| board.cell_present = present);
            rig.sim().advance_ms(5000);
            assert_eq!(rig.charger.status().unwrap().battery, presence, "revision D: {revision_d}");
        }
    }
}

#[test]
fn the_boost_shows_whether_asked_for_or_automatic() {
    let mut rig = rig();
    for on in [true, false] {
        rig.charger.set(BoostEnable, on.into()).unwrap();
        assert_eq!(rig.charger.status().unwrap().boosting, on);
    }
    rig.sim().change_board(|board| board.accessory_ua = Some(100_000));
    rig.sim().advance_ms(1000);
    assert_eq!(rig.charger.get(Own::Rid), Ok(Rid::Ground.into()));
    assert!(rig.sim().truth().input_current_ua < 0);
    let status = rig.charger.status().unwrap();
    assert!(status.boosting && !status.input_present);
}

#[test]
fn a_disabled_input_gives_no_current() {
    let mut rig = plugged(Plug::DCP);
    rig.charger.set(InputEnable, 0).unwrap();
    rig.sim().advance_ms(1000);
    assert_eq!(peek(&rig, [0x11]), [0x16]);
    assert_eq!(rig.sim().truth().input_current_ua, 0);
}

#[test]
fn all_six_banks_are_taken_and_cleared() {
    let mut rig = showing(&[(0x48, 0x40), (0x49, 0x80), (0x4A, 0x02), (0x4B, 0x80), (0x4C, 0x40), (0x4D, 0x04)]);
    let flags =
        flag::GAUGE_LOW | flag::HOT | flag::SAFETY_TIMER | flag::BUTTON_SHORT | flag::CHARGE_DONE | flag::TYPE_C_ERROR;
    assert_eq!(rig.charger.take_flags(), Ok(flags));
    assert_eq!(peek(&rig, [0x48, 0x49, 0x4A, 0x4B, 0x4C, 0x4D]), [0; 6]);
    let occurred = rig.charger.take_events().unwrap();
    assert!(occurred.events.contains(Events::BATTERY_LOW | Events::BUTTON | Events::CHARGE_DONE));
    assert_eq!(occurred.faults, Faults::BATTERY_HOT | Faults::SAFETY_TIMER);
}

#[test]
fn the_button_is_seen_once_its_interrupt_is_on() {
    let mut rig = rig();
    rig.charger.set_interrupt_events(Events::BUTTON).unwrap();
    assert_eq!(peek(&rig, [0x40, 0x41, 0x42, 0x43, 0x44, 0x45]), [0, 0, 0, 0xF0, 0, 0]);
    rig.sim().press_button(2000);
    assert_eq!(rig.charger.take_flags(), Ok(flag::BUTTON_PRESSED | flag::BUTTON_LONG | flag::BUTTON_RELEASED));
}
