//! Ship, shutdown, standby, the system reset and the chip's own supply.

use cellkeeper_sim::Source;

use crate::Bench;

fn is_system_on(chip: &Bench) -> bool {
    chip.truth().system_voltage_uv > 0
}

#[test]
fn ship_mode_comes_after_its_delay_and_ends_with_a_long_press() {
    let mut chip = Bench::unplugged();
    chip.write(&[0x04, 0xD0, 0x0C]);
    chip.write(&[0x18, 0x06]);
    chip.advance_ms(9_999);
    assert!(chip.answers() && is_system_on(&chip));
    chip.advance_ms(1);
    chip.press_button(579);
    assert!(!chip.answers() && !is_system_on(&chip));
    chip.press_button(580);
    assert_eq!((chip.word(0x04), chip.byte(0x18), is_system_on(&chip)), (0x0D20, 0x04, true));
}

#[test]
fn shutdown_ends_only_with_an_adapter_and_is_refused_on_one() {
    let mut chip = Bench::unplugged();
    chip.write(&[0x18, 0x01]);
    chip.advance_ms(20);
    chip.press_button(20_000);
    assert!(!chip.answers());
    chip.plug(Source::SDP);
    chip.write(&[0x18, 0x09]);
    assert_eq!(chip.byte(0x18), 0x08);
}

#[test]
fn on_an_adapter_ship_mode_waits_for_the_unplug() {
    for (control, isolated) in [(0x02, false), (0x0A, true)] {
        let mut chip = Bench::on(Source::DCP);
        chip.write(&[0x18, control]);
        chip.advance_ms(1000);
        assert_eq!((chip.answers(), chip.truth().battery_isolated), (true, isolated));
        let mut cancelled = Bench(chip.clone());
        chip.unplug();
        assert!(!chip.answers());
        cancelled.write(&[0x18, control & 0x08]);
        cancelled.unplug();
        assert!(cancelled.answers() && is_system_on(&cancelled));
    }
}

#[test]
fn standby_keeps_the_bus_and_the_registers_and_has_three_exits() {
    let exits: [fn(&mut Bench); 3] =
        [|chip| chip.write(&[0x18, 0x00]), |chip| chip.press_button(10), |chip| chip.plug(Source::SDP)];
    for exit in exits {
        let mut chip = Bench::unplugged();
        chip.write(&[0x18, 0x03, 0x81, 0x08]);
        chip.advance_ms(20);
        assert!(chip.answers() && !is_system_on(&chip));
        exit(&mut chip);
        assert_eq!((chip.read(0x18), is_system_on(&chip)), ([0x00, 0x81, 0x08], true));
    }
}

#[test]
fn a_system_reset_cycles_the_rail_and_every_register() {
    let mut chip = Bench::on(Source::DCP);
    chip.write(&[0x14, 0xDC]);
    assert_eq!(chip.byte(0x14), 0x9C, "ignored on an adapter");
    chip.write(&[0x18, 0x08]);
    chip.write(&[0x14, 0xDC]);
    chip.advance_ms(369);
    assert_eq!((chip.byte(0x14), is_system_on(&chip)), (0xDC, false));
    chip.advance_ms(1);
    assert_eq!((chip.read(0x14), is_system_on(&chip)), ([0x9C, 0x26, 0xA1, 0x4F, 0x04], true));
}

#[test]
fn a_very_long_press_resets_the_system_unless_that_is_disabled() {
    for (control, press_ms, watchdog) in [(0x20, 9_000, 0xA0), (0x20, 11_000, 0xA1), (0x22, 11_000, 0xA0)] {
        let mut chip = Bench::unplugged();
        chip.write(&[0x2D, control]);
        chip.press_button(press_ms);
        assert_eq!(chip.byte(0x16), watchdog);
    }
}

#[test]
fn an_empty_or_missing_cell_takes_the_chip_down() {
    let mut chip = Bench::unplugged();
    for (ocv_uv, answers) in [(2_250_000, true), (2_150_000, false), (2_350_000, false), (2_450_000, true)] {
        chip.change_board(|board| board.cell.set_ocv_uv(ocv_uv));
        assert_eq!(chip.answers(), answers, "{ocv_uv}");
    }
    assert_eq!(chip.byte(0x16), 0xA1);
    chip.change_board(|board| board.cell_present = false);
    assert!(!chip.answers());
    chip.plug(Source::DCP);
    assert!(chip.answers());
}
