//! The named values of the chip's own properties.

crate::constants::values! {
    /// How the PWRON pin tells a power manager to switch the system on and off.
    pub enum PowerSignal: "AXP2585_POWER_SIGNAL" {
        /// Low pulses, as a button would give.
        Pulse = 0,
        /// X-Powers' own sequence for on, and a low pulse for off.
        Sequence = 1,
        /// A level. The button no longer works.
        Level = 2,
        /// Not at all.
        None = 3,
    }

    /// When the bias current flows from the TS pin.
    pub enum BiasMode: "AXP2585_BIAS" {
        /// Never. The temperature limits then cannot protect the cell.
        Off = 0,
        /// While the pin's ADC channel is on.
        WithChannel = 1,
        /// Only during a conversion.
        WhileConverting = 2,
        /// Always.
        Always = 3,
    }

    /// What BC1.2 detection has found.
    pub enum Bc12: "AXP2585_BC12" {
        /// Nothing.
        None = 0,
        /// A standard USB port.
        Sdp = 1,
        /// A charging USB port.
        Cdp = 2,
        /// A dedicated charger.
        Dcp = 3,
        /// An accessory charger dock.
        AcaDock = 4,
        /// An accessory charger adapter with a peripheral attached.
        AcaA = 5,
        /// An accessory charger adapter with no active host.
        AcaB = 6,
        /// An accessory charger adapter with a host attached.
        AcaC = 7,
    }

    /// The resistance on the USB ID pin.
    pub enum Rid: "AXP2585_RID" {
        /// There is no result.
        None = 0,
        /// BC1.2's RID_C.
        C = 1,
        /// BC1.2's RID_B.
        B = 2,
        /// BC1.2's RID_A.
        A = 3,
        /// Ground: an OTG device.
        Ground = 4,
        /// Nothing is connected.
        Floating = 5,
    }

    /// The Type-C power role.
    pub enum Role: "AXP2585_ROLE" {
        /// Sink only.
        Sink = 0,
        /// Source only.
        Source = 1,
        /// Either.
        Dual = 2,
        /// Neither: the port is off.
        None = 3,
    }

    /// The role that a dual-role port tries first.
    pub enum Preference: "AXP2585_PREFER" {
        /// Sink.
        Sink = 0,
        /// Source.
        Source = 1,
        /// Neither.
        None = 2,
    }

    /// The state of the Type-C logic, as the Type-C specification has them.
    pub enum TypeCState: "AXP2585_TYPE_C_STATE" {
        /// Disabled.
        Disabled = 0,
        /// Unattached.SNK.
        UnattachedSink = 1,
        /// AttachWait.SNK.
        AttachWaitSink = 2,
        /// Attached.SNK.
        AttachedSink = 3,
        /// Unattached.SRC.
        UnattachedSource = 4,
        /// AttachWait.SRC.
        AttachWaitSource = 5,
        /// Attached.SRC.
        AttachedSource = 6,
        /// AudioAccessory.
        AudioAccessory = 7,
        /// Try.SRC.
        TrySource = 9,
        /// TryWait.SNK.
        TryWaitSink = 10,
        /// Try.SNK.
        TrySink = 11,
        /// TryWait.SRC.
        TryWaitSource = 12,
        /// ErrorRecovery.
        ErrorRecovery = 14,
    }

    /// What drives the CHGLED pin. "Lit" means low, for an LED from the supply to the pin.
    pub enum LedMode: "AXP2585_LED_MODE" {
        /// Open drain: lit while charging, 1 Hz on a fault, 4 Hz on an over-voltage.
        LitWhileCharging = 0,
        /// Open drain: 1 Hz while charging, lit when full, 4 Hz on a fault.
        BlinkWhileCharging = 1,
        /// Open drain: breathing while charging, lit when full.
        BreatheWhileCharging = 2,
        /// Open drain: breathing.
        Breathe = 3,
        /// High while charging, low when full, floating with no input.
        ThreeState = 4,
        /// Push-pull PWM.
        Pwm = 5,
        /// Push-pull, as the LED output property says.
        Manual = 6,
    }

    /// What the CHGLED pin does in the manual mode.
    pub enum LedOutput: "AXP2585_LED_OUTPUT" {
        /// It floats.
        HighImpedance = 0,
        /// It is high for a quarter of each second.
        SlowBlink = 1,
        /// It is high for a quarter of the time, at 4 Hz.
        FastBlink = 2,
        /// It is low.
        Low = 3,
        /// It is high.
        High = 4,
    }
}
