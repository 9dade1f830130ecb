//! What all emulators share. The BQ25630 stands in where a test needs literal registers.

mod bus;
mod cell;
mod every_chip;
mod field;
mod pins;
