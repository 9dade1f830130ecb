//! The bounds on how often the supervisor may speak and restart, as docs/supervisor.md states them.

use cellkeeper_core::supervisor::{Event, EventKind, State};
use cellkeeper_sim::{Phase, Simulator};

use super::judge::{require, Verdict};

/// The supervisor counts whole seconds towards its 8.
const DROPOUT_MS: u64 = 7000;

/// A burst, and then one in each period.
#[derive(Clone, Copy, Debug)]
struct Allowance {
    burst: u64,
    period_ms: u64,
    /// When all that has been spent will have been earned back.
    whole_at_ms: u64,
}

impl Allowance {
    const fn new(burst: u64, period_ms: u64) -> Self {
        Self { burst, period_ms, whole_at_ms: 0 }
    }

    fn spend(&mut self, now_ms: u64) -> bool {
        self.whole_at_ms = self.whole_at_ms.max(now_ms) + self.period_ms;
        // The supervisor's periods need not begin when these do.
        self.whole_at_ms - now_ms <= (self.burst + 1) * self.period_ms
    }

    fn refund(&mut self, count: u64) {
        self.whole_at_ms = self.whole_at_ms.saturating_sub(count * self.period_ms);
    }
}

/// Polls, events and saves since the last boot.
#[derive(Debug)]
pub struct Chatter {
    polls: Allowance,
    events: Allowance,
    saves: Allowance,
    /// What the last call or fault may still cause, in events and in saves.
    owed: [u32; 2],
    /// Since when the source has been away, or out of sight.
    away_since_ms: Option<u64>,
    /// An unplug that is more than a dropout is always told, and so is the plug that answers any unplug.
    is_unplug_free: bool,
    is_plug_free: bool,
}

impl Chatter {
    pub const NONE: Self = Self {
        polls: Allowance::new(200, 100),
        events: Allowance::new(40, 180_000),
        saves: Allowance::new(12, 600_000),
        owed: [0; 2],
        away_since_ms: None,
        is_unplug_free: false,
        is_plug_free: true,
    };

    pub fn user_acted(&mut self) {
        self.owed = [2, self.owed[1].max(1)];
    }

    pub fn before_poll(&mut self, sim: &Simulator, sees_source: bool) -> Verdict {
        let is_hidden = !sees_source && !sim.truth().phase.is_charging();
        let is_away = is_hidden || sim.board().source.is_none_or(|source| source.voltage_uv != 5_000_000);
        self.away_since_ms = is_away.then(|| self.away_since_ms.unwrap_or(sim.now_ms()));
        if self.away_since_ms.is_some_and(|since_ms| sim.now_ms() - since_ms >= DROPOUT_MS) {
            self.is_unplug_free = true;
        }
        require(self.polls.spend(sim.now_ms()), "the firmware is not kept polling without a rest")
    }

    pub fn hear(&mut self, event: &Event, now_ms: u64) -> Verdict {
        self.is_plug_free |= event.kind == EventKind::Unplugged;
        let [owed_events, owed_saves] = &mut self.owed;
        let is_owed = |owed: &mut u32| std::mem::replace(owed, owed.saturating_sub(1)) > 0;
        match event.kind {
            EventKind::BatteryLow | EventKind::BatteryCritical => Ok(()),
            EventKind::StateChanged if event.state == State::Fault => {
                // A latch is saved at once, and so is its end.
                *owed_saves = 2;
                Ok(())
            }
            EventKind::Unplugged if std::mem::take(&mut self.is_unplug_free) => Ok(()),
            EventKind::Plugged if std::mem::take(&mut self.is_plug_free) => Ok(()),
            EventKind::SaveNeeded => require(is_owed(owed_saves) || self.saves.spend(now_ms), "saves keep their rate"),
            _ => require(is_owed(owed_events) || self.events.spend(now_ms), "events keep their rate"),
        }
    }
}

/// The times that a charge began again after the charger had first terminated.
#[derive(Debug)]
pub struct Restarts {
    pub count: u32,
    pub forgiven: u32,
    pub kept_their_rate: bool,
    allowance: Allowance,
    has_terminated: bool,
    is_running: bool,
    charged_at_last_uah: i64,
}

impl Restarts {
    pub const NONE: Self = Self {
        count: 0,
        forgiven: 0,
        kept_their_rate: true,
        allowance: Allowance::new(3, 10_800_000),
        has_terminated: false,
        is_running: true,
        charged_at_last_uah: 0,
    };

    /// A restart whose save was lost cannot count against the next.
    pub fn forgive_one(&mut self) {
        self.allowance.refund(1);
        self.forgiven += 1;
    }

    pub fn before_poll(&mut self, sim: &Simulator) {
        self.has_terminated |= sim.truth().phase == Phase::Done;
    }

    pub fn after_poll(&mut self, sim: &Simulator) {
        let truth = sim.truth();
        if !self.has_terminated || sim.board().source.is_none() {
            return;
        }
        let is_running = truth.charge_enabled && truth.phase != Phase::Done;
        if is_running && !self.is_running {
            // One that follows a real charge is free.
            let real_uah = i64::from(sim.board().cell.capacity_uah) / 100;
            self.allowance.refund((truth.charged_uah - self.charged_at_last_uah >= real_uah).into());
            self.kept_their_rate &= self.allowance.spend(sim.now_ms());
            (self.count, self.charged_at_last_uah) = (self.count + 1, truth.charged_uah);
        }
        self.is_running = is_running;
    }
}
