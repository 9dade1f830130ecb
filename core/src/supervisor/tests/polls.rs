//! Whole polls: what they ask of the charger, what a failure does, and when the next is due.

use super::bench::{config, Bench, Scripted, Vec};
use crate::charger::control::{Attention, Reading, SmallCurrent, Survey, Watchdog};
use crate::charger::{Features, Phase, Presence, Source};
use crate::gauge::{self, Gauge, Profile};
use crate::supervisor::facts::Facts;
use crate::supervisor::gauge_link::{Briefing, GaugeLink, Gauged, Gauging};
use crate::supervisor::machine::{Machine, Purpose};
use crate::supervisor::EventKind::*;
use crate::supervisor::{Config, Limit, Reason, Sensor, State, WATCHDOG_CALLER, WATCHDOG_OFF};
use crate::Error;

#[test]
fn the_charger_measures_only_what_the_board_does_not_give() {
    let mut bench = Bench::usual();
    let survey = Survey { elapsed_ms: 1000, wants_current: true, wants_temperature: true, ..Survey::default() };
    assert_eq!(bench.charger.surveys.last(), Some(&survey));
    bench.supervisor.set_voltage_uv(3_900_000);
    bench.supervisor.set_current_ua(700_000);
    bench.supervisor.set_temperature_mdegc(30_000);
    let survey = Survey { elapsed_ms: 1000, board_voltage_uv: Some(3_900_000), ..Survey::default() };
    assert_eq!(bench.poll().charger.surveys.last(), Some(&survey));
    let report = bench.supervisor.report();
    assert_eq!(
        [report.voltage_uv, report.current_ua, report.temperature_mdegc],
        [3_900_000, 700_000, 30_000].map(Some)
    );
    assert_eq!([report.charge_current_ua, report.precharge_current_ua], [Some(1_000_000), None]);
    assert!(report.charge_enable && report.enough_to_start && report.battery_present);
}

#[test]
fn the_targets_carry_the_configuration() {
    let mut bench = Bench::usual();
    let targets = bench.configure(|config| config.termination_current_ua = 0).poll().targets();
    assert_eq!((targets.precharge_current, targets.attention), (SmallCurrent::Near(100_000), Attention::Close));
    assert!(targets.thermistor_enable && !targets.restart && !targets.shipping);
    assert!(!bench.configure(|config| config.sensor = Sensor::None).poll().targets().thermistor_enable);
    assert_eq!(bench.source(Source::None).poll().targets().attention, Attention::Standby);
}

#[test]
fn a_watchdog_that_nobody_asked_for_stops_for_long_idle_polls() {
    #[rustfmt::skip]
    let cases = [
        (0, 29_999, Source::None, Watchdog::Unchanged), (0, 30_000, Source::None, Watchdog::Off),
        (0, 30_000, Source::Dcp, Watchdog::Unchanged), (40_000, 30_000, Source::None, Watchdog::AtMost(40_000)),
        (WATCHDOG_OFF, 100, Source::Dcp, Watchdog::Off), (WATCHDOG_CALLER, 30_000, Source::None, Watchdog::Callers),
    ];
    for (watchdog_ms, idle_poll_ms, source, expected) in cases {
        let mut bench =
            Bench::charging(Scripted::new().with(crate::charger::Property::WatchdogMs, [0, 40_000, 80_000]));
        bench.configure(|config| (config.watchdog_ms, config.idle_poll_ms) = (watchdog_ms, idle_poll_ms));
        assert_eq!(bench.source(source).poll().targets().watchdog, expected);
    }
}

