//! The plain values in which every charger is spoken of. They know no register and no bus.

pub(crate) mod events;
pub(crate) mod features;
pub(crate) mod pending;
pub(crate) mod property;
pub(crate) mod status;
pub(crate) mod thermistor;
