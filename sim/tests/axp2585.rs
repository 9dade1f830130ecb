//! The AXP2585 emulator against bytes worked out from its datasheet.

use cellkeeper_sim::{chips, BreachKind, BusError, Cell, CellFault, Phase, Simulator, Source, Thermistor, Timeout};

const MINUTE_MS: u32 = 60_000;
const HOUR_MS: u32 = 60 * MINUTE_MS;

fn chip() -> Simulator {
    Simulator::new(&chips::AXP2585)
}

fn plugged(source: Source) -> Simulator {
    let mut sim = chip();
    sim.plug(source);
    sim.advance_ms(2000);
    sim
}

fn read<const N: usize>(sim: &mut Simulator, register: u8) -> [u8; N] {
    let mut bytes = [0; N];
    sim.transfer(0x34, &[register], &mut bytes).unwrap();
    bytes
}

fn write(sim: &mut Simulator, register: u8, value: u8) {
    sim.transfer(0x34, &[register, value], &mut []).unwrap();
    assert_eq!(sim.breaches(), []);
}

#[test]
fn it_resets_to_4256_mv_with_charging_on() {
    let mut sim = chip();
    assert_eq!(read(&mut sim, 0x10), [0x48, 0x06, 0x2D, 0x94, 0x01, 0x69, 0x10, 0x00, 0x89]);
    assert_eq!(read(&mut sim, 0x40), [0x06, 0xFF, 0xFF, 0x00, 0xF4, 0xC6]);
    assert_eq!(read(&mut sim, 0x80), [0xF2, 0x0C, 0x18, 0x04, 0x74, 0x17, 0xBD, 0x11, 0xBD, 0x0E]);
    assert_eq!(read(&mut sim, 0x8A), [0x82, 0x10, 0x6A, 0x8D, 0xB8]);
    assert_eq!(read(&mut sim, 0x00), [0x01, 0x10, 0x18, 0x46, 0x00, 0x00, 0x00]);
    let truth = sim.truth();
    assert!(truth.charge_enabled && !sim.interrupt_asserted());
    assert_eq!((truth.charge_voltage_uv, truth.charge_current_ua), (4_256_000, 1_024_000));
    assert_eq!((truth.precharge_current_ua, truth.termination_current_ua), (128_000, 128_000));
}

#[test]
fn forbidden_accesses_are_recorded() {
    let cases: [(&[u8], usize, BreachKind); 10] = [
        (&[0x10, 0x08], 0, BreachKind::ReservedBitChanged),
        (&[0x31, 0x0D], 0, BreachKind::ReservedBitChanged),
        (&[0xF3], 1, BreachKind::UndocumentedAddress),
        (&[0x8B, 0x30], 0, BreachKind::ForbiddenCode),
        (&[0x8C, 0xC6], 0, BreachKind::ForbiddenCode),
        (&[0x14, 0x70], 0, BreachKind::ForbiddenCode),
        (&[0x98, 0x19], 0, BreachKind::ForbiddenCode),
        (&[0x78, 0x00], 0, BreachKind::ReadOnlyWrite),
        (&[0x84, 0x70, 0x18], 0, BreachKind::UnsupportedBurst),
        (&[0x79], 1, BreachKind::WrongSequence),
    ];
    for (tx, rx_len, kind) in cases {
        let mut sim = chip();
        sim.transfer(0x34, tx, &mut vec![0; rx_len]).unwrap();
        assert_eq!(sim.breaches().iter().map(|b| (b.kind, b.register)).collect::<Vec<_>>(), [(kind, tx[0])]);
    }
}

#[test]
fn a_pwm_duty_above_the_period_is_forbidden_only_while_it_runs() {
    let mut sim = chip();
    write(&mut sim, 0x99, 0x65);
    sim.transfer(0x34, &[0x90, 0x45], &mut []).unwrap();
    assert_eq!(sim.breaches()[0].kind, BreachKind::ForbiddenCode);
}

