//! Preparing for a long sleep.

use super::bench::{Bench, Scripted};
use crate::charger::control::{Attention, Reading, Watchdog};
use crate::charger::{Faults, Features, Property, Source};
use crate::supervisor::{Limit, SLEEP_UNBOUNDED};

const EVER: (bool, u32) = (true, SLEEP_UNBOUNDED);
const LIMIT: Limit = Limit::Voltage { stop_uv: 4_000_000, resume_uv: 3_700_000 };

/// Whether the charger is left enabled, and how long the sleep may last.
fn sleep(bench: &mut Bench) -> (bool, u32) {
    bench.run_s(20);
    let longest_ms = bench.supervisor.prepare_sleep(&mut bench.charger, bench.now_ms).unwrap();
    (bench.charger.shows.enabled, longest_ms)
}

fn unguarded() -> Bench {
    Bench::charging(Scripted::new().without(&[Property::HotLimitMdegc]))
}

#[test]
fn a_chip_that_guards_alone_is_left_armed_through_any_passing_pause() {
    for source in [Source::Dcp, Source::None] {
        assert_eq!(sleep(Bench::usual().source(source)), EVER);
        assert_eq!(sleep(Bench::usual().fill().source(source)), EVER);
        assert_eq!(sleep(Bench::usual().degc(-5).source(source)), EVER);
        assert_eq!(sleep(Bench::usual().faults(Faults::DIE_HOT).source(source)), EVER);
    }
}

#[test]
fn the_chip_gets_the_zones_unless_ours_are_in_force_and_the_next_poll_takes_them_back() {
    for (degc, is_ours, hot_degc) in [(25, false, 45), (5, true, 55), (50, true, 55)] {
        let mut bench = Bench::usual();
        sleep(bench.configure(|config| config.hot_mdegc = 55_000).degc(degc));
        let targets = bench.targets();
        assert_eq!((targets.attention, targets.watchdog), (Attention::Away, Watchdog::Off));
        assert_eq!((targets.zones_are_handled, targets.hot_mdegc / 1000), (is_ours, hot_degc));
        let targets = bench.poll().targets();
        assert_eq!(
            (targets.zones_are_handled, targets.hot_mdegc, targets.watchdog),
            (true, 55_000, Watchdog::Unchanged)
        );
    }
}

#[test]
fn where_only_polls_keep_the_window_the_sleep_is_short() {
    assert_eq!(sleep(&mut unguarded()), (true, 60_000));
    assert_eq!(sleep(unguarded().source(Source::None)), (true, 5000));
    assert_eq!(sleep(unguarded().degc(-5)), (false, 60_000));
    assert_eq!(sleep(Bench::usual().configure(|config| config.warm_mdegc = 35_000)), (true, 60_000));
    let mut bench = Bench::usual();
    bench.supervisor.set_temperature_mdegc(25_000);
    assert_eq!(sleep(&mut bench), (true, 60_000));
}

#[test]
fn what_the_chip_cannot_keep_stays_off() {
    let mut broken = Bench::usual();
    broken.charger.shows.temperature_mdegc = Reading::Broken;
    assert_eq!([sleep(&mut broken), sleep(broken.source(Source::None))], [(false, 60_000), EVER]);
    let mut warm = Bench::charging(Scripted::new().with(Property::ChargeVoltageUv, [4_200_000, 1, 4_200_000]));
    assert_eq!(sleep(warm.configure(|config| config.hot_mdegc = 55_000).degc(50)), (false, 60_000));
    let mut disabled = Bench::usual();
    disabled.supervisor.set_charge_enable(false);
    assert_eq!(sleep(disabled.source(Source::None)), (false, SLEEP_UNBOUNDED));
}

#[test]
fn a_reading_that_is_awaited_disarms_only_a_charger_that_has_a_source() {
    let mut bench = unguarded();
    bench.charger.shows.temperature_mdegc = Reading::Pending;
    assert_eq!([sleep(&mut bench), sleep(bench.source(Source::None))], [(false, 60_000), (true, 5000)]);
}

#[test]
fn arming_a_full_cell_is_a_restart() {
    let mut bench = Bench::usual();
    bench.fill().supervisor.set_charge_enable(false);
    sleep(&mut bench);
    bench.supervisor.set_charge_enable(true);
    assert_eq!([(); 4].map(|()| sleep(&mut bench)), [EVER, EVER, EVER, (false, 3_600_000)]);
    // One that has terminated again is left as it is, which costs nothing.
    bench.phase(crate::charger::Phase::Full).charger.shows.enabled = true;
    assert_eq!(sleep(&mut bench), EVER);
}

#[test]
fn a_fault_keeps_the_charger_off_only_while_its_source_is_there() {
    let mut bench = Bench::usual();
    assert_eq!(sleep(bench.give_up()), (false, 3_600_000));
    bench.source(Source::None);
    bench.supervisor.prepare_sleep(&mut bench.charger, bench.now_ms).unwrap();
    assert!(bench.charger.shows.enabled);
}

#[test]
fn a_limit_is_left_to_the_charge_voltage_where_that_can_keep_it() {
    let mut bench = Bench::usual();
    bench.supervisor.set_limit(LIMIT).unwrap();
    assert_eq!((sleep(bench.mv(4100)), bench.targets().charge_voltage_uv), (EVER, 4_000_000));

    let mut bench = Bench::usual();
    bench.reboot().supervisor.set_limit(Limit::Gauge { stop_mpct: 80_000, resume_mpct: 75_000 }).unwrap();
    assert_eq!((sleep(bench.mv(3950)), bench.targets().charge_voltage_uv), (EVER, 3_950_000));
    // What the chip ends at that voltage is no full charge.
    bench.supervisor.set_limit(Limit::None).unwrap();
    assert!(bench.phase(crate::charger::Phase::Full).poll().charger.shows.enabled);
}

#[test]
fn a_charge_that_only_the_supervisor_can_end_is_looked_at() {
    let mut bench = Bench::charging(Scripted::new().with(Property::ChargeVoltageUv, [4_200_000, 1, 4_200_000]));
    bench.supervisor.set_limit(LIMIT).unwrap();
    assert_eq!([sleep(&mut bench), sleep(bench.mv(4100))], [(true, 300_000), (false, 3_600_000)]);
    assert_eq!(sleep(bench.source(Source::None)), EVER);

    let untimed = || Scripted::new().without(&[Property::SafetyTimerS]);
    assert_eq!(sleep(&mut Bench::charging(untimed())), (true, 300_000));
    assert_eq!(sleep(&mut Bench::charging(untimed().with(Property::SafetyTimerEnable, [0, 1, 1]))), EVER);
    let slow =
        |bench: &mut Bench| sleep(bench.configure(|c| (c.reading_timeout_ms, c.idle_poll_ms) = (900_000, 800_000)));
    let fixed = || Bench::charging(Scripted::fixed());
    let longest = [slow(&mut fixed()), slow(fixed().source(Source::None)), slow(&mut unguarded())];
    assert_eq!(longest, [(true, 300_000), (true, 800_000), (true, 900_000)]);
}

#[test]
fn a_chip_that_wakes_with_its_own_limits_bounds_the_sleep() {
    let mut bench = Bench::usual();
    bench.charger.abilities.features = Features::SLEEP;
    assert_eq!([sleep(&mut bench), sleep(bench.source(Source::None))], [EVER, (true, 5000)]);
}