#[test]
fn the_next_poll_is_the_soonest_that_anything_needs() {
    let mut bench = Bench::usual();
    bench.configure(|config| (config.poll_ms, config.idle_poll_ms) = (20_000, 600_000));
    assert_eq!([25, 5, 5].map(|degc| bench.degc(degc).poll().next_ms), [20_000, 500, 20_000]);
    bench.source(Source::None);
    assert_eq!([3800, 3800, 3000, 3000].map(|mv| bench.mv(mv).poll().next_ms), [8000, 600_000, 500, 600_000]);
    assert_eq!(bench.degc(25).poll().next_ms, 600_000);
    bench.charger.abilities.features = Features::SLEEP;
    let asleep = [(20_000, 600_000), (1000, 30_000), (1000, 29_999)].map(|(poll_ms, idle_ms)| {
        bench.configure(|config| (config.poll_ms, config.idle_poll_ms) = (poll_ms, idle_ms)).poll().next_ms
    });
    assert_eq!(asleep, [20_000, 5000, 1000]);
    bench.charger.feed_within_ms = 250;
    assert_eq!((bench.poll().next_ms, bench.supervisor.retry_ms()), (250, 63));
    bench.charger.outcome.poll_within_ms = Some(100);
    assert_eq!(bench.poll().next_ms, 100);
}

#[test]
fn one_wrong_voltage_stops_the_current_and_tells_nobody() {
    let mut bench = Bench::usual();
    bench.mv(5000).poll().expect(State::Paused, Reason::OverVoltage, false);
    bench.mv(3800).poll().expect(State::Paused, Reason::Starting, true).poll().expect(State::Fast, Reason::None, true);
    bench.expect_events(&[]).mv(5000).poll().poll().expect(State::Fault, Reason::OverVoltage, false);
    assert_eq!(bench.expect_events(&[StateChanged, SaveNeeded]).next_ms, 1000);

    let mut unplugged = Bench::usual();
    unplugged.source(Source::None).poll().mv(5000).run_s(5);
    assert_eq!(unplugged.supervisor.fault_history().count(), 0);
}

#[test]
fn a_failed_look_or_write_stops_the_charge_and_is_recorded_once() {
    let mut bench = Bench::usual();
    bench.charger.script = [Err(Error::Bus); 2].into();
    assert_eq!(bench.try_poll(), Err(Error::Bus));
    bench.next_ms = 1000;
    assert_eq!(bench.try_poll(), Err(Error::Bus));
    bench.expect(State::Fault, Reason::Bus, false).expect_events(&[StateChanged]);
    // The second before the first failure was one of charge, and the time since was not.
    assert_eq!((bench.supervisor.save()[20], bench.supervisor.report().voltage_uv), (22, Some(3_800_000)));
    bench.run_s(3).expect(State::Fast, Reason::None, true).charger.refuses_targets = true;
    assert_eq!(bench.try_poll(), Err(Error::Verify));
    assert_eq!(bench.expect(State::Fault, Reason::Bus, false).supervisor.fault_history().count(), 2);

    let mut bench = Bench::usual();
    bench.charger.script = [Err(Error::Argument)].into();
    assert_eq!(bench.try_poll(), Err(Error::Argument));
    bench.expect(State::Fast, Reason::None, true);
}

#[test]
fn silence_is_sleep_only_for_a_chip_that_sleeps_and_has_no_input() {
    #[rustfmt::skip]
    let cases = [
        (Features::SLEEP, Source::None, true, Reason::Asleep), (Features::SLEEP, Source::Dcp, true, Reason::Bus),
        (Features::NONE, Source::None, true, Reason::Bus), (Features::SLEEP, Source::None, false, Reason::Bus),
    ];
    for (features, source, is_silent, reason) in cases {
        let mut bench = Bench::usual();
        bench.charger.feed_within_ms = 700;
        let charger = &mut bench.source(source).poll().charger;
        (charger.abilities.features, charger.is_silent) = (features, is_silent);
        charger.script = [Err(Error::Bus); 2].into();
        let results = [(); 2].map(|()| bench.try_poll().ok());
        assert_eq!((results, bench.standing().1), ([Some(1000).filter(|_| reason == Reason::Asleep); 2], reason));
        assert_eq!(bench.charger.surveys.last().unwrap().may_be_asleep, reason == Reason::Asleep);
    }
}

#[test]
fn ship_mode_lasts_until_a_plug() {
    let mut bench = Bench::usual();
    bench.supervisor.enter_ship_mode(&mut bench.charger).unwrap();
    assert!(bench.poll().expect(State::Fast, Reason::None, true).targets().shipping);
    bench.source(Source::None).poll().expect(State::NoInput, Reason::ShipMode, true).charger.is_silent = true;
    bench.poll().expect(State::NoInput, Reason::ShipMode, true).charger.is_silent = false;
    assert!(!bench.source(Source::Dcp).poll().targets().shipping);
}

