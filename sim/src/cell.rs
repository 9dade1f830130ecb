//! A lithium cell: an open-circuit voltage behind a series resistance and one RC branch.

use crate::float::Bounded;

/// Something wrong with the cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CellFault {
    /// An internal short swallows all charge, so the voltage never rises.
    DoesNotRise,
    /// The open-circuit voltage is held at this value whatever flows.
    OverVoltage {
        /// The voltage.
        ocv_uv: i32,
    },
}

/// A cobalt-rich 4.2 V cell.
const DEFAULT_OCV_MV: [u16; 21] = [
    3000, 3400, 3520, 3580, 3630, 3665, 3695, 3720, 3745, 3775, 3805, 3840, 3875, 3910, 3945, 3985, 4025, 4065, 4105,
    4150, 4200,
];
const OCV_STEPS: usize = DEFAULT_OCV_MV.len() - 1;
/// Below empty the voltage falls to nothing over this share of the capacity, which gives precharge work to do.
const RESERVE: f32 = 0.03;
/// Resistance follows Arrhenius with this temperature, which about doubles it from 25 to 0 °C.
const ACTIVATION_K: f32 = 2500.0;
/// µA·ms in a µAh.
pub(crate) const NC_PER_UAH: i64 = 3_600_000;
const LONGEST_STEP_MS: u32 = 5_000;

/// The cell's parameters and state.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    /// The charge from 0 to 100 %.
    pub capacity_uah: i32,
    /// The open-circuit voltage at 0, 5, ... 100 %. The last slope continues above 100 %.
    pub ocv_mv: [u16; 21],
    /// The series resistance at 25 °C.
    pub resistance_mohm: i32,
    /// The RC branch's resistance at 25 °C.
    pub rc_resistance_mohm: i32,
    /// The RC branch's time constant.
    pub rc_time_ms: u32,
    /// What is wrong with it.
    pub fault: Option<CellFault>,
    /// An integer, because a float would drop the small charge of a short step.
    charge_nc: i64,
    rc_v: f32,
    temperature_factor: f32,
}

impl Default for Cell {
    /// 2000 mAh, half full.
    fn default() -> Self {
        Self::new(2_000_000, 50.0)
    }
}

impl Cell {
    /// A rested 4.2 V cell whose resistance suits its size: 80 mΩ and 40 mΩ at 2000 mAh.
    pub fn new(capacity_uah: i32, soc_pct: f32) -> Self {
        let resistance_mohm = (160_000_000 / capacity_uah.max(1)).max(10);
        let mut cell = Self {
            capacity_uah,
            ocv_mv: DEFAULT_OCV_MV,
            resistance_mohm,
            rc_resistance_mohm: resistance_mohm / 2,
            rc_time_ms: 60_000,
            fault: None,
            charge_nc: 0,
            rc_v: 0.0,
            temperature_factor: 1.0,
        };
        cell.set_soc_pct(soc_pct);
        cell
    }

    /// The true state of charge. It is negative in a deeply discharged cell, and above 100 in an overcharged one.
    pub fn soc_pct(&self) -> f32 {
        100.0 * self.charge_nc as f32 / self.capacity_nc()
    }

    /// Leaves the cell rested at a state of charge. The default curve is at 2 V at -1 %, and at 0 V at -3 %.
    pub fn set_soc_pct(&mut self, soc_pct: f32) {
        self.charge_nc = (soc_pct / 100.0 * self.capacity_nc()) as i64;
        self.rc_v = 0.0;
    }

    /// Leaves the cell rested at the state of charge that has this open-circuit voltage.
    pub fn set_ocv_uv(&mut self, ocv_uv: i32) {
        let (mut low, mut high) = (-RESERVE, 3.0);
        for _ in 0..24 {
            let middle = (low + high) / 2.0;
            if self.curve_v(middle) * 1e6 < ocv_uv as f32 {
                low = middle;
            } else {
                high = middle;
            }
        }
        self.set_soc_pct(100.0 * high);
    }

    /// The voltage that the cell would rest at.
    pub fn ocv_uv(&self) -> i32 {
        (self.ocv_v() * 1e6) as i32
    }

    fn capacity_nc(&self) -> f32 {
        self.capacity_uah.max(1) as f32 * NC_PER_UAH as f32
    }

    fn ocv_v(&self) -> f32 {
        match self.fault {
            Some(CellFault::OverVoltage { ocv_uv }) => ocv_uv as f32 * 1e-6,
            _ => self.curve_v(self.soc_pct() / 100.0),
        }
    }

    fn curve_v(&self, soc: f32) -> f32 {
        let point_v = |index: usize| self.ocv_mv.get(index).map_or(0.0, |&mv| f32::from(mv) * 1e-3);
        if soc < 0.0 {
            return (point_v(0) * (1.0 + soc / RESERVE)).at_least(0.0);
        }
        let position = soc * OCV_STEPS as f32;
        let index = (position as usize).min(OCV_STEPS - 1);
        point_v(index) + (point_v(index + 1) - point_v(index)) * (position - index as f32)
    }

    /// The terminal voltage at the instant that the current stops.
    pub(crate) fn unloaded_v(&self) -> f32 {
        self.ocv_v() + self.rc_v
    }

    pub(crate) fn series_ohm(&self) -> f32 {
        self.resistance_mohm.max(1) as f32 * 1e-3 * self.temperature_factor
    }

    pub(crate) fn set_temperature(&mut self, temperature_mdegc: i32) {
        let kelvin = (temperature_mdegc as f32 * 1e-3 + 273.15).at_least(200.0);
        self.temperature_factor = libm::expf(ACTIVATION_K * (1.0 / kelvin - 1.0 / 298.15));
    }

    /// A step holds the current constant. The voltage loop stays stable while the voltage that one step adds, through
    /// stored charge (at most 4 V over the capacity, near full) and the RC branch, is below the drop across the
    /// series resistance.
    pub(crate) fn longest_step_ms(&self) -> u32 {
        let rc_ohm = self.rc_resistance_mohm as f32 * 1e-3 * self.temperature_factor;
        let ohm_per_ms = 4e6 / self.capacity_nc() + rc_ohm / self.rc_time_ms.max(1) as f32;
        ((0.5 * self.series_ohm() / ohm_per_ms) as u32).clamp(1, LONGEST_STEP_MS)
    }

    pub(crate) fn pass_current(&mut self, current_ua: i32, dt_ms: u32) {
        if current_ua < 0 || self.fault != Some(CellFault::DoesNotRise) {
            self.charge_nc = self.charge_nc.saturating_add(i64::from(current_ua) * i64::from(dt_ms));
        }
        let settled_v = current_ua as f32 * 1e-9 * self.rc_resistance_mohm as f32 * self.temperature_factor;
        // Backward Euler: stable at any step, and needs no exponential.
        self.rc_v += (settled_v - self.rc_v) * dt_ms as f32 / (self.rc_time_ms as f32 + dt_ms as f32).at_least(1.0);
        // Left to decay, it would end among the subnormal numbers, which are slow and differ between processors.
        if libm::fabsf(self.rc_v) < 1e-12 {
            self.rc_v = 0.0;
        }
    }
}
