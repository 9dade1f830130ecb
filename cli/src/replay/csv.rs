//! The gauge's estimates as CSV, with every digit that firmware would see.

use cellkeeper_core::gauge::Report;

pub const HEADER: &str = "time_s,soc_pct,display_pct,time_to_empty_s,time_to_full_s,capacity_mah,\
                          soc_uncertainty_pct,remaining_mah,full_mah,health_pct,cycles\n";

pub fn push_row(text: &mut Vec<u8>, time_s: f64, report: Option<&Report>) {
    let whole = |seconds: Option<u32>| seconds.map(|seconds| i64::from(seconds) * 1000);
    let thousandths = report.map_or([None; 10], |report| {
        [
            Some(report.soc_mpct.into()),
            Some(report.display_mpct.into()),
            whole(report.time_to_empty_s),
            whole(report.time_to_full_s),
            Some(report.capacity_uah.into()),
            Some(report.soc_uncertainty_mpct.into()),
            Some(report.remaining_uah.into()),
            Some(report.full_uah.into()),
            Some(report.health_mpct.into()),
            Some(report.millicycles.into()),
        ]
    });
    let mut line = Backwards::new();
    line.push(b'\n');
    for value in thousandths.into_iter().rev() {
        if let Some(value) = value {
            line.push_decimal::<3>(value);
        }
        line.push(b',');
    }
    line.push_decimal::<6>((time_s * 1e6).round() as i64);
    text.extend_from_slice(line.text());
}

/// A line written from its end, which is the order in which digits come. `write!` would take most of a replay's time.
struct Backwards {
    /// Eleven numbers of at most 22 bytes each. A `u8` cannot point outside it.
    bytes: [u8; 256],
    start: u8,
}

impl Backwards {
    fn new() -> Self {
        Self { bytes: [0; 256], start: u8::MAX }
    }

    fn push(&mut self, byte: u8) {
        self.bytes[usize::from(self.start)] = byte;
        self.start -= 1;
    }

    /// Writes `value / 10^PLACES` without trailing zeros.
    fn push_decimal<const PLACES: u32>(&mut self, value: i64) {
        let one = 10_u64.pow(PLACES);
        let (mut whole, mut fraction) = (value.unsigned_abs() / one, value.unsigned_abs() % one);
        if fraction != 0 {
            let mut has_digits = false;
            for _ in 0..PLACES {
                has_digits |= fraction % 10 != 0;
                if has_digits {
                    self.push(b'0' + (fraction % 10) as u8);
                }
                fraction /= 10;
            }
            self.push(b'.');
        }
        while whole >= 10 {
            self.push(b'0' + (whole % 10) as u8);
            whole /= 10;
        }
        self.push(b'0' + whole as u8);
        if value < 0 {
            self.push(b'-');
        }
    }

    fn text(&self) -> &[u8] {
        &self.bytes[usize::from(self.start) + 1..]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writes_decimals_exactly() {
        for (value, expected) in [(0, "0"), (5, "0.005"), (-50, "-0.05"), (100_000, "100"), (12_345, "12.345")] {
            let mut line = Backwards::new();
            line.push_decimal::<3>(value);
            assert_eq!(line.text(), expected.as_bytes());
        }
    }

    #[test]
    fn a_row_without_estimates_has_every_column() {
        let mut text = Vec::new();
        push_row(&mut text, 1.5, None);
        assert_eq!(text, format!("1.5{}\n", ",".repeat(HEADER.matches(',').count())).as_bytes());
    }
}
