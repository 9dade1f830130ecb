//! A made-up 1 Ah cell, and the logs that a tester would take of it.

const OCV_V: [f64; 11] = [3.0, 3.45, 3.55, 3.62, 3.67, 3.73, 3.82, 3.91, 4.0, 4.09, 4.19];
const SERIES_OHM: f64 = 0.08;
const RELAXING_OHM: f64 = 0.05;
const RELAXATION_S: f64 = 60.0;

/// Whole numbers, so that every unit can spell them exactly.
#[derive(Clone, Copy)]
pub struct Reading {
    pub time_s: u32,
    pub voltage_mv: i32,
    pub current_ma: i32,
    pub temperature_c: i32,
    pub charge_uah: i32,
}

impl Reading {
    pub const HEADER: &str = "time_s,voltage_v,current_a,temperature_c,charge_ah";

    pub fn volts(&self) -> f64 {
        f64::from(self.voltage_mv) / 1e3
    }

    pub fn amperes(&self) -> f64 {
        f64::from(self.current_ma) / 1e3
    }

    pub fn to_csv(self) -> String {
        let charge_ah = f64::from(self.charge_uah) / 1e6;
        format!("{},{},{},{},{charge_ah}", self.time_s, self.volts(), self.amperes(), self.temperature_c)
    }
}

#[derive(Clone, Copy)]
enum Step {
    Rest { until_s: u32, then_charge: bool },
    Discharge,
    Charge,
}

/// Endless cycles from full: rest, discharge in pulses to 3.0 V, rest, charge at 0.5 A and 4.2 V.
pub fn cycles(interval_s: u32) -> impl Iterator<Item = Reading> {
    let (mut soc, mut relaxing_v, mut step) = (1.0_f64, 0.0, Step::Rest { until_s: 600, then_charge: false });
    (0..).map(move |row| {
        let time_s = row * interval_s;
        let place = soc.clamp(0.0, 0.999_999) * 10.0;
        let inner_v = OCV_V[place as usize] * (1.0 - place.fract()) + OCV_V[place as usize + 1] * place.fract();
        let current_ma = match step {
            Step::Rest { .. } => 0,
            Step::Discharge if time_s / 300 % 2 == 0 => -800,
            Step::Discharge => -300,
            Step::Charge => (((4.2 - inner_v) / (SERIES_OHM + RELAXING_OHM) * 1e3) as i32).min(500),
        };
        let current_a = f64::from(current_ma) / 1e3;
        soc += current_a * f64::from(interval_s) / 3600.0;
        relaxing_v += (current_a * RELAXING_OHM - relaxing_v) * (1.0 - (-f64::from(interval_s) / RELAXATION_S).exp());
        let voltage_v = inner_v + relaxing_v + current_a * SERIES_OHM;
        step = match step {
            Step::Rest { until_s, then_charge: true } if time_s >= until_s => Step::Charge,
            Step::Rest { until_s, .. } if time_s >= until_s => Step::Discharge,
            Step::Discharge if voltage_v <= 3.0 => Step::Rest { until_s: time_s + 1800, then_charge: true },
            Step::Charge if soc >= 1.0 => Step::Rest { until_s: time_s + 1800, then_charge: false },
            step => step,
        };
        let (voltage_mv, charge_uah) = ((voltage_v * 1e3).round() as i32, ((soc - 1.0) * 1e6).round() as i32);
        Reading { time_s, voltage_mv, current_ma, temperature_c: 25 - current_ma / 200, charge_uah }
    })
}
