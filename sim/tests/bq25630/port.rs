//! Type-C roles, the boost and liquid detection.

use cellkeeper_sim::{Source, SourceKind};

use crate::Bench;

fn boosting() -> Bench {
    let mut chip = Bench::unplugged();
    chip.change_board(|board| board.accessory_ua = Some(500_000));
    chip.write(&[0x18, 0x44]);
    chip.advance_ms(29);
    assert_eq!(chip.byte(0x21), 0x00);
    chip.advance_ms(1);
    assert_eq!(chip.byte(0x21), 0x70);
    chip.forget_events();
    chip
}

#[test]
fn a_sink_follows_the_offer_and_the_orientation() {
    let mut chip = Bench::on(Source::TYPE_C_3A);
    assert_eq!(chip.read(0x48), [0x10, 0x04]);
    chip.write(&[0x06, 0x50, 0x00]);
    chip.change_board(|board| board.source.as_mut().unwrap().kind = SourceKind::TypeC1A5);
    assert_eq!((chip.byte(0x21), chip.word(0x06), chip.byte(0x49), chip.flags()[1]), (0x90, 0x04B0, 0x03, 0x82));
    chip.unplug();
    chip.change_board(|board| board.cable_flipped = true);
    chip.plug(Source::TYPE_C_DEFAULT);
    assert_eq!(chip.read(0x48), [0x10, 0x10]);
}

#[test]
fn without_cc_detection_the_data_lines_decide() {
    let mut chip = Bench::on(Source::TYPE_C_1A5);
    chip.write(&[0x45, 0xD6]);
    chip.advance_ms(800);
    assert_eq!((chip.byte(0x45), chip.byte(0x21), chip.byte(0x49)), (0x96, 0x30, 0));
}

#[test]
fn a_source_turns_the_boost_on_for_a_sink() {
    for mode in [0x68, 0xA8] {
        let mut chip = Bench::unplugged();
        chip.write(&[0x44, mode]);
        chip.change_board(|board| board.accessory_ua = Some(100_000));
        chip.advance_ms(200);
        assert_eq!((chip.byte(0x21), chip.byte(0x18), chip.byte(0x49)), (0xC0, 0x44, 0x31));
        assert_eq!((chip.word(0x0A), chip.word(0x0C), chip.truth().input_voltage_uv), (0x0960, 0x0FA0, 5_000_000));
        chip.change_board(|board| board.accessory_ua = None);
        assert_eq!((chip.byte(0x21), chip.byte(0x18)), (0, 0x04));
    }
}

#[test]
fn a_source_can_wait_for_the_host_and_draws_nothing_from_another() {
    let mut chip = Bench::unplugged();
    chip.write(&[0x44, 0x48, 0x14]);
    chip.change_board(|board| board.accessory_ua = Some(100_000));
    chip.advance_ms(200);
    assert_eq!((chip.byte(0x21), chip.byte(0x18)), (0xB0, 0x04));
    chip.plug(Source::TYPE_C_3A);
    chip.advance_ms(800);
    assert_eq!(chip.read(0x1F), [0, 0, 0]);
}

#[test]
fn the_boost_feeds_an_accessory_up_to_its_limit() {
    let mut chip = boosting();
    assert_eq!((chip.truth().input_voltage_uv, chip.truth().input_current_ua), (5_100_000, -500_000));
    assert!(chip.truth().cell_current_ua < -700_000);
    chip.write(&[0x0A, 0xF0, 0x00]);
    assert_eq!((chip.byte(0x1F), chip.truth().input_current_ua), (0x08, -300_000));
}

#[test]
fn a_low_cell_ends_the_boost_and_refuses_it() {
    let mut chip = boosting();
    chip.change_board(|board| board.cell.set_ocv_uv(3_150_000));
    assert_eq!(chip.byte(0x18), 0x44);
    chip.change_board(|board| board.cell.set_ocv_uv(3_020_000));
    assert_eq!((chip.byte(0x18), chip.byte(0x20), chip.flags()), (0x04, 0x01, [0, 0x81, 0x40]));
    chip.write(&[0x18, 0x44]);
    assert_eq!(chip.byte(0x18), 0x04);
}

#[test]
fn a_short_ends_the_boost() {
    let mut chip = boosting();
    chip.change_board(|board| board.shorted_outputs = 1);
    assert_eq!((chip.byte(0x18), chip.byte(0x22), chip.flags()[2]), (0x04, 0x10, 0x10));
    chip.write(&[0x18, 0x44]);
    chip.advance_ms(100);
    assert_eq!((chip.byte(0x18), chip.truth().input_voltage_uv), (0x04, 0));
}

#[test]
fn the_boost_pauses_outside_its_own_temperature_window() {
    let mut chip = boosting();
    for (celsius, zone, vbus) in [(-15, 0, 0x70), (-22, 1, 0), (50, 0, 0x70), (61, 2, 0), (25, 0, 0x70)] {
        chip.set_temperature_mdegc(celsius * 1000);
        assert_eq!((chip.byte(0x22), chip.byte(0x21), chip.byte(0x18)), (zone, vbus, 0x44), "{celsius}");
    }
}

#[test]
fn liquid_is_found_by_the_periodic_check_and_cuts_a_type_c_source() {
    let mut chip = Bench::on(Source::TYPE_C_3A);
    chip.change_board(|board| board.port_wet = true);
    chip.advance_ms(20_000);
    assert_eq!(chip.byte(0x48), 0x10);
    chip.write(&[0x46, 0xE0]);
    chip.advance_ms(500);
    assert_eq!((chip.read(0x48), chip.flags()[2], chip.byte(0x21)), ([0x40, 0x3F], 0x02, 0));
    chip.change_board(|board| board.port_wet = false);
    chip.advance_ms(800);
    assert_eq!((chip.byte(0x48), chip.flags()[2], chip.byte(0x21)), (0x10, 0, 0xA0));
}

#[test]
fn a_forced_liquid_check_clears_its_bit() {
    let mut chip = Bench::unplugged();
    chip.change_board(|board| board.port_wet = true);
    chip.write(&[0x46, 0x88]);
    assert_eq!((chip.byte(0x46), chip.byte(0x48)), (0x88, 0));
    chip.advance_ms(10);
    chip.change_board(|board| board.port_wet = false);
    chip.advance_ms(20_000);
    assert_eq!((chip.byte(0x46), chip.byte(0x48)), (0x80, 0x40));
}

#[test]
fn a_cc_pin_tied_to_vbus_is_reported() {
    let mut chip = Bench::unplugged();
    chip.change_board(|board| board.shorted_outputs = 4);
    assert_eq!((chip.byte(0x48), chip.flags()[2]), (0x80, 0x04));
    chip.forget_events();
    chip.change_board(|board| board.shorted_outputs = 0);
    assert!(chip.take_interrupt());
    assert_eq!((chip.byte(0x48), chip.flags()[2]), (0, 0));
}
