//! Faults that latch, and a cell that comes and goes.

use cellkeeper_core::supervisor::{EventKind, Reason, State};
use cellkeeper_sim::{Cell, CellFault, Failure, Source};
use cellkeeper_tests::{Product, CHIPS};

use crate::*;

fn stuck_at(chip: &str, soc_pct: f32) -> Product {
    let mut board = plugged(soc_pct);
    board.cell.fault = Some(CellFault::DoesNotRise);
    product(chip, board)
}

/// The fault outlasts a good cell, a chip reset, a bus fault and a reboot.
#[track_caller]
fn expect_latched(product: &mut Product, reason: Reason) {
    let stays = |product: &mut Product| product.watch_s(60, |product| product.expect(State::Fault, reason));
    product.sim().change_board(|board| board.cell = Cell::new(CAPACITY_UAH, 40.0));
    stays(product);
    product.sim().power_on_reset();
    product.sim().advance_ms(1000);
    stays(product);
    product.sim().fail_for_ms(100, Failure::Nack);
    product.poll().unwrap_err();
    stays(product);
    let history: Vec<Reason> = product.supervisor.fault_history().map(|fault| fault.reason).take(2).collect();
    assert_eq!(history, [Reason::Bus, reason], "{}", product.chip());
    product.reboot_with_saved_state().unwrap();
    stays(product);
}

fn replug(product: &mut Product) {
    product.sim().unplug();
    product.run_s(20);
    product.expect(State::NoInput, Reason::None);
    product.sim().plug(Source::DCP);
}

#[test]
fn precharge_times_out_and_a_replug_clears_that() {
    for chip in CHIPS {
        let mut product = stuck_at(chip, -0.4);
        product.configure(|config| config.precharge_timeout_s = 900);
        assert!(product.run_to(State::Fault, 940) >= 900, "{chip}");
        expect_latched(&mut product, Reason::PrechargeTimeout);
        replug(&mut product);
        product.run_to(State::Fast, 30);
    }
}

#[test]
fn the_whole_charge_times_out_and_a_call_clears_that() {
    for mut product in each_charging() {
        product.configure(|config| config.charge_timeout_s = 1200);
        product.run_s(600);
        // Neither a pause nor a reset gives the charge more time.
        product.supervisor.set_charge_enable(false);
        product.run_s(900);
        product.sim().power_on_reset();
        product.supervisor.set_charge_enable(true);
        assert!(product.run_to(State::Fault, 620) >= 550, "{}", product.chip());
        expect_latched(&mut product, Reason::ChargeTimeout);
        product.supervisor.clear_fault();
        product.run_to(State::Fast, 30);
    }
}

#[test]
fn slow_mode_gets_twice_the_time() {
    let mut product = product("bq25630", plugged(10.0));
    product.configure(|config| config.charge_timeout_s = 600);
    product.supervisor.set_slow_mode(true);
    assert!(product.run_to(State::Fault, 1230) >= 1200);
}

#[test]
fn a_chips_own_timeout_is_never_silently_restarted() {
    for chip in CHIPS {
        let mut product = stuck_at(chip, -0.4);
        product.configure(|config| (config.precharge_timeout_s, config.poll_ms) = (36_000, 20_000));
        product.run_until(3 * HOUR_S, |product| {
            product.truth().timeout.is_some() || product.report().state == State::Fault
        });
        product.watch_s(600, |product| product.expect(State::Fault, Reason::ChipTimeout));
        product.supervisor.clear_fault();
        product.run_to(State::Precharge, 45);
        assert!(product.run_to(State::Fault, 3 * HOUR_S) > HOUR_S - 60, "{chip}");
        expect_latched(&mut product, Reason::ChipTimeout);
    }
}

#[test]
fn a_timeout_from_before_the_first_poll_is_kept() {
    for chip in CHIPS {
        let mut product = stuck_at(chip, -0.4);
        product.run_to(State::Precharge, 30);
        product.sim().advance_ms(3 * 3_600_000);
        product.reboot().unwrap();
        product.watch_s(60, |product| product.expect(State::Fault, Reason::ChipTimeout));
    }
}

