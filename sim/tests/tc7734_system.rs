//! The TC7734 emulator's bus rules, power states, rails and backlight.

use cellkeeper_sim::{chips, BreachKind, Simulator, Source};

fn chip() -> Simulator {
    Simulator::new(&chips::TC7734)
}

fn read(sim: &mut Simulator, register: u8) -> u8 {
    let mut byte = [0];
    sim.transfer(0x4E, &[register], &mut byte).unwrap();
    byte[0]
}

fn write(sim: &mut Simulator, register: u8, value: u8) {
    sim.transfer(0x4E, &[register, value], &mut []).unwrap();
}

fn write_unlocked(sim: &mut Simulator, register: u8, value: u8) {
    write(sim, 0x15, 0xAB);
    write(sim, register, value);
}

fn take_breaches(sim: &mut Simulator) -> Vec<(BreachKind, u8)> {
    let breaches = sim.breaches().iter().map(|breach| (breach.kind, breach.register)).collect();
    sim.clear_breaches();
    breaches
}

#[test]
fn registers_start_at_their_defaults() {
    let mut sim = chip();
    let settings: Vec<u8> = (0x00..=0x15).map(|register| read(&mut sim, register)).collect();
    assert_eq!(settings[..11], [0x7B, 0x00, 0x0D, 0x66, 0xA2, 0x0E, 0x04, 0x06, 0x8D, 0x92, 0xC2]);
    assert_eq!(settings[11..], [0x5C, 0x3E, 0xE0, 0x02, 0x6A, 0x00, 0x00, 0x00, 0x06, 0x00, 0x00]);
    let status: Vec<u8> = (0x20..=0x29).map(|register| read(&mut sim, register)).collect();
    assert_eq!(status, [0x00, 0x00, 0x48, 0x00, 0x00, 0x00, 0x00, 0x7B, 0x05, 0x00]);
    assert!(!sim.take_interrupt());
    assert_eq!(sim.breaches(), []);
}

#[test]
fn the_password_opens_exactly_one_transaction() {
    let mut sim = chip();
    write_unlocked(&mut sim, 0x03, 0x35);
    assert_eq!(sim.breaches(), []);
    write(&mut sim, 0x03, 0x11);
    write(&mut sim, 0x15, 0xAB);
    read(&mut sim, 0x03);
    write(&mut sim, 0x03, 0x11);
    write(&mut sim, 0x15, 0xAA);
    write(&mut sim, 0x03, 0x11);
    assert_eq!(read(&mut sim, 0x03), 0x35);
    assert_eq!(take_breaches(&mut sim), [(BreachKind::LockedWrite, 0x03); 3]);
}

#[test]
fn seven_registers_are_protected() {
    let mut sim = chip();
    for register in 0x00..=0x14 {
        let value = read(&mut sim, register);
        write(&mut sim, register, value);
    }
    let expected = [0x03, 0x04, 0x05, 0x06, 0x07, 0x0F, 0x14].map(|register| (BreachKind::LockedWrite, register));
    assert_eq!(take_breaches(&mut sim), expected);
}

#[test]
fn bursts_gaps_and_unlisted_codes_are_breaches() {
    let mut sim = chip();
    sim.transfer(0x4E, &[0x21], &mut [0; 2]).unwrap();
    sim.transfer(0x4E, &[0x10, 0x00, 0x00], &mut []).unwrap();
    read(&mut sim, 0x16);
    write(&mut sim, 0x09, 0x12);
    write(&mut sim, 0x0A, 0xF6);
    write(&mut sim, 0x0D, 0xEA);
    write(&mut sim, 0x0E, 0x06);
    // A lockout of 3.35 V is above the warning at 3.30 V.
    write_unlocked(&mut sim, 0x0F, 0x6E);
    assert_eq!(
        take_breaches(&mut sim),
        [
            (BreachKind::UnsupportedBurst, 0x21),
            (BreachKind::UnsupportedBurst, 0x10),
            (BreachKind::UndocumentedAddress, 0x16),
            (BreachKind::ReservedBitChanged, 0x09),
            (BreachKind::ForbiddenCode, 0x0A),
            (BreachKind::ForbiddenCode, 0x0D),
            (BreachKind::ForbiddenCode, 0x0E),
            (BreachKind::ForbiddenCode, 0x0F),
        ]
    );
}

