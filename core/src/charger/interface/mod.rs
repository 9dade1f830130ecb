//! [`Charger`](charger::Charger): the one generic type, which joins a chip's driver to a bus.

pub(crate) mod charger;
mod raw;
mod supervised;
