use cellkeeper_core::chips::axp2585::{self, Property::*};
use cellkeeper_core::Error;
use cellkeeper_sim::Failure;

use crate::{peek, rig, showing};

#[test]
fn results_are_not_ready_until_valid() {
    let mut rig =
        showing(&[(0xB9, 0x64), (0xE4, 0x64), (0xE5, 0x64), (0xE0, 0x05), (0xE2, 0x05), (0xBC, 0), (0xBD, 0)]);
    for property in [GaugeSocMpct, GaugeOcvSocMpct, GaugeCounterSocMpct, GaugeCapacityUah, GaugeCounterUah, GaugeOcvUv]
    {
        assert_eq!(rig.charger.get(property), Err(Error::NotReady), "{property:?}");
    }
}

#[test]
fn results_are_in_their_units() {
    let mut rig = showing(&[(0xB9, 0xB2), (0xE5, 0x81), (0xE2, 0x83), (0xE3, 0xE8), (0xBC, 0xBB), (0xBD, 0x08)]);
    assert_eq!(rig.charger.get(GaugeSocMpct), Ok(50_000));
    assert_eq!(rig.charger.get(GaugeCounterSocMpct), Ok(1000));
    assert_eq!(rig.charger.get(GaugeCounterUah), Ok(1_456_000));
    assert_eq!(rig.charger.get(GaugeOcvUv), Ok(3_600_000));
    assert_eq!(rig.charger.get(GaugeResistanceUohm), Ok(99_450));
}

#[test]
fn a_gauge_stuck_at_99_percent_reads_full_only_on_a_full_cell() {
    for (ocv, status, mpct) in [(0xE4, 0x16, 100_000), (0xE4, 0x13, 99_000), (0xE3, 0x16, 99_000)] {
        assert_eq!(showing(&[(0xB9, 0xE3), (0xE4, ocv), (0x00, status)]).charger.get(GaugeSocMpct), Ok(mpct));
    }
}

#[test]
fn capacity_and_resistance_span_two_registers() {
    let mut rig = showing(&[(0xBA, 0x40)]);
    assert_eq!(rig.charger.set(GaugeCapacityUah, 3_000_000), Ok(2_999_360));
    assert_eq!(rig.charger.set(GaugeResistanceUohm, 351_000), Ok(351_000));
    assert_eq!(peek(&rig, [0xE0, 0xE1, 0xBA, 0xBB]), [0x88, 0x0C, 0x41, 0x2C]);
}

#[test]
fn seeding_keeps_what_the_gauge_has_learned() {
    let mut rig = showing(&[(0xBA, 0x00)]);
    axp2585::seed_gauge(&mut rig.charger, 3_000_000, 351_000).unwrap();
    assert_eq!(peek(&rig, [0xE0, 0xE1, 0xBA, 0xBB]), [0x88, 0x0C, 0x81, 0x2C]);
    rig.sim().poke(0xBA, 0xC1);
    axp2585::seed_gauge(&mut rig.charger, 1_000_000, 100_000).unwrap();
    assert_eq!(peek(&rig, [0xE0, 0xE1, 0xBA, 0xBB]), [0x88, 0x0C, 0xC1, 0x2C]);
}

#[test]
fn seeding_can_be_repeated_after_any_failure() {
    for skip in 0..9 {
        let mut rig = showing(&[]);
        rig.sim().fail_transfers(skip, 1, Failure::Before);
        assert_eq!(axp2585::seed_gauge(&mut rig.charger, 3_000_000, 351_000), Err(Error::Bus));
        axp2585::seed_gauge(&mut rig.charger, 3_000_000, 351_000).unwrap();
        assert_eq!(peek(&rig, [0xE0, 0xE1, 0xBA, 0xBB]), [0x88, 0x0C, 0x81, 0x2C]);
    }
}

#[test]
fn the_ocv_table_is_read_and_written_whole() {
    let mut rig = rig();
    let mut table = axp2585::read_ocv_table(&mut rig.charger).unwrap();
    assert_eq!((table[2], table[16], table[31]), (1, 52, 99));
    (table[0], table[1], table[31]) = (1, 1, 100);
    axp2585::write_ocv_table(&mut rig.charger, &table).unwrap();
    assert_eq!(peek(&rig, [0xC0, 0xD0, 0xDF]), [0x01, 0x34, 0x64]);
}

#[test]
fn bad_parameters_write_nothing() {
    let mut rig = rig();
    rig.sim().reset_counters();
    let mut falling = [50; 32];
    falling[20] = 49;
    for table in [falling, [101; 32]] {
        assert_eq!(axp2585::write_ocv_table(&mut rig.charger, &table), Err(Error::Range));
    }
    assert_eq!(axp2585::seed_gauge(&mut rig.charger, 48_000_000, 100_000), Err(Error::Range));
    assert_eq!(axp2585::seed_gauge(&mut rig.charger, 1_000_000, -1), Err(Error::Range));
    assert_eq!(rig.sim().counters().writes, 0);
}

#[test]
fn a_restart_takes_the_state_of_charge_afresh() {
    let mut rig = rig();
    rig.sim().advance_ms(60_000);
    let before = rig.measure(GaugeSocMpct).unwrap();
    rig.sim().set_soc_pct(95.0);
    axp2585::restart_gauge(&mut rig.charger).unwrap();
    assert_eq!(peek(&rig, [0xB8]), [0xC0]);
    assert!(rig.measure(GaugeSocMpct).unwrap() > before + 20_000);
}
