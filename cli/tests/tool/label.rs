//! `cellkeeper fit` from a cell's label.

use cellkeeper_core::gauge::{Chemistry, Profile};

use crate::{assert_has, Desk};

#[test]
fn the_profile_is_the_one_that_firmware_makes() {
    let desk = Desk::new();
    for (flags, chemistry, charge_uv, cutoff_uv) in [
        ("--chemistry lco --charge-voltage-mv 4350 --cutoff-voltage-mv 3200", Chemistry::LCO, 4_350_000, 3_200_000),
        ("--chemistry NCA", Chemistry::NMC, 4_200_000, 3_000_000),
        ("--charge-voltage-mv 3650", Chemistry::LFP, 3_650_000, 2_500_000),
    ] {
        let written = desk.ok(&format!("fit --capacity-mah 800 {flags} -o -")).out;
        let made = Profile::from_label(chemistry, 800_000, charge_uv, cutoff_uv).unwrap();
        assert_has(&written, &format!("ocv_mv = {:?}\n", made.ocv_mv));
        assert_has(&written, &format!("charge_voltage_uv = {charge_uv}\n"));
        assert_has(&written, &format!("cutoff_voltage_uv = {cutoff_uv}\n"));
    }
}

#[test]
fn a_label_that_contradicts_itself_is_refused() {
    let desk = Desk::with_files();
    for (flags, cause) in [
        ("--chemistry lfp --charge-voltage-mv 4200", "a LiFePO4 cell does not charge to 4200 mV"),
        ("--chemistry lco --charge-voltage-mv 3650", "a cobalt cell does not charge to 3650 mV"),
        ("--chemistry lfp --cutoff-voltage-mv 3400", "at least 300 mV below the charge voltage"),
        ("--charge-voltage-mv 4.2", "from 3600 to 4450"),
        ("--chemistry lead", "nmc, lco, lfp"),
        ("--chemistry nmc log.csv", "cannot be used with"),
    ] {
        desk.fails(&format!("fit --capacity-mah 800 {flags} -o new.toml"), cause);
    }
    assert!(!desk.path("new.toml").exists());
}
