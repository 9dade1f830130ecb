//! The named values of the chip's own properties.

crate::constants::values! {
    /// What a pin does. Each pin offers only some of these.
    pub enum PinFunction: "IP6301_PIN" {
        /// General-purpose input or output.
        Gpio = 0,
        /// An input of the ADC.
        Adc = 1,
        /// The charge LED.
        Led = 2,
        /// A 32 kHz clock output.
        Clock = 3,
        /// SCK or SDA.
        I2c = 4,
        /// The host's power-on reset (POR).
        Reset = 5,
    }

    /// What the charge LED shows. In both modes it blinks slowly on a low battery.
    pub enum LedMode: "IP6301_LED_MODE" {
        /// Lit while charging, and dark otherwise.
        LitWhileCharging = 0,
        /// Blinking fast while charging, and lit otherwise.
        BlinkWhileCharging = 1,
    }
}
