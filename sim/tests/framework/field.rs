//! What goes wrong in the field: wrong data on the wire, noise, and sources that come and go.

use std::collections::BTreeSet;

use cellkeeper_sim::{chips, BreachKind, Corruption, Simulator, Source};

const ADDRESS: u8 = 0x6B;
const HOUR_MS: u32 = 3_600_000;

fn chip() -> Simulator {
    Simulator::new(&chips::BQ25630)
}

fn read<const N: usize>(sim: &mut Simulator, register: u8) -> [u8; N] {
    let mut bytes = [0; N];
    sim.transfer(ADDRESS, &[register], &mut bytes).unwrap();
    bytes
}

#[test]
fn a_corrupted_read_succeeds_and_leaves_the_chip_alone() {
    for (register, corruption, expected) in [
        (None, Corruption::Set(0xFF), [0xFF, 0xFF]),
        (Some(0x05), Corruption::Flip(0x03), [0x20, 0x0E]),
        (Some(0x04), Corruption::Clear(0x21), [0x00, 0x0D]),
    ] {
        let mut sim = chip();
        sim.corrupt_reads(1, 1, register, corruption);
        assert_eq!(
            [read(&mut sim, 0x04), read(&mut sim, 0x04), read(&mut sim, 0x04)],
            [[0x20, 0x0D], expected, [0x20, 0x0D]]
        );
        assert_eq!((sim.counters().corruptions, sim.counters().failures), (1, 0));
    }
}

#[test]
fn a_plan_for_one_register_waits_for_it() {
    let mut sim = chip();
    sim.corrupt_reads(0, 1, Some(0x06), Corruption::Set(0xFF));
    assert_eq!(read(&mut sim, 0x04), [0x20, 0x0D]);
    assert!(sim.fault_pending());
    sim.heal_bus();
    assert!(!sim.fault_pending());
}

#[test]
fn a_corrupted_write_takes_effect_and_is_not_the_hosts_breach() {
    let mut sim = chip();
    sim.corrupt_writes(0, 1, Some(0x05), Corruption::Set(0x82));
    sim.transfer(ADDRESS, &[0x04, 0xD0, 0x0C], &mut []).unwrap();
    assert_eq!((sim.truth().charge_voltage_uv, sim.breach_count()), (4_740_000, 0));
}

#[test]
fn a_dropped_write_is_acknowledged_and_reads_go_on() {
    let mut sim = chip();
    sim.drop_writes(0, 1, None);
    assert_eq!(read(&mut sim, 0x04), [0x20, 0x0D]);
    for held in [0x0D20, 0x0CD0] {
        sim.transfer(ADDRESS, &[0x04, 0xD0, 0x0C], &mut []).unwrap();
        assert_eq!(sim.peek(0x04), held);
    }
}

#[test]
fn noise_moves_every_adc_within_its_peak() {
    // The field with the low bits of the voltage, and the codes that 3.805 V ± 20 mV span there.
    for (chip, field, codes) in [
        (&chips::BQ25630, "VBAT_ADC", 3028..=3060),
        (&chips::AXP2585, "VBAT_ADC_HIGH", 197..=199),
        (&chips::IP6301, "ADC_DATA_VBAT", 210..=212),
        (&chips::IP5312, "BATVADC[7:0]", 61..=210),
    ] {
        let mut sim = Simulator::new(chip);
        assert!(["EN_ADC", "VBAT_ADC_EN", "VBAT_EN"].iter().any(|enable| sim.poke_field(enable, 1)));
        sim.change_board(|board| board.noise.voltage_uv = 20_000);
        sim.advance_ms(1);
        let mut seen = BTreeSet::new();
        for _ in 0..100 {
            sim.advance_ms(40);
            seen.insert(sim.peek_field(field).unwrap());
        }
        assert!(seen.len() >= 3 && seen.iter().all(|code| codes.contains(code)), "{}: {seen:?}", chip.name);
    }
}

#[test]
fn the_boards_readings_have_noise_and_the_dividers_error() {
    let mut sim = Simulator::new(&chips::TC7734);
    sim.force_measurement(4_000_000, 0, 25_000);
    sim.change_board(|board| (board.divider_error_mpct, board.noise.temperature_mdegc) = (-4000, 2));
    let mut seen = BTreeSet::new();
    for _ in 0..100 {
        sim.advance_ms(1000);
        assert!(sim.readings().voltage_uv.abs_diff(3_840_000) <= 1);
        seen.insert(sim.readings().temperature_mdegc);
    }
    assert_eq!(seen, (24_998..=25_002).collect());
}

