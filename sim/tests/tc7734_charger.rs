//! The TC7734 emulator's input, charge cycle and protections.

use cellkeeper_sim::{chips, CellFault, Phase, Simulator, Source, Thermistor, Timeout};

const MINUTE_MS: u32 = 60_000;

fn plugged(source: Source) -> Simulator {
    let mut sim = Simulator::new(&chips::TC7734);
    sim.plug(source);
    sim.advance_ms(100);
    sim
}

fn read(sim: &mut Simulator, register: u8) -> u8 {
    let mut byte = [0];
    sim.transfer(0x4E, &[register], &mut byte).unwrap();
    byte[0]
}

fn write(sim: &mut Simulator, register: u8, value: u8) {
    sim.transfer(0x4E, &[register, value], &mut []).unwrap();
    assert_eq!(sim.breaches(), []);
}

fn stuck_at(ocv_uv: i32) -> Simulator {
    let mut sim = plugged(Source::DCP);
    sim.change_board(|board| {
        board.cell.set_ocv_uv(ocv_uv);
        board.cell.fault = Some(CellFault::DoesNotRise);
    });
    sim
}

#[test]
fn detection_takes_time_and_sets_the_automatic_limits() {
    for (source, stat1, limit_ua) in [
        (Source::SDP, 0x2A, 500_000),
        (Source::CDP, 0x2C, 1_000_000),
        (Source::DCP, 0x2E, 1_500_000),
        (Source::new(Source::UNKNOWN.kind, 2_000_000), 0x28, 1_500_000),
    ] {
        let mut sim = Simulator::new(&chips::TC7734);
        sim.plug(source);
        assert_eq!([read(&mut sim, 0x20), read(&mut sim, 0x20)], [0x02, 0x00]);
        sim.advance_ms(50);
        assert_eq!([read(&mut sim, 0x21), read(&mut sim, 0x23)], [0x30, 0xC0]);
        sim.advance_ms(25);
        assert_eq!([read(&mut sim, 0x21), read(&mut sim, 0x23)], [stat1, 0x04]);
        assert_eq!((sim.truth().input_current_limit_ua, sim.truth().charge_current_ua), (limit_ua, limit_ua));
    }
}

#[test]
fn fixed_limits_hold_over_a_replug() {
    let mut sim = plugged(Source::SDP);
    write(&mut sim, 0x09, 0x91);
    write(&mut sim, 0x0A, 0x4F);
    write(&mut sim, 0x0D, 0xE5);
    sim.plug(Source::DCP);
    sim.advance_ms(100);
    let truth = sim.truth();
    assert_eq!((truth.charge_voltage_uv, truth.charge_current_ua), (4_150_000, 600_000));
    assert_eq!((truth.precharge_current_ua, truth.termination_current_ua), (100_000, 200_000));
    assert_eq!(truth.input_current_limit_ua, 700_000);
}

#[test]
fn a_dead_cell_goes_through_every_phase_and_recharges() {
    let mut sim = plugged(Source::DCP);
    sim.change_board(|board| board.cell.set_ocv_uv(1_500_000));
    let mut seen = Vec::new();
    for _ in 0..3_000 {
        sim.advance_ms(5_000);
        seen.push(read(&mut sim, 0x23));
    }
    seen.dedup();
    assert_eq!(seen, [0x0A, 0x02, 0x04, 0x06, 0x30]);
    assert!((98.0..100.0).contains(&sim.truth().soc_pct));
    sim.set_soc_pct(80.0);
    assert_eq!([read(&mut sim, 0x20), read(&mut sim, 0x23)], [0x40, 0x24]);
    sim.unplug();
    assert_eq!(read(&mut sim, 0x23), 0x00);
}

