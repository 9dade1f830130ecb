//! The built-in profile of a typical 4.2 V lithium-ion cell.

use super::Profile;

pub(super) const GENERIC: Profile = Profile {
    size: size_of::<Profile>() as u16,
    version: Profile::VERSION,
    capacity_uah: 1_000_000,
    cutoff_voltage_uv: 3_000_000,
    charge_voltage_uv: 4_200_000,
    termination_rate_mc: 50,
    taper_charge_s: 600,
    taper_time_s: 700,
    ocv_mv: [
        2900, 3100, 3220, 3300, 3350, 3390, 3450, 3510, 3560, 3600, 3630, 3660, 3700, 3740, 3780, 3830, 3880, 3920,
        3960, 4010, 4050, 4080, 4110, 4190,
    ],
    instant_mv: [[400; 7], [250; 7], [170; 7], [120; 7], [80; 7], [65; 7]],
    fast_mv: [[200; 7], [120; 7], [70; 7], [45; 7], [30; 7], [20; 7]],
    slow_mv: [[300; 7], [200; 7], [130; 7], [90; 7], [60; 7], [45; 7]],
};
