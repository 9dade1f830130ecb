//! The IP5312 emulator's bus rules, sleep, boost, button and pins.

use cellkeeper_sim::{chips, Board, BreachKind, BusError, Simulator, Source, VoltageRequest};

fn chip() -> Simulator {
    Simulator::new(&chips::IP5312)
}

fn read(sim: &mut Simulator, register: u8) -> u8 {
    let mut byte = [0];
    sim.transfer(0x75, &[register], &mut byte).unwrap();
    byte[0]
}

fn write(sim: &mut Simulator, register: u8, value: u8) {
    sim.transfer(0x75, &[register, value], &mut []).unwrap();
}

fn is_silent(sim: &mut Simulator) -> bool {
    sim.transfer(0x75, &[0x01], &mut [0]) == Err(BusError::Nack)
}

fn take_breaches(sim: &mut Simulator) -> Vec<(BreachKind, u8)> {
    let breaches = sim.breaches().iter().map(|breach| (breach.kind, breach.register)).collect();
    sim.clear_breaches();
    breaches
}

#[test]
fn documented_bits_start_at_their_defaults() {
    let mut sim = chip();
    for (register, mask, value) in [
        (0x01, 0xAE, 0xAE),
        (0x03, 0x20, 0x20),
        (0x04, 0x1F, 0x1F),
        (0x06, 0xC3, 0x81),
        (0x0D, 0xC4, 0x04),
        (0x13, 0x30, 0x20),
        (0x27, 0x3F, 0x24),
        (0x28, 0x1F, 0x0A),
        (0x2B, 0x1F, 0x13),
        (0x51, 0xF8, 0x50),
        (0xC2, 0xFF, 0xE7),
        (0xC4, 0xFE, 0x6E),
        (0xC9, 0x3F, 0x10),
    ] {
        assert_eq!(read(&mut sim, register) & mask, value, "{register:#04x}");
    }
}

#[test]
fn guessed_addresses_are_breaches() {
    let mut sim = chip();
    let guesses = [0x0E, 0x22, 0x26, 0x44, 0x78, 0x7A, 0x7B];
    for register in guesses {
        read(&mut sim, register);
    }
    assert_eq!(take_breaches(&mut sim), guesses.map(|register| (BreachKind::UndocumentedAddress, register)));
}

#[test]
fn bursts_blind_writes_and_reserved_codes_are_breaches() {
    let mut sim = chip();
    sim.transfer(0x75, &[0xD0], &mut [0; 2]).unwrap();
    write(&mut sim, 0x28, 0x0A);
    write(&mut sim, 0x52, 0x70);
    write(&mut sim, 0x5B, 0xC0);
    write(&mut sim, 0x08, 0x88);
    write(&mut sim, 0xC6, 0x18);
    write(&mut sim, 0x56, 0x82);
    assert_eq!(
        take_breaches(&mut sim),
        [
            (BreachKind::UnsupportedBurst, 0xD0),
            (BreachKind::ReservedBitChanged, 0x28),
            (BreachKind::ForbiddenCode, 0x52),
            (BreachKind::ReservedBitChanged, 0x5B),
            (BreachKind::ForbiddenCode, 0x08),
            (BreachKind::ForbiddenCode, 0xC6),
            (BreachKind::WrongSequence, 0x56),
        ]
    );
}

#[test]
fn a_light_load_ends_in_sleep_and_each_wake_loses_the_settings() {
    let wakes: [fn(&mut Simulator); 4] = [
        |sim| sim.plug(Source::DCP),
        |sim| sim.press_button(100),
        |sim| sim.set_load_ua(200_000),
        |sim| sim.change_board(|board| board.accessory_ua = Some(0)),
    ];
    for wake in wakes {
        let mut sim = chip();
        write(&mut sim, 0x01, 0xEC);
        sim.advance_ms(31_999);
        assert_eq!((is_silent(&mut sim), sim.output("L3")), (false, Some(1)));
        sim.advance_ms(1);
        assert_eq!((is_silent(&mut sim), sim.output("L3")), (true, Some(0)));
        wake(&mut sim);
        assert!(sim.take_interrupt());
        assert_eq!(read(&mut sim, 0x01), 0xEE);
    }
}

#[test]
fn the_light_load_shutdown_has_a_threshold_a_time_and_an_enable() {
    for (register, value, sleeps) in [(0xC9, 0x8B, false), (0xC9, 0x8C, true), (0x06, 0xE1, false), (0x03, 0x80, false)]
    {
        let mut sim = chip();
        sim.change_board(|board| board.accessory_ua = Some(50_000));
        write(&mut sim, register, value);
        sim.advance_ms(60_000);
        assert_eq!(is_silent(&mut sim), sleeps, "{register:#04x}");
    }
}

#[test]
fn pin_settings_can_outlast_sleep_and_the_bus_can_stay_up() {
    let mut sim = chip();
    write(&mut sim, 0x52, 0x12);
    write(&mut sim, 0x09, 0x80);
    write(&mut sim, 0x0D, 0xE4);
    sim.set_asleep(true);
    assert_eq!(read(&mut sim, 0x7C), 0x80);
    sim.set_asleep(false);
    assert_eq!([read(&mut sim, 0x52), read(&mut sim, 0x0D)], [0x12, 0x24]);
    write(&mut sim, 0x09, 0xC0);
    sim.set_asleep(true);
    sim.set_asleep(false);
    assert_eq!(read(&mut sim, 0x52), 0x10);
}

#[test]
fn a_source_ends_a_forced_sleep() {
    let mut sim = chip();
    sim.plug(Source::DCP);
    sim.set_asleep(true);
    assert_eq!((is_silent(&mut sim), sim.truth().cell_current_ua), (true, 0));
    sim.advance_ms(1_000);
    assert_eq!(read(&mut sim, 0x79), 0xC2);
}

