//! What a charger is doing.

use crate::constants::{bits, values};

/// What a charger is doing, read in one call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Status {
    /// Whether a usable source is plugged in.
    pub input_present: bool,
    /// Whether the boost output is running.
    pub boosting: bool,
    /// The kind of source. It is `None` exactly when no input is present.
    pub source: Source,
    /// Whether there is a battery.
    pub battery: Presence,
    /// Where the charge cycle is.
    pub phase: Phase,
    /// The loops that are holding the current down.
    pub regulation: Regulation,
    /// The faults that hold now. One that has passed shows only among the events.
    pub faults: Faults,
}

impl Status {
    /// No input and no fault. A driver of your own starts from this.
    pub const IDLE: Self = Self {
        input_present: false,
        boosting: false,
        source: Source::None,
        battery: Presence::Unknown,
        phase: Phase::NotCharging,
        regulation: Regulation::from_bits(0),
        faults: Faults::from_bits(0),
    };
}

values! {
    /// What is plugged into the input.
    pub enum Source: "SOURCE" {
        /// Nothing usable.
        None = 0,
        /// The chip cannot tell, or the source follows no standard.
        Unknown = 1,
        /// Detection has not finished.
        Detecting = 2,
        /// A standard USB port: 500 mA.
        Sdp = 3,
        /// A charging USB port: 1.5 A.
        Cdp = 4,
        /// A dedicated USB charger.
        Dcp = 5,
        /// A Type-C port with default power: 500 mA.
        TypeCDefault = 6,
        /// A Type-C port that offers 1.5 A.
        TypeCMedium = 7,
        /// A Type-C port that offers 3 A.
        TypeCHigh = 8,
        /// A charger that has raised its voltage on request.
        HighVoltage = 9,
        /// A charger that marks its data lines in a vendor's own way.
        Proprietary = 10,
        /// A supply on a separate DC input.
        Dc = 11,
    }

    /// Whether there is a battery.
    pub enum Presence: "PRESENCE" {
        /// The chip cannot tell.
        Unknown = 0,
        /// There is none.
        Absent = 1,
        /// There is one.
        Present = 2,
    }

    /// Where the chip's charge cycle is.
    pub enum Phase: "PHASE" {
        /// No charge flows, and the cycle has not completed.
        NotCharging = 0,
        /// A small current into a cell that may be shorted.
        Trickle = 1,
        /// A reduced current into a deeply discharged cell.
        Precharge = 2,
        /// Constant current.
        Fast = 3,
        /// Constant voltage.
        Taper = 4,
        /// A timed extension after the termination current.
        TopOff = 5,
        /// The cycle has completed.
        Full = 6,
        /// Charging, in a phase that the chip does not name.
        Charging = 7,
    }
}

bits! {
    /// The loops that can hold the charge current below its setting.
    pub struct Regulation: "REGULATION" {
        /// The input current is at its limit.
        INPUT_CURRENT = 0,
        /// The input voltage has sagged to its limit.
        INPUT_VOLTAGE = 1,
        /// The die is at its regulation temperature.
        THERMAL = 2,
        /// The system rail is held at its minimum.
        SYSTEM_VOLTAGE = 3,
        /// The cell is cool or warm, and the chip applies its own profile for that zone.
        BATTERY_TEMPERATURE = 4,
    }

    /// What can go wrong.
    pub struct Faults: "FAULT" {
        /// The input voltage is too high.
        INPUT_OVER_VOLTAGE = 0,
        /// The input is too weak or otherwise unusable.
        INPUT = 1,
        /// The cell's voltage is too high.
        BATTERY_OVER_VOLTAGE = 2,
        /// The cell is dead, overloaded or at a wrong voltage; the chip may not say which.
        BATTERY = 3,
        /// The cell is too cold to charge.
        BATTERY_COLD = 4,
        /// The cell is too hot to charge.
        BATTERY_HOT = 5,
        /// The thermistor is open or shorted.
        THERMISTOR = 6,
        /// The die is too hot.
        DIE_HOT = 7,
        /// A safety timer has ended the charge.
        SAFETY_TIMER = 8,
        /// The watchdog has expired, and some settings are back at their defaults.
        WATCHDOG = 9,
        /// The system rail is shorted or at a wrong voltage.
        SYSTEM = 10,
        /// The boost output has failed.
        BOOST = 11,
        /// A regulator or LED output has failed.
        OUTPUT = 12,
        /// The connector is wet or has a short.
        PORT = 13,
        /// The charger has failed for a reason that none of the others names.
        CHARGER = 14,
    }
}
