//! The BQ25630's driver on its emulator, against bytes worked out from the datasheet.

mod adc;
mod settings;
mod status;
mod supervised;

fn rig() -> cellkeeper_tests::Rig {
    cellkeeper_tests::Rig::new("bq25630")
}