#[test]
fn each_reset_class_reloads_its_own_registers() {
    for (command, expected) in
        [([0x01, 0x02], [0x8D, 0x92, 0x54]), ([0x01, 0x04], [0x8D, 0x92, 0x50]), ([0x02, 0x85], [0x81, 0x92, 0xE0])]
    {
        let mut sim = chip();
        write(&mut sim, 0x02, 0x05);
        write(&mut sim, 0x08, 0x81);
        write(&mut sim, 0x09, 0x90);
        write(&mut sim, 0x0D, 0x54);
        write(&mut sim, command[0], command[1]);
        assert_eq!([0x08, 0x09, 0x0D].map(|register| read(&mut sim, register)), expected);
        assert_eq!([read(&mut sim, 0x01), read(&mut sim, 0x02)], [0x00, 0x0D]);
    }
}

#[test]
fn waking_reloads_the_settings_and_brings_the_rails_up_in_order() {
    let mut sim = chip();
    assert!(sim.set_asleep(true));
    assert_eq!((read(&mut sim, 0x27), sim.output("LDO3")), (0x00, Some(1_800_000)));
    write(&mut sim, 0x09, 0x90);
    write(&mut sim, 0x01, 0x01);
    assert_eq!(read(&mut sim, 0x09), 0x92);
    let good = [(); 8].map(|()| {
        sim.advance_ms(1);
        read(&mut sim, 0x27)
    });
    assert_eq!(good, [0x08, 0x08, 0x08, 0x18, 0x18, 0x58, 0x7A, 0x7B]);
    sim.advance_ms(199);
    assert_eq!((sim.output("EXT_EN"), sim.output("PGOOD")), (Some(1), Some(0)));
    sim.advance_ms(1);
    assert_eq!(sim.output("PGOOD"), Some(1));
}

#[test]
fn rails_follow_their_settings() {
    let mut sim = chip();
    write_unlocked(&mut sim, 0x03, 0x47);
    write_unlocked(&mut sim, 0x04, 0xEA);
    write_unlocked(&mut sim, 0x05, 0x08);
    write(&mut sim, 0x00, 0x3B);
    let outputs = ["DCDC1", "DCDC2", "DCDC3", "DCDC4", "LDO1", "LDO2", "PGOOD"].map(|name| sim.output(name).unwrap());
    assert_eq!(outputs, [1_400_000, 1_950_000, 2_700_000, 0, 1_900_000, 2_300_000, 1]);
    assert_eq!(read(&mut sim, 0x27), 0x3B);
    write(&mut sim, 0x00, 0x00);
    assert_eq!(sim.output("PGOOD"), Some(0));
    assert_eq!(sim.breaches(), []);
}

#[test]
fn a_shorted_rail_takes_the_system_to_standby_and_stays_on_record() {
    let mut sim = chip();
    sim.change_board(|board| board.shorted_outputs = 0x10);
    assert_eq!((read(&mut sim, 0x27), sim.output("PGOOD")), (0x6B, Some(0)));
    write_unlocked(&mut sim, 0x14, 0x10);
    assert_eq!(sim.output("PGOOD"), Some(1));
    sim.advance_ms(10);
    sim.change_board(|board| board.shorted_outputs = 0);
    assert_eq!([0x20, 0x20, 0x25, 0x27].map(|register| read(&mut sim, register)), [0x01, 0x01, 0x10, 0x00]);
    sim.press_button(100);
    assert_eq!([0x25, 0x27].map(|register| read(&mut sim, register)), [0x00, 0x7B]);
}

#[test]
fn a_hot_die_goes_to_standby_after_a_second() {
    let mut sim = chip();
    sim.change_board(|board| board.die_temperature_mdegc = 151_000);
    sim.advance_ms(999);
    assert_eq!([0x20, 0x24, 0x27].map(|register| read(&mut sim, register)), [0x08, 0x01, 0x7B]);
    sim.advance_ms(1);
    assert_eq!(read(&mut sim, 0x27), 0x00);
}

