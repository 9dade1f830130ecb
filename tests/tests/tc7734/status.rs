use cellkeeper_core::charger::{Events, Faults, Phase, Property::*, Regulation, Source as Kind, Status};
use cellkeeper_core::chips::tc7734::{self, flag, ChargeTimer, Property as Own};
use cellkeeper_sim::{Source, Thermistor};

use crate::{plugged, rig};

/// The status with these bytes in registers 0x21 to 0x26.
fn status_of(bytes: [u16; 6]) -> Status {
    let mut rig = rig();
    rig.sim().set_frozen(true);
    (0x21..).zip(bytes).for_each(|(register, value)| rig.sim().poke(register, value));
    rig.charger.status().unwrap()
}

#[test]
fn phases_are_decoded() {
    use Phase::*;
    for (cycle, phase) in [(0x00, NotCharging), (0x0A, Trickle), (0x02, Precharge), (0x04, Fast), (0x16, Taper)] {
        assert_eq!(status_of([0x2E, 0, cycle, 0, 0, 0]).phase, phase);
    }
    assert_eq!(status_of([0x2E, 0, 0x20, 0, 0, 0]).phase, Full);
    assert_eq!(status_of([0x2E, 0, 0x24, 0, 0, 0]).phase, Fast);
    assert_eq!(status_of([0x2E, 0x02, 0x20, 0, 0, 0]).phase, NotCharging, "a recharge that heat has stopped");
}

#[test]
fn faults_are_decoded() {
    for (bytes, faults) in [
        ([0x00, 0x48, 0xC0, 0x02, 0x00, 0x06], Faults::NONE),
        ([0x20, 0x10, 0, 0, 0, 0], Faults::INPUT_OVER_VOLTAGE),
        ([0x20, 0x40, 0, 0, 0, 0], Faults::INPUT),
        ([0x2E, 0x20, 0, 0, 0, 0], Faults::BATTERY_OVER_VOLTAGE),
        ([0x2E, 0x04, 0, 0, 0, 0], Faults::DIE_HOT),
        ([0x2E, 0x02, 0, 0, 0, 0], Faults::BATTERY_HOT),
        ([0x2E, 0x01, 0, 0, 0, 0], Faults::BATTERY_COLD),
        ([0x2E, 0, 0x40, 0, 0, 0], Faults::SAFETY_TIMER),
        ([0x2E, 0, 0x80, 0, 0, 0], Faults::SAFETY_TIMER),
        ([0x2E, 0, 0, 0x01, 0, 0], Faults::DIE_HOT),
        ([0x2E, 0, 0, 0, 0x41, 0], Faults::OUTPUT),
        ([0x2E, 0, 0, 0, 0, 0x08], Faults::OUTPUT),
    ] {
        assert_eq!(status_of(bytes).faults, faults, "{bytes:02X?}");
    }
}

#[test]
fn sources_are_told_apart_once_detection_ends() {
    for (source, kind) in
        [(Source::SDP, Kind::Sdp), (Source::CDP, Kind::Cdp), (Source::DCP, Kind::Dcp), (Source::UNKNOWN, Kind::Unknown)]
    {
        let mut rig = rig();
        assert_eq!(rig.charger.status().unwrap().source, Kind::None);
        rig.sim().plug(source);
        assert_eq!(rig.charger.status().unwrap().source, Kind::Detecting);
        rig.sim().advance_ms(75);
        assert_eq!(rig.charger.status().unwrap().source, kind);
    }
}

#[test]
fn an_input_that_is_too_high_is_not_present() {
    let status = plugged(Source::OVER_VOLTAGE).charger.status().unwrap();
    assert_eq!((status.input_present, status.faults), (false, Faults::INPUT_OVER_VOLTAGE));
}

#[test]
fn a_slow_poll_sees_a_whole_cycle_though_the_flags_vanish() {
    let mut rig = rig();
    rig.sim().set_soc_pct(50.0);
    rig.sim().plug(Source::DCP);
    let (mut phases, mut events) = (Vec::new(), Events::NONE);
    for _ in 0..300 {
        rig.sim().advance_ms(60_000);
        events |= rig.charger.take_events().unwrap().events;
        phases.push(rig.charger.status().unwrap().phase);
    }
    phases.dedup();
    assert_eq!(phases, [Phase::Fast, Phase::Taper, Phase::Full]);
    assert_eq!(events, Events::INPUT_CHANGED | Events::PHASE_CHANGED | Events::CHARGE_DONE);
    assert_eq!(rig.charger.get(Own::ChargeCompleted), Ok(1));
}

