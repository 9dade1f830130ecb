//! What one closed cycle says of the cell's resistance, capacity and curve.

use core::num::NonZeroU16;

use super::cycle::{Cycle, Scale};
use super::point::Point;
use crate::gauge::fixed::{fixed, Fixed};
use crate::gauge::model::{from_uv, Model};
use crate::gauge::Profile;

/// A sensor's offset takes about this long to put the count further out than all else does.
const OFFSET_TIME_S: u32 = 24 * 3600;
/// Steps of the load count for half when their squares sum to this, which is one step of 25 mV.
const STEPS_PRIOR: Fixed = fixed!(0.0006);

/// A rest voltage, and how far it may be from the truth.
#[derive(Clone, Copy)]
pub struct Found {
    pub mv: NonZeroU16,
    pub spread_mv: u8,
}

/// One for each point of a profile's curve that the discharge came near.
pub type FoundCurve = [Option<Found>; 24];

pub struct Findings<'a> {
    cycle: &'a Cycle,
    model: Model<'a>,
    /// The scale on which the cycle was recorded.
    scale: Scale,
    /// The true depth over the counted one.
    correction: Fixed,
    /// The share by which the cell's quick resistances exceed the model's.
    pub quick_excess: Fixed,
    /// The same for the slow ones.
    pub slow_excess: Fixed,
}

impl<'a> Findings<'a> {
    /// Gives nothing for a cycle that was shallow, or whose count did not come back.
    pub fn of(cycle: &'a Cycle, profile: &'a Profile, scale: Scale) -> Option<Self> {
        let (deepest, left_over) = (cycle.deepest.depth, cycle.depth);
        // Many chargers measure the two directions with different gains.
        let tolerance = if cycle.is_suspect { fixed!(0.03) } else { fixed!(0.25) };
        if !cycle.is_open || !cycle.is_deep() || left_over.abs() > deepest * tolerance {
            return None;
        }
        // In a slow cycle, what is left over comes from the sensor's offset, and gathered during the long discharge.
        let slowness = Fixed::ratio(cycle.elapsed_s as i32, cycle.elapsed_s.saturating_add(OFFSET_TIME_S) as i32);
        let mut findings = Self {
            cycle,
            model: Model::new(profile),
            scale,
            correction: Fixed::ONE - slowness.share() * left_over.over(deepest),
            quick_excess: cycle.steps_error.over(cycle.steps_squared + STEPS_PRIOR),
            slow_excess: Fixed::ZERO,
        };
        findings.compare_charge_with_discharge();
        for excess in [&mut findings.quick_excess, &mut findings.slow_excess] {
            *excess = excess.within(fixed!(-0.875), fixed!(3.0));
        }
        Some(findings)
    }

    /// The gap between the two gives the whole resistance, even if the load never steps.
    fn compare_charge_with_discharge(&mut self) {
        let cycle = self.cycle;
        let Some(charge) = cycle.charge.get() else { return };
        // A charge is placed by how much was still to come.
        let Some(discharge) = cycle.at((charge.depth - cycle.depth).over(self.correction), fixed!(0.05)) else {
            return;
        };
        let gap = self.rest_voltage(charge) - self.rest_voltage(&discharge);
        let (quick, slow) = (charge.quick - discharge.quick, charge.slow - discharge.slow);
        // Each resistance takes a part of the gap by how little is known of it.
        let quick_part = quick * STEPS_PRIOR.over(cycle.steps_squared + STEPS_PRIOR);
        let gap = gap.over(quick_part * quick + slow * slow + fixed!(0.0002));
        self.quick_excess += gap * quick_part;
        self.slow_excess = gap * slow;
    }

    fn rest_voltage(&self, point: &Point) -> Fixed {
        let excess = self.quick_excess * point.quick + self.slow_excess * point.slow;
        self.model.ocv(self.scale.level(point.depth)) + point.error - excess
    }

    /// How far a voltage found under this load may be from the truth.
    fn spread(&self, point: &Point) -> Fixed {
        let drop = point.drop() + self.quick_excess * point.quick + self.slow_excess * point.slow;
        fixed!(0.014) + drop.abs() * fixed!(0.0625) + self.cycle.depth.abs() * fixed!(0.125)
    }

    pub fn shows_resistance(&self) -> bool {
        self.cycle.steps_squared > STEPS_PRIOR || self.cycle.charge.get().is_some()
    }

    /// The configured capacity over the cell's.
    ///
    /// A wrong curve and a wrong capacity look alike. So the capacity stays until the gauge's estimate, or the voltage
    /// at the deepest point, is further off than the curve's error can explain.
    pub fn gain(&self, known: Fixed, gauge_gain: Fixed, curve_error_mv: u16) -> Fixed {
        let (profile, deepest, full) = (self.model.profile, &self.cycle.deepest, self.scale.full);
        let doubt = from_uv(i32::from(curve_error_mv) * 3000);
        let believed = if (gauge_gain - known).abs() > doubt { gauge_gain } else { known };
        // At the knee all curves fall alike, however much they differ above it.
        let drop = deepest.drop().abs();
        let margin = doubt.min(fixed!(0.15)) + drop.half();
        // A heavy load meets the knee early.
        let highest_level = level_at(profile, self.rest_voltage(deepest) + margin) + drop * fixed!(0.25);
        let depth = deepest.depth * self.correction;
        believed.max((full - highest_level).over(depth)).min(full.over(depth)).within(fixed!(0.75), fixed!(4.0))
    }

    /// Finds the curve of a cell with this gain.
    pub fn find_curve(&self, gain: Fixed, curve: &mut FoundCurve) {
        for (found, &pct) in curve.iter_mut().zip(&Profile::OCV_SOC_PCT) {
            let depth = (self.scale.full - Fixed::ratio(pct.into(), 100)).over(gain * self.correction);
            // The curve bends sharply at its foot.
            let reach = if pct > 10 { fixed!(0.04) } else { fixed!(0.02) };
            *found = self.cycle.at(depth.max(Fixed::ZERO), reach).and_then(|point| {
                let mv = to_mv(self.rest_voltage(&Point { depth, ..point })).clamp(1500, 4800);
                Some(Found { mv: NonZeroU16::new(mv as u16)?, spread_mv: to_mv(self.spread(&point)).min(200) as u8 })
            });
        }
    }
}

fn to_mv(voltage: Fixed) -> i32 {
    voltage.0 / from_uv(1000).0
}

/// The level at which the cell rests at this voltage, from 0 to 1.
pub fn level_at(profile: &Profile, voltage: Fixed) -> Fixed {
    let model = Model::new(profile);
    (1..12).fold(Fixed::ZERO, |below, halvings| match below + Fixed(Fixed::ONE.0 >> halvings) {
        higher if model.ocv(higher) <= voltage => higher,
        _ => below,
    })
}
