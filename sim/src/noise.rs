//! Noise on the cell's measurements. It is a function of the time alone, so a run repeats exactly.

/// The most that noise adds to or takes from each measurement of the cell. It is uniform, and new each millisecond.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Noise {
    /// On the voltage.
    pub voltage_uv: i32,
    /// On the current.
    pub current_ua: i32,
    /// On the temperature.
    pub temperature_mdegc: i32,
}

impl Noise {
    pub(crate) fn on_voltage(&self, voltage_uv: i32, now_ms: u64) -> i32 {
        voltage_uv.saturating_add(draw(self.voltage_uv, now_ms, 0))
    }

    pub(crate) fn on_current(&self, current_ua: i32, now_ms: u64) -> i32 {
        current_ua.saturating_add(draw(self.current_ua, now_ms, 1))
    }

    pub(crate) fn on_temperature(&self, temperature_mdegc: i32, now_ms: u64) -> i32 {
        temperature_mdegc.saturating_add(draw(self.temperature_mdegc, now_ms, 2))
    }
}

/// A value within `peak` of 0, hashed from the time and the channel.
fn draw(peak: i32, now_ms: u64, channel: u32) -> i32 {
    if peak <= 0 {
        return 0;
    }
    let mut hash = (now_ms as u32).wrapping_mul(3).wrapping_add(channel);
    for _ in 0..3 {
        hash = (hash ^ hash >> 16).wrapping_mul(0x9E37_79B1);
    }
    let choices = 2 * peak as u64 + 1;
    (((u64::from(hash) * choices) >> 32) as i64 - i64::from(peak)) as i32
}
