//! The IP6301 emulator against bytes worked out from its datasheet.

use cellkeeper_sim::{chips, BreachKind, BusError, CellFault, Phase, Simulator, Source, Timeout};

const HOUR_MS: u32 = 3_600_000;

fn chip() -> Simulator {
    Simulator::new(&chips::IP6301)
}

fn charging() -> Simulator {
    let mut sim = chip();
    sim.plug(Source::DCP);
    write(&mut sim, 0x58, 0x02);
    sim
}

fn read<const N: usize>(sim: &mut Simulator, register: u8) -> [u8; N] {
    let mut bytes = [0; N];
    sim.transfer(0x30, &[register], &mut bytes).unwrap();
    bytes
}

fn write(sim: &mut Simulator, register: u8, value: u8) {
    sim.transfer(0x30, &[register, value], &mut []).unwrap();
    assert_eq!(sim.breaches(), []);
}

fn answers(sim: &mut Simulator, address: u8) -> bool {
    sim.transfer(address, &[0x00], &mut [0]) != Err(BusError::Nack)
}

#[test]
fn it_resets_to_4228_mv_with_charging_off() {
    let mut sim = chip();
    assert_eq!(read(&mut sim, 0x00), [0x18, 0x01, 0xA9, 0x00, 0x04, 0x79]);
    assert_eq!(read(&mut sim, 0x08), [0x06, 0xCB, 0xA4]);
    assert_eq!(read(&mut sim, 0x50), [0x2D, 0x26]);
    assert_eq!(read(&mut sim, 0x53), [0xD7, 0x00, 0x00]);
    assert_eq!(read(&mut sim, 0x70), [0x01, 0x00, 0x00, 0xFF, 0x1F, 0x03]);
    assert_eq!(read(&mut sim, 0x97), [0x55, 0x06, 0x60]);
    assert_eq!((read(&mut sim, 0x1C), read(&mut sim, 0x4D), read(&mut sim, 0x60)), ([0x04], [0x25], [0x40]));
    let truth = sim.truth();
    assert_eq!((truth.charge_enabled, truth.charge_voltage_uv, truth.charge_current_ua), (false, 4_228_000, 600_000));
    assert_eq!((truth.precharge_current_ua, truth.termination_current_ua), (60_000, 100_000));
}

#[test]
fn forbidden_accesses_are_recorded() {
    let cases = [
        ([0x00, 0x08], BreachKind::ReservedBitChanged),
        ([0x4C, 0x80], BreachKind::ReservedBitChanged),
        ([0x60, 0x01], BreachKind::ReservedBitChanged),
        ([0x52, 0x00], BreachKind::UndocumentedAddress),
        ([0x54, 0x00], BreachKind::ReadOnlyWrite),
        ([0x51, 0x76], BreachKind::ForbiddenCode),
        ([0x75, 0x02], BreachKind::ForbiddenCode),
        ([0x76, 0x03], BreachKind::ForbiddenCode),
        ([0x77, 0x04], BreachKind::ForbiddenCode),
        ([0x03, 0x01], BreachKind::WrongSequence),
        ([0x50, 0x0D], BreachKind::WrongSequence),
        ([0x53, 0xD0], BreachKind::WrongSequence),
    ];
    for (tx, kind) in cases {
        let mut sim = charging();
        sim.transfer(0x30, &tx, &mut []).unwrap();
        assert_eq!(sim.breaches().iter().map(|b| (b.kind, b.register)).collect::<Vec<_>>(), [(kind, tx[0])]);
    }
}

#[test]
fn the_current_has_two_slopes_and_the_voltage_an_offset() {
    let mut sim = chip();
    for (value, current_ua) in [(0xC0, 25_000), (0xD7, 600_000), (0xD8, 650_000), (0xDF, 1_000_000)] {
        write(&mut sim, 0x53, value);
        assert_eq!(sim.truth().charge_current_ua, current_ua);
    }
    for (value, voltage_uv) in [(0x0D, 4_200_000), (0x5D, 4_314_000), (0x8D, 4_350_000), (0xFD, 4_442_000)] {
        write(&mut sim, 0x50, value);
        assert_eq!(sim.truth().charge_voltage_uv, voltage_uv);
    }
}

#[test]
fn the_lower_of_two_input_limits_rules() {
    let mut sim = charging();
    sim.set_load_ua(2_000_000);
    for (register, value, limit_ua) in [(0x51, 0x16, 500_000), (0x51, 0x66, 1_500_000), (0x0A, 0x9C, 1_200_000)] {
        write(&mut sim, register, value);
        assert_eq!((sim.truth().input_current_limit_ua, sim.truth().input_current_ua), (limit_ua, limit_ua));
    }
    assert_eq!(read(&mut sim, 0x84), [0x01]);
}

