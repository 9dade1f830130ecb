//! Learns a cell's curve and resistances from ordinary use. docs/cells.md has the method and the limits.
//!
//! Samples gather into readings, the sensors' check drops the false ones, and the rest go into the record of a cycle.
//! When the cell is full again, the cycle's findings are weighed against what is known.

mod cycle;
mod findings;
mod intake;
mod knowledge;
mod learning;
mod point;
mod reading;
mod saved;
mod sensors;
mod top;

pub use learning::Learner;
pub use saved::LEARNER_STATE_SIZE;
