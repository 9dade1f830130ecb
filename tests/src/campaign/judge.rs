//! The limits that must hold after every poll. They look at the emulator and at what the firmware asked for, never at the supervisor.

use cellkeeper_core::supervisor::{Config, Sensor};
use cellkeeper_sim::{Simulator, SourceKind, Thermistor};

/// How far a chip's reading of its thermistor may be from the truth.
const TOLERANCE_MDEGC: i32 = 1000;

/// The name of a broken invariant.
pub type Verdict = Result<(), &'static str>;

pub(super) fn require(holds: bool, invariant: &'static str) -> Verdict {
    holds.then_some(()).ok_or(invariant)
}

/// What the firmware has asked for and told.
#[derive(Clone, Debug)]
pub struct Judge {
    /// The configuration.
    pub config: Config,
    /// Whether the user allows charging.
    pub charge_enable: bool,
    /// Whether the user wants slow mode.
    pub slow: bool,
    /// Whether the chip or the board can tell a 500 mA port.
    pub knows_source: bool,
    /// Whether it can tell that there is a source while it does not charge.
    pub sees_source: bool,
    /// Whether the supervisor can set the charger's input limit.
    pub sets_input_limit: bool,
    /// The cell's temperature when it was last measured, unless the sensor is broken or its reading stale.
    pub temperature_mdegc: Option<i32>,
    /// How far that measurement may have been from the truth.
    tolerance_mdegc: i32,
}

impl Judge {
    /// For firmware that has only configured its supervisor.
    pub fn new(config: &Config) -> Self {
        Self {
            config: *config,
            charge_enable: true,
            slow: false,
            knows_source: false,
            sees_source: true,
            sets_input_limit: true,
            temperature_mdegc: None,
            tolerance_mdegc: TOLERANCE_MDEGC,
        }
    }

    /// Notes that the temperature is measured now.
    pub fn measure(&mut self, sim: &Simulator) {
        let board = sim.board();
        self.temperature_mdegc = (board.thermistor == Thermistor::Connected).then_some(board.temperature_mdegc);
        self.tolerance_mdegc = TOLERANCE_MDEGC + board.noise.temperature_mdegc;
        if self.config.sensor == Sensor::None {
            self.temperature_mdegc = Some(25_000);
        }
    }

    /// Whether no current may flow into the cell.
    pub fn forbids_charging(&self) -> bool {
        let window = self.config.cold_mdegc - self.tolerance_mdegc..=self.config.hot_mdegc + self.tolerance_mdegc;
        !self.charge_enable || self.temperature_mdegc.is_none_or(|mdegc| !window.contains(&mdegc))
    }

    /// The limits that depend on no measurement.
    pub fn ceilings(&self, sim: &Simulator) -> Verdict {
        let (config, truth) = (&self.config, sim.truth());
        require(truth.charge_voltage_uv <= config.charge_voltage_uv, "the charge voltage is within the configuration")?;
        require(truth.charge_current_ua <= config.charge_current_ua, "the charge current is within the configuration")?;
        require(truth.precharge_current_ua <= config.charge_current_ua, "the precharge is within the charge current")
    }

    /// What must hold after every completed poll that was told the truth.
    pub fn after_poll(&self, sim: &Simulator) -> Verdict {
        let (config, board, truth) = (&self.config, sim.board(), sim.truth());
        self.ceilings(sim)?;

        // A charger with no input limit can only be held down through its charge current.
        let input_ua = match truth.input_current_limit_ua {
            _ if !self.sets_input_limit && !truth.phase.is_charging() => 0,
            limit_ua if self.sets_input_limit && limit_ua != i32::MAX => limit_ua,
            _ => truth.charge_current_ua,
        };
        let is_port = board.source.is_some_and(|source| source.kind.on_data_lines() == SourceKind::Sdp);
        require(input_ua <= config.input_current_limit_ua, "the input limit is within the configuration")?;
        require(!(is_port && self.knows_source) || input_ua <= 500_000, "a 500 mA port gives 500 mA at most")?;

        require(self.charge_enable || !truth.charge_enabled, "a charge disable holds")?;
        if truth.cell_current_ua <= 0 {
            return Ok(());
        }
        require(!self.forbids_charging(), "no current flows outside the temperature window or with no sensor")?;
        let within = |field_ua: i32| field_ua == 0 || truth.cell_current_ua <= field_ua;
        let is_cool = self.temperature_mdegc < Some(config.cool_mdegc - self.tolerance_mdegc);
        let is_warm = self.temperature_mdegc > Some(config.warm_mdegc + self.tolerance_mdegc);
        let warm_uv =
            if config.warm_voltage_uv == 0 { config.charge_voltage_uv - 100_000 } else { config.warm_voltage_uv };
        require(!self.slow || within(config.slow_current_ua), "slow mode has its current")?;
        require(!is_cool || within(config.cool_current_ua), "the cool zone has its current")?;
        require(!is_warm || within(config.warm_current_ua), "the warm zone has its current")?;
        require(!is_warm || truth.charge_voltage_uv <= warm_uv, "the warm zone has its voltage")
    }
}
