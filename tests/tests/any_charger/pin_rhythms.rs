//! Blinks that the emulator does not make: other rates, exactly in step with the polls, and with a steady voltage.

use cellkeeper_core::any_charger::{PinCharger, PinSet, Pins};
use cellkeeper_core::supervisor::{Config, Reason, State, Supervisor};

use crate::pin_board::{CHARGING, DONE, INPUT};

struct Scripted {
    wired: PinSet,
    active: PinSet,
}

impl Pins for Scripted {
    fn wired(&self) -> PinSet {
        self.wired
    }

    fn read(&mut self) -> Result<PinSet, i32> {
        Ok(self.active)
    }
}

/// The states of the third minute. The first has a steady charge at 3.7 V, and the others the two halves of a blink.
fn states(wired: PinSet, halves: [PinSet; 2], period_ms: u32, voltage_uv: i32) -> Vec<(State, Reason)> {
    let mut charger = PinCharger::new(Scripted { wired, active: PinSet::NONE }, 4_200_000, 500_000).unwrap();
    let mut supervisor = Supervisor::new(&charger, &Config::new(4_200_000, 500_000, 500_000)).unwrap();
    let (mut now_ms, mut states) = (0, Vec::new());
    while now_ms < 180_000 {
        let blink = (halves[usize::from(now_ms % period_ms >= period_ms / 2)], voltage_uv);
        let (active, voltage_uv) = if now_ms < 60_000 { (CHARGING, 3_700_000) } else { blink };
        charger.pins_mut().active = active | INPUT;
        supervisor.set_voltage_uv(voltage_uv);
        supervisor.set_temperature_mdegc(25_000);
        now_ms += supervisor.poll(&mut charger, now_ms).unwrap();
        let report = supervisor.report();
        assert_ne!(report.state, State::Full, "{wired:?}, {period_ms} ms");
        states.extend((now_ms >= 120_000).then_some((report.state, report.reason)));
    }
    states.dedup();
    states
}

#[test]
fn a_missing_cell_is_found_at_any_rate() {
    for wired in [CHARGING, CHARGING | INPUT, CHARGING | DONE, CHARGING | DONE | INPUT] {
        for halves in [[CHARGING, DONE], [DONE, CHARGING | DONE], [DONE, CHARGING]] {
            for period_ms in [7, 20, 50, 100, 200, 250, 400, 500, 1000, 2000, 4000] {
                let found = states(wired, halves, period_ms, 4_150_000);
                assert_eq!(found, [(State::NoBattery, Reason::None)], "{wired:?}, {halves:?}, {period_ms} ms");
            }
        }
    }
}

#[test]
fn flashing_on_a_steady_cell_and_source_is_a_timer_fault() {
    for halves in [[CHARGING, PinSet::NONE], [PinSet::NONE, CHARGING]] {
        for period_ms in [500, 1000] {
            assert_eq!(states(CHARGING | INPUT, halves, period_ms, 3_660_000), [(State::Fault, Reason::ChipTimeout)]);
        }
    }
}

#[test]
fn both_pins_at_once_are_a_fault_or_a_missing_cell_by_the_voltage() {
    let both = |voltage_uv| states(CHARGING | DONE, [CHARGING | DONE; 2], 1000, voltage_uv);
    assert_eq!(both(3_660_000), [(State::Paused, Reason::Chip)]);
    assert_eq!(both(4_180_000), [(State::NoBattery, Reason::None)]);
}
