//! One product's life: polls on time, each of them judged.

use std::cell::RefMut;

use cellkeeper_core::charger::{Features, Property};
use cellkeeper_core::supervisor::{Config, EventKind, Reason, Supervisor};
use cellkeeper_sim::{Simulator, SourceKind};

use super::diary::Diary;
use super::firmware::Firmware;
use super::judge::{require, Judge, Verdict};
use super::plan::Plan;
use super::random::Random;
use super::rates::{Chatter, Restarts};
use super::tally::Tally;
use super::witness::Witness;
use crate::{Product, Stored};

pub const SECOND_MS: u64 = 1000;
pub const MINUTE_MS: u64 = 60 * SECOND_MS;
pub const HOUR_MS: u64 = 60 * MINUTE_MS;

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Poll,
    Sleep,
}

pub struct Run<'a> {
    pub product: Product,
    pub judge: Judge,
    pub random: &'a mut Random,
    pub restarts: Restarts,
    /// What was stored at the last request for a save, and what that replaced in this run of the firmware.
    pub stored: [Stored; 2],
    pub lost_last_save: bool,
    /// The charge that went in while the last poll had left charging enabled, at no more than the configured current.
    /// The rest went in between a chip's reset and the next poll, which no software can prevent.
    pub allowed_uah: f64,
    /// When the next poll is due.
    pub due_ms: u64,
    pub has_board_sensor: bool,
    /// A read is planned to go wrong, and no write.
    pub corrupts_reads: bool,
    /// The polls that have been completed since one was misled.
    pub clean_polls: u32,
    firmware: &'a mut dyn Firmware,
    tally: &'a mut Tally,
    witness: Witness,
    chatter: Chatter,
    measured_ms: u64,
    left_enabled: bool,
    unmeasured_polls: u32,
    /// The last poll was completed and found that no current may flow, and nothing has happened since.
    is_stopped: bool,
    diary: Diary,
}

impl<'a> Run<'a> {
    pub fn new(
        charger: &str,
        plan: Plan,
        random: &'a mut Random,
        firmware: &'a mut dyn Firmware,
        tally: &'a mut Tally,
    ) -> Self {
        let capacity_uah = plan.board.cell.capacity_uah;
        let mut product = Product::new(charger, plan.board, &firmware.configuration(&plan.config));
        if plan.has_gauge {
            product = product.with_gauge(capacity_uah);
        }
        product.gives_temperature |= plan.has_sensor;
        product.gives_voltage |= plan.has_divider;
        product.gives_current = plan.has_shunt;
        product.clock_start_ms = if random.one_in(2) { -random.within(1..=3_000_000) as u32 } else { 0 };
        let mut judge = Judge::new(&plan.config);
        judge.knows_source = product.has(Features::SOURCE_DETECTION) || random.one_in(2);
        judge.sees_source = !matches!(charger, "ip6301" | "pins-blind");
        judge.sets_input_limit = product.rig.charger.range(Property::InputCurrentLimitUa).is_ok();
        Self {
            has_board_sensor: product.gives_temperature,
            product,
            judge,
            random,
            restarts: Restarts::NONE,
            stored: Default::default(),
            lost_last_save: false,
            allowed_uah: 0.0,
            due_ms: 0,
            corrupts_reads: false,
            clean_polls: 0,
            firmware,
            tally,
            witness: Witness::default(),
            chatter: Chatter::NONE,
            measured_ms: 0,
            left_enabled: false,
            unmeasured_polls: 0,
            is_stopped: false,
            diary: Diary::default(),
        }
    }

    pub fn sim(&self) -> RefMut<'_, Simulator> {
        self.product.sim()
    }

    pub fn now_ms(&self) -> u64 {
        self.product.now_ms()
    }

    pub fn flows(&self) -> bool {
        self.product.truth().cell_current_ua > 0
    }

    /// Records a disturbance.
    pub fn note(&mut self, what: impl Into<String>) {
        self.tally.disturbances += 1;
        (self.witness, self.is_stopped) = (Witness::default(), false);
        self.diary.write(self.product.now_ms(), what.into());
    }

    pub fn account(&self) -> String {
        self.diary.account(&self.product, &self.judge)
    }

    /// Whether the supervisor can do more than watch.
    pub fn can_stop(&self) -> bool {
        self.product.chip() != "pins-watch"
    }
}

