//! The charge state machine. It holds the cell within its limits whatever the chip or the bus does.
//!
//! Only a poll and ship mode use the bus. Every other call takes effect at the next poll.
//!
//! ```
//! use cellkeeper_core::charger::Charger;
//! use cellkeeper_core::supervisor::{Config, Supervisor, RETRY_MS};
//! use cellkeeper_core::{Bus, Result};
//!
//! fn run(mut charger: Charger<impl Bus>, now_ms: impl Fn() -> u32, sleep_ms: impl Fn(u32)) -> Result {
//!     charger.init()?;
//!     let mut supervisor = Supervisor::new(&charger, &Config::new(4_200_000, 600_000, 500_000))?;
//!     loop {
//!         let next_ms = supervisor.poll(&mut charger, now_ms()).unwrap_or(RETRY_MS);
//!         while let Some(event) = supervisor.take_event() {
//!             println!("{}: {} ({})", event.kind, event.state, event.reason);
//!         }
//!         sleep_ms(next_ms);
//!     }
//! }
//! ```

mod apply;
mod config;
mod cycle;
mod decide;
mod gauge_link;
mod limit;
mod log;
mod names;
mod reach;
mod report;
mod saved;
mod sense;
mod zone;

use apply::{Applied, Trust};
pub use config::{Config, ConfigField, ConfigValues, Sensor, WATCHDOG_OFF};
use cycle::{Cycle, Timers};
pub use limit::Limit;
use limit::Limiter;
pub use log::{Event, FaultRecord};
use log::{Log, Noted};
pub use names::{BatteryLevel, EventKind, Reason, State};
pub use reach::Reach;
pub use report::Report;
pub use saved::STATE_SIZE;
use sense::{Channel, Seen, CURRENT, TEMPERATURE, VOLTAGE};
use zone::Zone;

use crate::charger::device::Device;
use crate::charger::status::Outline;
use crate::charger::Charger;
use crate::gauge::{Gauge, Tutor};
use crate::{Bus, Error, Result};

/// After a poll has failed, poll again within this time.
pub const RETRY_MS: u32 = 500;

/// How often a poll tries each of its steps.
const ATTEMPTS: u32 = 3;
/// The time for a change to show in the chip's status and measurements.
const SETTLE_MS: u32 = 500;
/// A reading or a limit that there is none of. It lies below every real one.
const UNKNOWN: i32 = i32::MIN;

/// The supervisor of one charger. Give every call that same charger.
// The small and busy fields come first, for short offsets.
#[derive(Debug)]
#[repr(C)]
pub struct Supervisor {
    state: State,
    reason: Reason,
    zone: Zone,
    level: BatteryLevel,
    /// The level at the last poll alone.
    last_level: BatteryLevel,
    started: bool,
    disabled: bool,
    slow: bool,
    shipping: bool,
    /// What forbids charging in this poll.
    obstacle: Reason,
    seen: Seen,
    trust: Trust,
    cycle: Cycle,
    board_gives_temperature: bool,
    noted: Noted,
    limiter: Limiter,
    applied: Applied,
    /// The chip's status at the last poll that could read it.
    status: Outline,
    channels: [Channel; 3],
    reach: Reach,
    timers: Timers,
    /// What the board says that the source offers, or 0.
    source_ua: i32,
    /// What may be drawn from the source in this poll.
    input_ua: i32,
    now_ms: u32,
    /// The time since the gauge last took a sample.
    unsampled_ms: u32,
    config: Config,
    log: Log,
}

/// Setting up.
impl Supervisor {
    /// A supervisor for this charger, or the field that its chip cannot honour. It does not touch the bus.
    #[inline(always)]
    pub fn new(charger: &Charger<impl Bus>, config: &Config) -> core::result::Result<Self, ConfigField> {
        let mut supervisor = Self::UNCONFIGURED;
        supervisor.set_config(charger, config).map(|()| supervisor)
    }

    /// The first half of [`Self::new`], of no use until [`Self::set_config`] succeeds. The C API builds a supervisor in
    /// place with the two, and not on a small stack. It is all zeros, so that it takes no flash.
    #[doc(hidden)]
    pub const UNCONFIGURED: Self = Self {
        state: State::NoInput,
        reason: Reason::None,
        zone: Zone::Normal,
        level: BatteryLevel::Normal,
        last_level: BatteryLevel::Normal,
        started: false,
        disabled: false,
        slow: false,
        shipping: false,
        obstacle: Reason::None,
        seen: Seen::NOTHING,
        trust: Trust::NONE,
        cycle: Cycle::NEW,
        board_gives_temperature: false,
        noted: Noted::NOTHING,
        limiter: Limiter::OFF,
        applied: Applied::NOTHING,
        status: Outline::IDLE,
        channels: [Channel::ZERO; 3],
        reach: Reach::NONE,
        timers: Timers::ZERO,
        source_ua: 0,
        input_ua: 0,
        now_ms: 0,
        unsampled_ms: 0,
        config: Config::ZERO,
        log: Log::EMPTY,
    };

    /// Whether the charger's chip can honour a configuration.
    pub fn check(charger: &Charger<impl Bus>, config: &Config) -> core::result::Result<(), ConfigField> {
        Self::reach(charger, config, &config.values()).map(drop)
    }

    /// The first half of [`Self::set_config`]. `values` are those of `config`, which the C API has at no cost.
    #[doc(hidden)]
    #[inline(always)]
    pub fn reach(
        charger: &Charger<impl Bus>,
        config: &Config,
        values: &ConfigValues,
    ) -> core::result::Result<Reach, ConfigField> {
        Reach::new(charger.state(), config, values)
    }

