//! The charge limit, the one-off full charge and saved state.

use cellkeeper_core::supervisor::{EventKind, Limit, Reason, State, STATE_SIZE};
use cellkeeper_core::Error;
use cellkeeper_sim::Source;
use cellkeeper_tests::{Product, CHIPS};

use crate::*;

const BY_GAUGE: Limit = Limit::Gauge { stop_mpct: 80_000, resume_mpct: 75_000 };
const BY_VOLTAGE: Limit = Limit::Voltage { stop_uv: 4_000_000, resume_uv: 3_950_000 };

fn holding(chip: &str, limit: Limit) -> Product {
    let mut product = product(chip, plugged(45.0)).with_gauge(CAPACITY_UAH);
    product.run_to(State::Fast, 30);
    product.run_s(10);
    product.supervisor.set_limit(limit).unwrap();
    product.run_to(State::Holding, 2 * HOUR_S);
    product
}

#[track_caller]
fn stays_holding(product: &mut Product, seconds: u64) {
    let before_uah = product.truth().charged_uah;
    product.watch_s(seconds, |product| product.expect(State::Holding, Reason::Limit));
    assert_eq!(product.truth().charged_uah, before_uah, "{}", product.describe());
}

/// Runs on the cell until a condition holds, and plugs in again.
fn drain(product: &mut Product, done: impl FnMut(&mut Product) -> bool) {
    product.sim().unplug();
    product.sim().set_load_ua(100_000);
    product.run_until(4 * HOUR_S, done);
    product.sim().set_load_ua(0);
    product.sim().plug(Source::DCP);
    product.run_s(15);
}

#[test]
fn a_limit_by_gauge_stops_at_80_and_resumes_at_75() {
    for chip in CHIPS {
        let mut product = holding(chip, BY_GAUGE);
        assert!((80_000..81_000).contains(&product.gauge_report().display_mpct), "{chip}");
        stays_holding(&mut product, HOUR_S);
        drain(&mut product, |product| product.gauge_report().display_mpct < 77_000);
        stays_holding(&mut product, 60);
        drain(&mut product, |product| product.gauge_report().display_mpct < 75_000);
        product.expect(State::Fast, Reason::None);
        product.run_to(State::Holding, HOUR_S);
    }
}

#[test]
fn a_limit_by_voltage_does_not_oscillate_when_the_cell_relaxes_past_its_gap() {
    for chip in CHIPS {
        let mut product = holding(chip, BY_VOLTAGE);
        stays_holding(&mut product, 2 * HOUR_S);
        let rest_uv = product.truth().cell_voltage_uv;
        let regulates = matches!(chip, "bq25630" | "axp2585");
        assert!(
            if regulates { 3_970_000..4_000_000 } else { 3_830_000..3_950_000 }.contains(&rest_uv),
            "{chip} {rest_uv}"
        );
        product.sim().change_board(|board| board.cell.set_ocv_uv(rest_uv - 80_000));
        product.run_until(30, |product| product.report().state.is_charging());
        product.run_to(State::Holding, HOUR_S);
    }
}

#[test]
fn a_limit_by_voltage_holds_a_cell_that_is_already_above_it() {
    for chip in CHIPS {
        let mut product = product(chip, plugged(97.0));
        product.run_s(30);
        product.supervisor.set_limit(Limit::Voltage { stop_uv: 3_900_000, resume_uv: 3_800_000 }).unwrap();
        product.poll().unwrap();
        stays_holding(&mut product, 900);
    }
}

#[test]
fn a_limit_survives_reboots_without_a_top_up() {
    for limit in [BY_GAUGE, BY_VOLTAGE] {
        for chip in CHIPS {
            let mut product = holding(chip, limit);
            product.run_s(900);
            for _ in 0..5 {
                product.reboot_with_saved_state().unwrap();
                product.poll().unwrap();
                stays_holding(&mut product, 120);
            }
            assert_eq!(product.supervisor.limit(), limit);
        }
    }
}

#[test]
fn a_limit_that_is_set_at_each_boot_waits_for_the_resume_level() {
    let mut product = product("bq25630", plugged(75.0));
    product.supervisor.set_limit(BY_VOLTAGE).unwrap();
    product.run_to(State::Holding, 2);
    stays_holding(&mut product, 600);
    assert_eq!(product.truth().charged_uah, 0);
}

