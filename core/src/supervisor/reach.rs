//! Whether a charger can honour a configuration, and how far its settings reach.

use super::config::{Config, ConfigField, Sensor};
use crate::charger::control::Capable;
use crate::charger::Property::{self, *};

/// What a configuration comes to on one charger. Nothing here touches the bus.
#[derive(Clone, Copy)]
pub(super) struct Reach<'a> {
    pub charger: &'a dyn Capable,
    pub config: &'a Config,
}

fn require(condition: bool, field: ConfigField) -> Result<(), ConfigField> {
    condition.then_some(()).ok_or(field)
}

impl Reach<'_> {
    /// Names the first field that cannot be honoured.
    pub fn check(&self) -> Result<(), ConfigField> {
        use ConfigField as F;
        let config = self.config;
        config.out_of_range().map_or(Ok(()), Err)?;
        require(config.hot_mdegc - config.cold_mdegc > 2 * config.hysteresis_mdegc, F::HotMdegc)?;
        require(config.cool_mdegc <= config.warm_mdegc, F::CoolMdegc)?;
        require(config.critical_mpct <= config.low_mpct, F::CriticalMpct)?;
        require(config.critical_voltage_uv <= config.low_voltage_uv, F::CriticalVoltageUv)?;
        require(config.low_uv() < config.charge_voltage_uv, F::LowVoltageUv)?;
        require(config.over_uv() > config.charge_voltage_uv, F::OverVoltageUv)?;

        let strap = self.charger.settings_near(StrapVoltageUv, config.strap_voltage_uv);
        require(strap.is_none_or(|strap| strap.below == Some(config.strap_voltage_uv)), F::StrapVoltageUv)?;
        require((1..=config.charge_voltage_uv).contains(&self.whole_uv()), F::ChargeVoltageUv)?;

        let allows = |property, ceiling, field| require(ceiling <= 0 || self.below(property, ceiling) > 0, field);
        allows(ChargeCurrentUa, config.charge_current_ua, F::ChargeCurrentUa)?;
        require(self.can_draw(config.input_current_limit_ua), F::InputCurrentLimitUa)?;
        allows(PrechargeCurrentUa, config.precharge_current_ua, F::PrechargeCurrentUa)?;
        allows(TerminationCurrentUa, config.termination_current_ua, F::TerminationCurrentUa)?;
        // A charger with one current pauses where it is asked for less.
        if !self.charger.abilities().fixed_limits {
            allows(ChargeCurrentUa, config.slow_current_ua, F::SlowCurrentUa)?;
            allows(ChargeCurrentUa, config.cool_current_ua, F::CoolCurrentUa)?;
            allows(ChargeCurrentUa, config.warm_current_ua, F::WarmCurrentUa)?;
        }
        allows(WatchdogMs, config.watchdog_ms, F::WatchdogMs)?;

        let has_thresholds = self.can_set(HotLimitMdegc) || self.can_set(ThermistorEnable);
        require(config.sensor != Sensor::ChipThresholds || has_thresholds, F::Sensor)
    }

    /// The voltage of a complete charge, or 0 if the charger has none that is low enough.
    pub fn whole_uv(&self) -> i32 {
        match self.can_set(StrapVoltageUv) {
            true => self.config.strap_voltage_uv + self.charger.abilities().strap_offset_uv,
            false => self.below(ChargeVoltageUv, self.config.charge_voltage_uv),
        }
    }

    /// The charge current where nothing reduces it.
    pub fn whole_ua(&self) -> i32 {
        self.below(ChargeCurrentUa, self.config.charge_current_ua)
    }

    /// Whether the charger can be held to this input current. One with no input limit is held by its charge current.
    pub fn can_draw(&self, input_ua: i32) -> bool {
        let near = |property| self.charger.settings_near(property, input_ua);
        near(InputCurrentLimitUa).or_else(|| near(ChargeCurrentUa)).is_some_and(|near| near.below > Some(0))
    }

    /// Whether the charger can be held to this voltage.
    pub fn can_stop_at(&self, voltage_uv: i32) -> bool {
        self.below(ChargeVoltageUv, voltage_uv) > 0 || (1..=voltage_uv).contains(&self.whole_uv())
    }

    /// Whether the charger ends a charge that goes on too long.
    pub fn has_safety_timer(&self) -> bool {
        self.can_set(SafetyTimerS) || self.can_set(SafetyTimerEnable)
    }

    /// Whether the chip's comparators can stand in for a temperature.
    pub fn thresholds_suffice(&self) -> bool {
        let config = self.config;
        let has_own_zones = [config.cool_current_ua, config.warm_current_ua, config.warm_voltage_uv] != [0; 3];
        match config.sensor {
            Sensor::Auto => !has_own_zones && self.keeps_window(config.hot_mdegc),
            Sensor::Board => false,
            Sensor::ChipThresholds | Sensor::None => true,
        }
    }

    /// Whether the chip keeps the cell from charging in the cold and above this temperature, with no polls.
    pub fn guards_alone(&self, hot_mdegc: i32) -> bool {
        match self.config.sensor {
            Sensor::Auto => self.keeps_window(hot_mdegc),
            Sensor::Board => false,
            Sensor::ChipThresholds | Sensor::None => true,
        }
    }

    fn keeps_window(&self, hot_mdegc: i32) -> bool {
        let cold = self.charger.settings_near(ColdLimitMdegc, self.config.cold_mdegc);
        let hot = self.charger.settings_near(HotLimitMdegc, hot_mdegc);
        cold.is_some_and(|cold| cold.above.is_some()) && hot.is_some_and(|hot| hot.below.is_some())
    }

    fn can_set(&self, property: Property) -> bool {
        self.charger.settings_near(property, 0).is_some()
    }

    /// The setting at or below a value, or 0.
    fn below(&self, property: Property, value: i32) -> i32 {
        self.charger.settings_near(property, value).and_then(|near| near.below).unwrap_or(0)
    }
}
