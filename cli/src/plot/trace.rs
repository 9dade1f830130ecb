//! A line of any length, thinned in constant memory to what a plot can show.

/// Between half this many and this many spans are kept.
const MAX_SPANS: usize = 1024;

pub type Point = (f64, f64);

/// The extremes within a stretch of x, so that no spike is lost.
#[derive(Clone, Copy)]
struct Span {
    index: u64,
    low: Point,
    high: Point,
    follows_gap: bool,
}

impl Span {
    fn absorb(&mut self, other: &Self) {
        if other.low.1 < self.low.1 {
            self.low = other.low;
        }
        if other.high.1 >= self.high.1 {
            self.high = other.high;
        }
    }
}

#[derive(Default)]
pub struct Trace {
    spans: Vec<Span>,
    first_x: Option<f64>,
    /// A span is two to this power of millionths wide.
    order: u32,
    in_gap: bool,
}

impl Trace {
    /// `x` must not decrease. No value, or NaN, breaks the line.
    pub fn add(&mut self, x: f64, y: Option<f64>) {
        let Some(y) = y.filter(|y| y.is_finite()) else {
            self.in_gap = true;
            return;
        };
        let millionths = ((x - *self.first_x.get_or_insert(x)) * 1e6) as u64;
        while millionths >> self.order >= MAX_SPANS as u64 {
            self.order += 1;
            for span in std::mem::take(&mut self.spans) {
                self.push(Span { index: span.index / 2, ..span });
            }
        }
        let follows_gap = std::mem::take(&mut self.in_gap);
        self.push(Span { index: millionths >> self.order, low: (x, y), high: (x, y), follows_gap });
    }

    fn push(&mut self, span: Span) {
        match self.spans.last_mut() {
            Some(last) if last.index == span.index => last.absorb(&span),
            _ => self.spans.push(span),
        }
    }

    /// The unbroken pieces of the line, with each point passed through `map`.
    pub fn pieces(&self, map: impl Fn(Point) -> Point) -> Vec<Vec<Point>> {
        let in_order =
            |span: &Span| if span.low.0 <= span.high.0 { [span.low, span.high] } else { [span.high, span.low] };
        let pieces = self.spans.chunk_by(|_, next| !next.follows_gap);
        pieces.map(|piece| piece.iter().flat_map(in_order).map(&map).collect()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_spikes_and_gaps_of_a_long_line() {
        let mut trace = Trace::default();
        for n in 0..200_000 {
            let y = if n == 77_777 { 9.0 } else { 1.0 };
            trace.add(n.into(), (!(100_000..120_000).contains(&n)).then_some(y));
        }
        let pieces = trace.pieces(|point| point);
        assert_eq!(pieces.len(), 2);
        assert!(pieces[0].contains(&(77_777.0, 9.0)));
        assert!(pieces.concat().len() <= 2 * MAX_SPANS);
    }
}
