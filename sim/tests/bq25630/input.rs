//! Source detection, the input loops and the optimiser.

use cellkeeper_sim::{Source, SourceKind};

use crate::Bench;

#[test]
fn detection_overwrites_the_input_limit() {
    for (source, status, limit) in [
        (Source::SDP, 0x10, 0x0190),
        (Source::CDP, 0x20, 0x04B0),
        (Source::DCP, 0x30, 0x0A00),
        (Source::UNKNOWN, 0x40, 0x0A00),
        (Source::new(SourceKind::Divider, 1_000_000), 0x50, 0x0320),
        (Source::DIVIDER, 0x50, 0x0690),
        (Source::new(SourceKind::Divider, 2_400_000), 0x50, 0x0780),
        (Source::TYPE_C_DEFAULT, 0x10, 0x0190),
        (Source::TYPE_C_1A5, 0x90, 0x04B0),
        (Source::TYPE_C_3A, 0xA0, 0x0960),
    ] {
        let mut chip = Bench::unplugged();
        chip.plug(source);
        chip.write(&[0x06, 0x50, 0x00]);
        chip.advance_ms(219);
        assert_eq!((chip.byte(0x1F), chip.byte(0x21), chip.truth().input_current_ua), (0x80, 0, 0));
        chip.advance_ms(600);
        assert_eq!((chip.byte(0x21), chip.word(0x06)), (status, limit), "{source:?}");
    }
}

#[test]
fn detection_can_be_turned_off_and_forced() {
    let mut chip = Bench::unplugged();
    chip.write(&[0x45, 0x06]);
    chip.plug(Source::TYPE_C_DEFAULT);
    chip.advance_ms(800);
    assert_eq!((chip.byte(0x21), chip.word(0x06)), (0x80, 0x0190));
    chip.plug(Source::CDP);
    chip.advance_ms(800);
    assert_eq!((chip.byte(0x21), chip.word(0x06)), (0x40, 0x0A00));
    chip.write(&[0x45, 0x0E]);
    assert_eq!(chip.byte(0x45), 0x0E);
    chip.advance_ms(800);
    assert_eq!((chip.byte(0x45), chip.byte(0x21), chip.word(0x06)), (0x06, 0x20, 0x04B0));
}

#[test]
fn plug_and_unplug_reset_their_fields() {
    let mut chip = Bench::on(Source::SDP);
    chip.write(&[0x16, 0xB0]);
    chip.write(&[0x1A, 0x20]);
    chip.write(&[0x2C, 0x06]);
    chip.write(&[0x4A, 0x48]);
    assert_eq!((chip.phase(), chip.truth().input_current_ua, chip.byte(0x1F)), (0, 0, 0x00));
    chip.unplug();
    assert_eq!((chip.word(0x06), chip.word(0x29), chip.byte(0x16), chip.byte(0x1A)), (0x0A00, 0, 0xA0, 0));
    assert_eq!((chip.byte(0x2C), chip.byte(0x4A)), (0x06, 0x48));
    chip.write(&[0x16, 0xB0]);
    chip.plug(Source::SDP);
    assert_eq!((chip.byte(0x16), chip.byte(0x2C), chip.byte(0x4A)), (0xA0, 0x02, 0));
}

#[test]
fn a_quick_charger_rises_only_after_a_handshake() {
    for (request, least_uv) in [(0x02, 8_800_000), (0x01, 11_800_000)] {
        let mut chip = Bench::on(Source::HIGH_VOLTAGE);
        chip.write(&[0x4A, request]);
        chip.advance_ms(5000);
        assert_eq!(chip.byte(0x21), 0x30);
        chip.write(&[0x45, 0x1E]);
        chip.advance_ms(2000);
        assert_eq!((chip.byte(0x21), chip.word(0x06)), (0x60, 0x04B0));
        assert!((least_uv..least_uv + 200_000).contains(&chip.truth().input_voltage_uv));
        chip.write(&[0x4A, 0x00]);
        assert!(chip.truth().input_voltage_uv <= 5_000_000);
    }
}

#[test]
fn the_load_comes_first_and_the_cell_makes_up_the_rest() {
    let mut chip = Bench::on(Source::SDP);
    assert_eq!((chip.byte(0x1F), chip.truth().input_current_ua, chip.word(0x29)), (0x88, 500_000, 0x0190));
    chip.set_load_ua(1_000_000);
    assert!((-500_000..-350_000).contains(&chip.truth().cell_current_ua));
}

#[test]
fn the_optimiser_backs_a_weak_source_out_of_the_voltage_loop() {
    let mut chip = Bench::on(Source::WEAK);
    assert_eq!((chip.byte(0x1F), chip.byte(0x20) >> 6), (0x84, 0b01));
    chip.advance_ms(1000);
    assert_eq!((chip.byte(0x1F), chip.byte(0x20) >> 6, chip.flags()[1]), (0x88, 0b10, 0x40));
    assert_eq!((chip.word(0x06), chip.word(0x29), chip.truth().input_current_limit_ua), (0x0A00, 0x00E8, 290_000));
    chip.write(&[0x19, 0x80]);
    assert_eq!((chip.byte(0x1F), chip.byte(0x20) >> 6, chip.truth().input_current_limit_ua), (0x84, 0, 3_200_000));
}

#[test]
fn the_optimiser_runs_on_type_c_only_when_forced() {
    let mut chip = Bench::on(Source::TYPE_C_1A5);
    assert_eq!(chip.byte(0x20) >> 6, 0b00);
    chip.write(&[0x19, 0x83]);
    chip.advance_ms(1000);
    assert_eq!((chip.byte(0x19), chip.byte(0x20) >> 6, chip.word(0x29)), (0x81, 0b10, 0x04B0));
    chip.write(&[0x16, 0xB0]);
    assert_eq!(chip.byte(0x20) >> 6, 0b11);
}

#[test]
fn a_feeble_source_asks_for_the_low_power_mode() {
    let mut chip = Bench::on(Source::new(SourceKind::Unknown, 60_000));
    assert_eq!(chip.byte(0x20) & 0x04, 0x04);
    chip.write(&[0x4C, 0x94]);
    assert_eq!((chip.byte(0x21), chip.byte(0x20) & 0x04, chip.truth().input_current_limit_ua), (0xD0, 0, 50_000));
}

#[test]
fn over_voltage_stops_the_converter_with_hysteresis() {
    let mut chip = Bench::on(Source::DCP);
    chip.write(&[0x17, 0x4E]);
    for (voltage_uv, fault, phase) in [(6_400_000, 0, 3), (6_600_000, 0x80, 0), (6_100_000, 0x80, 0), (5_900_000, 0, 3)]
    {
        chip.change_board(|board| board.source.as_mut().unwrap().voltage_uv = voltage_uv);
        assert_eq!((chip.byte(0x22), chip.phase()), (fault, phase), "{voltage_uv}");
    }
    assert_eq!(Bench::on(Source::OVER_VOLTAGE).read(0x1F), [0, 0, 0, 0x80]);
}
