//! The drivers. Each has a `CHIP` for [`Charger::new`](crate::charger::Charger::new), its own properties and flags, and
//! functions for what is no property.

pub mod axp2585;
pub mod bq25630;
mod id;
pub mod ip5312;
pub mod ip6301;
pub mod tc7734;

#[cfg(feature = "describe")]
pub(crate) static DESCRIPTIONS: &[&crate::charger::driver::info::ChipInfo] = &[
    &bq25630::DESCRIPTION,
    &axp2585::DESCRIPTION,
    &tc7734::DESCRIPTION,
    &ip6301::DESCRIPTION,
    &ip5312::DESCRIPTION, //
];