#[test]
fn detection_overwrites_the_input_limit() {
    let sources = [(Source::SDP, 0x30, 0x48), (Source::CDP, 0x50, 0x5C), (Source::DCP, 0x70, 0x5C)];
    for (source, result, limit) in sources.into_iter().chain([(Source::UNKNOWN, 0x10, 0x5C)]) {
        let mut sim = chip();
        write(&mut sim, 0x10, 0x42);
        sim.plug(source);
        sim.advance_ms(50);
        assert_eq!((read(&mut sim, 0x20), sim.truth().input_current_ua), ([0x24], 0));
        sim.advance_ms(100);
        assert_eq!((read(&mut sim, 0x01), read(&mut sim, 0x10)), ([result], [limit]));
    }
}

#[test]
fn detection_can_be_turned_off_and_forced() {
    let mut sim = chip();
    write(&mut sim, 0x23, 0x30);
    sim.plug(Source::DCP);
    sim.advance_ms(1000);
    assert_eq!((read(&mut sim, 0x02), sim.truth().input_current_ua), ([0x5B], 500_000));
    write(&mut sim, 0x23, 0xB0);
    sim.advance_ms(1000);
    assert_eq!((read(&mut sim, 0x23), read(&mut sim, 0x10)), ([0x30], [0x5C]));
}

#[test]
fn type_c_needs_its_clock_and_outranks_bc12() {
    let mut sim = plugged(Source::TYPE_C_3A);
    assert_eq!((read(&mut sim, 0x37), read(&mut sim, 0x10)), ([0x00], [0x5C]));
    write(&mut sim, 0x22, 0x02);
    assert_eq!(read(&mut sim, 0x37), [0x02]);
    sim.advance_ms(200);
    write(&mut sim, 0x23, 0xF0);
    sim.advance_ms(200);
    assert_eq!((read(&mut sim, 0x37), read(&mut sim, 0x10), read(&mut sim, 0x4D)), ([0x33], [0x7A], [0x42]));
    sim.unplug();
    assert_eq!((read(&mut sim, 0x37), read(&mut sim, 0x4D)), ([0x01], [0x82]));

    write(&mut sim, 0x33, 0x1B);
    sim.change_board(|board| board.accessory_ua = Some(100_000));
    sim.advance_ms(200);
    assert_eq!((read(&mut sim, 0x37), read(&mut sim, 0x3A), read(&mut sim, 0x01)), ([0x26], [0x60], [0x08]));
    assert_eq!(sim.truth().input_voltage_uv, 5_126_000);
}

#[test]
fn flags_need_their_enable_and_clear_by_a_one_or_the_opposite_event() {
    let mut sim = plugged(Source::DCP);
    assert_eq!(read(&mut sim, 0x48), [0x00, 0x00, 0x80, 0x00, 0xB0, 0x00]);
    write(&mut sim, 0x4C, 0x30);
    assert_eq!(read(&mut sim, 0x4C), [0x80]);
    sim.unplug();
    assert_eq!(read(&mut sim, 0x48), [0x00, 0x00, 0x40, 0x00, 0x00, 0x00]);
    assert!(sim.interrupt_asserted());
    write(&mut sim, 0x4A, 0x40);
    assert!(!sim.interrupt_asserted());
}

#[test]
fn a_cycle_runs_through_every_phase_and_recharges() {
    let mut sim = chip();
    sim.change_board(|board| board.cell = Cell::new(500_000, -1.0));
    write(&mut sim, 0x8C, 0x5A);
    sim.plug(Source::DCP);
    let mut seen = Vec::new();
    for _ in 0..7200 {
        sim.advance_ms(1000);
        seen.extend(read::<1>(&mut sim, 0x00));
        assert!(sim.truth().cell_voltage_uv <= 4_192_000);
    }
    seen.dedup();
    assert_eq!(seen, [0x07, 0x0B, 0x0F, 0x13, 0x16]);
    assert_eq!((read(&mut sim, 0x8A), read(&mut sim, 0x4C)), ([0x82], [0x70]));
    write(&mut sim, 0x8B, 0x50);
    assert_eq!(sim.truth().cell_current_ua / 100, 100);
    sim.set_soc_pct(85.0);
    assert!(sim.truth().phase.is_charging());
}

