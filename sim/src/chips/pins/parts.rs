//! What differs between the chargers that have no bus. The figures are typical ones.

/// A charger with status pins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PinPart {
    /// CHRG and STDBY, with 10 µF on the battery pin.
    Tp4056,
    /// The -2AC option. STAT low is the charging pin, and STAT high the done pin.
    Mcp73831,
    /// CHG and PGOOD, with the default timers. It has no done pin.
    Bq24074,
    /// CHRG and DONE.
    Cn3065,
}

/// How a charger with status pins is fitted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PinCharger {
    /// The part.
    pub part: PinPart,
    /// The voltage that it charges to.
    pub voltage_uv: i32,
    /// The current that its resistor sets.
    pub current_ua: i32,
    /// Whether the thermistor is wired to its temperature pin. The MCP73831 has none.
    pub has_thermistor: bool,
    /// Whether the source feeds the load directly, as it always does on the BQ24074. Otherwise the load hangs on the
    /// cell, takes its share of the charge current, and prevents termination if it is above the termination current.
    pub has_power_path: bool,
}

impl Default for PinCharger {
    /// A bare TP4056 for 4.2 V and 500 mA.
    fn default() -> Self {
        Self {
            part: PinPart::Tp4056,
            voltage_uv: 4_200_000,
            current_ua: 500_000,
            has_thermistor: false,
            has_power_path: false,
        }
    }
}

pub(super) struct Facts {
    /// The undervoltage lockout, and the most that the part works at.
    pub input_uv: (i32, i32),
    /// How far the input must be above the cell to wake the part, and to keep it awake.
    pub headroom_uv: (i32, i32),
    /// The input voltage that it holds by drawing less. Without such a loop, a weak source sinks to the cell's.
    pub input_min_uv: i32,
    pub precharge_below_uv: i32,
    pub termination_permille: i32,
    pub recharge_drop_uv: i32,
    /// The hot end of the window that starts at 0 °C, with the usual network around the thermistor.
    pub hot_mdegc: Option<i32>,
    /// For precharge and for fast charge; 0 if it has none.
    pub timeouts_ms: (u32, u32),
    /// With no cell it charges the capacitor on its battery pin over and over: the period, and the time of the charge.
    /// These depend on the board. Only the TP4056's period (1 to 4 s) and the BQ24074's are in a datasheet.
    pub no_cell_ms: (u32, u32),
}

impl PinPart {
    pub(super) fn facts(self) -> &'static Facts {
        match self {
            Self::Tp4056 => &Facts {
                input_uv: (3_700_000, 8_000_000),
                headroom_uv: (100_000, 30_000),
                input_min_uv: 0,
                precharge_below_uv: 2_900_000,
                termination_permille: 100,
                recharge_drop_uv: 150_000,
                hot_mdegc: Some(45_000),
                timeouts_ms: (0, 0),
                no_cell_ms: (2_347, 300),
            },
            Self::Mcp73831 => &Facts {
                input_uv: (3_450_000, 6_000_000),
                headroom_uv: (150_000, 50_000),
                input_min_uv: 0,
                precharge_below_uv: 2_793_000,
                termination_permille: 75,
                recharge_drop_uv: 147_000,
                hot_mdegc: None,
                timeouts_ms: (0, 0),
                no_cell_ms: (73, 24),
            },
            Self::Bq24074 => &Facts {
                input_uv: (3_300_000, 10_500_000),
                headroom_uv: (80_000, 60_000),
                input_min_uv: 4_300_000,
                precharge_below_uv: 3_000_000,
                termination_permille: 100,
                recharge_drop_uv: 100_000,
                hot_mdegc: Some(50_000),
                timeouts_ms: (1_800_000, 18_000_000),
                no_cell_ms: (509, 254),
            },
            Self::Cn3065 => &Facts {
                input_uv: (3_700_000, 6_000_000),
                headroom_uv: (90_000, 40_000),
                input_min_uv: 4_400_000,
                precharge_below_uv: 3_000_000,
                termination_permille: 100,
                recharge_drop_uv: 100_000,
                hot_mdegc: Some(45_000),
                timeouts_ms: (0, 0),
                no_cell_ms: (331, 110),
            },
        }
    }
}
