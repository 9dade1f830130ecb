//! The cell, the thermistor and the passing of time.

use cellkeeper_sim::{chips, Cell, Phase, Simulator, Source, Thermistor};

fn chip() -> Simulator {
    Simulator::new(&chips::BQ25630)
}

#[test]
fn a_load_takes_its_charge_and_the_voltage_sags_and_recovers() {
    let mut sim = chip();
    sim.set_load_ua(1_000_000);
    assert!(sim.truth().cell_voltage_uv.abs_diff(3_805_000 - 80_000) < 100);
    sim.advance_ms(360_000);
    assert!((sim.truth().soc_pct - 45.0).abs() < 0.001);
    assert!(sim.truth().cell_voltage_uv.abs_diff(3_775_000 - 120_000) < 500);
    sim.set_load_ua(0);
    sim.advance_ms(600_000);
    assert!(sim.truth().cell_voltage_uv.abs_diff(3_775_000) < 100);
}

#[test]
fn the_result_hardly_depends_on_how_time_is_cut() {
    let soc_after = |step_ms: u32| {
        let mut sim = chip();
        sim.plug(Source::DCP);
        (0..2_400_000 / step_ms).for_each(|_| sim.advance_ms(step_ms));
        sim.truth().soc_pct
    };
    assert!((soc_after(50) - soc_after(2_400_000)).abs() < 0.1);
}

#[test]
fn cells_of_any_size_end_at_the_charge_voltage() {
    for capacity_uah in [20_000, 200_000, 10_000_000] {
        let mut sim = chip();
        sim.change_board(|board| board.cell = Cell::new(capacity_uah, 10.0));
        sim.plug(Source::DCP);
        for _ in 0..600 {
            sim.advance_ms(60_000);
            assert!(sim.truth().cell_voltage_uv <= 4_200_000);
        }
        assert!(sim.truth().soc_pct <= 100.0 && matches!(sim.truth().phase, Phase::Done | Phase::Taper));
    }
}

#[test]
fn a_forced_measurement_stops_the_model() {
    let mut sim = chip();
    sim.force_measurement(3_456_000, -2_000_000, 10_000);
    sim.advance_ms(600_000);
    let truth = sim.truth();
    assert_eq!((truth.cell_voltage_uv, truth.cell_current_ua, truth.soc_pct), (3_456_000, -2_000_000, 50.0));
}

#[test]
fn the_thermistor_follows_its_table_and_holds_at_the_ends() {
    for (celsius, ohm) in [(-80, 329_500.0), (0, 27_280.0), (25, 10_000.0), (60, 3_020.0), (150, 757.6)] {
        assert_eq!(Thermistor::Connected.resistance_ohm(celsius * 1000), ohm);
    }
    assert!((Thermistor::Connected.resistance_ohm(27_500) - 9_118.0).abs() < 2.0);
}
