//! What the user's calls change and tell.

use super::bench::{config, Bench, Scripted};
use crate::charger::Source;
use crate::supervisor::EventKind::*;
use crate::supervisor::{Limit, Reason, State, Supervisor};
use crate::Error;

const LIMIT: Limit = Limit::Voltage { stop_uv: 4_000_000, resume_uv: 3_700_000 };

#[test]
fn a_lasting_change_asks_for_one_save_and_the_same_call_again_for_none() {
    let calls: [fn(&mut Supervisor); 3] = [
        |supervisor| supervisor.set_slow_mode(true),
        |supervisor| supervisor.set_full_charge(true),
        |supervisor| supervisor.set_limit(LIMIT).unwrap(),
    ];
    for call in calls {
        let mut bench = Bench::usual();
        let saves = [(); 2].map(|()| {
            call(&mut bench.supervisor);
            bench.poll().events.drain(..).filter(|&kind| kind == SaveNeeded).count()
        });
        assert_eq!(saves, [1, 0]);
    }
}

#[test]
fn the_answer_to_a_call_is_told_however_much_has_happened() {
    let mut bench = Bench::usual();
    (0..60).for_each(|poll| _ = bench.degc([5, 25][poll % 2]).run_s(2));
    bench.events.clear();
    bench.supervisor.set_charge_enable(true);
    bench.degc(50).run_s(2).expect_events(&[]).supervisor.set_charge_enable(false);
    bench.poll().expect(State::Paused, Reason::Disabled, false).expect_events(&[StateChanged]);
    assert!(!bench.supervisor.report().charge_enable);
}

#[test]
fn a_cleared_fault_restarts_the_chip_once_it_may_charge() {
    let mut bench = Bench::usual();
    bench.supervisor.clear_fault();
    bench.poll().expect_events(&[]).give_up().degc(50).poll().events.clear();
    bench.supervisor.clear_fault();
    assert!(!bench.poll().expect_events(&[StateChanged, SaveNeeded]).targets().restart);
    assert_eq!([(); 3].map(|()| bench.degc(25).poll().targets().restart), [false, true, false]);
    assert!(bench.supervisor.fault_history().map(|fault| fault.reason).eq([Reason::ChipTimeout]));
}

#[test]
fn a_limit_before_the_first_poll_waits_and_a_later_one_does_not() {
    let mut bench = Bench::new(Scripted::new(), &config());
    bench.supervisor.set_limit(LIMIT).unwrap();
    assert_eq!(bench.poll().expect(State::Holding, Reason::Limit, false).supervisor.limit(), LIMIT);
    let mut bench = Bench::usual();
    bench.supervisor.set_limit(LIMIT).unwrap();
    assert_eq!(bench.poll().expect(State::Fast, Reason::None, true).targets().charge_voltage_uv, 4_000_000);
}

#[test]
fn what_cannot_be_done_is_refused() {
    let mut charger = Scripted::fixed();
    charger.abilities.unstoppable = true;
    let mut supervisor = Bench::new(charger, &config()).supervisor;
    assert_eq!([LIMIT, Limit::None].map(|limit| supervisor.set_limit(limit)), [Err(Error::Unsupported), Ok(())]);
    assert_eq!(supervisor.set_source_current_ua(-1), Err(Error::Range));
}

#[test]
fn only_a_higher_charge_voltage_reopens_a_full_cell() {
    let states = [4_190_000, 4_209_000, 4_210_000]
        .map(|uv| Bench::usual().fill().configure(|config| config.charge_voltage_uv = uv).run_s(3).standing().0);
    assert_eq!(states, [State::Full, State::Full, State::Fast]);
}

#[test]
fn time_off_counts_at_the_next_poll() {
    let mut bench = Bench::usual();
    bench.reboot().supervisor.set_time_off_s(200);
    assert_eq!(bench.poll().supervisor.save()[20], 221);
    bench.give_up().source(Source::None).poll().supervisor.set_time_off_s(300);
    bench.poll().poll().source(Source::Dcp).poll().expect(State::Fast, Reason::None, true);
}