#[test]
fn a_timeout_leaves_the_enable_bit_and_10_ma() {
    for (register, off) in [(0x8A, 0x02), (0x8E, 0x38), (0x8D, 0x8C)] {
        let mut sim = plugged(Source::DCP);
        sim.change_board(|board| {
            board.cell.set_ocv_uv(2_600_000);
            board.cell.fault = Some(CellFault::DoesNotRise);
        });
        sim.advance_ms(49 * MINUTE_MS);
        assert_eq!(sim.truth().phase, Phase::Precharge);
        sim.advance_ms(2 * MINUTE_MS);
        assert_eq!((read(&mut sim, 0x04), read(&mut sim, 0x4A), read(&mut sim, 0x8A)), ([0x30], [0x82], [0x82]));
        assert_eq!((sim.truth().timeout, (sim.truth().cell_current_ua + 50) / 100), (Some(Timeout::Precharge), 100));
        sim.set_temperature_mdegc(50_000);
        assert_eq!(sim.truth().cell_current_ua, 0);
        write(&mut sim, register, off);
        assert_eq!(sim.truth().timeout, None);
    }
}

#[test]
fn the_second_timer_slows_down_on_a_weak_input() {
    for (control, timeout) in [(0xB8, None), (0xA8, Some(Timeout::Fast))] {
        let mut sim = plugged(Source::SDP);
        sim.change_board(|board| board.cell.fault = Some(CellFault::DoesNotRise));
        write(&mut sim, 0x8D, 0x89);
        write(&mut sim, 0x8E, control);
        sim.advance_ms(6 * HOUR_MS);
        assert_eq!(sim.truth().timeout, timeout);
    }
}

#[test]
fn every_system_reset_enables_charging_and_keeps_the_limits() {
    for (register, value, status, fault) in [(0x14, 0x21, 0x01, 0x80), (0x14, 0x09, 0x01, 0), (0x17, 0x01, 0x00, 0)] {
        let mut sim = chip();
        for (register, value) in [(0x8A, 0x06), (0x8B, 0x08), (0x8C, 0x5A), (0x8D, 0x10), (register, value)] {
            write(&mut sim, register, value);
        }
        sim.advance_ms(2000);
        assert_eq!(read(&mut sim, 0x8A), [0x86, 0x08, 0x5A, 0x95]);
        assert_eq!((read(&mut sim, 0x14), read(&mut sim, 0x04)), ([status], [fault]));
    }
}

#[test]
fn the_watchdog_is_fed_and_can_power_the_system_off() {
    let mut sim = chip();
    assert!(!sim.expire_watchdog());
    write(&mut sim, 0x17, 0x84);
    for _ in 0..3 {
        write(&mut sim, 0x14, 0xD1);
        sim.advance_ms(39_999);
        assert_eq!(read(&mut sim, 0x14), [0x51]);
    }
    sim.advance_ms(1);
    assert_eq!((read(&mut sim, 0x14), read(&mut sim, 0x06)), ([0x00], [0x04]));
    sim.plug(Source::DCP);
    assert_eq!((read(&mut sim, 0x14), read(&mut sim, 0x06)), ([0x01], [0x84]));
}

#[test]
fn temperature_pauses_charging_with_hysteresis() {
    let mut sim = plugged(Source::DCP);
    let steps = [(46, 2, 0x80), (42, 2, 0x80), (39, 0, 0x40), (1, 1, 0x60), (6, 1, 0x60), (9, 0, 0x50)];
    for (degc, fault, flags) in steps {
        sim.set_temperature_mdegc(degc * 1000);
        assert_eq!((read(&mut sim, 0x04), read(&mut sim, 0x49)), ([fault], [flags]), "{degc} °C");
        assert_eq!(sim.truth().cell_current_ua > 0, fault == 0);
    }
    sim.change_board(|board| board.thermistor = Thermistor::Open);
    assert_eq!((read(&mut sim, 0x58), sim.truth().phase), ([0xFF, 0x0F], Phase::Suspended));
    write(&mut sim, 0x81, 0x8C);
    assert_eq!(sim.truth().phase, Phase::Fast);
}

