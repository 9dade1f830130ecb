//! The gauge's estimates as CSV, with every digit that firmware would see.

use cellkeeper_core::gauge::Report;

pub const HEADER: &str = "time_s,soc_pct,display_pct,time_to_empty_s,time_to_full_s,capacity_mah,\
                          soc_uncertainty_pct,remaining_mah,full_mah,health_pct,cycles\n";

pub fn push_row(text: &mut Vec<u8>, time_s: f64, report: Option<&Report>) {
    push_decimal::<6>(text, (time_s * 1e6).round() as i64);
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
    for value in thousandths {
        text.push(b',');
        if let Some(value) = value {
            push_decimal::<3>(text, value);
        }
    }
    text.push(b'\n');
}

/// Writes `value / 10^PLACES` without trailing zeros. `write!` would take most of a replay's time.
fn push_decimal<const PLACES: u32>(text: &mut Vec<u8>, value: i64) {
    let one = 10_u64.pow(PLACES);
    if value < 0 {
        text.push(b'-');
    }
    text.extend_from_slice(itoa::Buffer::new().format(value.unsigned_abs() / one).as_bytes());
    let mut fraction = value.unsigned_abs() % one;
    if fraction != 0 {
        text.push(b'.');
    }
    while fraction != 0 {
        text.push(b'0' + (fraction * 10 / one) as u8);
        fraction = fraction * 10 % one;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writes_decimals_exactly() {
        for (value, expected) in [(0, "0"), (5, "0.005"), (-50, "-0.05"), (100_000, "100"), (12_345, "12.345")] {
            let mut text = Vec::new();
            push_decimal::<3>(&mut text, value);
            assert_eq!(text, expected.as_bytes());
        }
    }

    #[test]
    fn a_row_without_estimates_has_every_column() {
        let mut text = Vec::new();
        push_row(&mut text, 1.5, None);
        assert_eq!(text, format!("1.5{}\n", ",".repeat(HEADER.matches(',').count())).as_bytes());
    }
}
