//! The one error type, whose numbers are the C API's results.

/// The result of a call that can fail.
pub type Result<T = ()> = core::result::Result<T, Error>;

crate::constants::named! {
    i32;
    /// Why a call failed.
    pub enum Error: "ERR" {
        /// An argument is null or malformed, or the object is not initialised.
        Argument = -1: c"bad argument or uninitialised object",
        /// The value lies outside the range on offer. Nothing was changed.
        Range = -2: c"value out of range",
        /// The chip cannot do this.
        Unsupported = -3: c"not supported by this chip",
        /// A transfer failed. The charger remembers the register and the bus's own code.
        Bus = -4: c"bus transfer failed",
        /// There is no valid sample yet. Try again later.
        NotReady = -5: c"no valid sample yet",
        /// Another call on this object has not returned.
        Busy = -6: c"object is in use by another call",
        /// The device on the bus is not the chip that was named, or the function belongs to another chip.
        WrongChip = -7: c"wrong chip",
        /// The chip did not keep what was written.
        Verify = -8: c"the chip did not keep the written value",
        /// The thermistor is open or shorted.
        Sensor = -9: c"thermistor is open or shorted",
        /// The register holds a code that has no documented value.
        Undocumented = -10: c"register holds an undocumented code",
        /// The chip's present state or settings forbid this. Nothing was changed.
        Interlock = -11: c"refused in the chip's present state",
        /// A field of the configuration cannot be honoured.
        Config = -12: c"configuration cannot be honoured",
        /// The profile has an unknown size or version, or an impossible value.
        Profile = -13: c"profile has an unknown size or version, or an impossible value",
        /// No lithium cell of this capacity could give the sample.
        Sample = -14: c"no lithium cell of this capacity could give this sample",
        /// The saved state is too short.
        StateTruncated = -15: c"saved state is too short",
        /// The saved state fails its checksum.
        StateDamaged = -16: c"saved state fails its checksum",
        /// The saved state is in a format that this version does not know.
        StateVersion = -17: c"saved state is in an unknown format",
        /// The state was saved with another profile or capacity.
        StateOtherProfile = -18: c"state was saved with another profile or capacity",
        /// The cell's voltage contradicts the saved state.
        StateContradicted = -19: c"the cell's voltage contradicts the saved state",
        /// A cell of this chemistry does not charge to this voltage.
        Label = -20: c"the charge voltage contradicts the chemistry",
    }
}

impl core::error::Error for Error {}
