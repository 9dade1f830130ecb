//! The supervisor's main scenarios, on an emulated chip that is reached only through callbacks, and on pins.

use cellkeeper_core::supervisor::{EventKind, Limit, Reason, State};
use cellkeeper_sim::{Board, Cell, CellFault, Source};
use cellkeeper_tests::{usual_config, Product};

use crate::pin_board::plugged;
use crate::{HOUR_S, MINUTE_S};

/// The last can only be watched.
const KINDS: [&str; 4] = ["callbacks", "few-callbacks", "pins", "pins-watch"];

fn product(kind: &str, board: Board) -> Product {
    let mut config = usual_config(kind);
    (config.poll_ms, config.idle_poll_ms) = (10_000, 10_000);
    Product::new(kind, board.clone(), &config).with_gauge(board.cell.capacity_uah)
}

fn stoppable(board: Board) -> impl Iterator<Item = Product> {
    KINDS[..3].iter().map(move |kind| product(kind, board.clone()))
}

#[test]
fn a_flat_cell_goes_through_each_state_to_full_and_stays_there() {
    for kind in KINDS {
        let mut flat = plugged(0.0);
        flat.cell.set_ocv_uv(2_600_000);
        let mut product = product(kind, flat);
        product.run_to(State::Full, 6 * HOUR_S);
        product.run_s(12 * HOUR_S);
        let mut states: Vec<State> = product.events.iter().map(|event| event.state).collect();
        states.retain(|&state| !matches!(state, State::NoInput | State::Paused));
        states.dedup();
        assert_eq!(states, [State::Precharge, State::Fast, State::Taper, State::Full], "{kind}");
        assert_eq!(product.gauge_report().display_mpct, 100_000, "{kind}");
    }
}

#[test]
fn a_reset_of_the_charger_does_not_undo_a_pause() {
    for mut product in stoppable(plugged(40.0)) {
        product.run_to(State::Fast, 30);
        product.supervisor.set_charge_enable(false);
        product.run_s(MINUTE_S);
        product.sim().power_on_reset();
        product.step();
        product.expect(State::Paused, Reason::Disabled);
        assert_eq!(product.count(EventKind::SettingsRestored), 1, "{}", product.chip());
    }
}

#[test]
fn the_charge_limit_outlasts_reboots() {
    for mut product in stoppable(plugged(40.0)) {
        product.supervisor.set_limit(Limit::Gauge { stop_mpct: 80_000, resume_mpct: 75_000 }).unwrap();
        product.run_to(State::Holding, 2 * HOUR_S);
        let charged_uah = product.truth().charged_uah;
        for _ in 0..20 {
            product.reboot_with_saved_state().unwrap();
            product.run_s(10 * MINUTE_S);
            product.expect(State::Holding, Reason::Limit);
        }
        assert_eq!(product.truth().charged_uah, charged_uah, "{}", product.chip());
    }
}

#[test]
fn a_shorted_cell_gets_a_bounded_charge_through_dropouts_and_reboots() {
    let mut shorted = plugged(40.0);
    shorted.cell.fault = Some(CellFault::DoesNotRise);
    for mut product in stoppable(shorted) {
        for _ in 0..24 {
            product.run_s(30 * MINUTE_S);
            product.sim().unplug();
            product.sim().advance_ms(1000);
            _ = product.poll();
            product.sim().plug(Source::DCP);
            _ = product.poll();
            product.run_s(MINUTE_S);
            product.reboot_with_saved_state().unwrap();
        }
        product.run_s(MINUTE_S);
        product.expect(State::Fault, Reason::NotRising);
        assert!(product.truth().charged_uah < 1_500_000, "{}", product.describe());
    }
}

#[test]
fn a_large_cell_on_a_weak_source_is_not_run_flat() {
    let mut weak = plugged(30.0);
    (weak.cell, weak.load_ua) = (Cell::new(5_000_000, 30.0), 20_000);
    weak.source.as_mut().unwrap().max_current_ua = 150_000;
    for mut product in stoppable(weak) {
        product.watch_s(72 * HOUR_S, |product| assert!(product.truth().soc_pct >= 29.0));
        assert!(product.truth().soc_pct > 80.0, "{}", product.describe());
    }
}
