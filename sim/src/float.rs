//! Bounds on floats. On an MCU, `f32::min` and `f32::max` become calls that most C libraries cannot serve.

pub(crate) trait Bounded {
    fn at_least(self, least: Self) -> Self;
    fn at_most(self, most: Self) -> Self;
}

/// A NaN gives the bound.
impl Bounded for f32 {
    fn at_least(self, least: f32) -> f32 {
        if self > least {
            self
        } else {
            least
        }
    }

    fn at_most(self, most: f32) -> f32 {
        if self < most {
            self
        } else {
            most
        }
    }
}
