//! What can be plugged into the input.

/// What a source says of itself on the data and CC lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SourceKind {
    /// A standard USB port.
    Sdp,
    /// A charging USB port.
    Cdp,
    /// A dedicated charger.
    Dcp,
    /// A Type-C port that offers default power. Its data lines are those of a standard port.
    TypeCDefault,
    /// A Type-C port that offers 1.5 A. Its data lines are those of a dedicated charger.
    TypeC1A5,
    /// A Type-C port that offers 3 A. Its data lines are those of a dedicated charger.
    TypeC3A,
    /// An adapter whose data lines follow no standard.
    Unknown,
    /// A dedicated charger that raises its voltage when asked.
    HighVoltage,
    /// An adapter whose dividers on the data lines offer 1, 2.1 or 2.4 A: the most of these that it can give.
    Divider,
}

impl SourceKind {
    /// What a chip that looks only at the data lines sees: `Sdp`, `Cdp`, `Dcp` or `Unknown`.
    pub const fn on_data_lines(self) -> Self {
        match self {
            Self::TypeCDefault => Self::Sdp,
            Self::TypeC1A5 | Self::TypeC3A | Self::HighVoltage => Self::Dcp,
            Self::Divider => Self::Unknown,
            other => other,
        }
    }
}

/// A power source with its cable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Source {
    /// How it identifies itself.
    pub kind: SourceKind,
    /// Its voltage with no load, before any negotiation.
    pub voltage_uv: i32,
    /// The current at which its voltage collapses.
    pub max_current_ua: i32,
    /// The resistance of source and cable.
    pub resistance_mohm: i32,
}

impl Source {
    /// A 500 mA port. Like a real one it gives more before it trips, so holding to 500 mA is up to the charger.
    pub const SDP: Self = Self::new(SourceKind::Sdp, 1_000_000);
    /// A 1.5 A charging port.
    pub const CDP: Self = Self::new(SourceKind::Cdp, 2_000_000);
    /// A dedicated charger that can give 2.4 A.
    pub const DCP: Self = Self::new(SourceKind::Dcp, 2_400_000);
    /// A Type-C port with default power.
    pub const TYPE_C_DEFAULT: Self = Self::new(SourceKind::TypeCDefault, 1_000_000);
    /// A 1.5 A Type-C port.
    pub const TYPE_C_1A5: Self = Self::new(SourceKind::TypeC1A5, 2_000_000);
    /// A 3 A Type-C port.
    pub const TYPE_C_3A: Self = Self::new(SourceKind::TypeC3A, 3_500_000);
    /// An adapter of no known kind that can give 1 A.
    pub const UNKNOWN: Self = Self::new(SourceKind::Unknown, 1_000_000);
    /// A quick charger: 5 V until the chip asks for more.
    pub const HIGH_VOLTAGE: Self = Self::new(SourceKind::HighVoltage, 3_000_000);
    /// A 2.1 A adapter with dividers on its data lines.
    pub const DIVIDER: Self = Self::new(SourceKind::Divider, 2_200_000);
    /// A charger that collapses at 300 mA.
    pub const WEAK: Self = Self::new(SourceKind::Dcp, 300_000);
    /// A 24 V supply, above the input range of every chip.
    pub const OVER_VOLTAGE: Self = Self { voltage_uv: 24_000_000, ..Self::UNKNOWN };

    /// A 5 V source behind 100 mΩ.
    pub const fn new(kind: SourceKind, max_current_ua: i32) -> Self {
        Self { kind, voltage_uv: 5_000_000, max_current_ua, resistance_mohm: 100 }
    }

    /// Its voltage with no load once the chip has asked for `requested_uv`; 0 asks for nothing.
    pub(crate) fn negotiated_uv(&self, requested_uv: i32) -> i32 {
        if self.kind == SourceKind::HighVoltage && requested_uv > 0 {
            requested_uv
        } else {
            self.voltage_uv
        }
    }
}
