//! The cell model: reads a profile's tables and gives the voltage.
//!
//! A state of charge is a share of the capacity, and a current is a rate in units of 1C. A voltage of 1 is 2^20 µV,
//! about a volt.

use super::fixed::{fixed, Fixed};
use super::profile::{Profile, ResistanceTable};

const MICROVOLT: Fixed = Fixed(16);
const MILLIVOLT: Fixed = Fixed(16_000);
/// No cell drops more. The bound keeps sums of voltages in range, whatever a profile holds.
const MOST_DROP: Fixed = fixed!(8.0);
const SLOW_KNEE: f64 = Profile::SLOW_KNEE_MC as f64 / 1000.0;
/// Places in a list are in 1/256 of an entry.
const ENTRY: i32 = 256;
const COLUMNS: i32 = Profile::TABLE_SOC_PCT.len() as i32;
const COLUMN_AT_40_PCT: i32 = 3 * ENTRY;
const COLUMN_AT_80_PCT: i32 = 5 * ENTRY;
const ROW_AT_25_DEGC: i32 = 4 * ENTRY;
const ROW_AT_40_DEGC: i32 = 5 * ENTRY;
const POINT_AT_30_PCT: usize = 9;
const POINT_AT_80_PCT: usize = 19;
const CAPACITY_PER_TOP_VOLT: Fixed = fixed!(0.8);
/// Slopes are taken over this step, and a solution is good once it moves by less.
const STEP: f64 = 1.0 / 64.0;

pub const fn from_uv(uv: i32) -> Fixed {
    MICROVOLT.times(uv)
}

fn to_uv(voltage: Fixed) -> i32 {
    voltage.0 / MICROVOLT.0
}

/// The charge that `rate` moves in this time, which must be under 2^31 ms.
pub fn charge(rate: Fixed, elapsed_ms: u32) -> Fixed {
    // The time is read as a number in units of 2^24 ms. The factor of 4 keeps more bits of a small product.
    rate.bounded(fixed!(31.0)).times(4) * Fixed(elapsed_ms as i32) * fixed!(16_777_216.0 / 3_600_000.0 / 4.0)
}

/// What the voltage depends on, besides the temperature.
#[derive(Clone, Copy, Debug, Default)]
pub struct Condition {
    pub soc: Fixed,
    pub rate: Fixed,
    /// The rate through each of the model's lags.
    pub fast: Fixed,
    pub diffusion: Fixed,
    pub slow: Fixed,
}

impl Condition {
    /// The direction in which only the state of charge changes.
    pub const ALONG_SOC: Self = Self::steady(Fixed::ONE, Fixed::ZERO);

    /// After a long time at one rate.
    pub const fn steady(soc: Fixed, rate: Fixed) -> Self {
        Self { soc, rate, fast: rate, diffusion: rate, slow: rate }
    }

    pub fn shift(&mut self, direction: &Self, distance: Fixed) {
        self.soc += direction.soc * distance;
        if direction.rate != Fixed::ZERO {
            self.rate += direction.rate * distance;
            self.fast += direction.fast * distance;
            self.diffusion += direction.diffusion * distance;
            self.slow += direction.slow * distance;
        }
    }
}

/// A profile at one temperature.
#[derive(Clone, Copy, Debug)]
pub struct Model<'p> {
    pub profile: &'p Profile,
    /// The place among the rows of the tables.
    row: i32,
    /// How much of the curve a full cell takes: more than 1 if it charges higher than the profile.
    stretch: Fixed,
    is_flat: bool,
}

impl<'p> Model<'p> {
    /// At 25 °C.
    pub fn new(profile: &'p Profile) -> Self {
        let (low_mv, high_mv) = (profile.ocv_mv[POINT_AT_30_PCT], profile.ocv_mv[POINT_AT_80_PCT]);
        let is_flat = high_mv.saturating_sub(low_mv) < 150 && (3100..3420).contains(&high_mv);
        Self { profile, row: ROW_AT_25_DEGC, stretch: Fixed::ONE, is_flat }
    }

    pub fn set_temperature(&mut self, mdegc: i32) {
        // Rows are 10 °C apart from -20 to 10 °C, and 15 °C apart from there.
        let cold = fixed!(ENTRY as f64 / 10_000.0).of(mdegc + 20_000);
        let warm = fixed!(ENTRY as f64 / 15_000.0).of(mdegc + 35_000);
        self.row = cold.min(warm).clamp(0, ROW_AT_40_DEGC - 1);
    }

    /// A cell that charges to more than the profile's voltage holds more than the profile's curve, which goes straight
    /// on past its top. Iron phosphate holds no more.
    pub fn set_top_voltage(&mut self, top_uv: i32) {
        let raised_uv = top_uv.saturating_sub(self.profile.charge_voltage_uv);
        if raised_uv > 0 && !self.is_flat() {
            self.stretch = Fixed::ONE + from_uv(raised_uv.min(400_000)) * CAPACITY_PER_TOP_VOLT;
        }
    }

    /// The charge voltage at which the cell is full.
    pub fn top_voltage(&self) -> Fixed {
        from_uv(self.profile.charge_voltage_uv.clamp(0, 5_000_000))
            + (self.stretch - Fixed::ONE).over(CAPACITY_PER_TOP_VOLT)
    }

