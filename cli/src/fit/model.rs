//! The gauge's cell model in floating point, as one vector of unknowns.

use std::ops::Range;

use cellkeeper_core::gauge::Profile;

pub const ROWS: usize = Profile::TABLE_TEMPERATURE_DEGC.len();
pub const COLUMNS: usize = Profile::TABLE_SOC_PCT.len();
pub const TABLE: usize = ROWS * COLUMNS;

/// Rest voltages, in volts.
pub const OCV: Range<usize> = 0..Profile::OCV_SOC_PCT.len();
/// The instant, fast and slow tables, in volts at 1C.
pub const RESISTANCES: Range<usize> = OCV.end..OCV.end + 3 * TABLE;
/// The lead of the surface over the bulk at 1C, as a share of the capacity.
pub const DIFFUSION: Range<usize> = RESISTANCES.end..RESISTANCES.end + ROWS;
pub const UNKNOWNS: usize = DIFFUSION.end;

/// A charging current meets the resistances of this state of charge at least.
const LEAST_CHARGE_PCT: f64 = Profile::TABLE_SOC_PCT[3] as f64;

/// One row of a log, with the history of its current. Rates are in units of 1C.
#[derive(Clone, Copy, Debug)]
pub struct Observation {
    pub voltage_v: f64,
    pub temperature_c: f64,
    /// NaN while it is not known.
    pub soc: f64,
    /// What multiplies the instant, fast and slow resistances.
    pub drive: [f64; 3],
    pub diffusion_rate: f64,
    pub weight: f64,
}

/// The rate through the model's lags.
#[derive(Default)]
pub struct Lags([f64; 3]);

impl Lags {
    /// Returns [`Observation::drive`] and [`Observation::diffusion_rate`].
    pub fn advance(&mut self, rate: f64, elapsed_s: f64) -> ([f64; 3], f64) {
        for (lag, time_constant_ms) in self.0.iter_mut().zip(Profile::TIME_CONSTANTS_MS) {
            *lag += (rate - *lag) * (1.0 - (-1e3 * elapsed_s / f64::from(time_constant_ms)).exp());
        }
        let [fast, diffusion, slow] = self.0;
        let knee = f64::from(Profile::SLOW_KNEE_MC) / 1e3;
        ([rate, fast, slow * (1.0 + knee) / (slow.abs() + knee)], diffusion)
    }
}

/// The interval of `axis` nearest to `value`, and the place in it, which is outside 0 to 1 beyond the ends.
fn place<T: Copy + Into<f64>>(axis: &[T], value: f64) -> (usize, f64) {
    let index = axis[1..axis.len() - 1].partition_point(|&node| node.into() <= value);
    let (low, high) = (axis[index].into(), axis[index + 1].into());
    (index, (value - low) / (high - low))
}

fn neighbours<T: Copy + Into<f64>>(axis: &[T], value: f64) -> [(usize, f64); 2] {
    let (index, share) = place(axis, value);
    let share = share.clamp(0.0, 1.0);
    [(index, 1.0 - share), (index + 1, share)]
}

/// A voltage as a sum of unknowns, each by its index and factor.
pub type Terms<const N: usize> = [(usize, f64); N];

#[derive(Clone)]
pub struct Model(pub Vec<f64>);

impl Model {
    pub fn of(profile: &Profile) -> Self {
        let tables = [&profile.instant_mv, &profile.fast_mv, &profile.slow_mv];
        let millivolts = profile.ocv_mv.iter().chain(tables.into_iter().flat_map(|table| table.as_flattened()));
        let diffusion = profile.diffusion_s.iter().map(|&seconds| f64::from(seconds) / 3600.0);
        Self(millivolts.map(|&mv| f64::from(mv) / 1e3).chain(diffusion).collect())
    }

    pub fn store(&self, profile: &mut Profile) {
        let tables = [&mut profile.instant_mv, &mut profile.fast_mv, &mut profile.slow_mv];
        let fields = profile.ocv_mv.iter_mut().chain(tables.into_iter().flat_map(|table| table.as_flattened_mut()));
        for (mv, volts) in fields.zip(&self.0) {
            *mv = (volts * 1e3).round() as u16;
        }
        for (seconds, share) in profile.diffusion_s.iter_mut().zip(&self.0[DIFFUSION]) {
            *seconds = (share * 3600.0).round() as u16;
        }
    }

    pub fn voltage_v(&self, seen: &Observation) -> f64 {
        self.sum(&terms(seen, self.surface(seen)))
    }

    /// The model about its present values, where it is linear: the terms, and the voltage that they must add up to.
    pub fn linearised(&self, seen: &Observation) -> (Terms<16>, f64) {
        const STEP: f64 = 0.02;
        let surface = self.surface(seen);
        let slope = (self.sum(&terms(seen, surface + STEP)) - self.sum(&terms(seen, surface - STEP))) / (2.0 * STEP);
        let mut all = [(0, 0.0); 16];
        all[..14].copy_from_slice(&terms(seen, surface));
        all[14..].copy_from_slice(&lead(seen).map(|(index, factor)| (index, factor * slope)));
        (all, seen.voltage_v + slope * (surface - seen.soc))
    }

    pub fn sum(&self, terms: &[(usize, f64)]) -> f64 {
        terms.iter().map(|&(index, factor)| self.0[index] * factor).sum()
    }

    fn surface(&self, seen: &Observation) -> f64 {
        seen.soc + self.sum(&lead(seen))
    }
}

fn lead(seen: &Observation) -> Terms<2> {
    neighbours(&Profile::TABLE_TEMPERATURE_DEGC, seen.temperature_c)
        .map(|(row, share)| (DIFFUSION.start + row, share * seen.diffusion_rate))
}

/// In rising order of index.
fn terms(seen: &Observation, surface: f64) -> Terms<14> {
    let surface_pct = 100.0 * surface.clamp(-0.1, 1.2);
    let (point, share) = place(&Profile::OCV_SOC_PCT, surface_pct);
    let rows = neighbours(&Profile::TABLE_TEMPERATURE_DEGC, seen.temperature_c);
    let columns = seen.drive.map(|drive| {
        neighbours(&Profile::TABLE_SOC_PCT, if drive > 0.0 { surface_pct.max(LEAST_CHARGE_PCT) } else { surface_pct })
    });
    std::array::from_fn(|term| match term {
        0 => (point, 1.0 - share),
        1 => (point + 1, share),
        _ => {
            let table = (term - 2) / 4;
            let (row, column) = (rows[(term - 2) / 2 % 2], columns[table][term % 2]);
            (RESISTANCES.start + table * TABLE + row.0 * COLUMNS + column.0, seen.drive[table] * row.1 * column.1)
        }
    })
}