#[test]
fn restored_settings_are_told_and_a_flat_cell_that_starts_to_charge_is_no_alarm() {
    let mut bench = Bench::new(Scripted::new(), &config());
    bench.mv(3000).poll().poll().expect_events(&[Plugged, StateChanged, StateChanged]).charger.outcome.restored = true;
    bench.poll().expect_events(&[SettingsRestored]).charger.outcome.restored = false;
    bench.degc(90).poll().degc(25).run_s(3).expect_events(&[]);
    bench.source(Source::None).poll().expect_events(&[
        Unplugged,
        StateChanged,
        BatteryLow,
        BatteryCritical,
        SaveNeeded,
    ]);
}

#[test]
fn a_gauge_is_fed_and_heeded() {
    let gauge_config = gauge::Config { capacity_uah: 2_000_000, ..gauge::Config::default() };
    let poll = |bench: &mut Bench, gauge: &mut Gauge| {
        for _ in 0..30 {
            bench.now_ms += 1000;
            bench.supervisor.poll_with_gauge(&mut bench.charger, gauge, bench.now_ms).unwrap();
        }
    };
    let (mut bench, mut gauge) = (Bench::usual(), Gauge::new(&Profile::GENERIC, &gauge_config).unwrap());
    bench.supervisor.set_limit(Limit::Gauge { stop_mpct: 5000, resume_mpct: 2000 }).unwrap();
    poll(bench.configure(|config| config.charge_voltage_uv = 4_450_000), &mut gauge);
    bench.expect(State::Holding, Reason::Limit, false);
    assert_eq!(gauge.config().charge_voltage_uv, 4_450_000);
    poll(bench.configure(|config| config.charge_voltage_uv = 4_460_000), &mut gauge);
    let longest_ms = bench.supervisor.prepare_sleep_with_gauge(&mut bench.charger, &mut gauge, bench.now_ms);
    assert_eq!(longest_ms, Ok(crate::supervisor::SLEEP_UNBOUNDED));
    bench.expect(State::Paused, Reason::Profile, false).charger.shows.voltage_uv = Reading::Absent;
    poll(bench.configure(|config| config.charge_voltage_uv = 4_200_000), &mut gauge);
    bench.expect(State::Paused, Reason::NoLevel, false);
}

/// Notes whether each briefing tells of a new cell, of a topped one, and of a time unplugged.
struct Listener(Vec<[bool; 3]>);

impl Gauging for Listener {
    fn feed(&mut self, _: &mut GaugeLink, _: &Facts, briefing: &Briefing) -> Gauged {
        self.0.push([briefing.is_new_cell, briefing.is_topped, briefing.was_unplugged]);
        Gauged::default()
    }
}

#[test]
fn a_gauge_is_told_of_a_new_cell_and_of_the_end_of_a_whole_charge() {
    for (degc, is_whole) in [(25, true), (50, false)] {
        let config = Config { hot_mdegc: 55_000, ..config() };
        let (mut bench, mut machine, mut gauge) =
            (Bench::new(Scripted::new(), &config), Machine::new(), Listener(Vec::new()));
        #[rustfmt::skip]
        let polls = [
            (Phase::NotCharging, Presence::Absent), (Phase::NotCharging, Presence::Absent), (Phase::Fast, Presence::Present),
            (Phase::Full, Presence::Present), (Phase::Full, Presence::Present), (Phase::Full, Presence::Present),
        ];
        for (now_s, (phase, battery)) in (0..).zip(polls) {
            bench.degc(degc).mv(if now_s == 0 { 3800 } else { 4100 }).phase(phase).charger.shows.status.battery =
                battery;
            machine.poll(&config, &mut bench.charger, Some(&mut gauge), now_s * 1000, Purpose::Poll).unwrap();
        }
        let nothing = [false; 3];
        assert_eq!(
            gauge.0,
            [[false, false, true], nothing, [true, false, false], nothing, nothing, [false, is_whole, false]]
        );
    }
}