#[test]
fn a_flickering_source_keeps_its_times_until_it_is_pulled() {
    let mut sim = chip();
    assert!(!sim.flicker(1000, 1000));
    sim.plug(Source::DCP);
    assert!(sim.flicker(60_000, 2000));
    for (wait_ms, is_there) in [(59_999, true), (1, false), (1999, false), (1, true), (10 * 62_000 - 1, false)] {
        sim.advance_ms(wait_ms);
        assert_eq!(sim.board().source, is_there.then_some(Source::DCP));
    }
    assert!(sim.flicker(0, 0) && sim.board().source.is_some() && sim.flicker(10, 10));
    sim.advance_ms(15);
    sim.unplug();
    sim.advance_ms(10);
    assert_eq!(sim.board().source, None);
}

#[test]
fn a_panel_follows_the_sun_and_the_shade() {
    let mut sim = chip();
    sim.plug(Source::UNKNOWN);
    assert!(sim.follow_sun(5 * HOUR_MS));
    let gives_ma = |sim: &Simulator| sim.board().source.map(|source| (source.max_current_ua + 500) / 1000);
    for (hours, expected_ma) in [(0, None), (4, Some(750)), (3, Some(1000)), (6, None), (18, Some(1000))] {
        sim.advance_ms(hours * HOUR_MS);
        assert_eq!(gives_ma(&sim), expected_ma);
    }
    sim.change_board(|board| board.shade_mpct = 99_000);
    assert_eq!((gives_ma(&sim), sim.board().source.unwrap().voltage_uv / 100_000), (Some(10), 40));
}

#[test]
fn the_bq25630_needs_time_between_starts_on_battery_with_its_adc_off() {
    let kinds = |clock_hz, prepare: fn(&mut Simulator), pause_us| {
        let mut sim = chip();
        prepare(&mut sim);
        sim.change_board(|board| board.bus_clock_hz = clock_hz);
        read::<1>(&mut sim, 0x04);
        sim.wait_us(pause_us);
        sim.transfer(ADDRESS, &[0x04], &mut []).unwrap();
        sim.breaches().iter().map(|breach| breach.kind).collect::<Vec<_>>()
    };
    let both = [BreachKind::RepeatedStartTooSoon, BreachKind::StartTooSoon];
    // At 400 kHz an address and one byte take 47 µs.
    assert_eq!(kinds(400_000, |_| {}, 80), both);
    assert_eq!(kinds(400_000, |_| {}, 81), both[..1]);
    assert_eq!(kinds(100_000, |_| {}, 0), []);
    assert_eq!(kinds(400_000, |sim| assert!(sim.poke_field("EN_ADC", 1)), 0), []);
    assert_eq!(kinds(400_000, |sim| sim.plug(Source::DCP), 0), []);
    let high_impedance = |sim: &mut Simulator| {
        sim.plug(Source::DCP);
        assert!(sim.poke_field("EN_HIZ", 1));
    };
    assert_eq!(kinds(400_000, high_impedance, 0), both);
}

#[test]
fn a_start_that_is_not_acknowledged_counts_too() {
    let mut sim = chip();
    sim.change_board(|board| board.bus_clock_hz = 100_000);
    assert!(sim.transfer(0x6A, &[0x04], &mut [0]).is_err());
    read::<1>(&mut sim, 0x04);
    assert_eq!(sim.breaches()[0].to_string(), "register 0x04: a transfer started too soon after the last");
}

#[test]
fn a_one_shot_draws_the_adcs_current_only_while_it_converts() {
    let mut sim = chip();
    sim.transfer(ADDRESS, &[0x2B, 0xF0], &mut []).unwrap();
    sim.advance_ms(1030);
    // Ten channels of 3 ms at 260 µA, and a second at 2.1 µA.
    assert_eq!((sim.truth().standby_charge_nc, sim.truth().standby_current_na), (7800 + 2100, 2100));
}

#[test]
fn the_axp2585s_pulsed_bias_measures_and_protects_but_draws_nothing_between() {
    // 10 kΩ at 60 µA is 0.6 V, which is code 0x2EE.
    for (control, high_byte, draws_na) in [(0x04, 0x00, 85_000), (0x0C, 0x2E, 145_000), (0x14, 0x2E, 85_000)] {
        let mut sim = Simulator::new(&chips::AXP2585);
        sim.transfer(0x34, &[0x81, control], &mut []).unwrap();
        sim.advance_ms(10);
        assert_eq!((sim.peek(0x58), sim.truth().standby_current_na), (high_byte, draws_na));
        sim.plug(Source::DCP);
        sim.set_temperature_mdegc(-10_000);
        sim.advance_ms(2000);
        assert_eq!(sim.truth().cell_current_ua, 0);
    }
}