#[test]
fn termination_and_recharge_can_be_turned_off() {
    let mut sim = plugged(Source::DCP);
    write(&mut sim, 0x0B, 0x1D);
    sim.set_soc_pct(99.9);
    sim.advance_ms(MINUTE_MS);
    assert_eq!(read(&mut sim, 0x23), 0x16);
    write(&mut sim, 0x0B, 0x1C);
    sim.advance_ms(1);
    assert_eq!(read(&mut sim, 0x20), 0x10);
    sim.set_soc_pct(30.0);
    assert_eq!(sim.truth().phase, Phase::Done);
}

#[test]
fn a_precharge_timeout_lasts_until_the_host_enables_charging() {
    let mut sim = stuck_at(2_500_000);
    write(&mut sim, 0x0C, 0x1E);
    sim.advance_ms(29 * MINUTE_MS);
    assert_eq!(read(&mut sim, 0x23), 0x02);
    sim.advance_ms(2 * MINUTE_MS);
    assert_eq!([0x02, 0x20, 0x20, 0x22, 0x23].map(|register| read(&mut sim, register)), [0x05, 0x20, 0x20, 0x00, 0x40]);
    assert_eq!((sim.truth().phase, sim.truth().timeout), (Phase::TimedOut, Some(Timeout::Precharge)));
    write(&mut sim, 0x02, 0x0D);
    sim.advance_ms(29 * MINUTE_MS);
    assert_eq!(read(&mut sim, 0x23), 0x02);
}

#[test]
fn trickle_counts_only_with_tcston() {
    let mut sim = stuck_at(1_500_000);
    sim.advance_ms(90 * MINUTE_MS);
    assert_eq!(read(&mut sim, 0x23), 0x0A);
    write(&mut sim, 0x0C, 0x3F);
    sim.advance_ms(61 * MINUTE_MS);
    assert_eq!(read(&mut sim, 0x23), 0x40);
}

#[test]
fn the_charge_timer_can_be_cleared_and_pauses_in_the_heat() {
    let mut sim = stuck_at(3_700_000);
    write(&mut sim, 0x0C, 0x26);
    sim.advance_ms(200 * MINUTE_MS);
    write(&mut sim, 0x0C, 0x66);
    assert_eq!(read(&mut sim, 0x0C), 0x26);
    sim.advance_ms(239 * MINUTE_MS);
    sim.change_board(|board| board.die_temperature_mdegc = 131_000);
    sim.advance_ms(10 * MINUTE_MS);
    assert_eq!([read(&mut sim, 0x22), read(&mut sim, 0x23)], [0x04, 0xC0]);
    sim.change_board(|board| board.die_temperature_mdegc = 119_000);
    sim.advance_ms(2 * MINUTE_MS);
    assert_eq!(read(&mut sim, 0x23), 0x80);
}

#[test]
fn a_cool_cell_gets_less_current_only_from_a_detected_charger() {
    for (source, current_ua) in
        [(Source::CDP, 500_000), (Source::DCP, 500_000), (Source::SDP, 1_000_000), (Source::UNKNOWN, 1_000_000)]
    {
        let mut sim = plugged(source);
        write(&mut sim, 0x0A, 0xDE);
        sim.set_temperature_mdegc(5_000);
        assert_eq!(sim.truth().charge_current_ua, current_ua);
    }
}

#[test]
fn the_temperature_profile_derates_and_stops() {
    for (chgcnf6, celsius, stat2, voltage_uv, current_ua) in [
        (0x02, -2, 0x01, 4_200_000, 500_000),
        (0x02, 5, 0x00, 4_200_000, 500_000),
        (0x02, 47, 0x00, 4_150_000, 1_500_000),
        (0x02, 55, 0x00, 4_100_000, 1_500_000),
        (0x02, 61, 0x02, 4_100_000, 1_500_000),
        (0x08, 8, 0x01, 4_200_000, 500_000),
        (0x08, 46, 0x02, 4_150_000, 1_500_000),
        (0x04, 51, 0x02, 4_100_000, 1_500_000),
        // The board's 10 kΩ thermistor looks hot to a chip set for 100 kΩ.
        (0x03, 25, 0x02, 4_100_000, 1_500_000),
    ] {
        let mut sim = plugged(Source::DCP);
        write(&mut sim, 0x0E, chgcnf6);
        sim.set_temperature_mdegc(celsius * 1_000);
        let truth = sim.truth();
        assert_eq!(read(&mut sim, 0x22), stat2, "{celsius}");
        assert_eq!((truth.charge_voltage_uv, truth.charge_current_ua), (voltage_uv, current_ua), "{celsius}");
        assert_eq!(truth.cell_current_ua > 0, stat2 == 0);
    }
}

