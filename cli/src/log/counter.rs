//! Turns a tester's charge counters into net charge since the first row.

use super::row::Record;

/// A drop from less than this is not taken for a restart of the counter.
const LEAST_RESTART_AH: f64 = 0.0005;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CounterKind {
    /// It rises and falls. `sign` is 1 if it rises with a positive current, else -1.
    Net { sign: f64 },
    /// It rises whichever way the current flows.
    Throughput,
    /// One counter for charge and one for discharge.
    InAndOut,
}

/// Any kind may restart from zero at each step or cycle.
pub struct Counter {
    kind: CounterKind,
    previous: Option<(f64, f64)>,
    previous_s: f64,
    net_ah: f64,
    has_fallen: bool,
}

impl Counter {
    pub fn new(kind: CounterKind) -> Self {
        Self { kind, previous: None, previous_s: 0.0, net_ah: 0.0, has_fallen: false }
    }

    /// Net charge so far, with the sign of the record's current.
    pub fn update(&mut self, record: &Record) -> Option<f64> {
        let reading = match self.kind {
            CounterKind::InAndOut => record.row.charge_ah.zip(record.charge_out_ah)?,
            _ => (record.row.charge_ah?, 0.0),
        };
        let elapsed_s = record.row.time_s - std::mem::replace(&mut self.previous_s, record.row.time_s);
        let Some(previous) = self.previous.replace(reading) else { return Some(0.0) };
        let expected_ah = record.row.current_a.map(|current_a| current_a * elapsed_s / 3600.0);
        let one_way = |from: f64, to: f64| if to.abs() < from.abs() / 2.0 { to.abs() } else { to.abs() - from.abs() };
        let step_ah =
            if has_restarted(previous.0, reading.0, expected_ah) { reading.0 } else { reading.0 - previous.0 };
        self.has_fallen |= step_ah < 0.0;
        self.net_ah += match self.kind {
            CounterKind::Net { sign } => sign * step_ah,
            CounterKind::Throughput => step_ah.copysign(expected_ah.unwrap_or(0.0)),
            CounterKind::InAndOut => one_way(previous.0, reading.0) - one_way(previous.1, reading.1),
        };
        Some(self.net_ah)
    }
}

/// Whether the new reading fits the current far better as a count from zero than as a step.
fn has_restarted(from_ah: f64, to_ah: f64, expected_ah: Option<f64>) -> bool {
    expected_ah.is_some_and(|expected_ah| {
        let misfit = |step_ah: f64| (step_ah.abs() - expected_ah.abs()).abs();
        let is_jump = (to_ah - from_ah).abs() > 3.0 * expected_ah.abs().max(to_ah.abs());
        from_ah.abs() > LEAST_RESTART_AH && is_jump && misfit(to_ah) < misfit(to_ah - from_ah) / 4.0
    })
}

/// Finds which kind a single counter is, by holding each reading of it against the current.
pub struct CounterJudge {
    /// Each reading, with how far it moved in the direction of the current.
    readings: [(Counter, f64); 2],
    previous_s: Option<f64>,
    throughput_ah: f64,
    /// How the counter has moved with the voltage, for a log without current.
    with_voltage: f64,
    first_v: Option<f64>,
}

impl CounterJudge {
    pub fn new() -> Self {
        let readings = [CounterKind::Net { sign: 1.0 }, CounterKind::Throughput].map(|kind| (Counter::new(kind), 0.0));
        Self { readings, previous_s: None, throughput_ah: 0.0, with_voltage: 0.0, first_v: None }
    }

    pub fn add(&mut self, record: &Record) {
        let row = &record.row;
        if row.charge_ah.is_none() {
            return;
        }
        let elapsed_s = self.previous_s.replace(row.time_s).map_or(0.0, |previous_s| row.time_s - previous_s);
        let expected_ah = row.current_a.unwrap_or(0.0) * elapsed_s / 3600.0;
        self.throughput_ah += expected_ah.abs();
        for (counter, along_ah) in &mut self.readings {
            let before_ah = counter.net_ah;
            let step_ah = counter.update(record).unwrap_or(before_ah) - before_ah;
            *along_ah += if expected_ah == 0.0 { 0.0 } else { step_ah * expected_ah.signum() };
        }
        self.with_voltage += self.readings[0].0.net_ah * (row.voltage_v - *self.first_v.get_or_insert(row.voltage_v));
    }

    /// None if no reading agrees with the current.
    pub fn verdict(&self) -> Option<CounterKind> {
        if self.throughput_ah == 0.0 {
            return Some(CounterKind::Net { sign: if self.with_voltage < 0.0 { -1.0 } else { 1.0 } });
        }
        let [(net, net_along_ah), (_, size_along_ah)] = &self.readings;
        let is_throughput = !net.has_fallen && size_along_ah - net_along_ah.abs() > 0.01 * self.throughput_ah;
        let (kind, along_ah) = if is_throughput {
            (CounterKind::Throughput, *size_along_ah)
        } else {
            (CounterKind::Net { sign: net_along_ah.signum() }, net_along_ah.abs())
        };
        (0.7..1.4).contains(&(along_ah / self.throughput_ah)).then_some(kind)
    }
}
