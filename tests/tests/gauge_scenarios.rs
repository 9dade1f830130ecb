//! The gauge as a supervisor feeds it, on all five emulators.
//!
//! It knows the emulated cell's voltage curve, as from a datasheet, but not its resistances.

use std::sync::LazyLock;

use cellkeeper_core::gauge::Profile;
use cellkeeper_core::supervisor::State;
use cellkeeper_sim::{Board, Cell, Source};
use cellkeeper_tests::{usual_config, Product, CHIPS};

const RATED_UAH: i32 = 1_200_000;
const HOUR_S: u64 = 3600;
const LOAD_UA: i32 = 300_000;

static PROFILE: LazyLock<Profile> = LazyLock::new(|| {
    Profile::from_ocv_table(RATED_UAH, &Cell::default().ocv_mv.map(|mv| i32::from(mv) * 1000)).unwrap()
});

/// A product that has run on its cell for a minute, under a load that keeps every chip awake.
fn product(chip: &str, cell: Cell) -> Product {
    let (mut board, mut config) = (Board::default(), usual_config(chip));
    (board.cell, board.load_ua) = (cell, 100_000);
    (config.poll_ms, config.idle_poll_ms) = (5000, 5000);
    let mut product = Product::new(chip, board, &config);
    product.attach_gauge(&PROFILE, RATED_UAH);
    product.run_s(60);
    product
}

fn plug(product: &Product) {
    product.sim().set_load_ua(0);
    product.sim().plug(Source::DCP);
}

fn unplug(product: &Product) {
    product.sim().unplug();
    product.sim().set_load_ua(LOAD_UA);
}

fn charging(chip: &str, soc_pct: f32) -> Product {
    let mut product = product(chip, Cell::new(RATED_UAH, soc_pct));
    plug(&product);
    product.run_s(600);
    product
}

fn shown_pct(product: &Product) -> f32 {
    product.gauge_report().display_mpct as f32 / 1000.0
}

#[track_caller]
fn expect_soc_within(product: &Product, points: f32) {
    let error = product.gauge_report().soc_mpct as f32 / 1000.0 - product.truth().soc_pct;
    assert!(error.abs() <= points, "{error} points off: {}\n{:?}", product.describe(), product.gauge_report());
}

/// Polls until a condition holds. Each poll must move the display by no less and no more than these points.
#[track_caller]
fn follow(product: &mut Product, (least, most): (f32, f32), mut done: impl FnMut(&Product) -> bool) {
    let mut last = shown_pct(product);
    product.run_until(6 * HOUR_S, |product| {
        let shown = shown_pct(product);
        assert!((least..=most).contains(&(shown - last)), "from {last} to {shown} %: {}", product.describe());
        last = shown;
        done(product)
    });
}

const FALLING: (f32, f32) = (-0.5, 0.0);
const RISING: (f32, f32) = (0.0, 0.5);

fn after_s(product: &Product, seconds: u64) -> impl FnMut(&Product) -> bool {
    let end_ms = product.now_ms() + 1000 * seconds;
    move |product| product.now_ms() >= end_ms
}

fn is_full(product: &Product) -> bool {
    product.report().state == State::Full
}

#[test]
fn the_voltage_step_at_an_unplug_or_a_plug_does_not_move_the_display() {
    for chip in CHIPS {
        for measures_current in [true, false] {
            let mut product = charging(chip, 40.0);
            if !measures_current && !product.gives_voltage {
                continue;
            }
            product.gives_current = measures_current;
            product.run_s(120);
            let charging_uv = product.truth().cell_voltage_uv;
            unplug(&product);
            assert!(charging_uv - product.truth().cell_voltage_uv > 100_000);
            let done = after_s(&product, 600);
            follow(&mut product, FALLING, done);
            expect_soc_within(&product, 5.0);
            plug(&product);
            let done = after_s(&product, 600);
            follow(&mut product, (-0.1, 0.5), done);
            expect_soc_within(&product, 5.0);
        }
    }
}

#[test]
fn a_replug_just_after_full_returns_to_100_without_a_dip() {
    for chip in CHIPS {
        let mut product = charging(chip, 75.0);
        follow(&mut product, (0.0, 2.0), is_full);
        assert_eq!(shown_pct(&product), 100.0, "{chip}");
        product.run_s(20);
        assert_eq!(product.gauge_report().time_to_full_s, Some(0), "{chip}");
        let capacity_uah = product.gauge_report().capacity_uah;
        unplug(&product);
        let done = after_s(&product, 30);
        follow(&mut product, FALLING, done);
        assert!(shown_pct(&product) >= 99.0, "{chip}");
        plug(&product);
        follow(&mut product, (-0.1, 1.0), is_full);
        assert_eq!(shown_pct(&product), 100.0, "{chip}");
        assert!((product.gauge_report().capacity_uah - capacity_uah).abs() < RATED_UAH / 50, "{chip}");
    }
}