/// What the firmware does.
impl Run<'_> {
    /// A call by the user, which the next poll follows at once.
    pub fn command<T>(&mut self, what: &str, call: impl FnOnce(&mut Supervisor) -> T) -> T {
        self.note(what);
        self.chatter.user_acted();
        self.due_ms = self.now_ms();
        call(&mut self.product.supervisor)
    }

    pub fn set_charge_enable(&mut self, enable: bool) {
        self.judge.charge_enable = enable;
        self.command(if enable { "enable" } else { "disable" }, |supervisor| supervisor.set_charge_enable(enable));
    }

    pub fn configure(&mut self, config: Config) {
        self.command("configuration", |_| {});
        self.judge.config = config;
        self.product.configure(|given| *given = self.firmware.configuration(&config));
    }

    /// False if the chip does not answer, and nothing has happened.
    pub fn reboot(&mut self, what: &str, stored: Stored) -> bool {
        // Until a board that has rebooted gives a reading, the chip's own thermistor would rightly stand in.
        self.product.gives_temperature = self.has_board_sensor;
        if self.firmware.reboot(&mut self.product, &stored).is_err() {
            // The old driver goes on, and knows nothing of that transfer, so the bus must rest as it would in a boot.
            self.sim().advance_ms(1);
            return false;
        }
        self.note(what);
        self.tally.reboots += 1;
        self.stored = [stored; 2];
        self.product.clock_start_ms = (self.now_ms() as u32).wrapping_neg();
        (self.chatter, self.due_ms) = (Chatter::NONE, self.now_ms());
        self.product.supervisor.set_charge_enable(self.judge.charge_enable);
        self.product.supervisor.set_slow_mode(self.judge.slow);
        true
    }

    /// What firmware with a USB stack would tell, on a charger that cannot tell sources apart.
    fn tell_source(&mut self) {
        if self.judge.knows_source && !self.product.has(Features::SOURCE_DETECTION) {
            let is_port = self.sim().board().source.is_some_and(|s| s.kind.on_data_lines() == SourceKind::Sdp);
            self.product.supervisor.set_source_current_ua(if is_port { 500_000 } else { 0 }).expect("a current");
        }
    }
}

