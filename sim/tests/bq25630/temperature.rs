//! JEITA zones and the die's protection.

use cellkeeper_sim::{Source, Thermistor};

use crate::Bench;

fn zone_at(chip: &mut Bench, temperature_mdegc: i32) -> u8 {
    chip.set_temperature_mdegc(temperature_mdegc);
    chip.byte(0x22)
}

#[test]
fn the_default_profile_has_seven_zones() {
    for (celsius, zone, voltage_uv, current_ma) in [
        (-1, 0b001, 4_200_000, 0),
        (1, 0b011, 4_200_000, 400),
        (11, 0b101, 4_200_000, 2000),
        (16, 0b000, 4_200_000, 2000),
        (36, 0b110, 4_200_000, 2000),
        (46, 0b100, 4_000_000, 2000),
        (61, 0b010, 4_200_000, 0),
    ] {
        let mut chip = Bench::on(Source::TYPE_C_3A);
        assert_eq!(zone_at(&mut chip, celsius * 1000), zone);
        let truth = chip.truth();
        assert_eq!((truth.charge_voltage_uv, (truth.cell_current_ua + 500) / 1000), (voltage_uv, current_ma));
    }
}

/// The datasheet gives each threshold twice, as a share of the bias and as a temperature. The emulator uses the first.
#[test]
fn every_threshold_trips_near_its_temperature() {
    let steps = |first_mdegc: i32, step_mdegc: i32, count: u8| {
        (0..count).map(move |n| (n, first_mdegc + step_mdegc * i32::from(n)))
    };
    let cases = (steps(-5_000, 5_000, 2).map(|(n, at)| ([0x1B, 0x0D | n << 1], at, -1, 0b001)))
        .chain(steps(5_000, 2_500, 4).map(|(n, at)| ([0x1C, 0x05 | n << 6], at, -1, 0b011)))
        .chain(steps(15_000, 2_500, 4).map(|(n, at)| ([0x1C, 0x85 | n << 4], at, -1, 0b101)))
        .chain(steps(32_500, 2_500, 4).map(|(n, at)| ([0x1C, 0x81 | n << 2], at, 1, 0b110)))
        .chain(steps(42_500, 2_500, 4).map(|(n, at)| ([0x1C, 0x84 | n], at, 1, 0b100)))
        .chain(steps(55_000, 5_000, 2).map(|(n, at)| ([0x1B, 0x0E | n], at, 1, 0b010)));
    for (bytes, at_mdegc, outwards, zone) in cases {
        let mut chip = Bench::on(Source::DCP);
        chip.write(&bytes);
        assert_ne!(zone_at(&mut chip, at_mdegc - outwards * 700), zone, "{at_mdegc}");
        assert_eq!(zone_at(&mut chip, at_mdegc + outwards * 700), zone, "{at_mdegc}");
        assert_eq!(zone_at(&mut chip, at_mdegc - outwards * 1_500), zone, "{at_mdegc}");
        assert_ne!(zone_at(&mut chip, at_mdegc - outwards * 3_200), zone, "{at_mdegc}");
    }
}

#[test]
fn fold_back_scales_with_the_rate_and_can_suspend() {
    for (rate, cool, select, current_ua) in
        [(0x2F, 0xDF, 0, 200_000), (0x6F, 0xEF, 0, 132_000), (0x0F, 0xDF, 2, 1_200_000), (0x6F, 0xFF, 0, 2_000_000)]
    {
        let mut chip = Bench::on(Source::DCP);
        chip.set_temperature_mdegc(5_000);
        chip.write(&[0x1B, rate, 0x85, 0x7F, cool]);
        chip.write(&[0x4B, select]);
        assert_eq!(chip.truth().charge_current_ua, current_ua);
        chip.write(&[0x1E, 0xCF]);
        assert_eq!((chip.phase(), chip.truth().cell_current_ua), (0, 0));
    }
}

#[test]
fn the_return_to_normal_pulses_without_a_flag() {
    let mut chip = Bench::on(Source::TYPE_C_3A);
    chip.set_temperature_mdegc(38_000);
    assert_eq!((chip.flags(), chip.take_interrupt()), ([0, 0, 0x01], true));
    chip.set_temperature_mdegc(25_000);
    assert_eq!((chip.flags(), chip.take_interrupt()), ([0, 0, 0], true));
}

#[test]
fn a_broken_thermistor_stops_charging_unless_it_is_ignored() {
    for (thermistor, zone) in [(Thermistor::Open, 0b001), (Thermistor::Shorted, 0b010)] {
        let mut chip = Bench::on(Source::DCP);
        chip.change_board(|board| board.thermistor = thermistor);
        assert_eq!((chip.byte(0x22), chip.phase()), (zone, 0));
        chip.write(&[0x1B, 0x8F]);
        assert_eq!((chip.byte(0x22), chip.phase()), (0, 0b011));
    }
}

#[test]
fn on_the_cell_alone_the_zone_needs_the_adc_for_its_bias() {
    let mut chip = Bench::unplugged();
    assert_eq!(zone_at(&mut chip, 70_000), 0);
    chip.write(&[0x2B, 0xB0]);
    assert_eq!(chip.byte(0x22), 0b010);
}

#[test]
fn a_hot_die_regulates_and_then_shuts_down() {
    let mut chip = Bench::on(Source::TYPE_C_3A);
    for (celsius, status, fault, current_ma) in
        [(121, 0xA0, 0, 1000), (151, 0x80, 8, 0), (125, 0x80, 8, 0), (119, 0x80, 0, 2000)]
    {
        chip.change_board(|board| board.die_temperature_mdegc = celsius * 1000);
        let charging_ma = (chip.truth().cell_current_ua + 500) / 1000;
        assert_eq!((chip.byte(0x1F), chip.byte(0x22), charging_ma), (status, fault, current_ma), "{celsius}");
    }
}
