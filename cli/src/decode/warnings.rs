//! What in a dump could harm a cell, or shows that the dump cannot be trusted.

use std::ops::RangeInclusive;

use cellkeeper_core::charger::{Faults, Property};
use cellkeeper_core::describe::PropertyInfo;
use cellkeeper_core::Error;

use super::driver::{Driver, Unknown};
use super::{hazards, words};

/// The usual tolerance of a cell's charge voltage, which also covers the error of a charger's ADC.
const MEASURED_MARGIN_UV: i32 = 50_000;
/// Fewer registers than this may well all hold the same byte.
const LEAST_UNIFORM_BYTES: usize = 8;

/// What the settings are held against.
pub struct Cell {
    pub charge_voltage_uv: i32,
    pub capacity_uah: Option<i32>,
}

impl Cell {
    /// Each property with its safe values, and what to say of any other.
    fn limits(&self) -> Vec<(Property, RangeInclusive<i32>, String)> {
        let over_voltage =
            format!("above the cell's {} V (see --charge-voltage-mv)", f64::from(self.charge_voltage_uv) / 1e6);
        let mut limits = vec![
            (Property::ChargeVoltageUv, 0..=self.charge_voltage_uv, over_voltage.clone()),
            (Property::BatteryVoltageUv, i32::MIN..=self.charge_voltage_uv + MEASURED_MARGIN_UV, over_voltage),
            (Property::TerminationEnable, 1..=1, "so a full cell stays on charge".into()),
            (Property::SafetyTimerEnable, 1..=1, "so a cell that never fills stays on charge".into()),
            (Property::ThermistorEnable, 1..=1, "so the chip charges at any cell temperature".into()),
            (Property::ColdLimitMdegc, 0..=i32::MAX, "and charging below 0 °C plates lithium in most cells".into()),
            (
                Property::HotLimitMdegc,
                i32::MIN..=45_000,
                "above the 45 °C at which most cells must stop charging".into(),
            ),
        ];
        if let Some(capacity_uah) = self.capacity_uah {
            limits.push((Property::ChargeCurrentUa, 0..=capacity_uah, "more than 1C".into()));
            limits.push((Property::PrechargeCurrentUa, 0..=capacity_uah / 5, "more than C/5".into()));
        }
        limits
    }
}

/// The warnings, and the names of the settings that the dump does not let us check.
pub fn check(dump: &Driver, cell: &Cell) -> (Vec<String>, Vec<String>) {
    let (mut warnings, mut unchecked) = (Vec::from_iter(doubt(dump)), Vec::new());
    for (property, safe, why) in cell.limits() {
        let is_it = |info: &PropertyInfo| info.constant.value == i64::from(u32::from(property));
        let Some(info) = dump.info.properties().find(is_it) else { continue };
        match dump.get(info) {
            Ok(value) if safe.contains(&value) => {}
            value @ Ok(_) => warnings.push(format!("{}, {why}", statement(&info, value))),
            Err(_) => unchecked.push(words::name(&info)),
        }
    }
    warnings.extend(hazards::found_in(dump));
    warnings.extend(dump.info.properties().filter_map(|property| undocumented_setting(dump, &property)));
    if let Some(status) = dump.status().ok().filter(|status| !status.faults.is_empty()) {
        warnings
            .push(format!("the chip reports a fault: {}", words::members(&Faults::DESCRIPTION, status.faults.bits())));
    }
    (warnings, unchecked)
}

fn doubt(dump: &Driver) -> Option<String> {
    let first = *dump.bytes.values().next()?;
    if dump.bytes.len() >= LEAST_UNIFORM_BYTES && dump.bytes.values().all(|&byte| byte == first) {
        return Some(format!("every register reads {first:#04x}; check the bus and the address"));
    }
    let name = dump.info.name.to_uppercase();
    (!dump.may_be_this_chip())
        .then(|| format!("the chip does not identify as the {name}, so the rest may mean nothing"))
}

fn undocumented_setting(dump: &Driver, property: &PropertyInfo) -> Option<String> {
    let range = dump.range(*property).filter(|range| range.writable && !property.is_command())?;
    match dump.get(*property) {
        Err(Unknown::Refused(Error::Undocumented)) => {
            Some(format!("{} holds an undocumented code", words::name(property)))
        }
        value @ Ok(number) if !(range.min..=range.max).contains(&number) => {
            let [min, max] = [range.min, range.max].map(|end| words::value(property, Ok(end)));
            Some(format!("{}, outside the documented {min} to {max}", statement(property, value)))
        }
        _ => None,
    }
}

fn statement(property: &PropertyInfo, value: Result<i32, Unknown>) -> String {
    format!("{} is {}", words::name(property), words::value(property, value))
}
