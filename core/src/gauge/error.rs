/// Why the gauge refused a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GaugeError {
    /// The profile has an unknown size or version, or an impossible value.
    Profile,
    /// A setting is out of range.
    Config,
    /// No lithium cell of this capacity could give the sample.
    Sample,
    /// The saved state is too short.
    StateTruncated,
    /// The saved state fails its checksum.
    StateDamaged,
    /// The saved state is in a format that this version does not know.
    StateVersion,
    /// The state was saved with another profile or capacity.
    StateOtherProfile,
    /// The cell's voltage contradicts the saved state.
    StateContradicted,
}

impl core::fmt::Display for GaugeError {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str(match self {
            Self::Profile => "the profile has an unknown size or version, or an impossible value",
            Self::Config => "a gauge setting is out of range",
            Self::Sample => "no lithium cell of this capacity could give this sample",
            Self::StateTruncated => "the saved state is too short",
            Self::StateDamaged => "the saved state fails its checksum",
            Self::StateVersion => "the saved state is in an unknown format",
            Self::StateOtherProfile => "the state was saved with another profile or capacity",
            Self::StateContradicted => "the cell's voltage contradicts the saved state",
        })
    }
}

impl core::error::Error for GaugeError {}
