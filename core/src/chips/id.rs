//! The number of each chip. Its own properties count from 0x1000 times that, so these are part of the ABI.

pub(super) const BQ25630: u8 = 1;
pub(super) const AXP2585: u8 = 2;
pub(super) const TC7734: u8 = 3;
pub(super) const IP6301: u8 = 4;
pub(super) const IP5312: u8 = 5;