#[test]
fn a_one_off_full_charge_survives_a_reboot_and_then_the_limit_returns() {
    for limit in [BY_GAUGE, BY_VOLTAGE] {
        for chip in CHIPS {
            let mut product = holding(chip, limit);
            product.supervisor.set_full_charge(true);
            product.run_s(60);
            product.reboot_with_saved_state().unwrap();
            product.run_until(2 * HOUR_S, |product| !product.report().full_charge);
            assert!(product.truth().soc_pct > 96.0, "{}", product.describe());
            stays_holding(&mut product, 600);
        }
    }
}

#[test]
fn a_limit_with_nothing_to_go_by_pauses_unless_the_cell_is_low() {
    let mut product = charging("bq25630");
    product.supervisor.set_limit(BY_GAUGE).unwrap();
    product.step();
    product.expect(State::Paused, Reason::NoLevel);
    product.sim().set_soc_pct(2.0);
    product.run_to(State::Fast, 30);

    let mut product = charging("tc7734");
    product.supervisor.set_limit(BY_VOLTAGE).unwrap();
    product.gives_voltage = false;
    product.run_to(State::Paused, 75);
    product.expect(State::Paused, Reason::NoLevel);
}

#[test]
fn a_limit_needs_a_gap() {
    let mut product = charging("bq25630");
    for limit in [
        Limit::Gauge { stop_mpct: 80, resume_mpct: 75 },
        Limit::Gauge { stop_mpct: 80_000, resume_mpct: 79_001 },
        Limit::Gauge { stop_mpct: 100_001, resume_mpct: 75_000 },
        Limit::Gauge { stop_mpct: i32::MIN, resume_mpct: i32::MAX },
        Limit::Voltage { stop_uv: 4_000_000, resume_uv: 3_960_000 },
        Limit::Voltage { stop_uv: 80_000, resume_uv: 75_000 },
    ] {
        assert_eq!(product.supervisor.set_limit(limit), Err(Error::Range), "{limit:?}");
    }
    assert_eq!(product.supervisor.limit(), Limit::None);
}

#[test]
fn a_save_is_asked_for_whenever_it_would_differ_and_seldom() {
    for chip in CHIPS {
        let mut product = charging(chip);
        product.supervisor.set_limit(BY_VOLTAGE).unwrap();
        let (mut kept, mut saves) = ([0; STATE_SIZE], 0);
        product.watch_s(2 * HOUR_S, |product| {
            if product.events.drain(..).any(|event| event.kind == EventKind::SaveNeeded) {
                (kept, saves) = (product.supervisor.save(), saves + 1);
            }
        });
        assert_eq!(kept, product.supervisor.save(), "{chip}");
        assert!((2..=8).contains(&saves), "{chip}: {saves}");
    }
}

/// Holding at a limit of 80 and 75 % in slow mode, after a charge timeout.
const VERSION_1: [u8; STATE_SIZE] = [
    0x43, 0x4B, 0x53, 0x01, 0x01, 0x05, 0x14, 0x00, 0x80, 0x38, 0x01, 0x00, 0xF8, 0x24, 0x01, 0x00, //
    0xF8, 0x24, 0x01, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0xA0, 0x03, 0x90, 0xA6,
];

#[test]
fn version_1_is_read_and_written() {
    let mut product = product("bq25630", plugged(40.0));
    product.supervisor.restore(&VERSION_1).unwrap();
    assert_eq!((product.supervisor.limit(), product.report().slow_mode), (BY_GAUGE, true));
    assert_eq!(product.supervisor.save(), VERSION_1);
    product.run_s(15);
    product.expect(State::Fault, Reason::ChargeTimeout);
}

#[test]
fn a_truncated_damaged_or_later_state_is_refused_and_changes_nothing() {
    let mut supervisor = product("bq25630", plugged(40.0)).supervisor;
    let before = supervisor.save();
    for len in 0..STATE_SIZE {
        assert_eq!(supervisor.restore(&VERSION_1[..len]), Err(Error::StateTruncated));
    }
    for bit in 0..8 * STATE_SIZE {
        let mut state = VERSION_1;
        state[bit / 8] ^= 1 << (bit % 8);
        assert_eq!(supervisor.restore(&state), Err(Error::StateDamaged));
    }
    let mut version_2 = VERSION_1;
    version_2[3] = 2;
    version_2[28..].copy_from_slice(&[0xF3, 0xB5, 0x7D, 0x93]);
    assert_eq!(supervisor.restore(&version_2), Err(Error::StateVersion));
    assert_eq!(supervisor.save(), before);
}
