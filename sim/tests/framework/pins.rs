//! The chargers with no bus.

use std::collections::BTreeSet;

use cellkeeper_sim::{chips, BusError, CellFault, Phase, PinPart, Simulator, Source};

const HOUR_MS: u32 = 3_600_000;
const PARTS: [PinPart; 4] = [PinPart::Tp4056, PinPart::Mcp73831, PinPart::Bq24074, PinPart::Cn3065];

fn plugged(part: PinPart) -> Simulator {
    let mut sim = Simulator::new(chips::by_name("pins").unwrap());
    sim.change_board(|board| board.pin_charger.part = part);
    sim.plug(Source::DCP);
    sim
}

/// The active pins, by their first letters.
fn shown(sim: &mut Simulator) -> String {
    let pins = sim.read_pins().unwrap();
    [(pins.charging, 'c'), (pins.done, 'd'), (pins.input, 'i')].iter().filter(|pin| pin.0).map(|pin| pin.1).collect()
}

/// All that the pins show within five seconds.
fn shown_in_turn(sim: &mut Simulator) -> Vec<String> {
    let mut seen = BTreeSet::new();
    for _ in 0..500 {
        sim.advance_ms(10);
        seen.insert(shown(sim));
    }
    seen.into_iter().collect()
}

#[test]
fn each_part_shows_a_charge_its_end_a_recharge_and_an_unplug() {
    for (part, (full, recharge)) in PARTS.into_iter().zip([("di", "ci"), ("di", "ci"), ("i", "i"), ("di", "ci")]) {
        let mut sim = plugged(part);
        assert_eq!((shown(&mut sim).as_str(), sim.truth().cell_current_ua), ("ci", 500_000));
        sim.advance_ms(4 * HOUR_MS);
        assert_eq!((shown(&mut sim).as_str(), sim.truth().phase), (full, Phase::Done));
        sim.set_soc_pct(70.0);
        assert_eq!((shown(&mut sim).as_str(), sim.truth().phase), (recharge, Phase::Fast));
        sim.unplug();
        assert_eq!(shown(&mut sim), "");
    }
}

#[test]
fn the_enable_pin_stops_the_charge_until_a_reset() {
    for part in PARTS {
        let mut sim = plugged(part);
        sim.set_enable_pin(false).unwrap();
        assert_eq!((shown(&mut sim).as_str(), sim.truth().cell_current_ua), ("i", 0));
        sim.power_on_reset();
        assert_eq!(shown(&mut sim), "ci");
    }
}

#[test]
fn with_no_cell_the_pins_blink_or_stay_dark() {
    let expected: [&[&str]; 4] = [&["cdi", "di"], &["ci", "di"], &["i"], &["ci", "di"]];
    for (part, expected) in PARTS.into_iter().zip(expected) {
        let mut sim = plugged(part);
        sim.change_board(|board| board.cell_present = false);
        assert_eq!(shown_in_turn(&mut sim), expected, "{part:?}");
        sim.set_enable_pin(false).unwrap();
        assert_eq!(sim.truth().cell_voltage_uv, 0);
    }
}

#[test]
fn heat_stops_a_part_whose_thermistor_is_wired() {
    for (part, expected) in PARTS.into_iter().zip([("i", 0), ("ci", 500_000), ("ci", 0), ("i", 0)]) {
        let mut sim = plugged(part);
        sim.set_temperature_mdegc(55_000);
        assert_eq!(sim.truth().cell_current_ua, 500_000);
        sim.change_board(|board| board.pin_charger.has_thermistor = true);
        assert_eq!((shown(&mut sim).as_str(), sim.truth().cell_current_ua), expected, "{part:?}");
    }
}

#[test]
fn only_the_bq24074_gives_up_a_shorted_cell_and_flashes() {
    for part in PARTS {
        let mut sim = plugged(part);
        sim.change_board(|board| board.cell.fault = Some(CellFault::DoesNotRise));
        sim.advance_ms(5 * HOUR_MS + 1000);
        assert_eq!(shown_in_turn(&mut sim), if part == PinPart::Bq24074 { &["ci", "i"][..] } else { &["ci"] });
    }
}

#[test]
fn a_load_on_the_cell_takes_its_share_and_prevents_termination() {
    for (has_power_path, cell_ma, phase, disabled_ma) in [(false, 400, Phase::Taper, -100), (true, 500, Phase::Done, 0)]
    {
        let mut sim = plugged(PinPart::Tp4056);
        sim.change_board(|board| (board.pin_charger.has_power_path, board.load_ua) = (has_power_path, 100_000));
        let ma = |sim: &Simulator| (sim.truth().cell_current_ua as f32 / 1000.0).round() as i32;
        assert_eq!(ma(&sim), cell_ma);
        sim.advance_ms(6 * HOUR_MS);
        assert_eq!(sim.truth().phase, phase);
        sim.set_enable_pin(false).unwrap();
        assert_eq!(ma(&sim), disabled_ma);
    }
}

#[test]
fn a_chip_with_a_bus_has_no_such_pins() {
    for chip in chips::ALL {
        assert_eq!(Simulator::new(chip).read_pins(), Err(BusError::Nack));
    }
}
