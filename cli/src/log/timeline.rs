//! Joins a clock's readings into a time that never runs backwards, although an uptime restarts at each reboot.

use super::clock::BOOT_S;

/// A cell whose voltage jumps this far was charged or changed while nothing was logged.
const LARGEST_JUMP_V: f64 = 0.3;

pub enum Break {
    Backwards,
    /// The clock restarts, and the voltage jumps by this much.
    AnotherRun(f64),
}

#[derive(Clone, Copy)]
struct Moment {
    reading_s: f64,
    time_s: f64,
    voltage_v: Option<f64>,
}

#[derive(Clone, Default)]
pub struct Timeline {
    previous: Option<Moment>,
    /// The last moment before the last restart.
    before_restart: Option<Moment>,
    offset_s: f64,
    step_s: f64,
    pub restarts: u64,
}

impl Timeline {
    /// `zero_s` is the clock's reading at a reboot, if it can restart.
    pub fn place(&mut self, reading_s: f64, zero_s: Option<f64>, voltage_v: Option<f64>) -> Result<f64, Break> {
        let mut earliest_s = f64::MIN;
        if let Some(previous) = self.previous {
            earliest_s = previous.time_s;
            if reading_s < previous.reading_s {
                self.restart(previous, reading_s, zero_s.ok_or(Break::Backwards)?, voltage_v)?;
            } else if reading_s > previous.reading_s {
                self.advance(previous, reading_s);
            }
        }
        let time_s = earliest_s.max(reading_s + self.offset_s);
        let voltage_v = voltage_v.or(self.previous.and_then(|previous| previous.voltage_v));
        self.previous = Some(Moment { reading_s, time_s, voltage_v });
        Ok(time_s)
    }

    fn advance(&mut self, previous: Moment, reading_s: f64) {
        let step_s = reading_s - previous.reading_s;
        // A clock that leaps back to where it was had only lost its time for a while.
        let is_back = |before: &mut Moment| reading_s >= before.reading_s && step_s > 3.0 * self.step_s;
        match self.before_restart.take_if(is_back) {
            Some(before) => (self.offset_s, self.restarts) = (before.time_s - before.reading_s, self.restarts - 1),
            None => {
                self.before_restart.take_if(|before| reading_s >= before.reading_s);
                self.step_s = step_s;
            }
        }
    }

    fn restart(&mut self, previous: Moment, reading_s: f64, zero_s: f64, voltage_v: Option<f64>) -> Result<(), Break> {
        let uptime_s = reading_s - zero_s;
        let is_soon_after_boot = (0.0..=BOOT_S.max(3.0 * self.step_s)).contains(&uptime_s);
        if !is_soon_after_boot || 2.0 * uptime_s >= previous.reading_s - zero_s || self.step_s == 0.0 {
            return Err(Break::Backwards);
        }
        let jump_v = voltage_v.zip(previous.voltage_v).map_or(0.0, |(now_v, before_v)| (now_v - before_v).abs());
        if jump_v > LARGEST_JUMP_V {
            return Err(Break::AnotherRun(jump_v));
        }
        self.offset_s = previous.time_s + uptime_s.max(self.step_s) - reading_s;
        self.before_restart = Some(previous);
        self.restarts += 1;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn placed(readings_s: &[f64]) -> Option<Vec<f64>> {
        let mut timeline = Timeline::default();
        readings_s.iter().map(|&reading_s| timeline.place(reading_s, Some(0.0), Some(4.0)).ok()).collect()
    }

    #[test]
    fn a_reboot_takes_one_step() {
        assert_eq!(placed(&[980.0, 990.0, 2.0, 12.0]).unwrap(), [980.0, 990.0, 1000.0, 1010.0]);
    }

    #[test]
    fn one_lost_reading_is_no_reboot() {
        assert_eq!(placed(&[980.0, 990.0, 0.0, 1010.0]).unwrap(), [980.0, 990.0, 1000.0, 1010.0]);
    }

    #[test]
    fn a_clock_that_is_set_back_is_refused() {
        assert_eq!(placed(&[7190.0, 7200.0, 3610.0]), None);
    }
}
