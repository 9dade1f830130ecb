//! The supervisor on all five emulators.

mod bad_luck;
mod bus_faults;
mod campaign;
mod charging;
mod configuration;
mod events;
mod faults;
mod healing;
mod limits;
mod temperature;

use cellkeeper_core::supervisor::{Config, State};
use cellkeeper_sim::{Board, Cell, Source};
use cellkeeper_tests::{usual_config, Product, CHIPS};

const CAPACITY_UAH: i32 = 1_000_000;
const HOUR_S: u64 = 3600;

/// A cell at this state of charge, on a dedicated charger.
fn plugged(soc_pct: f32) -> Board {
    let mut board = Board::default();
    (board.cell, board.source) = (Cell::new(CAPACITY_UAH, soc_pct), Some(Source::DCP));
    board
}

/// The usual configuration, with polls far enough apart for scenarios that take hours.
fn config(chip: &str) -> Config {
    let mut config = usual_config(chip);
    (config.poll_ms, config.idle_poll_ms) = (10_000, 10_000);
    config
}

fn product(chip: &str, board: Board) -> Product {
    Product::new(chip, board, &config(chip))
}

/// A product whose fast charge has settled.
fn charging(chip: &str) -> Product {
    let mut product = product(chip, plugged(40.0));
    product.run_to(State::Fast, 30);
    product.run_s(20);
    product.events.clear();
    product
}

fn each_charging() -> impl Iterator<Item = Product> {
    CHIPS.into_iter().map(charging)
}
