//! Whether a chip can honour a configuration, and how far its settings reach.

use super::config::out_of_range;
use super::{Config, ConfigField, ConfigValues, Sensor, UNKNOWN};
use crate::charger::device::State as ChipState;
use crate::charger::property::{Entry, Locate};
use crate::charger::scale::GAP;
use crate::charger::Property;

/// What a configuration comes to on one chip.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Reach {
    /// The voltage of a complete charge.
    pub(super) full_uv: i32,
    /// The least that the chip can be told to draw from the input.
    pub(super) least_input_ma: u16,
    /// Whether the chip can give the warm zone's voltage.
    pub(super) charges_warm: bool,
    /// Whether the chip's comparators can stand in for a temperature.
    pub(super) thresholds_suffice: bool,
}

/// The property, if the chip has it.
#[inline(never)]
pub(super) fn entry_of(chip: &ChipState, property: Property) -> Option<Entry> {
    property.locate(chip.chip()).ok()
}

/// The property, if the chip lets it be set.
#[inline(always)]
pub(super) fn setting_of(chip: &ChipState, property: Property) -> Option<Entry> {
    entry_of(chip, property).filter(Entry::is_writable)
}

/// The values of the settings at or below a request, and at or above it. The first is [`UNKNOWN`], below every other, if
/// there is no such setting, and both are if the property cannot be set.
#[inline(never)]
fn neighbours(chip: &ChipState, property: Property, request: i32) -> (i32, i32) {
    const _: () = assert!(GAP == UNKNOWN);
    let found = setting_of(chip, property).map(|entry| entry.scale.bracket(chip, request));
    found.map_or((UNKNOWN, UNKNOWN), |found| (found.below.value, found.above.value))
}

fn require(condition: bool, field: ConfigField) -> Result<(), ConfigField> {
    condition.then_some(()).ok_or(field)
}

impl Reach {
    pub(super) const NONE: Self =
        Self { full_uv: 0, least_input_ma: 0, charges_warm: false, thresholds_suffice: false };

    #[inline(never)]
    pub(super) fn new(chip: &ChipState, config: &Config, values: &ConfigValues) -> Result<Self, ConfigField> {
        use ConfigField as F;
        use Property::*;
        let below = |property, request| neighbours(chip, property, request).0;
        // The lowest setting above zero, or a negative number if the property cannot be set.
        let least = |property| neighbours(chip, property, 1).1;
        out_of_range(values).map_or(Ok(()), Err)?;
        require(config.hot_mdegc - config.cold_mdegc > 2 * config.hysteresis_mdegc, F::HotMdegc)?;
        require(config.cool_mdegc <= config.warm_mdegc, F::CoolMdegc)?;
        require(config.critical_mpct <= config.low_mpct, F::CriticalMpct)?;
        require(config.critical_voltage_uv <= config.low_voltage_uv, F::CriticalVoltageUv)?;
        require(config.low_voltage_uv < config.charge_voltage_uv, F::LowVoltageUv)?;
        require(config.over_uv() > config.charge_voltage_uv, F::OverVoltageUv)?;

        let strap_uv = config.strap_voltage_uv;
        let (strap_below, strap_above) = neighbours(chip, StrapVoltageUv, strap_uv);
        let full_uv = if strap_above != UNKNOWN {
            require(strap_below == strap_uv, F::StrapVoltageUv)?;
            strap_uv + i32::from(chip.chip().supervision.strap_offset_uv)
        } else {
            below(ChargeVoltageUv, config.charge_voltage_uv)
        };
        require(full_uv > 0 && full_uv <= config.charge_voltage_uv, F::ChargeVoltageUv)?;

        // A chip with no input limit is held down through its charge current.
        let input = if least(InputCurrentLimitUa) > 0 { InputCurrentLimitUa } else { ChargeCurrentUa };
        const BOUND: [(Property, ConfigField); 7] = [
            (ChargeCurrentUa, F::ChargeCurrentUa),
            (InputCurrentLimitUa, F::InputCurrentLimitUa),
            (PrechargeCurrentUa, F::PrechargeCurrentUa),
            (TerminationCurrentUa, F::TerminationCurrentUa),
            (ChargeCurrentUa, F::SlowCurrentUa),
            (ChargeCurrentUa, F::CoolCurrentUa),
            (ChargeCurrentUa, F::WarmCurrentUa),
        ];
        for &(property, field) in &BOUND {
            let property = if property == InputCurrentLimitUa { input } else { property };
            let ceiling = values.get(field as usize - 1).copied().unwrap_or(0);
            require(ceiling == 0 || below(property, ceiling) > 0, field)?;
        }
        require(config.watchdog_ms <= 0 || below(WatchdogMs, config.watchdog_ms) > 0, F::WatchdogMs)?;

        let trusted = config.sensor == Sensor::ChipThresholds;
        require(!trusted || least(HotLimitMdegc) > 0 || least(ThermistorEnable) > 0, F::Sensor)?;
        let thresholds_suffice = trusted
            || (config.sensor == Sensor::Auto
                && config.cool_current_ua | config.warm_current_ua | config.warm_voltage_uv == 0
                && below(ColdLimitMdegc, i32::MAX) >= config.cold_mdegc
                && below(HotLimitMdegc, config.hot_mdegc) != UNKNOWN);
        Ok(Self {
            full_uv,
            least_input_ma: (least(input) as u32 / 1000) as u16,
            charges_warm: full_uv <= config.warm_uv() || below(ChargeVoltageUv, config.warm_uv()) > 0,
            thresholds_suffice,
        })
    }
}
