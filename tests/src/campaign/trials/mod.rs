//! The lives that a product is put through. Each adds its own invariants to those that every poll must meet.

pub mod assumptions;
pub mod bad_cell;
pub mod chatter;
pub mod good_cell;
pub mod lost_writes;
pub mod sleep;
pub mod storm;
pub mod wrong_sample;