#[test]
fn a_timeout_stays_until_the_timers_are_restarted() {
    let mut rig = plugged(Source::DCP);
    rig.charger.set(SafetyTimerS, 14_400).unwrap();
    rig.sim().force_measurement(3_700_000, 500_000, 25_000);
    rig.sim().advance_ms(14_500_000);
    assert_eq!(rig.charger.take_events().unwrap().faults, Faults::SAFETY_TIMER);
    assert_eq!(rig.charger.get(Own::TimerState), Ok(ChargeTimer::ChargeExpired.into()));
    assert_eq!(rig.charger.get(ChargeEnable), Ok(0));

    rig.charger.set(Own::TrickleTimerEnable, 1).unwrap();
    assert_eq!(rig.charger.status().unwrap().faults, Faults::SAFETY_TIMER);
    tc7734::restart_timers(&mut rig.charger).unwrap();
    assert_eq!(rig.charger.status().unwrap().faults, Faults::NONE);
    rig.charger.set(ChargeEnable, 1).unwrap();
    rig.sim().advance_ms(1000);
    assert_eq!(rig.charger.status().unwrap().phase, Phase::Fast);
}

#[test]
fn a_broken_thermistor_reads_as_cold_or_hot() {
    for (wiring, fault) in [(Thermistor::Open, Faults::BATTERY_COLD), (Thermistor::Shorted, Faults::BATTERY_HOT)] {
        let mut rig = plugged(Source::DCP);
        rig.sim().change_board(|board| board.thermistor = wiring);
        let status = rig.charger.status().unwrap();
        assert_eq!((status.faults, status.phase), (fault, Phase::NotCharging));
    }
}

#[test]
fn a_fault_that_has_passed_survives_a_status_read() {
    let mut rig = plugged(Source::DCP);
    rig.sim().set_temperature_mdegc(-10_000);
    rig.sim().advance_ms(100);
    rig.sim().set_temperature_mdegc(25_000);
    assert_eq!(rig.charger.status().unwrap().faults, Faults::NONE);
    assert!(rig.charger.take_events().unwrap().events.contains(Events::FAULT));
    assert_eq!(rig.charger.take_flags(), Ok(flag::CHARGER_FAULT));
}

#[test]
fn a_heavy_load_shows_as_input_current_regulation() {
    let mut rig = plugged(Source::SDP);
    rig.sim().set_load_ua(1_000_000);
    rig.sim().advance_ms(100);
    assert_eq!(rig.charger.status().unwrap().regulation, Regulation::INPUT_CURRENT);
    assert_eq!(rig.charger.get(Own::Discharging), Ok(1));
}

#[test]
fn a_weak_source_raises_its_flag() {
    let mut rig = plugged(Source::WEAK);
    assert_eq!(rig.sim().truth().input_current_limit_ua, 100_000);
    assert!(rig.charger.take_flags().unwrap().contains(flag::INPUT_VOLTAGE_LIMIT));
}

#[test]
fn a_low_cell_is_one_event_and_no_fault() {
    let mut rig = rig();
    rig.sim().force_measurement(3_250_000, 0, 25_000);
    rig.sim().advance_ms(100);
    let occurred = rig.charger.take_events().unwrap();
    assert!(occurred.events.contains(Events::BATTERY_LOW));
    assert_eq!(occurred.faults, Faults::NONE);
    assert!(!rig.charger.take_events().unwrap().events.contains(Events::BATTERY_LOW));
    assert_eq!(rig.charger.get(Own::SystemLow), Ok(1));
}

#[test]
fn only_the_chosen_events_interrupt() {
    let mut rig = rig();
    rig.charger.set_interrupt_events(Events::BUTTON | Events::CHARGE_DONE).unwrap();
    assert_eq!(rig.sim().peek(0x10), 0xEB);
    rig.sim().take_interrupt();
    rig.sim().change_board(|board| board.button_pressed = true);
    rig.sim().advance_ms(51);
    assert!(rig.sim().take_interrupt());
    assert_eq!(rig.charger.take_events().unwrap().events, Events::BUTTON);
    assert_eq!(rig.charger.get(Own::ButtonPressed), Ok(1));
}
