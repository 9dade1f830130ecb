//! Gives each row of a run its state of charge and its weight in the fit.

use super::kind::Kind;
use super::limits::Limits;
use super::model::{Lags, Model, Observation};
use super::run::{Leg, Run};

/// A cell whose rest voltage is this near to the charge voltage is full.
const FULL_WITHIN_V: f64 = 0.06;
/// A start that the voltage puts above this was a full one: a cold cell under load looks emptier than it is.
const AS_GOOD_AS_FULL: f64 = 0.95;
/// Charges weigh little: the gauge matters most in discharge, and hysteresis sets the two apart.
const CHARGE_WEIGHT: f64 = 0.05;
/// Lab routines weigh less than a load like a real device's.
const ROUTINE_WEIGHT: f64 = 0.5;

/// What fixes a run's state of charge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Full,
    Voltage,
}

pub struct Track<'r> {
    pub run: &'r Run,
    pub kind: Kind,
    pub anchor: Anchor,
    pub observations: Vec<Observation>,
    capacity_ah: f64,
}

impl<'r> Track<'r> {
    /// With [`Anchor::Voltage`], the state of charge is unknown until [`locate`](Self::locate).
    pub fn new(run: &'r Run, limits: &Limits, capacity_ah: f64, typical: &Model) -> Self {
        let mut lags = Lags::default();
        let observations = run.steps.iter().map(|step| {
            let (drive, diffusion_rate) = lags.advance(step.current_a / capacity_ah, step.elapsed_s);
            let (voltage_v, temperature_c) = (step.voltage_v, step.temperature_c);
            Observation { voltage_v, temperature_c, soc: f64::NAN, drive, diffusion_rate, weight: 0.0 }
        });
        let kind = Kind::of(run, capacity_ah);
        let mut track = Self { run, kind, anchor: Anchor::Full, observations: observations.collect(), capacity_ah };
        let legs = run.legs();
        track.weigh(&legs);

        let ends_full = |leg: &Leg| leg.charge_ah > 0.0 && limits.ends_full(run.of(leg), capacity_ah);
        let first_full = legs.iter().find(|leg| ends_full(leg)).map(|leg| leg.steps.end - 1);
        let counted_back = first_full.map(|end| 1.0 - run.steps[end].charge_ah / capacity_ah);
        let first = Observation { soc: 1.0, ..track.observations[0] };
        let drop_v = typical.voltage_v(&first) - typical.voltage_v(&Observation { drive: [0.0; 3], ..first });
        let below_v = limits.charge_v - (first.voltage_v - drop_v);
        // Testers count a few percent differently in charge and in discharge, so the voltage has the last word.
        let nearly = below_v < 2.5 * FULL_WITHIN_V && counted_back.is_some_and(|soc| soc > 0.85);
        let starts_full = legs[0].charge_ah <= 0.0 && (below_v < FULL_WITHIN_V || nearly);
        let Some(mut soc) = starts_full.then_some(1.0).or(counted_back) else {
            return Self { anchor: Anchor::Voltage, ..track };
        };
        for leg in &legs {
            let per_ah = if ends_full(leg) { (1.0 - soc) / leg.charge_ah } else { 1.0 / capacity_ah };
            soc = track.count(leg.steps.clone(), soc, per_ah);
        }
        track
    }

    /// Places the run where `model` explains its voltages best.
    pub fn locate(&mut self, model: &Model) {
        let stride = self.observations.len().div_ceil(500);
        let misfit = |start: f64| -> f64 {
            let rows = self.observations.iter().zip(&self.run.steps).step_by(stride);
            rows.map(|(seen, step)| Observation { soc: start + step.charge_ah / self.capacity_ah, ..*seen })
                .map(|seen| seen.weight * (seen.voltage_v - model.voltage_v(&seen)).abs())
                .sum()
        };
        let starts = (0..=200).map(|step| f64::from(step) / 200.0).map(|start| (start, misfit(start)));
        let best = starts.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(1.0, |(start, _)| start);
        let start = if best > AS_GOOD_AS_FULL && self.kind != Kind::Charge { 1.0 } else { best };
        self.count(0..self.observations.len(), start, 1.0 / self.capacity_ah);
    }

    /// Counts on from `soc`, and returns where that ends. Rows well outside 0 to 100 % are left out.
    fn count(&mut self, steps: std::ops::Range<usize>, soc: f64, per_ah: f64) -> f64 {
        let (from_ah, mut now) = (self.run.steps[steps.start].charge_ah, soc);
        for (seen, step) in self.observations[steps.clone()].iter_mut().zip(&self.run.steps[steps]) {
            now = soc + (step.charge_ah - from_ah) * per_ah;
            seen.soc = if (-0.02..=1.03).contains(&now) { now } else { f64::NAN };
        }
        now
    }

    /// Rows weigh by the charge that they move and a little by their time, so the logging rate does not matter. A
    /// run weighs as much as the share of the capacity that it spans.
    fn weigh(&mut self, legs: &[Leg]) {
        for (seen, step) in self.observations.iter_mut().zip(&self.run.steps) {
            seen.weight = step.elapsed_s.min(600.0) * (0.1 + seen.diffusion_rate.abs());
        }
        let span = (self.run.span_ah() / self.capacity_ah).min(1.0);
        let discharge_weight = if self.kind == Kind::VaryingLoad { 1.0 } else { ROUTINE_WEIGHT };
        for (charging, share) in [(false, discharge_weight), (true, CHARGE_WEIGHT * ROUTINE_WEIGHT)] {
            let chosen = || legs.iter().filter(|leg| (leg.charge_ah > 0.0) == charging);
            let rows = || chosen().flat_map(|leg| leg.steps.clone().skip(1));
            let total: f64 = rows().map(|row| self.observations[row].weight).sum();
            rows().for_each(|row| self.observations[row].weight *= share * span / total.max(1.0));
        }
    }

    /// The rows that take part in the fit.
    pub fn known(&self) -> impl Iterator<Item = &Observation> {
        self.observations.iter().filter(|seen| !seen.soc.is_nan())
    }
}
