//! The cell model: reads a profile's tables and gives the voltage.
//!
//! Voltages are in volts, states of charge in shares of the capacity, and currents are rates in units of 1C.

use super::fixed::{fixed, Fixed};
use super::Profile;

const MILLI: Fixed = fixed(1e-3);
const SLOW_KNEE: Fixed = fixed(Profile::SLOW_KNEE_MC as f64 / 1000.0);
const COLUMNS: i32 = Profile::TABLE_SOC_PCT.len() as i32;

/// A temperature as a place among the rows of the tables.
#[derive(Clone, Copy, Debug, Default)]
pub struct Temperature(Fixed);

impl Temperature {
    pub const ROOM: Self = Self(fixed(4.0));

    pub fn from_mdegc(mdegc: i32) -> Self {
        let mdegc = mdegc.clamp(-20_000, 40_000);
        // Rows are 10 °C apart up to 10 °C, and 15 °C apart from there.
        Self(Fixed(((mdegc + 20_000) * 1677).min((mdegc + 35_000) * 1118)))
    }
}

/// A lasting pattern of current.
pub struct Load {
    /// The rate at the moment of interest.
    pub peak: Fixed,
    pub mean: Fixed,
    pub temperature: Temperature,
}

impl Load {
    pub const REST: Self = Self { peak: Fixed::ZERO, mean: Fixed::ZERO, temperature: Temperature::ROOM };
}

/// The model at one state of charge and temperature.
pub(super) struct Point {
    pub ocv: Fixed,
    /// The slope of `ocv` against the state of charge.
    pub slope: Fixed,
    pub instant: Fixed,
    pub fast: Fixed,
    pub slow: Fixed,
}

impl Point {
    /// The slow resistance that `rate` meets. It falls as the rate grows, to the table's value at 1C.
    pub fn slow_at(&self, rate: Fixed) -> Fixed {
        self.slow * const { Fixed(Fixed::ONE.0 + SLOW_KNEE.0) }.over(SLOW_KNEE + rate.abs())
    }

    /// The voltage across the resistances, from the rate now and its fast and slow lags.
    pub fn drop(&self, rate: Fixed, fast: Fixed, slow: Fixed) -> Fixed {
        self.instant * rate + self.fast * fast + self.slow_at(slow) * slow
    }
}

/// Interpolates a list in thousandths at a place that is not negative.
#[inline(never)]
fn interpolate(list: &[u16], place: Fixed) -> Fixed {
    let Some(&[low, high, ..]) = list.get((place.0 >> 24) as usize..) else { return Fixed::ZERO };
    let (low, high, share) = (i32::from(low), i32::from(high), place.0 >> 10 & 0x3fff);
    // In 1/16384 of a unit, which 1.024 turns into a thousandth of ONE.
    let value = (low << 14) + (high - low) * share;
    Fixed((value + (value >> 7) * 3 + (value >> 11) + (value >> 14)).min(const { fixed(16.0).0 }))
}

impl Profile {
    /// The model where the electrodes' surface is at this state of charge. The voltage curve extends past its ends.
    #[inline(never)]
    pub(super) fn point(&self, surface: Fixed, temperature: Temperature) -> Point {
        let surface = surface.within(const { fixed(-0.1) }, const { fixed(1.2) });
        let (steps, offset) = if surface < const { fixed(0.1) } { (50, 0) } else { (20, 3) };
        let place = surface.times(steps) + Fixed::ONE.times(offset);
        let index = (place.0 >> 24).clamp(0, 22);
        let at = |index: i32| MILLI.times(self.ocv_mv.get(index as usize).map_or(0, |&mv| mv.into()));
        let rise = at(index + 1) - at(index);

        let column = surface.times(10).min(surface.times(5) + Fixed::ONE);
        let column = column.within(Fixed::ZERO, const { Fixed(fixed(6.0).0 - 1) });
        let place_in_table = column + Fixed(temperature.0 .0 & !0xff_ffff).times(COLUMNS);
        let between_rows = Fixed(temperature.0 .0 & 0xff_ffff);
        let look_up = |table: &[[u16; 7]; 6]| resistance(table.as_flattened(), place_in_table, between_rows);
        Point {
            ocv: at(index) + rise * (place - Fixed::ONE.times(index)),
            slope: rise.min(const { fixed(0.5) }).times(steps),
            instant: look_up(&self.instant_mv),
            fast: look_up(&self.fast_mv),
            slow: look_up(&self.slow_mv),
        }
    }

    /// How far the surface runs ahead of the bulk at a steady 1C.
    pub(super) fn diffusion(&self, temperature: Temperature) -> Fixed {
        interpolate(&self.diffusion_s, temperature.0) * const { fixed(1.0 / 3.6) }
    }

    /// The terminal voltage after a long time under `load`.
    #[inline(never)]
    pub(super) fn steady_voltage(&self, soc: Fixed, load: &Load) -> Fixed {
        let point = self.point(soc + self.diffusion(load.temperature) * load.mean, load.temperature);
        point.ocv + point.drop(load.peak, load.mean, load.mean)
    }

    /// The state of charge at which `load` gives `voltage`, by Newton's method from `guess`.
    ///
    /// The steps shrink, so it ends even where the tables are not smooth. From a near guess it takes one.
    #[inline(never)]
    pub(super) fn soc_at(&self, voltage: Fixed, load: &Load, guess: Fixed) -> Fixed {
        const SPAN: Fixed = fixed(1.0 / 64.0);
        const NEAR: Fixed = fixed(0.004);
        let (mut soc, mut limit) = (guess, const { fixed(0.25) });
        loop {
            let here = self.steady_voltage(soc, load);
            let rise = self.steady_voltage(soc + SPAN, load).half() - here.half();
            let step = Fixed((voltage - here).over(rise.max(const { fixed(0.0005) })).0 >> 7).within(-limit, limit);
            let next = (soc + step).within(Fixed::ZERO, Fixed::ONE);
            if (next - soc).abs() < NEAR {
                return next;
            }
            (soc, limit) = (next, limit - Fixed(limit.0 >> 2));
        }
    }
}

#[inline(never)]
fn resistance(table: &[u16], place: Fixed, between_rows: Fixed) -> Fixed {
    let colder = interpolate(table, place);
    colder + (interpolate(table, place + Fixed::ONE.times(COLUMNS)) - colder) * between_rows
}
