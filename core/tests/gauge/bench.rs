//! A simulated cell wired to a gauge.

use cellkeeper_core::gauge::{Config, Gauge, Profile, Report, Sample};

pub const RATED_UAH: i32 = 2_000_000;
pub const CUTOFF_V: f64 = 3.2;
pub const TERMINATION_RATE: f64 = 0.05;
/// At 0, 5, ... 100 %.
pub const OCV_MV: [i32; 21] = [
    3000, 3400, 3520, 3580, 3630, 3665, 3695, 3720, 3745, 3775, 3805, 3840, 3875, 3910, 3945, 3985, 4025, 4065, 4105,
    4145, 4190,
];
/// Volts at 1C and 25 °C: the series resistance, and one RC branch of 60 s.
const SERIES_V: f64 = 0.09;
const BRANCH_V: f64 = 0.07;

/// The cell as a fit would describe it: near, but not exact.
pub fn profile() -> &'static Profile {
    static PROFILE: std::sync::OnceLock<Profile> = std::sync::OnceLock::new();
    PROFILE.get_or_init(|| {
        let mut profile = Profile::from_ocv_table(RATED_UAH, &OCV_MV.map(|mv| mv * 1000)).unwrap();
        let scaled = |at_25c: f64| Profile::TABLE_TEMPERATURE_DEGC.map(|degc| (at_25c * arrhenius(degc.into())) as u16);
        let table = |at_25c| scaled(at_25c).map(|mv| [mv; 7]);
        (profile.instant_mv, profile.fast_mv, profile.slow_mv) = (table(85.0), table(50.0), table(8.0));
        profile.diffusion_s = scaled(40.0);
        profile
    })
}

fn arrhenius(temperature_c: f64) -> f64 {
    (2500.0 * (1.0 / (temperature_c + 273.15) - 1.0 / 298.15)).exp()
}

pub fn config() -> Config {
    let mut config = Config::default();
    config.cutoff_voltage_uv = (CUTOFF_V * 1e6) as i32;
    config
}

pub fn gauge() -> Gauge<'static> {
    Gauge::new(profile(), &config()).unwrap()
}

pub fn gauge_with(profile: Profile) -> Gauge<'static> {
    Gauge::new(Box::leak(Box::new(profile)), &Config::default()).unwrap()
}

/// The cell's own curve, trusted no more than the generic one.
pub fn rough_gauge() -> Gauge<'static> {
    let mut rough = Profile::generic(RATED_UAH);
    rough.ocv_mv = profile().ocv_mv;
    gauge_with(rough)
}

pub fn pct(mpct: i32) -> f64 {
    f64::from(mpct) / 1000.0
}

/// Rates are in units of the rated 1C.
pub struct Bench {
    pub gauge: Gauge<'static>,
    pub soc: f64,
    /// The capacity over the rated one.
    pub health: f64,
    /// The resistance over a new cell's.
    pub resistance: f64,
    pub temperature_c: f64,
    pub step_s: f64,
    /// The current sensor's gain and offset, if there is one.
    pub sensor: Option<(f64, f64)>,
    pub time_s: f64,
    pub rate: f64,
    pub branch_v: f64,
    /// The rest voltages at 0, 5, ... 100 %.
    pub ocv_mv: [i32; 21],
    /// How far above them the cell rests after a charge, and below them after a discharge.
    pub hysteresis_v: f64,
    /// From -1 to 1.
    pub leaning: f64,
}

impl Bench {
    /// A rested cell, and a gauge that has not seen it yet.
    pub fn new(soc: f64) -> Self {
        Self {
            gauge: gauge(),
            soc,
            health: 1.0,
            resistance: 1.0,
            temperature_c: 25.0,
            step_s: 10.0,
            sensor: Some((1.0, 0.0)),
            time_s: 0.0,
            rate: 0.0,
            branch_v: 0.0,
            ocv_mv: OCV_MV,
            hysteresis_v: 0.0,
            leaning: 0.0,
        }
    }

