//! The supervisor's states, reasons and kinds of event.

use crate::constants::named;

named! {
    u8;
    /// What a supervisor is doing.
    pub enum State: "STATE" {
        /// No usable source is plugged in.
        NoInput = 0: c"no input",
        /// There is a source and no cell.
        NoBattery = 1: c"no battery",
        /// A reduced current flows into a deeply discharged cell.
        Precharge = 2: c"precharge",
        /// Constant current.
        Fast = 3: c"fast charge",
        /// Constant voltage.
        Taper = 4: c"taper",
        /// The charge has completed.
        Full = 5: c"full",
        /// The charge limit is reached.
        Holding = 6: c"holding",
        /// Charging waits, and resumes by itself once the reason has gone.
        Paused = 7: c"paused",
        /// Charging has stopped on a fault. All but a bus fault latch.
        Fault = 8: c"fault",
    }

    /// Why a supervisor is in its state. While charging, it is what holds the current down.
    pub enum Reason: "REASON" {
        /// Nothing more to say.
        None = 0: c"none",
        /// The first poll, a first measurement or the chip's start is still to come.
        Starting = 1: c"starting",
        /// The chip does not answer, as is usual for it with no input.
        Asleep = 2: c"chip asleep",
        /// Ship mode was requested.
        ShipMode = 3: c"ship mode",
        /// The caller has disabled charging.
        Disabled = 4: c"disabled",
        /// The cell is too cold.
        Cold = 5: c"too cold",
        /// The cell is in the cool zone.
        Cool = 6: c"cool",
        /// The cell is in the warm zone. Charging pauses there if the chip cannot give the zone's voltage.
        Warm = 7: c"warm",
        /// The cell is too hot.
        Hot = 8: c"too hot",
        /// Nothing measures the temperature, or the board's reading is stale.
        NoTemperature = 9: c"no temperature",
        /// The temperature sensor is open or shorted.
        Sensor = 10: c"sensor open or shorted",
        /// The charge limit.
        Limit = 11: c"charge limit",
        /// The charge limit needs a gauge or a voltage, and has none.
        NoLevel = 12: c"no level for the charge limit",
        /// Slow mode.
        Slow = 13: c"slow mode",
        /// The source cannot give more, or not enough for the chip's lowest setting.
        Source = 14: c"limited by the source",
        /// The input's voltage is out of range, or the port is wet or shorted.
        Input = 15: c"input fault",
        /// The chip is hot.
        DieHot = 16: c"chip is hot",
        /// The chip reports another fault, or does not charge though it may.
        Chip = 17: c"stopped by the chip",
        /// The chip cannot be read, or does not take its settings.
        Bus = 18: c"bus fault",
        /// Precharge took too long.
        PrechargeTimeout = 19: c"precharge timeout",
        /// The charge took too long.
        ChargeTimeout = 20: c"charge timeout",
        /// One of the chip's own safety timers ran out.
        ChipTimeout = 21: c"chip's safety timer",
        /// The cell's voltage is too high. One such sample pauses the charge, and a second makes it a fault.
        OverVoltage = 22: c"over-voltage",
        /// The cell takes current and its voltage does not rise.
        NotRising = 23: c"cell does not rise",
        /// The charge voltage is far above that of the attached gauge's profile.
        Profile = 24: c"charge voltage is above the profile's",
        /// A full cell has been restarted too often, and waits.
        Resting = 25: c"resting between restarts",
        /// The charger is off for a moment, to see whether the cell was getting any current.
        Checking = 26: c"checking the cell",
    }

    /// What a supervisor's event tells.
    pub enum EventKind: "SUPERVISOR_EVENT" {
        /// Events were lost here, because the queue was full. The report tells how things stand.
        Overflow = 1: c"events lost",
        /// The state or the reason changed.
        StateChanged = 2: c"state changed",
        /// A source was plugged in.
        Plugged = 3: c"plugged in",
        /// The source was pulled out.
        Unplugged = 4: c"unplugged",
        /// A cell was inserted.
        BatteryInserted = 5: c"battery inserted",
        /// The cell was removed.
        BatteryRemoved = 6: c"battery removed",
        /// The battery became low.
        BatteryLow = 7: c"battery low",
        /// The battery became critical.
        BatteryCritical = 8: c"battery critical",
        /// The chip had lost or overwritten settings, and has them again.
        SettingsRestored = 9: c"settings restored",
        /// What a save would give has changed enough to be stored.
        SaveNeeded = 10: c"state to save",
    }

    /// How near the battery is to empty.
    pub enum BatteryLevel: "BATTERY_LEVEL" {
        /// Above the low thresholds, charging or unknown.
        Normal = 0: c"normal",
        /// At or below a low threshold.
        Low = 1: c"low",
        /// At or below a critical threshold.
        Critical = 2: c"critical",
    }
}

impl State {
    /// Whether the chip is putting current into the cell.
    pub const fn is_charging(self) -> bool {
        matches!(self, Self::Precharge | Self::Fast | Self::Taper)
    }
}