    /// Whether the curve is that of iron phosphate: from 30 to 80 % it rises by less than 0.15 V, near 3.3 V.
    pub fn is_flat(&self) -> bool {
        self.is_flat
    }

    pub fn ocv_error(&self) -> Fixed {
        MILLIVOLT.times(self.profile.ocv_error_mv.into())
    }

    /// The voltage at rest. The curve extends a little past its ends.
    pub fn ocv(&self, soc: Fixed) -> Fixed {
        // Points are 2 % apart up to 10 %, and 5 % apart from there.
        let soc = (soc * self.stretch).within(fixed!(-0.125), fixed!(2.0));
        let place = soc.times(50).min(soc.times(20) + fixed!(3.0));
        millivolts(interpolate(&self.profile.ocv_mv, in_entries(place)))
    }

    /// The voltage across one of the resistances.
    fn drop(&self, table: &ResistanceTable, column: i32, rate: Fixed) -> Fixed {
        // Near empty, the resistance rises because the surface is depleted, which a charge does not do.
        let column = if rate > Fixed::ZERO { column.max(COLUMN_AT_40_PCT) } else { column };
        let (row, warmth) = (self.row.div_euclid(ENTRY), self.row.rem_euclid(ENTRY));
        let place = column + row * COLUMNS * ENTRY;
        let colder = interpolate(table.as_flattened(), place);
        let warmer = interpolate(table.as_flattened(), place + COLUMNS * ENTRY);
        (millivolts(colder + (warmer - colder).div_euclid(ENTRY) * warmth) * rate).bounded(MOST_DROP)
    }

    /// The instant resistance at 80 %, which stands for the cell's resistance at this temperature.
    pub fn typical_resistance(&self) -> Fixed {
        self.drop(&self.profile.instant_mv, COLUMN_AT_80_PCT, Fixed::ONE)
    }

    pub fn voltage(&self, condition: &Condition) -> Fixed {
        let profile = self.profile;
        let lead_hours = Fixed(fixed!(65_536.0 / 3600.0).of(interpolate(&profile.diffusion_s, self.row)));
        let surface = condition.soc + lead_hours * condition.diffusion;
        // Columns are 10 % apart up to 20 %, and 20 % apart from there.
        let inside = surface.share();
        let column = in_entries(inside.times(10).min(inside.times(5) + Fixed::ONE));
        let slow = condition.slow.over(fixed!(SLOW_KNEE) + condition.slow.abs()) * fixed!(1.0 + SLOW_KNEE);
        self.ocv(surface)
            + self.drop(&profile.instant_mv, column, condition.rate)
            + self.drop(&profile.fast_mv, column, condition.fast)
            + self.drop(&profile.slow_mv, column, slow)
    }

    /// The voltage, and its slope in `direction`, which is held above zero.
    pub fn voltage_and_slope(&self, condition: &Condition, direction: &Condition) -> (Fixed, Fixed) {
        let mut ahead = *condition;
        ahead.shift(direction, fixed!(STEP));
        let here = self.voltage(condition);
        let slope = (self.voltage(&ahead) - here) * fixed!(1.0 / STEP);
        (here, slope.within(fixed!(0.0625), fixed!(32.0)))
    }

    /// Moves `condition` by at most once `direction`, to where it gives `voltage`. Returns the state of charge there.
    ///
    /// This is Newton's method with shrinking steps, so it ends even where the tables are not smooth.
    pub fn solve(&self, condition: &mut Condition, direction: &Condition, voltage: Fixed) -> Fixed {
        let mut limit = fixed!(0.25);
        loop {
            let (here, slope) = self.voltage_and_slope(condition, direction);
            let step = (voltage - here).over(slope).bounded(limit);
            condition.shift(direction, step);
            if step.abs() < fixed!(STEP) {
                return condition.soc.share();
            }
            limit = limit * fixed!(0.75);
        }
    }
}

impl Profile {
    /// The voltage at rest at this state of charge.
    pub fn ocv_uv(&self, soc_mpct: i32) -> i32 {
        to_uv(Model::new(self).ocv(from_mpct(soc_mpct)))
    }

    /// The voltage drop under a steady load of 1C.
    pub fn steady_drop_uv(&self, soc_mpct: i32, temperature_mdegc: i32) -> i32 {
        let mut model = Model::new(self);
        model.set_temperature(temperature_mdegc.clamp(-60_000, 125_000));
        self.ocv_uv(soc_mpct) - to_uv(model.voltage(&Condition::steady(from_mpct(soc_mpct), -Fixed::ONE))).max(0)
    }
}

fn from_mpct(mpct: i32) -> Fixed {
    Fixed::ratio(mpct, 100_000).share()
}

fn in_entries(place: Fixed) -> i32 {
    place.0.div_euclid(Fixed::ONE.0 / ENTRY)
}

/// The value of a list at a place, in 1/256 of its unit. Past its ends, the list goes straight on.
fn interpolate(list: &[u16], place: i32) -> i32 {
    let index = (place.max(0) as usize / ENTRY as usize).min(list.len().wrapping_sub(2));
    let Some(&[low, high, ..]) = list.get(index..) else { return 0 };
    i32::from(low) * ENTRY + (i32::from(high) - i32::from(low)) * (place - index as i32 * ENTRY)
}

fn millivolts(in_256ths: i32) -> Fixed {
    Fixed(in_256ths).times(MILLIVOLT.0 / 128).half()
}
