//! A snapshot of what a charger is doing.

use crate::constants::{bits, values};

/// What a charger is doing, read in one call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

/// A [`Status`] in a word, so that it travels in a CPU register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Outline(u32);

impl Outline {
    /// No input and no fault.
    pub const IDLE: Self = Self(0);

    // The lowest bit of each part. The faults lie below them all.
    const REGULATION: u32 = 16;
    const BOOSTING: u32 = 21;
    const BATTERY: u32 = 22;
    const SOURCE: u32 = 24;
    const PHASE: u32 = 29;

    /// `source` and `phase` are the numbers of a [`Source`] and a [`Phase`], as tables of bytes hold them.
    #[inline(always)]
    pub fn new(source: u8, phase: u8, regulation: Regulation, faults: Faults) -> Self {
        let codes = u32::from(source) << Self::SOURCE | u32::from(phase) << Self::PHASE;
        Self(codes | regulation.bits() << Self::REGULATION | faults.bits())
    }

    #[inline(always)]
    pub fn with_boosting(self, boosting: bool) -> Self {
        Self(self.0 | u32::from(boosting) << Self::BOOSTING)
    }

    #[inline(always)]
    pub fn with_battery(self, battery: Presence) -> Self {
        Self(self.0 | (battery as u32) << Self::BATTERY)
    }

    /// A part of this is as in [`Self::IDLE`] exactly when the two agree on it.
    pub fn difference(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }

    #[inline(always)]
    pub fn has_input(self) -> bool {
        self.0 >> Self::SOURCE & 15 != Source::None as u32
    }

    #[inline(always)]
    pub fn source(self) -> Source {
        Source::try_from((self.0 >> Self::SOURCE & 15) as i32).unwrap_or(Source::Unknown)
    }

    #[inline(always)]
    pub fn phase(self) -> Phase {
        Phase::try_from((self.0 >> Self::PHASE) as i32).unwrap_or(Phase::Charging)
    }

    #[inline(always)]
    pub fn battery_is(self, presence: Presence) -> bool {
        self.0 >> Self::BATTERY & 3 == presence as u32
    }

    #[inline(always)]
    pub fn regulation(self) -> Regulation {
        Regulation::from_bits(self.0 >> Self::REGULATION & 31)
    }

    #[inline(always)]
    pub fn faults(self) -> Faults {
        Faults::from_bits(self.0 & 0xFFFF)
    }

    pub fn in_full(self) -> Status {
        Status {
            input_present: self.has_input(),
            boosting: self.0 >> Self::BOOSTING & 1 != 0,
            source: self.source(),
            battery: Presence::try_from((self.0 >> Self::BATTERY & 3) as i32).unwrap_or(Presence::Unknown),
            phase: self.phase(),
            regulation: self.regulation(),
            faults: self.faults(),
        }
    }
}

/// A table of sources as their numbers, in a quarter of the room. It runs at compile time.
#[allow(clippy::indexing_slicing)]
pub(crate) const fn sources<const N: usize>(sources: [Source; N]) -> [u8; N] {
    let (mut numbers, mut code) = ([0; N], 0);
    while code < N {
        numbers[code] = sources[code] as u8;
        code += 1;
    }
    numbers
}

/// Up to eight phases by a chip's code, in a word.
pub(crate) struct Phases(u32);

impl Phases {
    pub const fn new(phases: &[Phase]) -> Self {
        match phases {
            [] => Self(0),
            [first, rest @ ..] => Self(*first as u32 | Self::new(rest).0 << 4),
        }
    }

    /// The number of the phase with this code.
    #[inline(always)]
    pub fn at(self, code: u32) -> u8 {
        (self.0 >> (code % 8 * 4) & 7) as u8
    }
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
