//! Settings of one chip that are dangerous in a way that no common property shows.

use std::ops::RangeInclusive;

use cellkeeper_core::describe::{ChipInfo, FieldInfo, RegisterInfo};

use super::driver::Driver;

/// The chip, the field, its dangerous codes, and their effect.
const HAZARDS: &[(&str, &str, RangeInclusive<u16>, &str)] = &[
    ("bq25630", "Q4_FULLON", 1..=1, "the chip charges and precharges at 320 mA or more, whatever their settings"),
    ("bq25630", "FORCE_IBAT_DSCHG", 1..=1, "the chip is draining the cell"),
    ("bq25630", "VBAT_UVLO", 1..=1, "the cell is cut off only at 1.8 V"),
    ("axp2585", "BAT_LOAD_EN", 1..=1, "the chip is draining the cell"),
    ("axp2585", "TOP_OFF_EN", 1..=1, "10 mA goes on flowing into a full cell"),
    ("axp2585", "BATFET_FORCE", 1..=1, "the cell stays on the system rail even when charging is done or off"),
    ("ip6301", "EN_TSLP", 0..=0, "the charge current does not fall when the chip is hot"),
    ("ip6301", "OT_SHUNT_EN", 0..=0, "the chip does not shut down when it overheats"),
    ("ip6301", "EN_TEMP", 0..=0, "the chip does not watch its own temperature"),
    ("ip6301", "EN_BATOC", 0..=0, "the cell has no over-current protection"),
    ("ip6301", "LB_SHUNT_EN", 0..=0, "the chip does not shut down when the cell is flat"),
    ("ip6301", "EN_VBUSOV", 0..=0, "the input has no over-voltage protection"),
    ("ip6301", "IO4_MFP", 1..=3, "an I2C pin has another job"),
    ("ip6301", "IO5_MFP", 1..=3, "an I2C pin has another job"),
    ("tc7734", "CCI", 0..=0, "the charge current follows the source, up to 1.5 A"),
    ("ip5312", "BATSET_SEL", 0..=0, "the charge voltage comes from a register whose address is unknown"),
    ("ip5312", "BATSET_SEL", 1..=1, "the VSET pin sets the charge voltage, and the chip adds 28 mV to it"),
    ("ip5312", "VSET_SEL", 1..=3, "the VSET pin has another job and the charge voltage is unknown"),
    ("ip5312", "EN_NTC_SC", 1..=1, "charging goes on with a shorted thermistor"),
    ("ip5312", "NTC_SEL", 1..=1, "the thermistor's pin has another job and no temperature stops a charge"),
    ("ip5312", "CHG_OUT", 1..=1, "the input's voltage can reach the output"),
    ("ip5312", "VOUTG_CHG", 1..=1, "the chip no longer keeps the input's voltage from the output"),
];

pub fn found_in(dump: &Driver) -> impl Iterator<Item = String> + '_ {
    HAZARDS.iter().filter(|hazard| hazard.0 == dump.info.name).filter_map(|(_, name, codes, effect)| {
        let (register, field) = field_named(dump.info, name)?;
        let code = field.code_in(dump.register(register)?);
        codes.contains(&code).then(|| format!("{name} is {code}, so {effect}"))
    })
}

fn field_named(info: &ChipInfo, name: &str) -> Option<(&'static RegisterInfo, &'static FieldInfo)> {
    info.registers
        .iter()
        .find_map(|register| Some((register, register.fields.iter().find(|field| field.name == name)?)))
}

#[cfg(test)]
mod tests {
    use cellkeeper_core::describe::chip_named;

    use super::*;

    #[test]
    fn each_hazard_names_one_field_that_can_hold_its_codes() {
        for (chip, name, codes, _) in HAZARDS {
            let fields = chip_named(chip).unwrap().registers.iter().flat_map(|register| register.fields);
            let named: Vec<_> = fields.filter(|field| field.name == *name).collect();
            assert_eq!(named.len(), 1, "{chip} {name}");
            assert!(*codes.end() <= named[0].code_in(u16::MAX), "{chip} {name}");
        }
    }
}