#[test]
fn faults_of_die_input_and_cell_stop_charging() {
    let mut sim = plugged(Source::DCP);
    sim.change_board(|board| board.die_temperature_mdegc = 105_000);
    assert_eq!(read(&mut sim, 0x02), [0x1F]);
    sim.change_board(|board| board.die_temperature_mdegc = 141_000);
    assert_eq!((read(&mut sim, 0x04), read(&mut sim, 0x4A)), ([0x20], [0x84]));
    sim.change_board(|board| board.die_temperature_mdegc = 40_000);
    assert!(sim.truth().battery_isolated);

    let mut sim = plugged(Source::OVER_VOLTAGE);
    assert_eq!((read(&mut sim, 0x00), read(&mut sim, 0x04), read(&mut sim, 0x4A)), ([0x01], [0x10], [0x81]));

    let mut sim = plugged(Source::DCP);
    sim.change_board(|board| board.cell.fault = Some(CellFault::OverVoltage { ocv_uv: 4_450_000 }));
    assert_eq!((read(&mut sim, 0x04), sim.truth().cell_current_ua), ([0x08], 0));
}

#[test]
fn the_adcs_follow_their_formulas_and_enables() {
    let mut sim = chip();
    sim.force_measurement(3_702_000, -1_234_000, 25_000);
    sim.change_board(|board| board.pins_uv[0] = 1_000_000);
    assert_eq!(read(&mut sim, 0x78), [0xC0, 0x0D, 0x00, 0x00, 0x26, 0x09]);
    assert_eq!(read(&mut sim, 0x56), [0xB2, 0x01, 0x2E, 0x0E, 0x00, 0x00]);
    write(&mut sim, 0x80, 0xE3);
    sim.force_measurement(4_000_000, 500_000, 25_000);
    assert_eq!(read(&mut sim, 0x78), [0xC0, 0x0D, 0x0F, 0x0A, 0x00, 0x00]);
    assert_eq!(read(&mut sim, 0x5A), [0x00, 0x00]);
    sim.advance_ms(10);
    assert_eq!(read(&mut sim, 0x5A), [0x4E, 0x02]);
    assert_eq!(sim.breaches(), []);
}

#[test]
fn battery_detection_takes_a_second_and_is_useless_on_revision_d() {
    let mut sim = plugged(Source::DCP);
    sim.change_board(|board| board.cell_present = false);
    assert_eq!(read(&mut sim, 0x02), [0x1A]);
    sim.advance_ms(1000);
    assert_eq!((read(&mut sim, 0x02), read(&mut sim, 0x4A), read(&mut sim, 0xBC)), ([0x12], [0x90], [0, 0]));

    let mut sim = chip();
    sim.change_board(|board| board.revision_d = true);
    sim.power_on_reset();
    assert_eq!((read(&mut sim, 0x02), read(&mut sim, 0xBC)), ([0x00, 0x66], [0xC6, 0x03]));
}

#[test]
fn the_key_ends_ship_mode_but_its_bit_still_bars_charging() {
    let mut sim = chip();
    write(&mut sim, 0x10, 0xC8);
    assert!(!sim.truth().battery_isolated);
    sim.advance_ms(8);
    sim.press_button(900);
    assert_eq!((read(&mut sim, 0x00), sim.truth().system_voltage_uv), ([0x00], 0));
    sim.press_button(1000);
    assert!(!sim.truth().battery_isolated);
    sim.plug(Source::SDP);
    sim.advance_ms(1000);
    assert_eq!(sim.truth().cell_current_ua, 0);
    write(&mut sim, 0x10, 0x48);
    assert_eq!(sim.truth().phase, Phase::Fast);
}

