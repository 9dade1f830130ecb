//! The ADC's formats, timing and traps.

use cellkeeper_sim::Source;

use crate::Bench;

fn measuring(voltage_uv: i32, current_ua: i32) -> Bench {
    let mut chip = Bench::unplugged();
    chip.force_measurement(voltage_uv, current_ua, 25_000);
    chip.write(&[0x2B, 0xB0]);
    chip.advance_ms(100);
    chip
}

#[test]
fn every_channel_has_its_format() {
    let mut chip = Bench::on(Source::TYPE_C_1A5);
    chip.change_board(|board| board.die_temperature_mdegc = -10_000);
    chip.force_measurement(3_700_000, 1_250_000, 25_000);
    chip.write(&[0x2B, 0xB0]);
    chip.advance_ms(29);
    assert_eq!(chip.read(0x2E), [0; 20]);
    chip.advance_ms(1);
    let words = [0x2E, 0x30, 0x32, 0x34, 0x36, 0x38, 0x3A, 0x3C, 0x3E, 0x40].map(|register| chip.word(register));
    // 918 mV, 0 V, 1.5 A, 1.25 A, 4.85 V twice, 3.7 V twice, 58.9 %, -10 °C.
    assert_eq!(words, [0x05BC, 0, 0x04B0, 0x07D0, 0x0F28, 0x0F28, 0x1720, 0x1720, 0x025C, 0xFFEC]);
}

#[test]
fn discharge_is_negative_and_results_clamp() {
    assert_eq!(measuring(3_700_000, -1_000_000).word(0x34), 0xF9C0);
    assert_eq!(measuring(3_700_000, -18_000_000).word(0x34), 0xC180);
    assert_eq!(measuring(3_700_000, 6_000_000).word(0x34), 0x1F68);
    assert_eq!(measuring(5_200_000, 0).word(0x3A), 0x1F40);
}

#[test]
fn a_one_shot_takes_its_time_and_turns_itself_off() {
    let mut chip = Bench::unplugged();
    chip.force_measurement(4_000_000, -500_000, 25_000);
    chip.write(&[0x2C, 0xEB, 0xE0]);
    chip.write(&[0x2B, 0xC0]);
    chip.advance_ms(47);
    assert_eq!((chip.byte(0x2B), chip.byte(0x1F), chip.word(0x3A)), (0xC0, 0, 0));
    chip.advance_ms(1);
    assert_eq!((chip.byte(0x2B), chip.byte(0x1F), chip.flags()[0]), (0x40, 0x40, 0x40));
    chip.force_measurement(3_500_000, -500_000, 25_000);
    chip.advance_ms(1000);
    assert_eq!((chip.word(0x3A), chip.word(0x34)), (0x1900, 0));
    chip.write(&[0x2B, 0xC0]);
    assert_eq!(chip.byte(0x1F), 0);
}

#[test]
fn a_change_of_direction_aborts_the_current_sample() {
    let mut chip = measuring(3_700_000, -1_000_000);
    chip.force_measurement(3_700_000, 1_000_000, 25_000);
    chip.advance_ms(30);
    assert_eq!(chip.word(0x34), 0x8000);
    chip.advance_ms(30);
    assert_eq!((chip.word(0x34), chip.byte(0x1F)), (0x0640, 0));
}

#[test]
fn on_a_low_cell_the_results_go_stale() {
    let mut chip = measuring(3_300_000, 0);
    let mut voltage_after = |disabled: u8, voltage_uv: i32| {
        chip.force_measurement(voltage_uv, 0, 25_000);
        chip.write(&[0x2C, disabled]);
        chip.advance_ms(100);
        (chip.byte(0x2B), chip.word(0x3A))
    };
    assert_eq!(voltage_after(0x00, 3_100_000), (0xB0, 0x14A0), "TS needs 3.2 V");
    assert_eq!(voltage_after(0x04, 2_600_000), (0xB0, 0x1040));
    assert_eq!(voltage_after(0x04, 2_450_000), (0xB0, 0x1040));
}

#[test]
fn switching_the_batfet_resistance_zeroes_the_results() {
    let mut chip = measuring(3_700_000, 0);
    chip.write(&[0x15, 0x66]);
    assert_eq!(chip.read(0x2E), [0; 20]);
    chip.advance_ms(30);
    assert_eq!(chip.word(0x3A), 0x1720);
}
