//! From a thermistor network's reading to a temperature, in integers.

/// The NTC thermistor on a chip's temperature pin, with the resistors around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Thermistor {
    /// The resistance at 25 °C, from 1 kΩ to 500 kΩ.
    pub nominal_ohm: u32,
    /// The B constant from 25 °C upwards, from 2000 to 6000.
    pub beta_k: u16,
    /// The B constant below 25 °C, where a real part's is some 5 % lower than its quoted B25/85.
    pub cold_beta_k: u16,
    /// The resistor from the bias voltage to the pin, up to 1 MΩ. Chips that drive a current into the pin ignore it.
    pub pull_up_ohm: u32,
    /// The resistor across the thermistor, or 0 for none.
    pub parallel_ohm: u32,
}

/// What a working thermistor can read. Anything else is taken as open or shorted.
pub(crate) const MIN_MDEGC: i32 = -45_000;
pub(crate) const MAX_MDEGC: i32 = 125_000;

impl Thermistor {
    /// A Semitec 103AT alone.
    pub const AT103: Self = Self { cold_beta_k: 3269, ..Self::new(10_000, 3435) };

    /// A thermistor alone, with one B constant.
    pub const fn new(nominal_ohm: u32, beta_k: u16) -> Self {
        Self { nominal_ohm, beta_k, cold_beta_k: beta_k, pull_up_ohm: 0, parallel_ohm: 0 }
    }

    /// This thermistor in a divider.
    pub const fn in_divider(self, pull_up_ohm: u32, parallel_ohm: u32) -> Self {
        Self { pull_up_ohm, parallel_ohm, ..self }
    }

    pub(crate) fn is_valid(&self, needs_pull_up: bool) -> bool {
        (1000..=500_000).contains(&self.nominal_ohm)
            && [self.beta_k, self.cold_beta_k].iter().all(|beta| (2000..=6000).contains(beta))
            && (u32::from(needs_pull_up)..=1_000_000).contains(&self.pull_up_ohm)
    }

    /// The resistance from the pin to ground, when the pin has `code` parts in `full_scale` of the bias voltage. The scale
    /// is at most 4096.
    pub(crate) fn divider_ohm(&self, code: u32, full_scale: u32) -> u32 {
        self.pull_up_ohm.wrapping_mul(code).checked_div(full_scale.saturating_sub(code)).unwrap_or(u32::MAX)
    }

    /// The temperature for this resistance from the pin to ground. It never rises with the resistance.
    pub(crate) fn mdegc(&self, pin_ohm: u32) -> i32 {
        const ONE: u32 = 1 << 13;
        let conductance = |ohm: u32| self.nominal_ohm.wrapping_mul(ONE).checked_div(ohm);
        let total = conductance(pin_ohm).unwrap_or(u32::MAX);
        let ratio = total.saturating_sub(conductance(self.parallel_ohm).unwrap_or(0)).clamp(1, 256 * ONE);
        // T = T0 * B / (B - T0 * ln(R25 / R)), with B and the product in sixteenths of a kelvin.
        let beta = 16 * u32::from(if ratio < ONE { self.cold_beta_k } else { self.beta_k });
        let product = (log2_q12(ratio) - 13 * 4096).wrapping_mul(3307) >> 12;
        let centikelvin = 29_815u32.wrapping_mul(beta).checked_div(beta.wrapping_sub(product as u32)).unwrap_or(0);
        (centikelvin as i32).wrapping_mul(10).wrapping_sub(273_150)
    }
}

/// 4096 times the binary logarithm of a number from 1 to 2^21, within 0.0015.
fn log2_q12(x: u32) -> i32 {
    let (mantissa, exponent) = (x.wrapping_shl(x.leading_zeros()), 31 - x.leading_zeros() as i32);
    let fraction = (mantissa >> 19 & 0xFFF) as i32;
    let bow = (fraction * (4096 - fraction)) >> 12;
    exponent * 4096 + fraction + ((bow * (1732 - ((fraction * 652) >> 12))) >> 12)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn follows_the_103at_table_over_the_charging_range() {
        for (ohm, mdegc) in
            [(42_470, -10_000), (27_280, 0), (17_960, 10_000), (10_000, 25_000), (4911, 45_000), (3020, 60_000)]
        {
            let error = Thermistor::AT103.mdegc(ohm) - mdegc;
            assert!(error.abs() <= 600, "{ohm} ohm is {error} m°C off");
        }
    }

    #[test]
    fn follows_the_beta_equation_and_never_rises_with_resistance() {
        for (nominal_ohm, beta) in [(1000, 2000), (10_000, 3435), (100_000, 4250), (500_000, 6000)] {
            let thermistor = Thermistor::new(nominal_ohm, beta);
            let mut last = i32::MAX;
            for ohm in (0..4000).map(|step| (1.005f64.powi(step) - 1.0) as u32) {
                let mdegc = thermistor.mdegc(ohm);
                assert!(mdegc <= last, "{ohm} ohm on {thermistor:?}");
                last = mdegc;
                let exact = 1.0 / (1.0 / 298.15 + (ohm as f64 / nominal_ohm as f64).ln() / beta as f64) - 273.15;
                if (-20.0..85.0).contains(&exact) {
                    assert!((mdegc as f64 / 1000.0 - exact).abs() < 0.2, "{ohm} ohm on {thermistor:?}: {mdegc}");
                }
            }
        }
    }

    #[test]
    fn an_open_or_shorted_sensor_is_no_temperature() {
        let network = Thermistor::AT103.in_divider(5230, 30_100);
        for code in [0, 5, 872, 873, 1023, 4095] {
            let mdegc = network.mdegc(network.divider_ohm(code, 1024));
            assert!(!(MIN_MDEGC..=MAX_MDEGC).contains(&mdegc), "code {code}");
        }
    }
}
