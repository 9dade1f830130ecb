//! A made-up 1 Ah cell, its sensors, and a gauge with a learner.

use cellkeeper_core::gauge::{Config, Gauge, Learner, Profile, Report, Sample, LEARNER_STATE_SIZE};

pub const CAPACITY_UAH: i32 = 1_000_000;
pub static GENERIC: Profile = Profile::generic(CAPACITY_UAH);

/// A cobalt cell, whose knee lies 0.25 V above the generic profile's.
const COBALT: [(f64, f64); 12] = [
    (0.0, 3.05),
    (0.02, 3.45),
    (0.06, 3.65),
    (0.1, 3.68),
    (0.2, 3.73),
    (0.3, 3.765),
    (0.4, 3.79),
    (0.5, 3.82),
    (0.6, 3.87),
    (0.7, 3.93),
    (0.85, 4.045),
    (1.0, 4.19),
];

pub fn rest_v(soc: f64) -> f64 {
    let index = COBALT.iter().rposition(|point| point.0 <= soc).unwrap_or(0).min(COBALT.len() - 2);
    let (low, high) = (COBALT[index], COBALT[index + 1]);
    low.1 + (high.1 - low.1) * (soc - low.0) / (high.0 - low.0)
}

/// The largest error of a profile's curve from `lowest_pct` up, in mV.
pub fn curve_error_mv(profile: &Profile, lowest_pct: i32) -> f64 {
    let error = |pct: i32| (f64::from(profile.ocv_uv(pct * 1000)) / 1e3 - rest_v(f64::from(pct) / 100.0) * 1e3).abs();
    (lowest_pct..=100).map(error).fold(0.0, f64::max)
}

pub type Fault = Box<dyn FnMut(f64, &mut Sample)>;

pub struct Device {
    pub gauge: Gauge<'static, Learner<'static>>,
    pub soc: f64,
    /// The capacity over the label's.
    pub health: f64,
    /// The resistance over 0.12 ohm.
    pub resistance: f64,
    pub temperature_c: f64,
    pub charge_v: f64,
    pub termination_a: f64,
    pub step_s: f64,
    pub offset_a: f64,
    /// May change each sample, given the state of charge.
    pub fault: Fault,
    relaxing_v: [f64; 2],
    noise: u32,
}

pub fn gauge(profile: &'static Profile, config: &Config) -> Gauge<'static, Learner<'static>> {
    let gauge = Gauge::new(profile, config).unwrap();
    let learner = Learner::new(&gauge);
    gauge.with_tutor(learner)
}

impl Device {
    /// With a full cell.
    pub fn new(profile: &'static Profile) -> Self {
        Self {
            gauge: gauge(profile, &Config::default()),
            soc: 1.0,
            health: 1.0,
            resistance: 1.0,
            temperature_c: 25.0,
            charge_v: 4.2,
            termination_a: 0.05,
            step_s: 20.0,
            offset_a: 0.0,
            fault: Box::new(|_, _| {}),
            relaxing_v: [0.0; 2],
            noise: 1,
        }
    }

    pub fn learned(&self) -> Profile {
        *self.gauge.tutor().learned()
    }

    pub fn cycles_learned(&self) -> u32 {
        self.gauge.tutor().cycles_learned()
    }

    pub fn report(&self) -> Report {
        self.gauge.report().unwrap()
    }

    /// The estimated less the true state of charge, in points.
    pub fn error(&self) -> f64 {
        f64::from(self.report().soc_mpct) / 1e3 - 100.0 * self.soc
    }

    pub fn learner_state(&self) -> [u8; LEARNER_STATE_SIZE] {
        let mut state = [0xff; LEARNER_STATE_SIZE];
        self.gauge.tutor().save_into(&mut state);
        state
    }

    pub fn reboot(&mut self) {
        let (learner, state) = (self.learner_state(), self.gauge.save().unwrap());
        self.gauge = gauge(self.gauge.own_profile(), &self.gauge.config());
        self.gauge.tutor_mut().restore(&learner).unwrap();
        self.gauge.restore(&state, None).unwrap();
    }

    /// From -1 to 1.
    fn noise(&mut self) -> f64 {
        self.noise = self.noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        f64::from(self.noise) / f64::from(1_u32 << 31) - 1.0
    }

    pub fn step(&mut self, current_a: f64) {
        self.soc += current_a * self.step_s / 3600.0 / self.health;
        for (voltage, (ohm, time_s)) in self.relaxing_v.iter_mut().zip([(0.03, 20.0), (0.03, 400.0)]) {
            *voltage += (current_a * ohm * self.resistance - *voltage) * (1.0 - (-self.step_s / time_s).exp());
        }
        // Towards empty, a discharge meets more resistance.
        let depletion = if current_a < 0.0 { (2.0 - 5.0 * self.soc).max(1.0) } else { 1.0 };
        let drop_v = (self.relaxing_v.iter().sum::<f64>() + current_a * 0.06 * self.resistance) * depletion;
        let voltage_v = rest_v(self.soc) + drop_v;
        let mut sample = Sample::new((self.step_s * 1e3) as u32, ((voltage_v + 0.002 * self.noise()) * 1e6) as i32)
            .with_current_ua(((current_a + self.offset_a + 0.001 * self.noise()) * 1e6) as i32)
            .with_temperature_mdegc((self.temperature_c * 1e3) as i32);
        (self.fault)(self.soc, &mut sample);
        self.gauge.update(&sample).unwrap();
    }

    pub fn rest(&mut self, seconds: f64) {
        (0..(seconds / self.step_s).ceil() as u32).for_each(|_| self.step(0.0));
    }

    /// Draws half and one and a half times this current by turns. Returns the gauge's largest error on the way.
    pub fn discharge(&mut self, current_a: f64, to_soc: f64) -> f64 {
        let mut worst = 0.0_f64;
        for step in 0.. {
            if self.soc <= to_soc {
                break;
            }
            self.step(-current_a * if step / 15 % 2 == 0 { 0.5 } else { 1.5 });
            worst = worst.max(self.error().abs());
        }
        worst
    }

    pub fn run_steadily(&mut self, current_a: f64, to_soc: f64) {
        while (to_soc - self.soc) * current_a > 0.0 {
            self.step(current_a);
        }
    }

    /// At 0.5 A and then at the charge voltage, with a rest before and after.
    pub fn charge(&mut self) {
        self.rest(600.0);
        loop {
            let headroom_v = self.charge_v - rest_v(self.soc) - self.relaxing_v.iter().sum::<f64>();
            let current_a = (headroom_v / (0.06 * self.resistance + 0.01)).min(0.5);
            if current_a < self.termination_a {
                return self.rest(600.0);
            }
            self.step(current_a);
        }
    }

    pub fn cycles(&mut self, count: u32, to_soc: f64) {
        for _ in 0..count {
            self.rest(60.0);
            self.discharge(0.5, to_soc);
            self.charge();
        }
    }
}

#[track_caller]
pub fn assert_below(found: f64, limit: f64) {
    assert!(found.abs() < limit, "{found} is not within {limit} of zero");
}
