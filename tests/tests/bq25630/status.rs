use cellkeeper_core::charger::{Events, Faults, Phase, Regulation, Source, Status};
use cellkeeper_core::chips::bq25630::flag;

use crate::rig;

fn status_of(bytes: [u16; 4]) -> Status {
    let mut rig = rig();
    rig.sim().set_frozen(true);
    for (register, byte) in (0x1F..).zip(bytes) {
        rig.sim().poke(register, byte);
    }
    rig.charger.status().unwrap()
}

#[test]
fn phases() {
    use Phase::*;
    for (byte, phase) in
        [(0, NotCharging), (8, Trickle), (0x10, Precharge), (0x18, Fast), (0x20, Taper), (0x30, TopOff), (0x38, Full)]
    {
        assert_eq!(status_of([0x80, byte, 0x30, 0]).phase, phase);
    }
}

#[test]
fn sources() {
    use Source::*;
    let sources = [
        Detecting,
        Sdp,
        Cdp,
        Dcp,
        Unknown,
        Proprietary,
        HighVoltage,
        None,
        TypeCDefault,
        TypeCMedium,
        TypeCHigh,
        None,
        None,
    ];
    for (code, source) in (0..).zip(sources) {
        let status = status_of([0x80, 0, code << 4, 0]);
        assert_eq!((status.source, status.input_present), (source, source != None));
        assert_eq!(status.boosting, code == 7 || code == 12);
    }
    assert_eq!(status_of([0; 4]).source, None);
}

#[test]
fn a_source_below_a_raised_power_good_threshold_still_counts() {
    assert_eq!(status_of([0x00, 0x18, 0x30, 0x00]).source, Source::Dcp);
    assert_eq!(status_of([0x00, 0x00, 0x30, 0x80]).source, Source::None);
}

#[test]
fn loops_and_faults() {
    assert_eq!(status_of([0xA8, 0x18, 0x10, 0]).regulation, Regulation::THERMAL | Regulation::INPUT_CURRENT);
    assert_eq!(status_of([0x94, 0x18, 0x10, 3]).regulation.bits(), 0b11010);
    assert_eq!(status_of([0x83, 0, 0x10, 0x02]).faults, Faults::SAFETY_TIMER | Faults::WATCHDOG | Faults::BATTERY_HOT);
    assert_eq!(status_of([0, 0, 0, 0x89]).faults, Faults::INPUT_OVER_VOLTAGE | Faults::DIE_HOT | Faults::BATTERY_COLD);
    assert_eq!(status_of([0, 0, 0, 0x70]).faults, Faults::BATTERY | Faults::SYSTEM | Faults::BOOST);
}

#[test]
fn flags_that_a_raw_burst_cleared_are_kept() {
    let mut rig = rig();
    rig.charger.take_events().unwrap();
    rig.charger.take_flags().unwrap();
    rig.sim().poke(0x25, 0x08);
    rig.charger.read_registers(0x1F, &mut [0; 10]).unwrap();
    assert_eq!(rig.sim().peek(0x25), 0);
    assert_eq!(rig.charger.take_events().unwrap().faults, Faults::DIE_HOT);
    assert_eq!(rig.charger.take_flags(), Ok(flag::THERMAL_SHUTDOWN));
}

#[test]
fn interrupts_are_masked_by_flag_or_by_event() {
    let mut rig = rig();
    rig.charger.set_interrupt_flags(flag::WATCHDOG | flag::PHASE | flag::INPUT_FAULT).unwrap();
    assert_eq!([0x26, 0x27, 0x28].map(|register| rig.sim().peek(register)), [0xFE, 0xF7, 0x7F]);
    rig.charger.set_interrupt_events(Events::INPUT_CHANGED).unwrap();
    assert_eq!(rig.charger.interrupt_flags(), Ok(flag::POWER_GOOD | flag::VBUS));
}
