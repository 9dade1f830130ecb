//! A profile as the OCV table of the AXP2585's E-Gauge.

use anyhow::{ensure, Result};
use cellkeeper_core::gauge::Profile;

use super::{comment_text, joined, Identifier};

/// The voltages that vendor code for the AXP family assumes for registers 0xC0 to 0xDF.
const GRID_MV: [i32; 32] = [
    2990, 3130, 3270, 3340, 3410, 3480, 3520, 3550, 3570, 3590, 3610, 3630, 3640, 3660, 3700, 3730, 3770, 3780, 3800,
    3840, 3850, 3870, 3910, 3940, 3980, 4010, 4050, 4080, 4100, 4120, 4140, 4150,
];
const VALUES_PER_LINE: usize = 8;

pub const CAVEAT: &str = "The AXP2585's datasheet does not give the voltages of the table's 32 points.\n\
    These are the ones in vendor code for the AXP family, so the table is an approximation.\n\
    Check the chip's percentage against a measured discharge before you rely on it.";

/// `origin` is the name of the profile's file.
pub fn source(profile: &Profile, Identifier(name): &Identifier, origin: &str) -> Result<String> {
    let full_mv = profile.ocv_uv(100_000) / 1000;
    ensure!(
        (4050..=4250).contains(&full_mv),
        "the E-Gauge's voltage points are known only for 4.2 V cells, and this cell rests at {full_mv} mV when full"
    );
    let line = |(pct, mv): (&[i32], &[i32])| format!("    {}, /* at {} mV */\n", joined(pct), joined(mv));
    let lines: String = table(profile).chunks(VALUES_PER_LINE).zip(GRID_MV.chunks(VALUES_PER_LINE)).map(line).collect();
    Ok(format!(
        "/* The E-Gauge's OCV table (registers 0xC0 to 0xDF) in percent, for a cell of {capacity_uah} uAh.\n \
         * Written by `cellkeeper export` from {origin}.\n *\n * {caveat}\n */\n\
         #include <stdint.h>\n\
         \n\
         extern const uint8_t {name}[32];\n\
         \n\
         const uint8_t {name}[32] = {{\n{lines}}};\n",
        capacity_uah = profile.capacity_uah,
        origin = comment_text(origin),
        caveat = CAVEAT.replace('\n', "\n * "),
    ))
}

/// The ends are 0 and 100 whatever the curve says, or the chip could never report an empty or a full cell.
fn table(profile: &Profile) -> [i32; 32] {
    let nearest_pct = |mv: i32| (0..100).filter(|pct| profile.ocv_uv(pct * 1000 + 500) <= mv * 1000).count() as i32;
    let mut table = GRID_MV.map(nearest_pct);
    (table[0], table[31]) = (0, 100);
    table
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_straight_curve_gives_one_percent_per_ten_millivolts() {
        let mut profile = Profile::GENERIC;
        profile.ocv_mv = Profile::OCV_SOC_PCT.map(|pct| 3200 + 10 * u16::from(pct));
        let expected = [
            0, 0, 7, 14, 21, 28, 32, 35, 37, 39, 41, 43, 44, 46, 50, 53, 57, 58, 60, 64, 65, 67, 71, 74, 78, 81, 85,
            88, 90, 92, 94, 100,
        ];
        assert_eq!(table(&profile), expected);
    }
}
