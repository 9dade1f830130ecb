//! What must hold for each chip.

use cellkeeper_sim::{chips, Simulator, Source};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

#[test]
fn tables_have_rising_addresses_and_no_overlapping_fields() {
    for chip in chips::ALL {
        let mut free = 0;
        for register in chip.registers {
            assert!(u16::from(register.address) >= free, "{} {}", chip.name, register.name);
            free = u16::from(register.address) + u16::from(register.bits / 8);
            let mut used = 0;
            for field in register.fields {
                let fits = field.lsb <= field.msb && field.msb < register.bits && used & field.mask() == 0;
                assert!(fits, "{} {}", chip.name, field.name);
                used |= field.mask();
            }
        }
    }
}

#[test]
fn chips_are_found_by_name() {
    for chip in chips::ALL {
        assert_eq!(chips::by_name(&chip.name.to_uppercase()).map(|found| found.name), Some(chip.name));
    }
    assert!(chips::by_name("bq2563").is_none());
}

fn act(sim: &mut Simulator, (action, choice, bytes): (u8, usize, [u8; 2])) {
    const SOURCES: [Source; 6] =
        [Source::SDP, Source::DCP, Source::TYPE_C_3A, Source::HIGH_VOLTAGE, Source::WEAK, Source::OVER_VOLTAGE];
    let amount = i32::from(u16::from_le_bytes(bytes));
    match action {
        0 => sim.plug(SOURCES[choice % SOURCES.len()]),
        1 => sim.unplug(),
        2 => sim.set_load_ua(amount * 100),
        3 => sim.set_temperature_mdegc(amount * 2 - 40_000),
        4 => sim.set_soc_pct(amount as f32 / 600.0 - 3.0),
        5 => sim.change_board(|board| board.cell_present = choice % 4 > 0),
        6 => sim.press_button(amount as u32 / 4),
        7 | 8 => sim.advance_ms(amount as u32),
        _ => {
            let chip = sim.chip();
            let register = chip.registers[choice % chip.registers.len()];
            let tx = [register.address, bytes[0], bytes[1]];
            // The chip may be asleep or off.
            sim.transfer(chip.address, &tx[..=usize::from(register.bits / 8)], &mut []).ok();
        }
    }
}

#[test]
fn no_sequence_of_writes_and_events_breaks_the_limits_in_force() {
    let config = Config { cases: 100, failure_persistence: None, ..Config::default() };
    let actions = prop::collection::vec((0..16_u8, 0..1000_usize, any::<[u8; 2]>()), 0..100);
    for chip in chips::ALL {
        let mut runner = TestRunner::new_with_rng(config.clone(), TestRng::deterministic_rng(RngAlgorithm::ChaCha));
        let result = runner.run(&actions, |actions| {
            let mut sim = Simulator::new(chip);
            for action in actions {
                act(&mut sim, action);
                let truth = sim.truth();
                let charging = truth.charge_enabled && truth.cell_voltage_uv <= truth.charge_voltage_uv;
                prop_assert!(truth.cell_current_ua <= 0 || charging, "{truth:?}");
                prop_assert!(truth.input_current_ua <= truth.input_current_limit_ua.max(0), "{truth:?}");
                prop_assert!(truth.soc_pct.is_finite());
            }
            Ok(())
        });
        result.unwrap_or_else(|error| panic!("{}: {error}", chip.name));
    }
}
