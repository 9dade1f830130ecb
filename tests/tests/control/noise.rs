//! Transfers that succeed with wrong or lost data.

use cellkeeper_core::charger::control::{Control, Watchdog};
use cellkeeper_core::Error;
use cellkeeper_sim::{Corruption, Simulator, Source};
use cellkeeper_tests::CHIPS;

use crate::Bench;

#[test]
fn one_wrong_read_in_a_steady_poll_changes_nothing() {
    for chip in CHIPS {
        let mut bench = Bench::charging(chip);
        let (status, settings) = (bench.poll_after(1000).unwrap().0.status, bench.settings());
        for noise in [Corruption::Set(0xFF), Corruption::Clear(0xFF), Corruption::Flip(0x02), Corruption::Flip(0x10)] {
            for skip in 0..20 {
                bench.rig.sim().corrupt_reads(skip, 1, None, noise);
                let (seen, outcome) = bench.poll_after(1000).unwrap();
                bench.rig.sim().heal_bus();
                let case = format!("{chip}, {noise:?} at read {skip}");
                assert_eq!((seen.status, seen.enabled), (status, true), "{case}");
                assert!(!(seen.input_changed || seen.timer_expired || outcome.restored || outcome.switched), "{case}");
                bench.run(3, 1000);
                assert_eq!(bench.settings(), settings, "{case}");
            }
        }
    }
}

/// New targets with a fault on each transfer in turn. The poll must end with the settings of a clean bus.
fn new_targets_hold_despite(fault: impl Fn(&mut Simulator, u32)) {
    for chip in CHIPS {
        let changed = |skip: Option<u32>| {
            let mut bench = Bench::charging(chip);
            let targets = &mut bench.targets;
            (targets.enable, targets.charge_current_ua, targets.watchdog) = (false, 400_000, Watchdog::AtMost(80_000));
            skip.inspect(|&skip| fault(&mut bench.rig.sim(), skip));
            bench.poll_after(1000).unwrap();
            // The noise itself may break a rule.
            bench.rig.sim().clear_breaches();
            let is_pending = bench.rig.sim().fault_pending();
            (!is_pending).then(|| (bench.settings(), bench.in_force))
        };
        let clean = changed(None).unwrap();
        for (skip, result) in (0..).map_while(|skip| changed(Some(skip))).enumerate() {
            assert_eq!(result, clean, "{chip} at transfer {skip}");
        }
    }
}

#[test]
fn new_targets_hold_despite_a_wrong_read() {
    new_targets_hold_despite(|sim, skip| sim.corrupt_reads(skip, 1, None, Corruption::Set(0xFF)));
}

#[test]
fn new_targets_hold_despite_a_spoilt_or_lost_write() {
    new_targets_hold_despite(|sim, skip| sim.corrupt_writes(skip, 1, None, Corruption::Flip(0x08)));
    new_targets_hold_despite(|sim, skip| sim.drop_writes(skip, 1, None));
}

#[test]
fn writes_that_never_take_are_an_error_and_not_in_force() {
    for chip in CHIPS {
        let mut bench = Bench::charging(chip);
        bench.rig.sim().drop_writes(0, u32::MAX, None);
        bench.targets.enable = false;
        assert_eq!(bench.poll_after(1000).err(), Some(Error::Verify), "{chip}");
        assert!(bench.in_force.enabled, "{chip}");
        assert_eq!(bench.rig.charger.stop(), Err(Error::Verify), "{chip}");
    }
}

#[test]
fn a_stop_is_not_fooled_by_a_read_that_shows_charging_off() {
    for chip in CHIPS {
        for skip in 0..4 {
            let mut bench = Bench::charging(chip);
            bench.rig.sim().corrupt_reads(skip, 1, None, Corruption::Clear(0xFF));
            bench.rig.charger.stop().unwrap();
            assert!(!bench.rig.sim().truth().charge_enabled, "{chip} at read {skip}");
        }
    }
}

#[test]
fn a_real_reset_and_a_real_replug_are_still_told() {
    let mut bench = Bench::charging("bq25630");
    bench.rig.sim().unplug();
    bench.rig.sim().advance_ms(100);
    bench.rig.sim().plug(Source::DCP);
    assert!(bench.poll_after(2000).unwrap().0.input_changed);
    for chip in CHIPS {
        let mut bench = Bench::charging(chip);
        bench.rig.sim().power_on_reset();
        assert!(bench.poll_after(2000).unwrap().1.restored, "{chip}");
    }
}
