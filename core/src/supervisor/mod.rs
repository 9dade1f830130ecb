//! The charge state machine. It holds the cell within its limits whatever the chip or the bus does.
//!
//! Only a poll, the preparation for a sleep and ship mode use the bus. Every other call takes effect at the next poll.
//!
//! ```
//! use cellkeeper_core::charger::Charger;
//! use cellkeeper_core::supervisor::{Config, Supervisor};
//! use cellkeeper_core::{Bus, Result};
//!
//! fn run(mut charger: Charger<impl Bus>, now_ms: impl Fn() -> u32, sleep_ms: impl Fn(u32)) -> Result {
//!     charger.init()?;
//!     let mut supervisor = Supervisor::new(&charger, &Config::new(4_200_000, 600_000, 500_000))?;
//!     loop {
//!         let next_ms = supervisor.poll(&mut charger, now_ms()).unwrap_or_else(|_| supervisor.retry_ms());
//!         while let Some(event) = supervisor.take_event() {
//!             println!("{}: {} ({})", event.kind, event.state, event.reason);
//!         }
//!         sleep_ms(next_ms);
//!     }
//! }
//! ```

// The interface, and the poll behind it. Start reading at `machine`.
mod interface;
mod machine;

// Observing.
mod clock;
mod facts;
mod observe;
mod readings;

// Deciding: the policy, and the concerns that it consults.
mod allowance;
mod cycle;
mod decision;
mod fill;
mod level;
mod limit;
mod over_voltage;
mod policy;
mod presence;
mod sleep;
mod supply;
mod timers;
mod verdict;
mod zone;

// Telling.
mod announcer;
mod log;
mod report;
mod saved;
mod standing;

// What all of them share.
mod config;
mod gauge_link;
mod names;
mod reach;

pub use config::{Config, ConfigField, Sensor, WATCHDOG_CALLER, WATCHDOG_OFF};
pub use interface::{Supervisor, RETRY_MS};
pub use limit::Limit;
pub use log::{Event, FaultRecord};
pub use names::{BatteryLevel, EventKind, Reason, State};
pub use report::Report;
pub use saved::STATE_SIZE;
pub use sleep::SLEEP_UNBOUNDED;

#[cfg(test)]
mod tests;
