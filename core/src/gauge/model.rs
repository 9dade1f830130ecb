//! The cell model: reads a profile's tables and gives the voltage.
//!
//! A state of charge is a share of the capacity, and a current is a rate in units of 1C. A voltage of 1 is 2^20 µV,
//! about a volt, so that converting is a shift.

use super::fixed::{about, add_scaled, exactly, fixed, Fixed};
use super::{Profile, ResistanceTable};

/// What the voltage depends on, besides the temperature. The last three are the rate through the model's lags.
pub type Condition = [Fixed; 5];
pub const SOC: usize = 0;
pub const RATE: usize = 1;
pub const FAST: usize = 2;
pub const DIFFUSION: usize = 3;
pub const SLOW: usize = 4;

pub static ALONG_SOC: Condition = [Fixed::ONE, Fixed::ZERO, Fixed::ZERO, Fixed::ZERO, Fixed::ZERO];

const MILLIVOLT: Fixed = Fixed(16_000);
const SLOW_KNEE: Fixed = about(Profile::SLOW_KNEE_MC as f64 / 1000.0);
const HOURS_PER_64TH_SECOND: i32 = exactly(1.0 / 64.0 / 3600.0).0;
/// Places in a list are in 1/256 of an entry.
const ENTRY: i32 = 256;
const CHARGE_COLUMN: i32 = 3 * ENTRY;
const COLUMNS: i32 = Profile::TABLE_SOC_PCT.len() as i32;

#[inline(always)]
pub fn from_uv(uv: i32) -> Fixed {
    Fixed(uv) << 4
}

/// The charge that `rate` moves in this time, which must be under 2^31 ms.
#[inline(never)]
pub fn charge(rate: Fixed, elapsed_ms: u32) -> Fixed {
    (rate << 2) * Fixed(elapsed_ms as i32) * const { exactly((1 << 22) as f64 / 3.6e6) }
}

/// A profile at one temperature.
#[derive(Clone, Copy, Debug)]
pub struct Model<'p> {
    pub profile: &'p Profile,
    /// The place among the rows of the tables.
    row: i32,
}

impl<'p> Model<'p> {
    /// At 25 °C.
    pub fn new(profile: &'p Profile) -> Self {
        Self { profile, row: 4 * ENTRY }
    }

    pub fn set_temperature(&mut self, mdegc: i32) {
        // Rows are 10 °C apart up to 10 °C, and 15 °C apart from there.
        let row = ((mdegc + 20_000) * 1678).min((mdegc + 35_000) * 1119) >> 16;
        self.row = Fixed(row).within(Fixed(0), Fixed(5 * ENTRY - 1)).0;
    }

    pub fn ocv_error(&self) -> Fixed {
        MILLIVOLT.times(self.profile.ocv_error_mv.into())
    }

    /// The voltage at rest. The curve extends a little past its ends.
    #[inline(never)]
    pub fn ocv(&self, soc: Fixed) -> Fixed {
        let soc = soc.bounded::<2>().max(fixed!(-0.125));
        let place = soc.times(50).min(soc.times(20) + fixed!(3.0));
        millivolts(interpolate(&self.profile.ocv_mv, place.0 >> 16))
    }

    /// The voltage across one of the resistances.
    #[inline(never)]
    fn drop(&self, table: &ResistanceTable, column: i32, rate: Fixed) -> Fixed {
        // Near empty, the resistance rises because the surface is depleted, which a charge does not do.
        let column = if rate > Fixed::ZERO { column.max(CHARGE_COLUMN) } else { column };
        let place = column + (self.row & -ENTRY) * COLUMNS;
        let colder = interpolate(table.as_flattened(), place);
        let warmer = interpolate(table.as_flattened(), place + COLUMNS * ENTRY);
        millivolts(colder + ((warmer - colder) >> 8) * (self.row & (ENTRY - 1))) * rate
    }

    /// The instant resistance at 80 %, which stands for the cell's resistance at this temperature.
    #[inline(never)]
    pub fn typical_resistance(&self) -> Fixed {
        self.drop(&self.profile.instant_mv, 5 * ENTRY, Fixed::ONE)
    }

    #[inline(never)]
    pub fn voltage(&self, condition: &Condition) -> Fixed {
        let profile = self.profile;
        let lead = Fixed((interpolate(&profile.diffusion_s, self.row) >> 2) * HOURS_PER_64TH_SECOND);
        let surface = condition[SOC] + lead * condition[DIFFUSION];
        let inside = surface.share().0 >> 8;
        let column = (inside * 10).min(inside * 5 + (1 << 16) - 1) >> 8;
        let slow =
            condition[SLOW].over(SLOW_KNEE + condition[SLOW].abs()) * const { Fixed(Fixed::ONE.0 + SLOW_KNEE.0) };
        self.ocv(surface)
            + self.drop(&profile.instant_mv, column, condition[RATE])
            + self.drop(&profile.fast_mv, column, condition[FAST])
            + self.drop(&profile.slow_mv, column, slow)
    }

    /// The voltage, and its slope in `direction`, which is held above zero.
    #[cfg_attr(thumb1, inline(never))]
    pub fn voltage_and_slope(&self, condition: &mut Condition, direction: &Condition) -> (Fixed, Fixed) {
        add_scaled(condition, direction, fixed!(1.0 / 64.0));
        let ahead = self.voltage(condition);
        add_scaled(condition, direction, fixed!(-1.0 / 64.0));
        let here = self.voltage(condition);
        (here, (ahead - here).within(fixed!(1.0 / 1024.0), fixed!(0.5)) << 6)
    }

    /// Moves `condition` by at most once `direction`, to where it gives `voltage`. Returns the state of charge there.
    ///
    /// This is Newton's method with shrinking steps, so it ends even where the tables are not smooth.
    #[inline(never)]
    pub fn solve(&self, condition: &mut Condition, direction: &Condition, voltage: Fixed) -> Fixed {
        let mut limit = fixed!(0.25);
        loop {
            let (here, slope) = self.voltage_and_slope(condition, direction);
            let step = (voltage - here).over(slope).within(-limit, limit);
            add_scaled(condition, direction, step);
            if step.abs() < fixed!(1.0 / 64.0) {
                return condition[SOC].share();
            }
            limit -= limit >> 2;
        }
    }
}

/// The value of a list at a place, in 1/256 of its unit. Past its ends, the list goes straight on.
#[inline(never)]
fn interpolate(list: &[u16], place: i32) -> i32 {
    let index = ((place >> 8).max(0) as usize).min(list.len().wrapping_sub(2));
    let Some(&[low, high, ..]) = list.get(index..) else { return 0 };
    i32::from(low) * ENTRY + (i32::from(high) - i32::from(low)) * (place - index as i32 * ENTRY)
}

#[inline(always)]
fn millivolts(in_256ths: i32) -> Fixed {
    Fixed(in_256ths).times(MILLIVOLT.0 / 128) >> 1
}
