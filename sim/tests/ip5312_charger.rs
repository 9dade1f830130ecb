//! The IP5312 emulator's charge cycle, thermistor, pass-through and ADCs.

use cellkeeper_sim::{chips, Breach, BreachKind, Cell, CellFault, Simulator, Source, Thermistor, Vset};

const MINUTE_MS: u32 = 60_000;

fn plugged(source: Source) -> Simulator {
    let mut sim = Simulator::new(&chips::IP5312);
    sim.plug(source);
    sim
}

fn read(sim: &mut Simulator, register: u8) -> u8 {
    let mut byte = [0];
    sim.transfer(0x75, &[register], &mut byte).unwrap();
    byte[0]
}

fn write(sim: &mut Simulator, register: u8, value: u8) {
    sim.transfer(0x75, &[register, value], &mut []).unwrap();
}

fn read_adc(sim: &mut Simulator, low: u8) -> u16 {
    u16::from_le_bytes([read(sim, low), read(sim, low + 1) & 0x3F])
}

#[test]
fn the_strap_sets_the_voltage_with_28_mv_on_top() {
    let mut sim = plugged(Source::DCP);
    assert_eq!(sim.truth().charge_voltage_uv, 4_228_000);
    sim.change_board(|board| board.vset = Vset::V4350);
    assert_eq!(sim.truth().charge_voltage_uv, 4_378_000);
    write(&mut sim, 0x29, 0x80);
    assert_eq!(sim.breaches(), [Breach { kind: BreachKind::ForbiddenCode, register: 0x29 }]);
}

#[test]
fn only_all_three_fields_cap_the_current() {
    let mut sim = plugged(Source::DCP);
    write(&mut sim, 0x28, 0x82);
    assert_eq!(sim.truth().charge_current_ua, 2_200_000);
    write(&mut sim, 0x51, 0x14);
    assert_eq!(sim.truth().charge_current_ua, 600_000);
    sim.plug(Source::HIGH_VOLTAGE);
    assert_eq!(sim.truth().charge_current_ua, 4_000_000);
    write(&mut sim, 0x2B, 0x82);
    assert_eq!(sim.truth().charge_current_ua, 600_000);
    assert_eq!(sim.breaches(), []);
}

#[test]
fn enabling_with_two_different_5_v_codes_is_a_breach() {
    let mut sim = plugged(Source::DCP);
    write(&mut sim, 0x01, 0xEC);
    assert_eq!((read(&mut sim, 0x79), sim.truth().cell_current_ua), (0x40, 0));
    write(&mut sim, 0x28, 0x82);
    write(&mut sim, 0x01, 0xEE);
    assert_eq!(sim.breaches(), [Breach { kind: BreachKind::WrongSequence, register: 0x51 }]);
}

#[test]
fn a_dead_cell_goes_through_every_state_and_recharges() {
    let mut sim = plugged(Source::DCP);
    sim.change_board(|board| board.cell.set_ocv_uv(2_500_000));
    let mut seen = Vec::new();
    for _ in 0..10_000 {
        sim.advance_ms(1_000);
        seen.push(read(&mut sim, 0x79));
    }
    seen.dedup();
    assert_eq!(seen, [0xC1, 0xC2, 0xC3, 0x44, 0xC3, 0x45]);
    assert!((4_215_000..4_228_000).contains(&sim.truth().cell_voltage_uv));
    write(&mut sim, 0x01, 0xEC);
    write(&mut sim, 0x01, 0xEE);
    sim.advance_ms(3 * MINUTE_MS);
    assert_eq!(read(&mut sim, 0x79), 0xC3);
    sim.advance_ms(2 * MINUTE_MS);
    assert_eq!(read(&mut sim, 0x79), 0x45);
    sim.set_soc_pct(60.0);
    assert_eq!(read(&mut sim, 0x79), 0xC2);
    sim.unplug();
    assert_eq!(read(&mut sim, 0x79), 0x00);
}

#[test]
fn each_timer_has_its_flag_until_charging_is_disabled() {
    for (ocv_uv, hours, status) in [(2_500_000, 2, 0x4E), (4_180_000, 4, 0x56), (3_500_000, 24, 0x66)] {
        let mut sim = plugged(Source::DCP);
        sim.change_board(|board| {
            board.cell.set_ocv_uv(ocv_uv);
            board.cell.fault = Some(CellFault::DoesNotRise);
        });
        sim.advance_ms((hours * 60 - 1) * MINUTE_MS);
        assert_eq!(read(&mut sim, 0x79) & 0xF8, 0xC0);
        sim.advance_ms(2 * MINUTE_MS);
        assert_eq!((read(&mut sim, 0x79), sim.truth().cell_current_ua), (status, 0));
        write(&mut sim, 0x01, 0xEC);
        write(&mut sim, 0x01, 0xEE);
        assert_eq!(read(&mut sim, 0x79) & 0xF8, 0xC0);
    }
}

#[test]
fn only_the_voltage_loop_spares_a_weak_source() {
    let sim = plugged(Source::SDP);
    assert_eq!((sim.truth().input_current_ua, sim.truth().input_voltage_uv / 1_000), (1_000_000, 4_800));
    let mut quick = Source::HIGH_VOLTAGE;
    quick.max_current_ua = 500_000;
    let mut sim = plugged(quick);
    write(&mut sim, 0x27, 0xA3);
    assert_eq!(sim.truth().input_voltage_uv, 8_500_000);
    write(&mut sim, 0x13, 0xA0);
    assert_eq!((read(&mut sim, 0x79), sim.truth().input_current_ua), (0x40, 0));
}