#[test]
fn a_draining_cell_warns_and_then_switches_the_system_off() {
    let mut sim = chip();
    sim.change_board(|board| board.cell.set_ocv_uv(3_250_000));
    sim.set_load_ua(200_000);
    assert_eq!([0x02, 0x20, 0x24].map(|register| read(&mut sim, register)), [0x2D, 0x08, 0x02]);
    sim.advance_ms(3_600_000);
    assert_eq!((read(&mut sim, 0x27), sim.truth().cell_current_ua), (0x00, 0));
    assert!((3_100_000..3_150_000).contains(&sim.truth().cell_voltage_uv));
    sim.press_button(100);
    assert_eq!(read(&mut sim, 0x27), 0x00);
}

#[test]
fn from_off_a_charger_charges_in_standby_and_a_host_starts_the_system() {
    for (source, ocv_uv, rails) in
        [(Source::DCP, 3_800_000, 0x00), (Source::SDP, 3_800_000, 0x7B), (Source::SDP, 3_050_000, 0x00)]
    {
        let mut sim = chip();
        write(&mut sim, 0x01, 0x04);
        sim.change_board(|board| board.cell.set_ocv_uv(ocv_uv));
        sim.plug(source);
        sim.advance_ms(1_000);
        assert_eq!([0x02, 0x27].map(|register| read(&mut sim, register)), [0x1D, rails]);
    }
}

#[test]
fn standby_does_not_charge_from_a_charging_port_unless_told_to() {
    let mut sim = chip();
    sim.plug(Source::CDP);
    sim.advance_ms(100);
    write(&mut sim, 0x01, 0x02);
    sim.advance_ms(100);
    assert_eq!(read(&mut sim, 0x02), 0x0D);
    write(&mut sim, 0x02, 0x0F);
    assert_eq!(read(&mut sim, 0x02), 0x1F);
}

#[test]
fn the_button_is_debounced_and_its_flag_times_out() {
    let mut sim = chip();
    sim.press_button(49);
    assert!(!sim.take_interrupt());
    sim.change_board(|board| board.button_pressed = true);
    sim.advance_ms(54);
    assert_eq!((sim.peek(0x20), sim.interrupt_asserted()), (0x04, true));
    sim.advance_ms(1);
    assert_eq!((read(&mut sim, 0x20), read(&mut sim, 0x21), sim.interrupt_asserted()), (0x00, 0x01, false));
    write(&mut sim, 0x09, 0x90);
    sim.advance_ms(8_000);
    assert_eq!(read(&mut sim, 0x09), 0x92);
}

#[test]
fn an_open_string_stays_off_until_a_restart_and_a_shorted_one_recovers() {
    let mut sim = chip();
    write(&mut sim, 0x00, 0xFB);
    assert_eq!(sim.output("LED1"), Some(40_625));
    sim.change_board(|board| (board.open_outputs, board.shorted_outputs) = (0x100, 0x200));
    assert_eq!([read(&mut sim, 0x26), read(&mut sim, 0x20)], [0x49, 0x01]);
    sim.change_board(|board| (board.open_outputs, board.shorted_outputs) = (0, 0));
    sim.advance_ms(10);
    assert_eq!((read(&mut sim, 0x26), sim.output("LED1"), sim.output("LED2")), (0x08, Some(0), Some(40_625)));
    write(&mut sim, 0x00, 0x7B);
    write(&mut sim, 0x00, 0xFB);
    write(&mut sim, 0x08, 0xBF);
    assert_eq!((read(&mut sim, 0x26), sim.output("LED1")), (0x00, Some(100_000)));
}

#[test]
fn an_unused_string_is_masked_by_default() {
    let mut sim = chip();
    sim.change_board(|board| (board.shorted_outputs, board.pins_uv[0]) = (0x800, 1_800_000));
    assert_eq!((read(&mut sim, 0x26), sim.interrupt_asserted()), (0x04, false));
    write(&mut sim, 0x13, 0x02);
    assert!(sim.interrupt_asserted());
}
