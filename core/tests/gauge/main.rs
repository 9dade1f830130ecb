//! The gauge against a simulated cell whose model is not the gauge's own.

mod bench;
mod charge;
mod display;
mod estimate;
mod gaps;
mod glitches;
mod input;
mod label;
mod plateau;
mod profile;
mod saved;