#[test]
fn the_thermistor_halves_and_stops_the_charge() {
    for (celsius, ntc, status, current_ua) in [
        (-5, 0xAF, 0x40, 2_200_000),
        (25, 0x8E, 0xC2, 2_200_000),
        (50, 0xCC, 0xC2, 1_100_000),
        (60, 0xB8, 0x40, 2_200_000),
    ] {
        let mut sim = plugged(Source::DCP);
        sim.set_temperature_mdegc(celsius * 1_000);
        assert_eq!(
            (read(&mut sim, 0xE9), read(&mut sim, 0x79), sim.truth().charge_current_ua),
            (ntc, status, current_ua)
        );
    }
}

#[test]
fn a_shorted_thermistor_removes_the_protection_by_default() {
    let mut sim = plugged(Source::DCP);
    sim.change_board(|board| board.thermistor = Thermistor::Shorted);
    assert_eq!([read(&mut sim, 0xE9), read(&mut sim, 0x79)], [0x80, 0xC2]);
    write(&mut sim, 0x04, 0x9D);
    assert_eq!([read(&mut sim, 0xE9), read(&mut sim, 0x79)], [0xB0, 0x40]);
}

#[test]
fn pass_through_from_a_quick_charger_needs_the_interlock() {
    let mut sim = plugged(Source::HIGH_VOLTAGE);
    sim.change_board(|board| board.accessory_ua = Some(500_000));
    assert_eq!(sim.output("VOUT"), Some(0));
    write(&mut sim, 0x5A, 0x02);
    write(&mut sim, 0x5B, 0xC1);
    assert_eq!(sim.output("GPIO1"), Some(0));
    write(&mut sim, 0x0A, 0x90);
    assert_eq!((sim.output("VOUT").unwrap() / 100_000, sim.output("GPIO1")), (48, Some(1)));
    assert_eq!(sim.breaches(), []);
    write(&mut sim, 0x5B, 0x00);
    assert_eq!(sim.breaches(), [Breach { kind: BreachKind::WrongSequence, register: 0x0A }]);
}

#[test]
fn battery_results_are_signed_14_bit_codes() {
    let mut sim = Simulator::new(&chips::IP5312);
    write(&mut sim, 0xC4, 0x81);
    sim.force_measurement(3_700_000, -1_000_000, 25_000);
    assert_eq!([0xD0, 0xD2, 0xDE].map(|low| read_adc(&mut sim, low)), [0x1000, 0x3E8C, 0x1174]);
    sim.force_measurement(2_500_000, 500_000, 25_000);
    assert_eq!([0xD0, 0xD2].map(|low| read_adc(&mut sim, low)), [0x3E8C, 0x00BA]);
    assert_eq!(read(&mut sim, 0xD1), 0xBE);
}

#[test]
fn the_port_current_is_positive_on_the_way_out() {
    let mut sim = Simulator::new(&chips::IP5312);
    sim.change_board(|board| board.accessory_ua = Some(1_000_000));
    assert_eq!([0xD4, 0xD6].map(|low| read_adc(&mut sim, low)), [0x268C, 0x03A3]);
    sim.plug(Source::SDP);
    assert_eq!(read_adc(&mut sim, 0xD6), 0x3C5D);
}

#[test]
fn a_channel_has_no_sample_until_it_has_run() {
    let mut sim = Simulator::new(&chips::IP5312);
    sim.change_board(|board| (board.pins_uv[3], board.pins_uv[4]) = (1_000_000, 2_600_000));
    write(&mut sim, 0x52, 0x50);
    write(&mut sim, 0xC2, 0xF7);
    assert_eq!(read_adc(&mut sim, 0xDC), 0x0000);
    sim.advance_ms(1);
    assert_eq!([0xD8, 0xDC].map(|low| read_adc(&mut sim, low)), [0x38BA, 0x1000]);
}

#[test]
fn noise_tears_a_plain_read_of_two_bytes() {
    let mut sim = Simulator::new(&chips::IP5312);
    sim.change_board(|board| board.adc_noise_lsb = 1);
    sim.force_measurement(3_700_000, 0, 25_000);
    assert_eq!([(); 4].map(|()| read_adc(&mut sim, 0xD0)), [0x0FFF, 0x0FFF, 0x10FF, 0x1001]);
}

#[test]
fn the_led_level_follows_the_cell_and_the_number_of_leds() {
    let mut sim = Simulator::new(&chips::IP5312);
    for (soc_pct, level) in [(1.0, 0x81), (6.0, 0x83), (50.0, 0x8F), (100.0, 0x9F)] {
        sim.change_board(|board| board.cell = Cell::new(2_000_000, soc_pct));
        assert_eq!(read(&mut sim, 0x7C), level);
    }
    write(&mut sim, 0xC6, 0x78);
    assert_eq!(read(&mut sim, 0x7C), 0xBF);
    assert_eq!(sim.breaches(), []);
}

#[test]
fn vset_at_another_job_selects_the_highest_voltage() {
    let mut sim = plugged(Source::DCP);
    write(&mut sim, 0x52, 0x30);
    assert_eq!(sim.truth().charge_voltage_uv, 4_428_000);
}
