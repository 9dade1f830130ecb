//! The 103AT thermistor on the cell.

/// The state of the thermistor's wiring.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Thermistor {
    /// It follows the cell's temperature.
    Connected,
    /// A broken wire, which looks very cold.
    Open,
    /// A short, which looks very hot.
    Shorted,
}

const OPEN_OHM: f32 = 1e9;
const FIRST_MDEGC: i32 = -50_000;
const STEP_MDEGC: i32 = 5_000;

/// Semitec's table for the 103AT, from -50 to 110 °C.
const TABLE_OHM: [f32; 33] = [
    329_500.0, 247_700.0, 188_500.0, 144_100.0, 111_300.0, 86_430.0, 67_770.0, 53_410.0, 42_470.0, 33_900.0, 27_280.0,
    22_050.0, 17_960.0, 14_690.0, 12_090.0, 10_000.0, 8_313.0, 6_940.0, 5_827.0, 4_911.0, 4_160.0, 3_536.0, 3_020.0,
    2_588.0, 2_228.0, 1_924.0, 1_668.0, 1_451.0, 1_266.0, 1_108.0, 973.1, 857.2, 757.6,
];

impl Thermistor {
    /// The resistance at a temperature, interpolated geometrically and held at the ends of the table.
    pub fn resistance_ohm(self, temperature_mdegc: i32) -> f32 {
        match self {
            Self::Open => OPEN_OHM,
            Self::Shorted => 0.0,
            Self::Connected => {
                let offset = temperature_mdegc.saturating_sub(FIRST_MDEGC).max(0);
                let fraction = (offset % STEP_MDEGC) as f32 / STEP_MDEGC as f32;
                match TABLE_OHM.get((offset / STEP_MDEGC) as usize..) {
                    Some([colder, warmer, ..]) => colder * libm::expf(fraction * libm::logf(warmer / colder)),
                    _ => TABLE_OHM.last().copied().unwrap_or_default(),
                }
            }
        }
    }
}
