//! Whether a chip can honour a configuration, and how far its settings reach.

use super::config::out_of_range;
use super::{Config, ConfigField, ConfigValues, Sensor, UNKNOWN};
use crate::charger::device::State as ChipState;
use crate::charger::property::{Entry, Locate};
use crate::charger::scale::GAP;
use crate::charger::{Features, Property};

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
    pub(super) tells_sources_apart: bool,
    /// Whether the chip's comparators can stand in for a temperature.
    pub(super) thresholds_suffice: bool,
}

/// The property, if the chip lets it be set.
#[inline(never)]
pub(super) fn setting_of(chip: &ChipState, property: Property) -> Option<Entry> {
    property.locate(chip.chip()).ok().filter(Entry::is_writable)
}

/// The nearest setting at or below a request. It is [`UNKNOWN`], below every other, if there is none.
#[inline(never)]
fn below(chip: &ChipState, property: Property, request: i32) -> i32 {
    const _: () = assert!(GAP == UNKNOWN);
    setting_of(chip, property).map_or(UNKNOWN, |entry| entry.scale.bracket(chip, request).below.value)
}

fn require(condition: bool, field: ConfigField) -> Result<(), ConfigField> {
    condition.then_some(()).ok_or(field)
}

impl Reach {
    pub(super) const NONE: Self = Self {
        full_uv: 0,
        least_input_ma: 0,
        charges_warm: false,
        tells_sources_apart: false,
        thresholds_suffice: false,
    };

    #[inline(never)]
    pub(super) fn new(chip: &ChipState, config: &Config, values: &ConfigValues) -> Result<Self, ConfigField> {
        use ConfigField as F;
        use Property::*;
        let below = |property, request| below(chip, property, request);
        out_of_range(values).map_or(Ok(()), Err)?;
        require(config.hot_mdegc - config.cold_mdegc > 2 * config.hysteresis_mdegc, F::HotMdegc)?;
        require(config.cool_mdegc <= config.warm_mdegc, F::CoolMdegc)?;
        require(config.critical_mpct <= config.low_mpct, F::CriticalMpct)?;
        require(config.critical_voltage_uv <= config.low_voltage_uv, F::CriticalVoltageUv)?;
        require(config.low_voltage_uv < config.charge_voltage_uv, F::LowVoltageUv)?;
        require(config.over_uv() > config.charge_voltage_uv, F::OverVoltageUv)?;

        let strap_uv = config.strap_voltage_uv;
        let full_uv = if setting_of(chip, StrapVoltageUv).is_some() {
            require(below(StrapVoltageUv, strap_uv) == strap_uv, F::StrapVoltageUv)?;
            strap_uv + i32::from(chip.chip().supervision.strap_offset_uv)
        } else {
            below(ChargeVoltageUv, config.charge_voltage_uv)
        };
        require(full_uv > 0 && full_uv <= config.charge_voltage_uv, F::ChargeVoltageUv)?;

        // A chip with no input limit is held down through its charge current.
        let input = if setting_of(chip, InputCurrentLimitUa).is_some() { InputCurrentLimitUa } else { ChargeCurrentUa };
        const BOUND: [(Property, ConfigField); 8] = [
            (ChargeCurrentUa, F::ChargeCurrentUa),
            (InputCurrentLimitUa, F::InputCurrentLimitUa),
            (PrechargeCurrentUa, F::PrechargeCurrentUa),
            (TerminationCurrentUa, F::TerminationCurrentUa),
            (ChargeCurrentUa, F::SlowCurrentUa),
            (ChargeCurrentUa, F::CoolCurrentUa),
            (ChargeCurrentUa, F::WarmCurrentUa),
            (WatchdogMs, F::WatchdogMs),
        ];
        for &(property, field) in &BOUND {
            let property = if property == InputCurrentLimitUa { input } else { property };
            let ceiling = values.get(field as usize - 1).copied().unwrap_or(0);
            require(ceiling <= 0 || below(property, ceiling) > 0, field)?;
        }

        let has_limits = setting_of(chip, HotLimitMdegc).is_some();
        let trusted = config.sensor == Sensor::ChipThresholds;
        require(!trusted || has_limits || setting_of(chip, ThermistorEnable).is_some(), F::Sensor)?;
        let covers_window =
            below(ColdLimitMdegc, i32::MAX) >= config.cold_mdegc && below(HotLimitMdegc, config.hot_mdegc) != UNKNOWN;
        let zones_are_free = config.cool_current_ua | config.warm_current_ua | config.warm_voltage_uv == 0;
        let least_input_ua = setting_of(chip, input).map_or(0, |entry| entry.scale.bracket(chip, 1).above.value);
        Ok(Self {
            full_uv,
            least_input_ma: (least_input_ua as u32 / 1000) as u16,
            tells_sources_apart: chip.chip().features.contains(Features::SOURCE_DETECTION),
            charges_warm: full_uv <= config.warm_uv() || below(ChargeVoltageUv, config.warm_uv()) > 0,
            thresholds_suffice: trusted || (config.sensor == Sensor::Auto && covers_window && zones_are_free),
        })
    }
}
