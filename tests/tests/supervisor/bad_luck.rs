//! Bad cells, weak sources and wrong readings, each with the figure that it has to come to.

use cellkeeper_core::gauge::Profile;
use cellkeeper_core::supervisor::{EventKind, Reason, State, WATCHDOG_OFF};
use cellkeeper_sim::{Cell, CellFault, Failure, Source, SourceKind};
use cellkeeper_tests::{Product, WrongReading, CHIPS};

use crate::*;

fn shorted(chip: &str) -> Product {
    let mut board = plugged(40.0);
    board.cell.fault = Some(CellFault::DoesNotRise);
    product(chip, board)
}

fn charged_mah(product: &Product) -> i64 {
    product.truth().charged_uah / 1000
}

fn drop_out(product: &mut Product) {
    product.sim().unplug();
    _ = product.poll();
    product.sim().advance_ms(2000);
    product.sim().plug(Source::DCP);
    product.next_ms = 0;
}

const INTERRUPTIONS: [fn(&mut Product); 5] = [
    drop_out,
    |product| product.reboot_with_saved_state().unwrap(),
    |product| product.sim().power_on_reset(),
    |product| product.sim().fail_for_ms(15_000, Failure::Nack),
    |product| {
        product.supervisor.set_charge_enable(false);
        product.run_s(30);
        product.supervisor.set_charge_enable(true);
    },
];

#[test]
fn a_shorted_cell_gets_an_hour_or_two_of_charge_whatever_interrupts_it() {
    for (kind, interrupt) in INTERRUPTIONS.into_iter().enumerate() {
        for chip in CHIPS {
            let mut product = shorted(chip);
            product.gives_current = false;
            for _ in 0..24 {
                product.run_s(600);
                interrupt(&mut product);
            }
            product.run_s(60);
            assert!((570..=1400).contains(&charged_mah(&product)), "{kind}: {}", product.describe());
            product.expect(State::Fault, Reason::NotRising);
        }
    }
}

#[test]
fn crashes_at_most_double_a_shorted_cells_charge() {
    for life_s in [100, 500, 1000] {
        let mut product = shorted("bq25630");
        let mut stored = product.store();
        for _ in 0..4 * HOUR_S / life_s {
            product.watch_s(life_s, |product| {
                if product.events.drain(..).any(|event| event.kind == EventKind::SaveNeeded) {
                    stored = product.store();
                }
            });
            product.reboot_from(&stored).unwrap();
        }
        assert!((600..=1300).contains(&charged_mah(&product)), "{life_s}: {}", product.describe());
    }
}

#[test]
fn a_device_that_boots_at_each_wake_gives_a_shorted_cell_up_too() {
    // With no clock the bound is the chip's own timer, whose shortest setting on the BQ25630 is 12 h.
    for (has_clock, most_mah) in [(true, 800), (false, 7300)] {
        for (chip, prepares) in [("bq25630", true), ("bq25630", false), ("axp2585", true), ("tc7734", true)] {
            let mut product = shorted(chip);
            product.configure(|config| (config.charge_timeout_s, config.watchdog_ms) = (4 * 3600, WATCHDOG_OFF));
            product.configure(|config| config.poll_ms = 1000);
            for _ in 0..16 * 12 {
                product.run_s(2);
                if prepares {
                    product.prepare_sleep().unwrap();
                }
                product.sim().advance_ms(300_000);
                product.reboot_with_saved_state().unwrap();
                product.supervisor.set_time_off_s(if has_clock { 300 } else { 0 });
            }
            assert!(charged_mah(&product) <= most_mah, "{has_clock} {prepares}: {}", product.describe());
        }
    }
}

#[test]
fn a_large_cell_on_a_weak_source_fills_though_it_takes_days() {
    for chip in CHIPS {
        let mut board = plugged(0.0);
        (board.cell, board.source) = (Cell::new(5_000_000, 30.0), Some(Source::new(SourceKind::Dcp, 150_000)));
        let mut product = product(chip, board);
        product.gives_current = false;
        product.configure(|config| config.poll_ms = 30_000);
        product.run_until(40 * HOUR_S, |product| product.truth().soc_pct > 90.0);
    }
}