#[test]
fn a_cell_that_does_not_rise_is_given_up() {
    for chip in CHIPS {
        let mut product = stuck_at(chip, 40.0);
        assert!(product.run_to(State::Fault, HOUR_S + 300) >= HOUR_S, "{chip}");
        expect_latched(&mut product, Reason::NotRising);
    }
}

#[test]
fn a_cell_that_a_load_starves_is_not_blamed() {
    for mut product in each_charging() {
        product.sim().plug(Source::WEAK);
        product.sim().set_load_ua(280_000);
        product
            .watch_s(3 * HOUR_S, |product| assert_ne!(product.report().state, State::Fault, "{}", product.describe()));
    }
}

#[test]
fn over_voltage_latches_and_returns_while_its_cause_lasts() {
    for mut product in each_charging() {
        product.sim().change_board(|board| board.cell.fault = Some(CellFault::OverVoltage { ocv_uv: 4_420_000 }));
        product.step();
        assert!(!product.truth().charge_enabled, "{}", product.describe());
        product.run_to(State::Fault, 10);
        product.expect(State::Fault, Reason::OverVoltage);
        product.supervisor.clear_fault();
        product.step();
        product.expect(State::Fault, Reason::OverVoltage);
        assert!(!product.truth().charge_enabled);
        expect_latched(&mut product, Reason::OverVoltage);
    }
}

#[test]
fn the_chips_comparator_finds_over_voltage_where_nothing_measures() {
    let mut product = product("tc7734", plugged(40.0));
    product.gives_voltage = false;
    product.run_to(State::Fast, 30);
    product.sim().change_board(|board| board.cell.fault = Some(CellFault::OverVoltage { ocv_uv: 4_420_000 }));
    product.step();
    expect_latched(&mut product, Reason::OverVoltage);
}

#[test]
fn lowering_the_charge_voltage_under_a_full_cell_is_no_fault() {
    for chip in ["bq25630", "axp2585"] {
        let mut product = product(chip, plugged(99.0));
        product.configure(|config| config.charge_voltage_uv = 3_900_000);
        product.watch_s(600, |product| assert_ne!(product.report().state, State::Fault));
        assert!(product.truth().cell_current_ua <= 0);
    }
}

#[test]
fn an_input_over_voltage_stops_the_charge_until_a_good_source_comes() {
    for mut product in each_charging() {
        product.sim().plug(Source::OVER_VOLTAGE);
        product.run_s(30);
        assert!(!product.report().state.is_charging(), "{}", product.describe());
        product.sim().plug(Source::DCP);
        product.run_to(State::Fast, 30);
    }
}

#[test]
fn a_cell_is_missed_when_removed_and_charged_when_inserted() {
    for (chip, gives_voltage) in CHIPS.map(|chip| (chip, chip == "tc7734")).into_iter().chain([("tc7734", false)]) {
        for (soc_pct, state) in [(40.0, State::Fast), (97.0, State::Full)] {
            let mut product = product(chip, plugged(soc_pct));
            product.gives_voltage = gives_voltage;
            product.run_to(state, HOUR_S);
            product.events.clear();
            product.sim().change_board(|board| board.cell_present = false);
            product.run_to(State::NoBattery, 300);
            product.watch_s(600, |product| product.expect(State::NoBattery, Reason::None));
            product
                .sim()
                .change_board(|board| (board.cell_present, board.cell) = (true, Cell::new(CAPACITY_UAH, 20.0)));
            product.run_to(State::Fast, 30);
            let counts = [EventKind::BatteryRemoved, EventKind::BatteryInserted].map(|kind| product.count(kind));
            assert_eq!(counts, [1, 1], "{chip}");
            assert!(product.events.iter().all(|event| event.state != State::Full), "{chip} {:?}", product.events);
        }
    }
}

#[test]
fn a_cell_at_no_volts_is_woken() {
    for chip in CHIPS {
        let mut board = plugged(0.0);
        board.cell = Cell::new(300_000, -3.0);
        let mut product = product(chip, board);
        product.run_to(State::Fast, 2 * HOUR_S);
    }
}