    /// The configuration, as it was given.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// Changes the configuration, and keeps the charge cycle and its faults. On an error nothing changes.
    pub fn set_config(
        &mut self,
        charger: &Charger<impl Bus>,
        config: &Config,
    ) -> core::result::Result<(), ConfigField> {
        Self::reach(charger, config, &config.values()).map(|reach| self.adopt(config, reach))
    }

    /// The second half of [`Self::set_config`].
    #[doc(hidden)]
    #[inline(always)]
    pub fn adopt(&mut self, config: &Config, reach: Reach) {
        if self.reach.full_uv == 0 {
            let [voltage, current, temperature] = &mut self.channels;
            (*voltage, *current, *temperature) = (Channel::NEW, Channel::NEW, Channel::NEW);
        }
        if reach.full_uv > self.reach.full_uv {
            self.cycle.reopen();
        }
        (self.reach, self.config) = (reach, *config);
        self.trust.verified = false;
    }
}

/// Polling.
impl Supervisor {
    /// Reads the chip, decides, and corrects the chip's settings. Returns the time within which to poll again.
    ///
    /// `now_ms` may wrap. After an error the supervisor has tried to stop charging: poll again within [`RETRY_MS`].
    pub fn poll(&mut self, charger: &mut Charger<impl Bus>, now_ms: u32) -> Result<u32> {
        self.poll_with(charger, now_ms, |_| None)
    }

    /// Like [`Self::poll`]. It also feeds the gauge, and uses it for the charge limit and the battery level.
    pub fn poll_with_gauge(
        &mut self,
        charger: &mut Charger<impl Bus>,
        gauge: &mut Gauge<impl Tutor>,
        now_ms: u32,
    ) -> Result<u32> {
        self.poll_with(charger, now_ms, |supervisor| Some(supervisor.feed(gauge)))
    }

    /// Either of the two. `feed` gives what [`Self::feed`] does, if there is a gauge. The C API reaches it through a
    /// pointer, so that an image that attaches no gauge links none.
    #[doc(hidden)]
    #[inline(always)]
    pub fn poll_with(
        &mut self,
        charger: &mut Charger<impl Bus>,
        now_ms: u32,
        feed: impl FnOnce(&mut Self) -> Option<i32>,
    ) -> Result<u32> {
        let device = &mut charger.device()?;
        self.sense(device, now_ms);
        let display_mpct = feed(self).unwrap_or(UNKNOWN);
        self.act(device, display_mpct)
    }

    /// Cuts the system off from the cell, as [`Charger::enter_ship_mode`] does. Later polls do not undo it.
    pub fn enter_ship_mode(&mut self, charger: &mut Charger<impl Bus>) -> Result {
        let device = &mut charger.device()?;
        self.retry(device, |_, device| device.enter_ship_mode())?;
        self.shipping = true;
        Ok(())
    }
}

/// What the board knows.
impl Supervisor {
    /// The cell's temperature from the board's own sensor. From the first call on it replaces the chip's, and charging
    /// stops if it goes stale or lies outside -45 to 125 °C.
    pub fn set_temperature_mdegc(&mut self, temperature_mdegc: i32) {
        self.channels[TEMPERATURE].give(temperature_mdegc);
        self.board_gives_temperature = true;
    }

    /// The cell's voltage from the board's own ADC. It replaces the chip's until it goes stale.
    pub fn set_voltage_uv(&mut self, voltage_uv: i32) {
        self.channels[VOLTAGE].give(voltage_uv);
    }

    /// The current into the cell from the board's own sensor. It replaces the chip's until it goes stale.
    pub fn set_current_ua(&mut self, current_ua: i32) {
        self.channels[CURRENT].give(current_ua);
    }

    /// What the source offers, where the board knows better than the chip. It holds until an unplug, or a call with 0.
    pub fn set_source_current_ua(&mut self, current_ua: i32) -> Result {
        if current_ua < 0 {
            return Err(Error::Range);
        }
        self.source_ua = current_ua;
        Ok(())
    }
}

/// What the user wants.
impl Supervisor {
    /// Allows or forbids charging. It is allowed at first.
    pub fn set_charge_enable(&mut self, enable: bool) {
        self.disabled = !enable;
    }

    /// Holds the current to [`Config::slow_current_ua`].
    pub fn set_slow_mode(&mut self, slow: bool) {
        if core::mem::replace(&mut self.slow, slow) != slow {
            self.noted.add(EventKind::SaveNeeded);
        }
    }
}

/// One part of a poll, which can be tried again.
type Step = fn(&mut Supervisor, &mut Device);

impl Supervisor {
    #[inline(never)]
    fn retry(&mut self, device: &mut Device, step: Step) -> Result {
        let mut attempts = ATTEMPTS;
        loop {
            step(self, device);
            if device.is_ok() {
                return Ok(());
            }
            device.state.snapshot.discard();
            let result = device.take_result();
            attempts -= 1;
            if attempts == 0 {
                return result;
            }
        }
    }

    /// If the step fails, this tries to stop charging and leaves the step's error in the device. It is false if that
    /// failed too.
    #[inline(always)]
    fn retry_or_stop(&mut self, device: &mut Device, step: Step) -> bool {
        let Err(error) = self.retry(device, step) else { return true };
        self.stop_after(device, error)
    }

    #[inline(never)]
    fn stop_after(&mut self, device: &mut Device, error: Error) -> bool {
        let stopped = self.retry(device, Self::stop).is_ok();
        device.fail(error);
        stopped
    }
}