#[test]
fn a_lasting_error_survives_reads_and_fires_until_masked() {
    let mut sim = plugged(Source::DCP);
    sim.change_board(|board| board.thermistor = Thermistor::Open);
    for _ in 0..2 {
        assert!(sim.take_interrupt());
        assert_eq!(read(&mut sim, 0x20), 0x20);
    }
    write(&mut sim, 0x10, 0x20);
    assert!(!sim.interrupt_asserted());
    sim.change_board(|board| board.thermistor = Thermistor::Connected);
    sim.advance_ms(1_000);
    assert_eq!([read(&mut sim, 0x20), read(&mut sim, 0x20)], [0x20, 0x00]);
}

#[test]
fn a_very_hot_full_cell_is_drained_on_request() {
    let mut sim = Simulator::new(&chips::TC7734);
    sim.set_soc_pct(90.0);
    sim.set_temperature_mdegc(70_000);
    assert_eq!(sim.truth().cell_current_ua, 0);
    write(&mut sim, 0x0E, 0x12);
    assert_eq!([read(&mut sim, 0x20), read(&mut sim, 0x20), read(&mut sim, 0x22)], [0x20, 0x00, 0xCA]);
    assert_eq!(sim.truth().cell_current_ua / 1_000, -91);
    sim.advance_ms(1_000 * MINUTE_MS);
    assert_eq!(sim.truth().cell_voltage_uv / 10_000, 370);
}

#[test]
fn a_high_or_missing_cell_clears_the_enable() {
    let mut sim = stuck_at(4_310_000);
    sim.advance_ms(10);
    assert_eq!([0x02, 0x20, 0x22].map(|register| read(&mut sim, register)), [0x05, 0x20, 0x20]);

    let mut sim = plugged(Source::DCP);
    sim.change_board(|board| board.cell_present = false);
    sim.advance_ms(100);
    sim.change_board(|board| board.cell_present = true);
    assert_eq!([0x02, 0x20, 0x22, 0x27].map(|register| read(&mut sim, register)), [0x05, 0x20, 0x00, 0x7B]);
}

#[test]
fn an_over_voltage_source_is_not_used() {
    let mut sim = plugged(Source::OVER_VOLTAGE);
    assert_eq!((read(&mut sim, 0x22), sim.truth().input_current_ua), (0x10, 0));
}

#[test]
fn a_sagging_source_gets_100_ma_until_the_interrupt_is_read() {
    let mut sim = plugged(Source::WEAK);
    assert_eq!(sim.truth().input_current_ua, 100_000);
    write(&mut sim, 0x0D, 0xE2);
    sim.advance_ms(1_000);
    assert_eq!(sim.truth().input_current_ua, 100_000);
    assert_eq!(read(&mut sim, 0x20), 0x80);
    sim.advance_ms(1);
    assert_eq!((read(&mut sim, 0x20), sim.truth().input_current_ua), (0x00, 300_000));
}

#[test]
fn a_load_above_the_limit_stops_the_charge_and_lowers_the_limit() {
    let mut sim = plugged(Source::CDP);
    sim.set_load_ua(1_200_000);
    assert_eq!((read(&mut sim, 0x02), sim.truth().input_current_ua), (0x2D, 500_000));
    sim.set_load_ua(200_000);
    assert_eq!((read(&mut sim, 0x02), sim.truth().input_current_ua), (0x1D, 1_000_000));
}
