//! The supervisor and the gauge on a user's own driver, and on status pins.

mod divider;
mod driver;
mod fake_chip;
mod pin_board;
mod pin_limits;
mod pin_rhythms;
mod pin_status;
mod pin_troubles;
mod scenarios;

const MINUTE_S: u64 = 60;
const HOUR_S: u64 = 3600;