#[test]
fn presses_are_told_apart_and_the_longest_resets_the_chip() {
    for (ms, flags, voltage) in [(20, 0x30, 0x5A), (100, 0xB0, 0x5A), (1600, 0x70, 0x5A), (30_000, 0x00, 0x6A)] {
        let mut sim = chip();
        write(&mut sim, 0x43, 0xF0);
        write(&mut sim, 0x8C, 0x5A);
        sim.press_button(ms);
        assert_eq!((read(&mut sim, 0x4B), read(&mut sim, 0x8C)), ([flags], [voltage]), "{ms} ms");
    }
}

#[test]
fn the_boost_stops_on_overload_and_heat() {
    let mut sim = chip();
    write(&mut sim, 0x13, 0x75);
    write(&mut sim, 0x12, 0xBD);
    assert_eq!(sim.truth().input_voltage_uv, 4_998_000);
    sim.set_temperature_mdegc(60_000);
    assert_eq!((read(&mut sim, 0x04), sim.truth().input_voltage_uv), ([0x06], 0));
    sim.set_temperature_mdegc(25_000);
    sim.change_board(|board| board.accessory_ua = Some(800_000));
    assert!(sim.truth().cell_current_ua < -1_000_000);
    sim.change_board(|board| board.accessory_ua = Some(1_000_000));
    assert_eq!((read(&mut sim, 0x04), read(&mut sim, 0x48), read(&mut sim, 0x12)), ([0x40], [0x02], [0x3D]));
}

#[test]
fn rsb_takes_the_chip_off_the_bus() {
    let mut sim = chip();
    write(&mut sim, 0x3E, 0x7C);
    assert_eq!(sim.transfer(0x34, &[0x00], &mut [0]), Err(BusError::Nack));
}

#[test]
fn the_gauge_starts_from_the_table_then_counts_and_warns() {
    let mut sim = chip();
    sim.change_board(|board| board.cell.set_ocv_uv(3_700_500));
    assert_eq!(read(&mut sim, 0xB9), [0x64]);
    for (register, value) in [(0x40, 0xC6), (0xE0, 0x83), (0xE1, 0xE8)] {
        write(&mut sim, register, value);
    }
    sim.advance_ms(1000);
    // 41 % of 1000 steps of 1.456 mAh.
    assert_eq!((read(&mut sim, 0xB9), read(&mut sim, 0xE2)), ([0xA9], [0x81, 0x9A, 0xA9, 0xA9]));
    sim.set_load_ua(728_000);
    sim.advance_ms(36 * MINUTE_MS);
    assert_eq!((read(&mut sim, 0xB9), read(&mut sim, 0xE2), read(&mut sim, 0x48)), ([0x8B], [0x80, 0x6E], [0x40]));
}

#[test]
fn the_gauge_learns_and_sticks_at_99_until_restarted() {
    let mut sim = chip();
    sim.set_soc_pct(1.0);
    write(&mut sim, 0x8C, 0x5E);
    write(&mut sim, 0xB8, 0xE0);
    sim.plug(Source::DCP);
    sim.advance_ms(10 * MINUTE_MS + HOUR_MS);
    // 120 mΩ.
    assert_eq!((read(&mut sim, 0xB8), read(&mut sim, 0xBA)), ([0xF0], [0xC0, 0x67]));
    sim.advance_ms(3 * HOUR_MS);
    assert_eq!((read(&mut sim, 0xB9), read(&mut sim, 0xE4), read(&mut sim, 0x05)), ([0xE3], [0xE4], [0x40]));
    // 2000 mAh are 0x55D steps.
    let capacity = u16::from_be_bytes(read(&mut sim, 0xE0));
    assert!((0x8530..0x8570).contains(&capacity), "{capacity:#X}");
    write(&mut sim, 0xB8, 0x40);
    write(&mut sim, 0xB8, 0xC0);
    assert_eq!(read(&mut sim, 0xB9), [0x63]);
    sim.advance_ms(1000);
    assert_eq!(read(&mut sim, 0xB9), [0xE4]);
}
