//! The named values of the chip's own properties.

crate::constants::values! {
    /// What the battery switch is to do.
    pub enum BatfetMode: "BQ25630_BATFET" {
        /// Stay on, or abandon a mode that is still waiting.
        Normal = 0,
        /// Switch off until a plug-in. Ignored while an input is present.
        Shutdown = 1,
        /// Switch off until a plug-in or the button. The registers reset.
        Ship = 2,
        /// Switch off, but keep I2C alive.
        Standby = 3,
    }

    /// The state of the input current optimiser.
    pub enum Ico: "BQ25630_ICO" {
        /// It is disabled.
        Off = 0,
        /// It is looking for the source's limit.
        Searching = 1,
        /// It has found the limit.
        Done = 2,
        /// It is suspended.
        Suspended = 3,
    }

    /// The thermistor's temperature zone.
    pub enum Zone: "BQ25630_ZONE" {
        /// Between the precool and prewarm thresholds.
        Normal = 0,
        /// Below the cold threshold.
        Cold = 1,
        /// Above the hot threshold.
        Hot = 2,
        /// Between the cold and cool thresholds.
        Cool = 3,
        /// Between the warm and hot thresholds.
        Warm = 4,
        /// Between the cool and precool thresholds.
        Precool = 5,
        /// Between the prewarm and warm thresholds.
        Prewarm = 6,
    }

    /// The charge current in a temperature zone.
    pub enum ZoneCurrent: "BQ25630_ZONE_CURRENT" {
        /// No charging.
        Suspend = 0,
        /// The foldback share of the setting.
        Foldback = 1,
        /// 40 % of the setting.
        FortyPercent = 2,
        /// The whole setting.
        Full = 3,
    }

    /// What the chip makes of its port.
    pub enum Vbus: "BQ25630_VBUS" {
        /// No input.
        None = 0,
        /// A standard USB port.
        Sdp = 1,
        /// A charging USB port.
        Cdp = 2,
        /// A dedicated charger.
        Dcp = 3,
        /// An unknown adapter.
        Unknown = 4,
        /// A vendor's adapter of 1 to 2.4 A.
        Proprietary = 5,
        /// A high-voltage dedicated charger.
        HighVoltage = 6,
        /// Boosting at the host's request.
        Boost = 7,
        /// A Type-C source with default power.
        TypeCDefault = 8,
        /// A 1.5 A Type-C source.
        TypeCMedium = 9,
        /// A 3 A Type-C source.
        TypeCHigh = 10,
        /// Attached as a Type-C source, with the boost off.
        SourceIdle = 11,
        /// Attached as a Type-C source, with the boost on.
        SourceBoost = 12,
        /// In low-power input mode.
        LowPower = 13,
    }

    /// The Type-C power role.
    pub enum Role: "BQ25630_ROLE" {
        /// Sink only.
        Sink = 0,
        /// Source only.
        Source = 1,
        /// Either.
        Dual = 2,
    }

    /// The role that a dual-role port tries first.
    pub enum Preference: "BQ25630_PREFER" {
        /// Sink.
        Sink = 0,
        /// Source.
        Source = 1,
        /// Neither.
        None = 2,
    }

    /// What a CC pin sees or presents. The last two can only be seen.
    pub enum Cc: "BQ25630_CC" {
        /// Nothing.
        HighImpedance = 0,
        /// A sink's 5.1 kΩ.
        Rd = 1,
        /// A source with default power.
        RpDefault = 2,
        /// A 1.5 A source.
        RpMedium = 3,
        /// A 3 A source.
        RpHigh = 4,
        /// A cable's 1 kΩ, or ground.
        Ra = 5,
        /// An open circuit.
        Open = 6,
        /// The pin is in corrosion mitigation.
        Corrosion = 7,
    }

    /// What the chip drives onto D+ or D-.
    pub enum DataLine: "BQ25630_DATA_LINE" {
        /// Nothing.
        HighImpedance = 0,
        /// 0 V.
        Ground = 1,
        /// 0.6 V.
        Mv600 = 2,
        /// 1.2 V.
        Mv1200 = 3,
        /// 2.0 V.
        Mv2000 = 4,
        /// 2.7 V.
        Mv2700 = 5,
        /// 3.3 V.
        Mv3300 = 6,
    }

    /// The pins on which liquid is sensed.
    pub enum LiquidPins: "BQ25630_LIQUID_PINS" {
        /// CC1 and CC2.
        Cc = 0,
        /// D+ and D-.
        Data = 1,
    }
}
