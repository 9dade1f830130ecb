//! Reset values, reset classes, flags and the watchdog.

use cellkeeper_sim::{chips, Access, Breach, BreachKind, Source};

use crate::Bench;

const LIMITS: [u8; 18] =
    [0x40, 0x06, 0x20, 0x0D, 0x00, 0x0A, 0xC0, 0x0D, 0xB0, 0x04, 0xF0, 0x0F, 0x00, 0x0B, 0xA0, 0x00, 0xA0, 0x00];
const CONTROLS: [u8; 11] = [0x9C, 0x26, 0xA1, 0x4F, 0x04, 0x81, 0x00, 0x0F, 0x85, 0x7F, 0xDF];

/// Moves every setting that starts no action away from its reset value.
fn scrambled() -> Bench {
    let mut chip = Bench::new();
    chip.write(&[0x02, 0x30, 0x03, 0xD0, 0x0C, 0x90, 0x01, 0x00, 0x0F, 0x90, 0x01, 0xA0, 0x0F, 0x00, 0x0A]);
    chip.write(&[0x10, 0x40, 0x00, 0x28, 0x00]);
    chip.write(&[0x14, 0x83, 0xD9, 0x5A, 0x3E, 0x78, 0x7C, 0x3F, 0xF0, 0x7A, 0x80, 0x20]);
    chip.write(&[0x26, 0xFF, 0xFF, 0xFF]);
    chip.write(&[0x2B, 0x8C, 0xFF, 0xE2]);
    chip.write(&[0x44, 0x94, 0xA1, 0xD3, 0x63]);
    chip.write(&[0x4A, 0x27, 0x26, 0xA8]);
    chip
}

#[test]
fn powers_on_with_the_reset_values_in_default_mode() {
    let mut chip = Bench::new();
    assert_eq!(chip.read(0x02), LIMITS);
    assert_eq!(chip.read(0x14), CONTROLS);
    assert_eq!(chip.read(0x1F), [0x01, 0, 0, 0, 0x01, 0, 0, 0x00, 0x20, 0x00, 0, 0, 0x30, 0x00, 0x20]);
    assert_eq!(chip.read(0x2E), [0; 20]);
    assert_eq!(chip.read(0x44), [0x08, 0x16, 0x20, 0x9C, 0, 0, 0, 0, 0x07, 0x01]);
    assert!(chip.take_interrupt());
    assert_eq!(chips::BQ25630.registers.len(), 54);
}

#[test]
fn register_reset_spares_the_fields_outside_its_class() {
    let mut chip = scrambled();
    chip.write(&[0x17, 0xBE]);
    let mut limits = LIMITS;
    limits[6..8].copy_from_slice(&[0x00, 0x0F]);
    assert_eq!(chip.read(0x02), limits);
    assert_eq!(chip.read(0x14), [0x8C, 0xE6, 0xA1, 0x4F, 0x0C, 0x85, 0x1B, 0x0F, 0x85, 0x7F, 0xDF]);
    assert_eq!(chip.read(0x26), [0x00, 0x20, 0x00, 0, 0, 0x30, 0x00, 0x20]);
    assert_eq!(chip.read(0x44), [0x08, 0x17, 0x20, 0x9C, 0, 0, 0, 0, 0x07, 0x01]);
}

#[test]
fn watchdog_halves_the_charge_current_and_resets_its_own_class() {
    let mut chip = scrambled();
    chip.advance_ms(80_000);
    assert_eq!(chip.read(0x02), [0x90, 0x01, 0xD0, 0x0C, 0x90, 0x01, 0x00, 0x0F, 0xB0, 0x04, 0xA0, 0x0F, 0x00, 0x0A]);
    assert_eq!(chip.read(0x14), [0x87, 0xDD, 0x22, 0x3E, 0x38, 0x7C, 0x3B, 0x70, 0x7A, 0x80, 0x20]);
    assert_eq!(chip.read(0x2B), [0x0C, 0xFF, 0xE2]);
    assert_eq!(chip.read(0x44), [0x14, 0x37, 0x33, 0x63, 0, 0, 0x24, 0x26, 0x28]);
}

#[test]
fn only_its_own_bit_feeds_the_watchdog() {
    let mut chip = Bench::new();
    chip.advance_ms(100_000);
    assert_eq!(chip.word(0x02), 0x0640, "it does not run in default mode");
    chip.write(&[0x04, 0x20, 0x0D]);
    chip.forget_events();
    chip.advance_ms(39_000);
    chip.write(&[0x16, 0xA5]);
    assert_eq!(chip.byte(0x16), 0xA1);
    chip.advance_ms(39_000);
    chip.write(&[0x04, 0x20, 0x0D]);
    chip.advance_ms(999);
    assert_eq!(chip.byte(0x1F), 0x00);
    chip.advance_ms(1);
    assert_eq!((chip.byte(0x1F), chip.flags(), chip.take_interrupt()), (0x01, [0x01, 0, 0], true));
    chip.advance_ms(100_000);
    assert_eq!(chip.word(0x02), 0x0320, "it halves once");
}

#[test]
fn halving_stops_at_the_least_current_and_a_stopped_watchdog_cannot_expire() {
    let mut chip = Bench::new();
    chip.write(&[0x02, 0x50, 0x00]);
    assert!(chip.expire_watchdog());
    assert_eq!(chip.word(0x02), 0x0040);
    assert!(!Bench::unplugged().expire_watchdog());
}

#[test]
fn watchdog_can_reset_the_system() {
    let mut chip = Bench::new();
    chip.write(&[0x4C, 0x47]);
    chip.advance_ms(40_100);
    assert_eq!(chip.truth().system_voltage_uv, 0);
    chip.advance_ms(250);
    assert_eq!((chip.byte(0x4C), chip.word(0x02)), (0x07, 0x0640));
}

#[test]
fn a_read_clears_only_the_flag_register_that_it_covers() {
    let mut chip = Bench::unplugged();
    chip.plug(Source::CDP);
    chip.advance_ms(1000);
    assert_eq!(chip.byte(0x24), 0x88);
    assert_eq!(chip.flags(), [0x88, 0, 0]);
    assert_eq!(chip.flags(), [0, 0, 0]);
}

#[test]
fn each_mask_stops_the_pulse_but_not_the_flag() {
    let flags: Vec<_> = chips::BQ25630.fields().filter(|field| field.access == Access::ClearOnRead).collect();
    assert_eq!(flags.len(), 24);
    for flag in flags {
        let mut chip = Bench::unplugged();
        for (masked, pulses) in [(0, true), (0, true), (1, false)] {
            assert!(chip.poke_field(&flag.name.replace("_FLAG", "_MASK"), masked));
            chip.raise_flag(flag);
            assert_eq!(chip.take_interrupt(), pulses, "{}", flag.name);
        }
        assert_eq!(chip.byte(flag.address), 1 << flag.lsb);
    }
}

#[test]
fn a_limit_out_of_range_is_clamped_and_is_a_breach() {
    for (bytes, held) in [([0x04, 0xF8, 0x0F], 0x0F00), ([0x04, 0x00, 0x00], 0x0AF0), ([0x02, 0xF0, 0x0F], 0x0FC0)] {
        let mut chip = Bench::new();
        chip.write(&bytes);
        assert_eq!(chip.word(bytes[0]), held);
        assert_eq!(chip.breaches(), [Breach { kind: BreachKind::ForbiddenCode, register: bytes[0] }]);
        chip.clear_breaches();
    }
}
