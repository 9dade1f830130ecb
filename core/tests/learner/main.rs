//! The learner, on a made-up cell that the gauge's model only approximates.

mod device;
mod faults;
mod learning;
mod saved;