#[test]
fn full_outlasts_what_interrupts_it_and_a_reboot_with_nothing_stored() {
    for chip in CHIPS {
        let mut product = product(chip, plugged(97.0));
        product.run_to(State::Full, HOUR_S);
        let full_uah = product.truth().charged_uah;
        let [dropout, reboot, _, bus_errors, pause] = INTERRUPTIONS;
        for interrupt in [dropout, reboot, bus_errors, pause, |product| product.reboot().unwrap()] {
            product.run_s(600);
            interrupt(&mut product);
            product.run_s(60);
            product.expect(State::Full, Reason::None);
            assert_eq!(product.truth().charged_uah, full_uah, "{}", product.describe());
        }
    }
}

#[test]
fn a_cell_that_seems_to_rest_low_is_restarted_a_few_times_and_then_left() {
    let flaws: [fn(&mut Board); 2] =
        [|board| board.divider_error_mpct = -4000, |board| board.cell.resistance_mohm = 1400];
    for (flaw, chip) in flaws.into_iter().flat_map(|flaw| CHIPS.map(|chip| (flaw, chip))) {
        let mut board = plugged(85.0);
        flaw(&mut board);
        let mut product = product(chip, board);
        product.gives_voltage = true;
        product.configure(|config| config.poll_ms = 1000);
        product.run_to(State::Full, 3 * HOUR_S);
        product.configure(|config| config.poll_ms = 30_000);
        product.events.clear();
        product.run_s(12 * HOUR_S);
        product.expect(State::Full, Reason::None);
        assert!(product.count(EventKind::StateChanged) <= 9, "{chip}: {:?}", product.events);
    }
}

#[test]
fn one_wrong_reading_raises_no_event() {
    use WrongReading::*;
    for mut product in each_charging() {
        (product.gives_voltage, product.gives_temperature) = (true, true);
        for wrong in [Voltage(0), Voltage(5_000_000), Current(-8_000_000), Temperature(-273_150), Temperature(90_000)] {
            product.wrong_reading = Some(wrong);
            product.run_s(30);
            product.expect(State::Fast, Reason::None);
            assert_eq!(product.events, [], "{} {wrong:?}", product.chip());
        }
    }
}

#[test]
fn a_charge_voltage_far_above_the_profiles_charges_nothing() {
    let lfp = Profile::from_ocv_table(1_000_000, &[2_600_000, 3_250_000, 3_300_000, 3_330_000, 3_600_000]).unwrap();
    for mut product in each_charging() {
        product.attach_gauge(Box::leak(Box::new(lfp)), CAPACITY_UAH);
        product.step();
        product.expect(State::Paused, Reason::Profile);
    }
    let mut product = charging("bq25630").with_gauge(CAPACITY_UAH);
    product.configure(|config| config.charge_voltage_uv = 4_350_000);
    product.run_s(30);
    product.expect(State::Fast, Reason::None);
}

#[test]
fn iron_phosphate_is_charged_and_left_alone_with_the_default_thresholds() {
    let mut board = plugged(5.0);
    board.cell.ocv_mv = [
        2600, 3050, 3180, 3210, 3235, 3255, 3270, 3280, 3286, 3290, 3294, 3298, 3303, 3310, 3320, 3327, 3332, 3337,
        3345, 3380, 3600,
    ];
    let mut product = product("bq25630", board);
    product.configure(|config| config.charge_voltage_uv = 3_600_000);
    product.run_to(State::Full, 3 * HOUR_S);
    product.sim().set_soc_pct(92.0);
    product.watch_s(HOUR_S, |product| product.expect(State::Full, Reason::None));
    product.sim().unplug();
    product.sim().set_load_ua(200_000);
    product.run_until(6 * HOUR_S, |product| product.count(EventKind::BatteryLow) > 0);
    assert!((3.0..8.0).contains(&product.truth().soc_pct), "{}", product.describe());
}