#[test]
fn a_cycle_pauses_to_measure_and_recharges_below_4100_mv() {
    let mut sim = charging();
    sim.set_soc_pct(-0.5);
    let mut seen = Vec::new();
    for _ in 0..6 * 3600 {
        sim.advance_ms(1000);
        seen.extend(read::<1>(&mut sim, 0x54));
    }
    seen.dedup();
    assert_eq!((&seen[..5], seen.last()), (&[0x30, 0x50, 0x70, 0x80, 0x70][..], Some(&0xA8)));
    assert!(sim.truth().cell_voltage_uv > 4_200_000);
    sim.change_board(|board| board.cell.set_ocv_uv(4_110_000));
    assert_eq!((read(&mut sim, 0x54), read(&mut sim, 0x58)), ([0xA8], [0x02]));
    sim.change_board(|board| board.cell.set_ocv_uv(4_090_000));
    assert_eq!(read(&mut sim, 0x54), [0x50]);
}

#[test]
fn each_timer_clears_the_enable_bit() {
    let cases = [(2_500_000, 2, 0xC1, Timeout::Precharge), (3_700_000, 16, 0xC2, Timeout::Fast)];
    for (ocv_uv, hours, status, timeout) in cases.into_iter().chain([(4_190_000, 4, 0xC4, Timeout::Fast)]) {
        let mut sim = charging();
        sim.change_board(|board| {
            board.cell.set_ocv_uv(ocv_uv);
            board.cell.fault = Some(CellFault::DoesNotRise);
        });
        sim.advance_ms(hours * HOUR_MS - 100_000);
        assert_eq!(read(&mut sim, 0x58), [0x02]);
        sim.advance_ms(300_000);
        assert_eq!((read(&mut sim, 0x54), read(&mut sim, 0x58)), ([status], [0x00]));
        assert_eq!((sim.truth().timeout, sim.truth().cell_current_ua), (Some(timeout), 0));
        write(&mut sim, 0x58, 0x02);
        sim.advance_ms(60_000);
        assert!(sim.truth().phase.is_charging() && sim.truth().timeout.is_none());
    }
}

#[test]
fn only_flags_tell_of_vbus_while_charging_is_off() {
    let mut sim = chip();
    write(&mut sim, 0x73, 0xC7);
    sim.plug(Source::SDP);
    assert_eq!((read(&mut sim, 0x54), read(&mut sim, 0x71)), ([0x00], [0x08, 0x00]));
    sim.unplug();
    write(&mut sim, 0x71, 0x08);
    assert_eq!(read(&mut sim, 0x71), [0x10]);
    assert!(!sim.take_interrupt());
}

#[test]
fn battery_detection_needs_its_sequence_and_time() {
    let mut sim = charging();
    write(&mut sim, 0x4C, 0xAA);
    for (present, before, after) in [(true, 0x00, 0x08), (false, 0x08, 0x00)] {
        sim.change_board(|board| board.cell_present = present);
        write(&mut sim, 0x03, 0x01);
        sim.advance_ms(49);
        assert_eq!(read(&mut sim, 0x55), [before]);
        sim.advance_ms(1);
        write(&mut sim, 0x03, 0x00);
        assert_eq!(read(&mut sim, 0x55), [after]);
    }
}

#[test]
fn the_adcs_follow_their_formulas_and_enables() {
    let mut sim = chip();
    sim.force_measurement(3_700_000, -1_000_000, 25_000);
    sim.change_board(|board| board.pins_uv[0] = 1_500_000);
    write(&mut sim, 0x60, 0x4F);
    assert_eq!(read(&mut sim, 0x64), [0; 4]);
    sim.advance_ms(1);
    assert_eq!(read(&mut sim, 0x64), [0xCC, 0x66, 0x30, 0x00]);
    write(&mut sim, 0x75, 0x00);
    write(&mut sim, 0x60, 0x4E);
    sim.force_measurement(2_600_000, 500_000, 25_000);
    sim.advance_ms(1000);
    assert_eq!(read(&mut sim, 0x64), [0xCC, 0x46, 0x90, 0x80]);
}