#[test]
fn the_trims_count_from_what_the_part_holds() {
    let mut board = Board::default();
    (board.trim_offset, board.accessory_ua) = (-3, Some(2_860_000));
    let mut sim = Simulator::with_board(&chips::IP5312, board);
    assert_eq!((read(&mut sim, 0x30), read(&mut sim, 0xB2), sim.output("VOUT")), (0xA5, 0x8D, Some(5_100_000)));
    write(&mut sim, 0xB2, 0x8F);
    write(&mut sim, 0x30, 0xA3);
    assert_eq!(sim.output("VOUT"), Some(5_233_400));
    write(&mut sim, 0x30, 0xA2);
    assert_eq!(sim.output("VOUT"), Some(0));
}

#[test]
fn the_boost_stops_for_cold_heat_a_short_and_a_low_cell() {
    let causes: [fn(&mut Board); 4] = [
        |board| board.temperature_mdegc = -5_000,
        |board| board.temperature_mdegc = 60_000,
        |board| board.shorted_outputs = 1,
        |board| board.cell.set_ocv_uv(2_900_000),
    ];
    for cause in causes {
        let mut sim = chip();
        sim.change_board(cause);
        assert_eq!(sim.output("VOUT"), Some(0));
    }
}

#[test]
fn quick_charge_needs_its_protocol() {
    for (request, disable, state) in [
        (VoltageRequest::Qc2(9_000_000), [0x14, 0x89], 0x82),
        (VoltageRequest::Qc3(7_000_000), [0x14, 0x83], 0x81),
        (VoltageRequest::Mtk(12_000_000), [0x45, 0x80], 0x83),
    ] {
        let mut sim = chip();
        sim.change_board(|board| (board.accessory_ua, board.accessory_request) = (Some(500_000), Some(request)));
        assert_eq!(read(&mut sim, 0xF5), state);
        write(&mut sim, disable[0], disable[1]);
        assert_eq!((read(&mut sim, 0xF5), sim.output("VOUT")), (0x80, Some(5_100_000)));
    }
}

#[test]
fn a_forced_boost_takes_two_writes() {
    let mut sim = chip();
    write(&mut sim, 0x01, 0x6E);
    sim.plug(Source::DCP);
    sim.unplug();
    write(&mut sim, 0x05, 0x22);
    assert_eq!((sim.output("VOUT"), take_breaches(&mut sim)), (Some(0), vec![(BreachKind::WrongSequence, 0x05)]));
    for value in [0x02, 0x22, 0x00] {
        write(&mut sim, 0x05, value);
    }
    assert_eq!(sim.output("VOUT"), Some(5_100_000));
    write(&mut sim, 0x01, 0x6A);
    assert_eq!((sim.output("VOUT"), sim.breach_count()), (Some(0), 0));
}

#[test]
fn a_forced_reset_restores_everything() {
    let mut sim = chip();
    for [register, value] in [[0x2B, 0x80], [0x09, 0x80], [0x5B, 0xC1], [0x05, 0x08], [0x05, 0x88]] {
        write(&mut sim, register, value);
    }
    assert_eq!([0x05, 0x09, 0x2B, 0x5B].map(|register| read(&mut sim, register)), [0x00, 0xC0, 0x93, 0x00]);
    assert_eq!(sim.breaches(), []);
}

#[test]
fn the_torch_is_forced_on_and_released_in_order() {
    let mut sim = chip();
    for (value, light) in [(0x04, 0), (0x44, 1), (0x04, 0), (0x00, 0), (0x04, 0), (0x44, 1)] {
        write(&mut sim, 0x05, value);
        assert_eq!(sim.output("LIGHT"), Some(light));
    }
    assert_eq!(sim.breaches(), []);
    write(&mut sim, 0x05, 0x00);
    assert_eq!(take_breaches(&mut sim), [(BreachKind::WrongSequence, 0x05)]);
}

#[test]
fn presses_set_flags_work_the_torch_and_shut_down() {
    let mut sim = chip();
    sim.press_button(100);
    sim.press_button(2_000);
    assert_eq!((read(&mut sim, 0xEA), sim.output("LIGHT")), (0x60, Some(1)));
    write(&mut sim, 0xEA, 0x20);
    assert_eq!(read(&mut sim, 0xEA), 0x40);
    write(&mut sim, 0x08, 0x8C);
    sim.press_button(100);
    sim.press_button(100);
    assert_eq!((read(&mut sim, 0xEA), sim.output("LIGHT")), (0xE0, Some(0)));
    sim.press_button(2_000);
    assert!(is_silent(&mut sim));
}

#[test]
fn a_pin_works_only_once_it_is_a_gpio() {
    let mut sim = chip();
    sim.change_board(|board| board.pins_uv[5] = 3_100_000);
    for [register, value] in [[0x58, 0x82], [0x56, 0x82], [0x54, 0xA0]] {
        write(&mut sim, register, value);
    }
    assert_eq!((read(&mut sim, 0x58), sim.output("GPIO1")), (0x82, None));
    write(&mut sim, 0x52, 0x92);
    assert_eq!((read(&mut sim, 0x58), sim.output("GPIO1")), (0xA2, Some(1)));
    assert_eq!(sim.breaches(), []);
}

#[test]
fn rset_can_show_that_the_boost_runs() {
    let mut sim = chip();
    for [register, value] in [[0xC4, 0x6D], [0x52, 0x18], [0x5A, 0x08], [0x5B, 0x01]] {
        write(&mut sim, register, value);
    }
    assert_eq!(sim.output("GPIO3"), Some(1));
    sim.plug(Source::DCP);
    assert_eq!((sim.output("GPIO3"), sim.breach_count()), (Some(0), 0));
}
