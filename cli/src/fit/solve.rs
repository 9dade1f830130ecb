//! Weighted least squares with lower bounds, by the normal equations, so memory does not grow with the rows.

use std::ops::Range;

#[derive(Clone)]
pub struct LeastSquares {
    /// The lower triangle of AᵀWA.
    normal: Vec<Vec<f64>>,
    right: Vec<f64>,
}

impl LeastSquares {
    pub fn new(unknowns: usize) -> Self {
        Self { normal: vec![vec![0.0; unknowns]; unknowns], right: vec![0.0; unknowns] }
    }

    /// Asks that the terms, in rising order of index, add up to `target`.
    pub fn add(&mut self, terms: &[(usize, f64)], target: f64, weight: f64) {
        for (count, &(row, factor)) in terms.iter().enumerate() {
            let (weighted, line) = (weight * factor, &mut self.normal[row]);
            self.right[row] += weighted * target;
            for &(column, other) in &terms[..=count] {
                line[column] += weighted * other;
            }
        }
    }

    /// The best unknowns that are at least `least`. Within `rising`, the bound is on the step from the one before.
    pub fn solve(mut self, least: &[f64], rising: Range<usize>) -> Option<Vec<f64>> {
        let size = self.right.len();
        for row in 0..size {
            for column in 0..row {
                self.normal[column][row] = self.normal[row][column];
            }
        }
        // A step adds to its own value and to all that follow.
        for index in rising.clone().skip(1).rev() {
            self.right[index - 1] += self.right[index];
            self.normal.iter_mut().for_each(|line| line[index - 1] += line[index]);
            for column in 0..size {
                self.normal[index - 1][column] += self.normal[index][column];
            }
        }
        let mut values = self.solve_bounded(least)?;
        rising.skip(1).for_each(|index| values[index] += values[index - 1]);
        Some(values)
    }

    /// Holds at its bound each unknown that would cross it. Early rounds may free one again; later ones only hold
    /// more, so that it ends.
    fn solve_bounded(&self, least: &[f64]) -> Option<Vec<f64>> {
        const FREEING_ROUNDS: usize = 6;
        let mut held = vec![false; least.len()];
        let mut round = 0;
        loop {
            let free: Vec<usize> = (0..least.len()).filter(|&index| !held[index]).collect();
            let mut values = least.to_vec();
            let downhill: Vec<f64> = free.iter().map(|&row| self.downhill(row, least)).collect();
            for (&index, above) in free.iter().zip(self.cholesky_solve(&free, downhill)?) {
                values[index] += above;
            }
            let stays = |index| round >= FREEING_ROUNDS || self.downhill(index, &values) <= 0.0;
            let next: Vec<bool> = (0..least.len())
                .map(|index| if held[index] { stays(index) } else { values[index] < least[index] })
                .collect();
            if next == held {
                return Some(values);
            }
            (held, round) = (next, round + 1);
        }
    }

    fn downhill(&self, row: usize, values: &[f64]) -> f64 {
        self.right[row] - dot(&self.normal[row], values)
    }

    fn cholesky_solve(&self, free: &[usize], mut values: Vec<f64>) -> Option<Vec<f64>> {
        let mut lower: Vec<Vec<f64>> = Vec::with_capacity(free.len());
        for (count, &row) in free.iter().enumerate() {
            let mut line = Vec::with_capacity(count + 1);
            for (column, above) in lower.iter().enumerate() {
                line.push((self.normal[row][free[column]] - dot(&line, above)) / above[column]);
            }
            let pivot = Some(self.normal[row][row] - dot(&line, &line)).filter(|square| *square > 0.0)?.sqrt();
            values[count] = (values[count] - dot(&line, &values)) / pivot;
            line.push(pivot);
            lower.push(line);
        }
        for (row, line) in lower.iter().enumerate().rev() {
            let value = values[row] / line[row];
            values[..row].iter_mut().zip(line).for_each(|(earlier, factor)| *earlier -= factor * value);
            values[row] = value;
        }
        Some(values)
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn direct(targets: &[f64]) -> LeastSquares {
        let mut problem = LeastSquares::new(targets.len());
        targets.iter().enumerate().for_each(|(index, &target)| problem.add(&[(index, 1.0)], target, 1.0));
        problem
    }

    fn assert_near(found: Option<Vec<f64>>, expected: &[f64]) {
        let found = found.unwrap();
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9), "{found:?}");
    }

    #[test]
    fn fits_a_line() {
        let mut problem = LeastSquares::new(2);
        for (x, y) in [(0.0, 1.0), (1.0, 3.0), (2.0, 5.0)] {
            problem.add(&[(0, 1.0), (1, x)], y, 1.0);
        }
        assert_near(problem.solve(&[0.0, 0.0], 0..0), &[1.0, 2.0]);
    }

    #[test]
    fn holds_a_value_at_its_bound() {
        assert_near(direct(&[2.0, -3.0]).solve(&[0.5, 0.5], 0..0), &[2.0, 0.5]);
    }

    #[test]
    fn levels_a_dip_in_a_rising_run() {
        assert_near(direct(&[1.0, 4.0, 2.0, 5.0]).solve(&[0.0; 4], 0..4), &[1.0, 3.0, 3.0, 5.0]);
    }

    #[test]
    fn refuses_an_unknown_that_nothing_fixes() {
        assert_eq!(LeastSquares::new(1).solve(&[0.0], 0..0), None);
    }
}
