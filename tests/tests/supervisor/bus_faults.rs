//! A bus that fails.

use cellkeeper_core::charger::Features;
use cellkeeper_core::supervisor::{Reason, State};
use cellkeeper_core::Error;
use cellkeeper_sim::{Board, Cell, Failure, Source};
use cellkeeper_tests::campaign::Judge;
use cellkeeper_tests::Product;

use crate::*;

#[test]
fn a_dead_bus_is_tried_a_bounded_number_of_times_and_recovers() {
    for mut product in each_charging() {
        product.sim().fail_for_ms(30_000, Failure::Nack);
        product.sim().reset_counters();
        assert_eq!(product.poll(), Err(Error::Bus));
        assert_eq!(product.sim().counters().transfers, 6);
        assert_eq!((product.report().state, product.report().reason), (State::Fault, Reason::Bus));
        assert!(product.run_to(State::Fast, 32) >= 30);
    }
}

#[test]
fn charging_stops_when_the_state_cannot_be_read() {
    for mut product in each_charging() {
        product.sim().fail_transfers(0, 3, Failure::Before);
        assert_eq!(product.poll(), Err(Error::Bus));
        product.expect(State::Fault, Reason::Bus);
        product.run_to(State::Fast, 2);
    }
}

/// A short cycle with all in it: plug, precharge, a hot spell, a chip reset, taper, full and unplug. `count` transfers
/// fail after the first `skip`. It returns how many there were.
fn whole_cycle(chip: &str, skip: u32, count: u32, failure: Failure) -> u32 {
    let mut board = Board::default();
    (board.cell, board.source) = (Cell::new(60_000, -0.4), Some(Source::SDP));
    (board.cell.resistance_mohm, board.cell.rc_resistance_mohm) = (300, 50);
    let mut config = config(chip);
    (config.poll_ms, config.input_current_limit_ua) = (30_000, 500_000);
    let mut product = Product::new(chip, board, &config);
    let mut judge = Judge::new(&config);
    product.sim().reset_counters();
    product.sim().fail_transfers(skip, count, failure);

    let mut step = |product: &mut Product| {
        product.sim().advance_ms(product.next_ms);
        let before = product.sim().counters();
        let result = product.poll();
        let (sim, case) = (product.sim(), (chip, skip, count, failure));
        assert!(sim.counters().total_delay_us - before.total_delay_us <= 10_000, "{case:?}");
        assert!(result.is_ok() || count > 1, "{case:?}");
        judge.measure(&sim);
        if result.is_ok() {
            assert_eq!(judge.after_poll(&sim), Ok(()), "{case:?}");
        } else {
            assert!(!sim.truth().charge_enabled, "{case:?}");
        }
    };
    let mut run_to = |product: &mut Product, state| {
        let reached = (0..60).any(|_| {
            step(product);
            product.report().state == state
        });
        assert!(reached, "{state:?} with {count} after {skip} failing {failure:?}: {}", product.describe());
    };
    run_to(&mut product, State::Fast);
    product.sim().set_temperature_mdegc(50_000);
    run_to(&mut product, State::Paused);
    product.sim().set_temperature_mdegc(25_000);
    product.sim().power_on_reset();
    product.next_ms = 1000;
    run_to(&mut product, State::Full);
    assert!(product.truth().soc_pct > 95.0, "{skip} {}", product.describe());
    product.sim().unplug();
    product.next_ms = if product.has(Features::SLEEP) { 1000 } else { product.next_ms };
    run_to(&mut product, State::NoInput);
    assert!(product.supervisor.fault_history().all(|fault| count > 1 && fault.reason == Reason::Bus));
    let transfers = product.sim().counters().transfers;
    transfers
}

/// One failure must go unnoticed. Three in a row defeat the retries, and must leave the charger off.
fn fail_each_transfer(chip: &str) {
    let transfers = whole_cycle(chip, 0, 0, Failure::Before);
    println!("{chip}: {transfers} transfers");
    for skip in 0..transfers {
        for (count, failure) in [(1, Failure::Before), (1, Failure::After), (3, Failure::After)] {
            whole_cycle(chip, skip, count, failure);
        }
    }
}

#[test]
fn each_transfer_of_a_bq25630_cycle_may_fail() {
    fail_each_transfer("bq25630");
}

#[test]
fn each_transfer_of_an_axp2585_cycle_may_fail() {
    fail_each_transfer("axp2585");
}

#[test]
fn each_transfer_of_a_tc7734_cycle_may_fail() {
    fail_each_transfer("tc7734");
}

#[test]
fn each_transfer_of_an_ip6301_cycle_may_fail() {
    fail_each_transfer("ip6301");
}

#[test]
fn each_transfer_of_an_ip5312_cycle_may_fail() {
    fail_each_transfer("ip5312");
}
