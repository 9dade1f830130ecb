//! The saved state.

use super::bench::{config, Bench, Scripted};
use crate::charger::Source;
use crate::supervisor::facts::Millivolts;
use crate::supervisor::fill::Fill;
use crate::supervisor::policy::Policy;
use crate::supervisor::saved::save;
use crate::supervisor::EventKind::*;
use crate::supervisor::{Limit, Reason, State, STATE_SIZE};
use crate::{crc, Error};

fn words(state: [u8; STATE_SIZE]) -> [u32; 6] {
    core::array::from_fn(|word| u32::from_le_bytes(state[4 + 4 * word..][..4].try_into().unwrap()))
}

fn state(words: [u32; 6]) -> [u8; STATE_SIZE] {
    let covered = [0x0153_4B43].into_iter().chain(words);
    let all = covered.clone().chain([!covered.fold(!0, crc::feed)]);
    all.flat_map(u32::to_le_bytes).collect::<super::bench::Vec<_>>().try_into().unwrap()
}

/// In slow mode with a full charge to come and low told, with two chances used. It began at 3.604 V, has counted 5,000 s,
/// 700 s of them since its mark was lowered to 3.85 V, has gone short, and owes 1,280 s of restarts.
const CHARGING: [u32; 6] = [0x8600_A601, 80_000, 75_000, 75_000, 0x7850_1388, 0x0A60_02BC];
/// Holding until 3.85 V, and full to the whole voltage at 4.18 V.
const FULL: [u32; 6] = [0x0000_1902, 4_000_000, 3_900_000, 3_850_000, 0x82A0_0000, 0];
/// A charge from 3.604 V timed out at 3.9 V, and has rested for 600 s.
const GIVEN_UP: [u32; 6] = [0x8614_0000, 0, 0, 0, 0x79E0_0258, 0];

fn restored(words: [u32; 6]) -> Bench {
    let mut bench = Bench::new(Scripted::new(), &config());
    bench.supervisor.restore(&state(words)).unwrap();
    bench
}

#[test]
fn every_field_is_read_and_written() {
    for words in [CHARGING, FULL, GIVEN_UP, [0, 0, 0, 0, 0, 0x0010_0000], [0, 0, 0, 0, 0, 0x0030_0000], [0; 6]] {
        assert_eq!(restored(words).supervisor.save(), state(words));
    }
    let supervisor = restored(CHARGING).supervisor;
    assert_eq!(supervisor.limit(), Limit::Gauge { stop_mpct: 80_000, resume_mpct: 75_000 });
    assert!(supervisor.report().slow_mode && supervisor.report().full_charge);
}

#[test]
fn a_charge_saves_where_it_began_and_how_far_it_is() {
    let mut bench = Bench::usual();
    assert_eq!(words(bench.supervisor.save()), [0xA700_0000, 0, 0, 0, 0x76C0_0015, 21]);
    assert_eq!(words(bench.fill().supervisor.save()), [0x1800, 0, 0, 0, 0x82F0_0000, 0]);
    let mut beyond_the_format = Policy::NEW;
    beyond_the_format.fill = Fill::restored_full(true, Millivolts(9000));
    assert_eq!(words(save(&beyond_the_format))[4], 0xFFF0_0000);
}

#[test]
fn a_restored_fault_goes_on_resting_and_is_recorded_once() {
    let mut bench = restored(GIVEN_UP);
    bench.mv(3624).run_s(899).expect(State::Fault, Reason::ChargeTimeout, false);
    bench.expect_events(&[Plugged, StateChanged, SaveNeeded, SaveNeeded, SaveNeeded]);
    assert_eq!(bench.run_s(3).expect(State::Fast, Reason::None, true).supervisor.fault_history().count(), 1);
    restored([0x16_0000, 0, 0, 0, 0, 0]).poll().expect_events(&[Plugged, StateChanged]);
}

#[test]
fn a_restored_start_is_held_against_the_cell_and_a_restart_is_saved() {
    restored(GIVEN_UP).mv(3623).run_s(1000).expect(State::Fault, Reason::ChargeTimeout, false);
    let mut bench = Bench::usual();
    bench.fill().events.clear();
    bench.supervisor.prepare_sleep(&mut bench.charger, bench.now_ms).unwrap();
    assert_eq!(bench.supervisor.take_event().map(|event| event.kind), Some(SaveNeeded));
}

#[test]
fn a_restored_full_cell_is_not_topped_up_and_has_no_timers() {
    let mut bench = restored([0x1800, 0, 0, 0, 0x7DA0_0000, 0]);
    bench.mv(3945).run_s(5).expect(State::Full, Reason::None, false).expect_events(&[Plugged, StateChanged]);
    bench.source(Source::None).run_s(20).expect_events(&[Unplugged, StateChanged, SaveNeeded]);
}

#[test]
fn a_late_restore_keeps_a_fault() {
    let mut bench = Bench::usual();
    bench.give_up().supervisor.restore(&state([0; 6])).unwrap();
    bench.poll().expect(State::Fault, Reason::ChipTimeout, false);
}

#[test]
fn what_no_version_wrote_is_refused() {
    let mut supervisor = Bench::usual().supervisor;
    let (before, mut damaged) = (supervisor.save(), state(FULL));
    for words in
        [[3, 0, 0, 0, 0, 0], [0, 1, 0, 0, 0, 0], [0, 0, 1, 0, 0, 0], [1, 5, 4, 0, 0, 0], [0x12_0000, 0, 0, 0, 0, 0]]
    {
        assert_eq!(supervisor.restore(&state(words)), Err(Error::StateVersion));
    }
    damaged[21] ^= 1;
    assert_eq!(supervisor.restore(&damaged), Err(Error::StateDamaged));
    assert_eq!((supervisor.restore(&damaged[..31]), supervisor.save()), (Err(Error::StateTruncated), before));
}
