//! The description of a cell.

use super::fixed::Fixed;
use super::GaugeError;

/// A table of resistance by temperature (rows) and state of charge (columns).
///
/// A value is the voltage drop at a current of 1C, in mV, so a profile scales to any capacity.
pub type ResistanceTable = [[u16; 7]; 6];

/// A cell's voltage curve, resistances and charge behaviour: plain integers that can live in flash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
#[non_exhaustive]
pub struct Profile {
    /// The size of this struct in bytes.
    pub size: u16,
    /// The version of the model that the tables describe.
    pub version: u16,
    /// The charge of a new cell from 0 to 100 %.
    pub capacity_uah: i32,
    /// The default cut-off voltage.
    pub cutoff_voltage_uv: i32,
    /// The default charge voltage.
    pub charge_voltage_uv: i32,
    /// The default termination current, in thousandths of 1C.
    pub termination_rate_mc: u16,
    /// The charge that the constant-voltage phase adds, divided by the fall in current.
    pub taper_charge_s: u16,
    /// The time in which the current falls by a factor of e at constant voltage.
    pub taper_time_s: u16,
    /// The voltage at rest after a discharge, at each of [`Self::OCV_SOC_PCT`]. It must rise.
    pub ocv_mv: [u16; 24],
    /// The resistance that acts at once.
    pub instant_mv: ResistanceTable,
    /// The resistance that builds up over seconds.
    pub fast_mv: ResistanceTable,
    /// The resistance that builds up over minutes.
    pub slow_mv: ResistanceTable,
}

impl Profile {
    /// The version of the model that this library implements.
    pub const VERSION: u16 = 1;
    /// The state of charge at each point of the voltage curve.
    pub const OCV_SOC_PCT: [u8; 24] =
        [0, 2, 4, 6, 8, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90, 95, 100];

    /// A typical 4.2 V lithium-ion cell of 1 Ah. [`Config::capacity_uah`](super::Config::capacity_uah) scales it.
    pub const GENERIC: Self = super::generic::GENERIC;

    /// The generic profile at this capacity.
    pub const fn generic(capacity_uah: i32) -> Self {
        Self { capacity_uah, ..Self::GENERIC }
    }

    /// The generic profile with the cell's own voltage curve.
    ///
    /// `ocv_uv` holds 2 to 101 rest voltages at even steps from 0 to 100 %, like Zephyr's `ocv-capacity-table-0`.
    pub fn from_ocv_table(capacity_uah: i32, ocv_uv: &[i32]) -> Result<Self, GaugeError> {
        let mut profile = Self::generic(capacity_uah);
        let steps = ocv_uv.len().wrapping_sub(1);
        if !(1..=100).contains(&steps) {
            return Err(GaugeError::Profile);
        }
        for (point, pct) in profile.ocv_mv.iter_mut().zip(Self::OCV_SOC_PCT) {
            let place = usize::from(pct) * steps;
            let index = (place / 100).min(steps - 1);
            let Some(&[low, high]) = ocv_uv.get(index..index + 2) else { return Err(GaugeError::Profile) };
            *point = ((low + Fixed::ratio((place - index * 100) as i32, 100).of(high - low)) / 1000) as u16;
        }
        profile.validate().map(|()| profile)
    }

    /// Checks that the gauge can run on this profile.
    pub fn validate(&self) -> Result<(), GaugeError> {
        let mut below = 1499;
        let rises = self.ocv_mv.iter().all(|&mv| core::mem::replace(&mut below, mv) < mv);
        if usize::from(self.size) == size_of::<Self>() && self.version == Self::VERSION && rises && below <= 4800 {
            Ok(())
        } else {
            Err(GaugeError::Profile)
        }
    }

    /// The voltage at rest after a discharge to this state of charge.
    pub fn ocv_uv(&self, soc_mpct: i32) -> i32 {
        self.ocv(Fixed::ratio(soc_mpct, 100_000).within(Fixed::ZERO, Fixed::ONE)).0.of(1_000_000)
    }

    /// The voltage drop under a steady load of 1C.
    pub fn steady_drop_uv(&self, soc_mpct: i32, temperature_mdegc: i32) -> i32 {
        let soc = Fixed::ratio(soc_mpct, 100_000).within(Fixed::ZERO, Fixed::ONE);
        self.resistances(soc, temperature_mdegc).iter().map(|part| part.of(1_000_000)).sum()
    }
}