#[test]
fn the_watchdog_restarts_the_system_with_charging_off() {
    let mut sim = chip();
    assert!(!sim.expire_watchdog());
    for (register, value) in [(0x04, 0x14), (0x50, 0x0D), (0x53, 0xC3), (0x58, 0x02), (0x60, 0x41), (0x1A, 0x09)] {
        write(&mut sim, register, value);
    }
    sim.advance_ms(1999);
    write(&mut sim, 0x1A, 0x0D);
    sim.advance_ms(1999);
    assert_eq!(read(&mut sim, 0x1A), [0x09]);
    sim.advance_ms(1000);
    assert!(!answers(&mut sim, 0x30));
    sim.advance_ms(1);
    assert_eq!(read(&mut sim, 0x10), [0x80, 0x04, 0x00]);
    let settings = [0x1A, 0x50, 0x53, 0x58, 0x60].map(|register| read::<1>(&mut sim, register)[0]);
    assert_eq!(settings, [0x02, 0x0D, 0xD7, 0x00, 0x40]);
}

#[test]
fn power_off_lasts_until_the_next_plug() {
    let mut sim = charging();
    write(&mut sim, 0x04, 0x84);
    write(&mut sim, 0x00, 0x19);
    assert!(answers(&mut sim, 0x30));
    sim.advance_ms(8);
    assert!(!answers(&mut sim, 0x30));
    assert_eq!((sim.truth().system_voltage_uv, sim.truth().phase), (0, Phase::Off));
    sim.plug(Source::DCP);
    assert_eq!((read(&mut sim, 0x00), read(&mut sim, 0x10)), ([0x18], [0x01, 0x01]));
    assert_eq!(sim.truth().phase, Phase::Fast);
    write(&mut sim, 0x11, 0x01);
    assert_eq!(read(&mut sim, 0x11), [0x00]);
}

#[test]
fn each_protection_switches_off_and_leaves_its_record() {
    type Change = fn(&mut cellkeeper_sim::Board);
    let cases: [([u8; 2], Change, [u8; 2]); 6] = [
        ([0x97, 0x55], |board| board.cell.set_ocv_uv(3_050_000), [0x08, 0x00]),
        ([0x97, 0x55], |board| board.source = Some(Source::OVER_VOLTAGE), [0x00, 0x01]),
        ([0x97, 0x55], |board| board.load_ua = 3_500_000, [0x80, 0x00]),
        ([0x97, 0x5D], |board| board.die_temperature_mdegc = 136_000, [0x10, 0x00]),
        ([0x01, 0x41], |board| board.shorted_outputs = 1, [0x20, 0x00]),
        ([0x00, 0x1C], |board| board.button_pressed = true, [0x00, 0x02]),
    ];
    for ([register, value], change, record) in cases {
        let mut sim = chip();
        write(&mut sim, register, value);
        sim.change_board(change);
        sim.advance_ms(8);
        assert!(!answers(&mut sim, 0x30));
        sim.change_board(|board| *board = Default::default());
        sim.plug(Source::DCP);
        assert_eq!(read(&mut sim, 0x11), record);
    }
}

#[test]
fn the_thermal_loop_must_be_enabled_and_the_alarm_holds_to_80_degrees() {
    let mut sim = charging();
    sim.change_board(|board| board.die_temperature_mdegc = 126_000);
    assert!(sim.truth().cell_current_ua > 599_000);
    write(&mut sim, 0x50, 0x2F);
    assert!(sim.truth().cell_current_ua < 301_000);
    for (degc, phase) in [(135, Phase::Suspended), (81, Phase::Suspended), (80, Phase::Fast)] {
        sim.change_board(|board| board.die_temperature_mdegc = degc * 1000);
        assert_eq!((sim.truth().phase, read(&mut sim, 0x72)), (phase, [0x01]));
    }
}

#[test]
fn a_data_bit_follows_its_pin_only_as_an_input() {
    let mut sim = chip();
    sim.change_board(|board| board.pins_uv.fill(3_300_000));
    assert_eq!(read(&mut sim, 0x7C), [0x00, 0x00]);
    sim.transfer(0x30, &[0x7A, 0x02, 0x04], &mut []).unwrap();
    assert_eq!(read(&mut sim, 0x7C), [0x02, 0x00]);
    write(&mut sim, 0x77, 0x0C);
    write(&mut sim, 0x78, 0x02);
    assert_eq!(read(&mut sim, 0x7C), [0x00, 0x04]);
}

#[test]
fn the_address_moves_and_a_remux_loses_the_bus() {
    let mut sim = chip();
    write(&mut sim, 0x99, 0x6A);
    assert!(answers(&mut sim, 0x35) && !answers(&mut sim, 0x30));
    sim.transfer(0x35, &[0x76, 0x0C], &mut []).unwrap();
    assert!(!answers(&mut sim, 0x35));
}
