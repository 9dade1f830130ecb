//! The named values of the chip's own properties.

crate::constants::values! {
    /// The state of the safety timers.
    pub enum ChargeTimer: "TC7734_TIMER" {
        /// Neither has expired.
        Normal = 0,
        /// Precharge took too long.
        PrechargeExpired = 1,
        /// The charge took too long.
        ChargeExpired = 2,
        /// They are waiting for a charge to start.
        Waiting = 3,
    }

    /// The order in which the rails come up. They go down in reverse.
    pub enum Sequence: "TC7734_SEQUENCE" {
        /// DCDC1, EXT_EN, DCDC2, DCDC4, LDO2 with DCDC3, LDO1.
        ExternalFirst = 0,
        /// DCDC1, DCDC2, EXT_EN, DCDC4, LDO2 with DCDC3, LDO1.
        Dcdc2First = 1,
    }
}