#[test]
fn a_chip_reset_while_charging_does_not_move_the_display() {
    for chip in CHIPS {
        let mut product = charging(chip, 30.0);
        product.sim().power_on_reset();
        let done = after_s(&product, 600);
        follow(&mut product, (-0.1, 0.5), done);
        expect_soc_within(&product, 4.0);
    }
}

#[test]
fn a_reboot_while_charging_resumes_from_saved_state() {
    for chip in CHIPS {
        let mut product = charging(chip, 30.0);
        let before = shown_pct(&product);
        product.reboot_with_saved_state().unwrap();
        product.run_s(10);
        assert!((shown_pct(&product) - before).abs() < 0.5, "{chip}: {before} to {}", shown_pct(&product));
        let done = after_s(&product, 600);
        follow(&mut product, RISING, done);
        expect_soc_within(&product, 4.0);
    }
}

#[test]
fn a_reboot_while_charging_with_nothing_saved_starts_near_and_ends_at_100() {
    for chip in CHIPS {
        let mut product = charging(chip, 30.0);
        product.reboot().unwrap();
        product.run_s(10);
        expect_soc_within(&product, 10.0);
        follow(&mut product, (0.0, 2.0), is_full);
        assert_eq!(shown_pct(&product), 100.0, "{chip}");
        expect_soc_within(&product, 3.0);
    }
}

#[test]
fn a_charge_to_a_lowered_voltage_shows_100_and_knows_that_the_cell_holds_less() {
    // The Injoinic chips cannot go below 4.2 V.
    for chip in ["bq25630", "axp2585", "tc7734"] {
        let mut product = charging(chip, 40.0);
        product.configure(|config| config.charge_voltage_uv = 4_100_000);
        follow(&mut product, (0.0, 2.0), is_full);
        assert_eq!(shown_pct(&product), 100.0, "{chip}");
        assert!(product.truth().soc_pct < 90.0, "{chip}");
        expect_soc_within(&product, 3.0);
        assert!(product.gauge_report().health_mpct > 90_000, "{chip}: {:?}", product.gauge_report());
        unplug(&product);
        let done = after_s(&product, HOUR_S);
        follow(&mut product, FALLING, done);
        expect_soc_within(&product, 3.0);
    }
}

#[test]
fn a_cell_at_40_percent_of_its_rating_is_learned_and_warns_before_it_is_empty() {
    for chip in CHIPS {
        let mut product = product(chip, Cell::new(RATED_UAH * 2 / 5, 50.0));
        product.configure(|config| config.charge_current_ua = 400_000);
        for cycle in 0..3 {
            plug(&product);
            follow(&mut product, (-0.1, 100.0), is_full);
            unplug(&product);
            product.sim().set_load_ua(150_000);
            follow(&mut product, (-3.0, 0.0), |product| product.truth().cell_voltage_uv < 3_150_000);
            assert!(shown_pct(&product) < 8.0, "{chip}, cycle {cycle}: {:?}", product.gauge_report());
        }
        let report = product.gauge_report();
        assert!((35_000..=50_000).contains(&report.health_mpct), "{chip}: {report:?}");
    }
}

#[test]
fn another_cell_starts_the_gauge_afresh() {
    for chip in CHIPS {
        let mut product = charging(chip, 70.0);
        product.sim().change_board(|board| board.cell_present = false);
        product.run_to(State::NoBattery, 300);
        product.sim().change_board(|board| (board.cell_present, board.cell) = (true, Cell::new(RATED_UAH, 15.0)));
        product.run_s(60);
        expect_soc_within(&product, 10.0);
    }
}

#[test]
fn a_long_sleep_between_polls_counts_at_the_sleep_current() {
    let mut product = product("bq25630", Cell::new(RATED_UAH, 80.0));
    let gauge = product.gauge.as_mut().unwrap();
    let mut config = gauge.config();
    config.sleep_current_ua = 1000;
    gauge.set_config(&config).unwrap();
    for _ in 0..20 {
        product.sim().set_load_ua(1000);
        product.sim().advance_ms(300_000);
        product.sim().set_load_ua(LOAD_UA);
        product.sim().advance_ms(1000);
        product.run_s(2);
    }
    expect_soc_within(&product, 3.0);
}