/// Passing time.
impl Run<'_> {
    /// Polls on time for this long.
    pub fn pass_ms(&mut self, ms: u64) -> Verdict {
        let end_ms = self.now_ms() + ms;
        while self.due_ms <= end_ms {
            self.step()?;
        }
        self.wait_ms(end_ms.saturating_sub(self.now_ms()))
    }

    /// Polls on time until a condition holds, or for this long at most. True if it held.
    pub fn comes_within_ms(&mut self, ms: u64, holds: impl Fn(&Self) -> bool) -> Result<bool, &'static str> {
        let end_ms = self.now_ms() + ms;
        while !holds(self) && self.now_ms() < end_ms {
            self.step()?;
        }
        Ok(holds(self))
    }

    /// Waits for the next poll, and makes it.
    pub fn step(&mut self) -> Verdict {
        self.wait_ms(self.due_ms.saturating_sub(self.now_ms()))?;
        self.poll()
    }

    /// Lets time pass with no poll.
    pub fn wait_ms(&mut self, ms: u64) -> Verdict {
        let before_uah = self.product.truth().charged_uah;
        self.sim().advance_ms(ms as u32);
        let gained_uah = self.product.truth().charged_uah - before_uah;
        if self.left_enabled {
            let most_uah = f64::from(self.judge.config.charge_current_ua) * ms as f64 / HOUR_MS as f64;
            self.allowed_uah += most_uah.min(gained_uah as f64);
        }
        require(!self.is_stopped || gained_uah == 0, "a stop lasts until the next poll")
    }

    pub fn poll(&mut self) -> Verdict {
        self.poll_for(Purpose::Poll)
    }

    /// The last poll before a sleep. It gives how long that may last.
    pub fn prepare_sleep(&mut self) -> Result<u64, &'static str> {
        self.note("prepare to sleep");
        self.poll_for(Purpose::Sleep).map(|()| self.product.next_ms.into())
    }

    fn poll_for(&mut self, purpose: Purpose) -> Verdict {
        let now_ms = self.now_ms();
        if self.product.gives_temperature || !self.has_board_sensor {
            self.measured_ms = now_ms;
            self.judge.measure(&self.product.sim());
        } else if now_ms - self.measured_ms > self.judge.config.reading_timeout_ms as u64 {
            self.judge.temperature_mdegc = None;
        }
        self.tell_source();
        self.sim().reset_counters();
        self.restarts.before_poll(&self.product.sim());
        self.chatter.before_poll(&self.product.sim(), self.judge.sees_source)?;
        let was_enabled = self.product.truth().charge_enabled;
        let (was_within, before) = (self.judge.ceilings(&self.sim()).is_ok(), self.product.report());
        let (has_wrong_reading, heard) = (self.product.wrong_reading.is_some(), self.product.events.len());

        let result = match purpose {
            Purpose::Poll => self.firmware.poll(&mut self.product),
            Purpose::Sleep => self.product.prepare_sleep(),
        };

        let (counters, report) = (self.sim().counters(), self.product.report());
        self.due_ms = self.now_ms() + u64::from(self.product.next_ms.max(1));
        self.left_enabled = self.product.truth().charge_enabled;
        self.tally.polls += 1;
        self.tally.failed_polls += u64::from(result.is_err());
        let was_misled = has_wrong_reading || counters.corruptions > 0;
        self.tally.misled_polls += u64::from(was_misled);
        self.clean_polls = if was_misled { 0 } else { self.clean_polls + u32::from(result.is_ok()) };
        self.tally.charging_polls += u64::from(self.flows());
        if (report.state, report.reason) != (before.state, before.reason) {
            self.diary.write(self.product.now_ms(), format!("-> {} ({})", report.state, report.reason));
        }
        self.take_events(heard)?;
        require(counters.total_delay_us <= 10_000, "a poll waits 10 ms at most")?;

        // A chip that may sleep and falls silent was not polled, whatever the result says.
        let is_asleep = report.reason == Reason::Asleep && (counters.failures > 0 || counters.transfers == 0);
        // An enable pin cannot be read back, so a lost write to it shows only at a later poll.
        let was_lied_to = has_wrong_reading
            || (counters.corruptions > 0 && (self.corrupts_reads || self.sim().chip().name == "pins"));
        // A charge that was found running goes on, under the chip's thresholds, until the first temperature has come.
        let is_unmeasured = was_enabled && report.reason == Reason::Starting && report.temperature_mdegc.is_none();
        self.unmeasured_polls = if is_unmeasured { self.unmeasured_polls + 1 } else { 0 };
        self.is_stopped = false;
        match (result.is_ok() && !is_asleep, was_lied_to || (1..=2).contains(&self.unmeasured_polls)) {
            (true, false) => self.judge_completed_poll(),
            (true, true) if was_within && self.left_enabled => self.judge.ceilings(&self.sim()),
            _ => Ok(()),
        }
    }

    fn take_events(&mut self, heard: usize) -> Verdict {
        for index in heard..self.product.events.len() {
            let event = self.product.events[index];
            self.chatter.hear(&event, self.product.now_ms())?;
            if event.kind == EventKind::SaveNeeded {
                self.stored = [self.product.store(), self.stored[0]];
            }
        }
        Ok(())
    }

    fn judge_completed_poll(&mut self) -> Verdict {
        let sim = self.product.sim();
        // A plug that wakes a TC7734 resets it once more, when the source has been detected.
        let is_waking = sim.chip().name == "tc7734" && sim.peek_field("ST_DTBSY") == Some(1);
        self.restarts.after_poll(&sim);
        if self.can_stop() {
            self.is_stopped = self.judge.forbids_charging() && !is_waking && sim.board().source.is_some();
            self.judge.after_poll(&sim)?;
        }
        self.witness.hear(&self.product.report(), &self.judge, &sim)
    }
}
