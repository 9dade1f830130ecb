//! The built-in profile of a typical 4.2 V lithium-ion cell.
//!
//! It is the smoothed mean of fits to an NMC, an NCA and a cobalt cell. docs/gauge.md credits the measurements.

use super::Profile;

impl Profile {
    /// A typical 4.2 V lithium-ion cell of 1 Ah. [`Config::capacity_uah`](super::Config::capacity_uah) scales it.
    pub const GENERIC: Self = GENERIC;

    /// The generic profile at this capacity.
    pub const fn generic(capacity_uah: i32) -> Self {
        Self { capacity_uah, ..Self::GENERIC }
    }
}

const GENERIC: Profile = Profile {
    size: size_of::<Profile>() as u16,
    version: Profile::VERSION,
    capacity_uah: 1_000_000,
    cutoff_voltage_uv: 3_000_000,
    charge_voltage_uv: 4_200_000,
    termination_rate_mc: 50,
    taper_charge_s: 720,
    taper_time_s: 800,
    ocv_error_mv: 100,
    resistance_error_pct: 40,
    diffusion_s: [1005, 495, 257, 139, 60, 28],
    ocv_mv: [
        3020, 3230, 3300, 3345, 3385, 3420, 3500, 3553, 3595, 3632, 3661, 3687, 3715, 3747, 3783, 3822, 3865, 3907,
        3949, 3993, 4039, 4077, 4114, 4180,
    ],
    instant_mv: [
        [1541, 616, 544, 474, 448, 455, 673],
        [922, 369, 315, 275, 261, 265, 372],
        [613, 245, 203, 178, 170, 172, 230],
        [446, 178, 144, 126, 121, 122, 156],
        [315, 126, 98, 86, 83, 83, 101],
        [222, 101, 76, 67, 65, 65, 74],
    ],
    fast_mv: [
        [583, 496, 378, 262, 206, 207, 279],
        [293, 269, 196, 140, 115, 115, 138],
        [173, 171, 120, 87, 75, 75, 80],
        [118, 124, 83, 62, 55, 55, 54],
        [80, 92, 59, 46, 43, 43, 36],
        [67, 83, 51, 41, 40, 39, 29],
    ],
    slow_mv: [
        [1440, 907, 427, 318, 291, 293, 268],
        [496, 317, 170, 134, 124, 125, 112],
        [214, 139, 84, 70, 65, 65, 58],
        [111, 73, 49, 43, 40, 41, 35],
        [54, 36, 29, 27, 25, 26, 22],
        [35, 24, 22, 21, 20, 21, 17],
    ],
};