    fn factor(&self) -> f64 {
        self.resistance * arrhenius(self.temperature_c)
    }

    pub fn voltage_v(&self) -> f64 {
        let place = self.soc * 20.0;
        let index = (place as usize).min(19);
        let (low_mv, high_mv) = (f64::from(self.ocv_mv[index]), f64::from(self.ocv_mv[index + 1]));
        let ocv_mv = low_mv + (high_mv - low_mv) * (place - index as f64);
        ocv_mv / 1e3 + self.hysteresis_v * self.leaning + self.branch_v + SERIES_V * self.factor() * self.rate
    }

    /// Lets time pass with the gauge not looking.
    pub fn flow(&mut self, rate: f64, seconds: f64) {
        self.soc += rate * seconds / 3600.0 / self.health;
        self.leaning = (self.leaning + 20.0 * rate * seconds / 3600.0).clamp(-1.0, 1.0);
        self.branch_v += (BRANCH_V * self.factor() * rate - self.branch_v) * (1.0 - (-seconds / 60.0).exp());
        (self.rate, self.time_s) = (rate, self.time_s + seconds);
    }

    pub fn sample(&self, elapsed_s: f64) -> Sample {
        let mut sample = Sample::new((elapsed_s * 1e3).round() as u32, (self.voltage_v() * 1e6) as i32);
        sample.current_ua =
            self.sensor.map(|(gain, offset)| ((self.rate * gain + offset) * f64::from(RATED_UAH)) as i32);
        sample.with_temperature_mdegc((self.temperature_c * 1e3) as i32)
    }

    pub fn step(&mut self, rate: f64) -> Report {
        self.flow(rate, self.step_s);
        self.gauge.update(&self.sample(self.step_s)).unwrap();
        self.report()
    }

    pub fn report(&self) -> Report {
        self.gauge.report().unwrap()
    }

    /// The estimated less the true state of charge, in points.
    pub fn error(&self) -> f64 {
        pct(self.report().soc_mpct) - 100.0 * self.soc
    }

    /// The display less the true state of charge, in points.
    pub fn display_error(&self) -> f64 {
        pct(self.report().display_mpct) - 100.0 * self.soc
    }

    #[track_caller]
    pub fn assert_honest(&self) {
        assert_near(self.error(), 0.0, 3.0 * pct(self.report().soc_uncertainty_mpct) + 2.0);
    }

    /// Saves the gauge, and restores a new one from that.
    pub fn reboot(&mut self) {
        let state = self.gauge.save().unwrap();
        self.gauge = Gauge::new(self.gauge.own_profile(), &self.gauge.config()).unwrap();
        self.gauge.restore(&state, None).unwrap();
    }

    pub fn run(&mut self, rate: f64, seconds: f64) -> Vec<Report> {
        (0..(seconds / self.step_s).round() as usize).map(|_| self.step(rate)).collect()
    }

    pub fn discharge(&mut self, rate: f64) -> Vec<Report> {
        let mut reports = vec![self.step(-rate)];
        while self.voltage_v() > CUTOFF_V {
            reports.push(self.step(-rate));
        }
        reports
    }

    /// Constant current, then constant voltage down to the termination current.
    pub fn charge(&mut self, most_rate: f64, voltage_v: f64) -> Vec<Report> {
        let mut reports = Vec::new();
        loop {
            let rate = self.rate + (voltage_v - self.voltage_v()) / ((SERIES_V + BRANCH_V) * self.factor());
            let rate = rate.min(most_rate);
            reports.push(self.step(rate));
            if rate < TERMINATION_RATE {
                return reports;
            }
        }
    }
}

/// The change of the display from each report to the next, in points.
pub fn display_steps(reports: &[Report]) -> impl Iterator<Item = f64> + '_ {
    reports.windows(2).map(|pair| pct(pair[1].display_mpct - pair[0].display_mpct))
}

#[track_caller]
pub fn assert_near(found: impl Into<f64>, expected: f64, tolerance: f64) {
    let found = found.into();
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}
