//! The named values of the chip's own properties and functions.

crate::constants::values! {
    /// The thermistor's temperature zone. The board's resistors set the thresholds.
    pub enum Zone: "IP5312_ZONE" {
        /// Neither cold nor warm.
        Normal = 0,
        /// Too cold to charge.
        Cold = 1,
        /// Warm enough to halve the current.
        Warm = 2,
        /// Too hot to charge.
        Hot = 3,
    }

    /// A way to press the button.
    pub enum Gesture: "IP5312_GESTURE" {
        /// Twice within a second.
        DoublePress = 0,
        /// Once, and hold.
        LongPress = 1,
    }

    /// What a pin does.
    pub enum PinMode: "IP5312_PIN" {
        /// The job that it is named for.
        Native = 0,
        /// Nothing: its input and output are off.
        Off = 1,
        /// It is an input.
        Input = 2,
        /// It drives low.
        Low = 3,
        /// It drives high.
        High = 4,
        /// It is high while the boost is on. It can be set on GPIO3 only; a pass-through guard reads as this too.
        BoostSignal = 5,
        /// It is an ADC input, from 0 to 3 V. GPIO4 only.
        Adc = 6,
    }

    /// What keeps a quick-charge protocol chip on the input from raising the voltage that is passed through.
    pub enum Guard: "IP5312_GUARD" {
        /// The board has no such chip, or the caller has switched it off.
        Caller = 1,
        /// The RSET pin is wired to that chip, and switches it off by going high.
        RsetPin = 2,
        /// The L4 pin is wired to that chip, and switches it off by going high.
        L4Pin = 3,
    }
}
