//! Means over windows, with their variances. A matrix's variance is the sum of its entries'.

use super::windows::Finding;
use crate::tensor::Tensor;

#[derive(Clone, Copy, Default)]
pub(super) struct Mean {
    pub matrix: Tensor,
    /// The mean's variance is the sum of these two. Twice as many windows of the same trial would halve this one.
    pub variance: f64,
    /// Twice as many windows whose level alone is found would halve this one.
    pub variance_of_level: f64,
}

/// The variance of a mean of `count` terms whose departures have these `squares`, after so many numbers were `fitted`.
/// It is enlarged so that three standard errors cover as much as Student's distribution asks.
fn variance(squares: f64, count: usize, fitted: usize) -> f64 {
    let freedom = (count - fitted) as f64;
    let student = 1.0 / (1.0 - 2.4 / freedom).max(0.3);
    student * student * squares / freedom / count as f64
}

impl Mean {
    pub fn of(matrices: &[Tensor]) -> Self {
        let matrix = (matrices.len() as f64).recip() * matrices.iter().copied().sum::<Tensor>();
        let squares = matrices.iter().map(|&own| (own - matrix).norm().powi(2)).sum();
        Self { matrix, variance: variance(squares, matrices.len(), 1), variance_of_level: 0.0 }
    }

    /// With the windows' levels as a control variate. The medium's own mean level is
    /// known from many more windows, whose findings are the `others`.
    pub fn controlled(findings: &[Finding], others: &[Finding]) -> Self {
        let plain = Self::of(&Vec::from_iter(findings.iter().map(|own| own.matrix)));
        if others.is_empty() {
            return plain;
        }
        let (own_level, spread) = levels(findings);
        let (true_level, true_spread) = levels(others);
        let slope: Tensor =
            findings.iter().map(|own| (own.level - own_level) / spread * (own.matrix - plain.matrix)).sum();
        let residual = |own: &Finding| own.matrix - plain.matrix - (own.level - own_level) * slope;
        let squares = findings.iter().map(|own| residual(own).norm().powi(2)).sum();
        let shift = true_level - own_level;
        // The slope is uncertain too.
        let leverage = 1.0 + findings.len() as f64 * shift * shift / spread;
        let unexplained = leverage * variance(squares, findings.len(), 2);
        let explained = plain.variance - unexplained;
        let of_level = slope.norm().powi(2) * variance(true_spread, others.len(), 1);
        if explained.is_nan() || explained <= 0.0 {
            return plain;
        }
        // The two estimates of the mean level are weighted by their accuracy.
        let left = |of_level: f64| explained * of_level / (explained + of_level);
        let variance_of_level = 2.0 * (left(of_level) - left(of_level / 2.0));
        Self {
            matrix: plain.matrix + explained / (explained + of_level) * shift * slope,
            variance: unexplained + left(of_level) - variance_of_level,
            variance_of_level,
        }
    }
}

/// Their mean, and the sum of the squares of their departures from it.
fn levels(findings: &[Finding]) -> (f64, f64) {
    let mean = findings.iter().map(|own| own.level).sum::<f64>() / findings.len() as f64;
    (mean, findings.iter().map(|own| (own.level - mean).powi(2)).sum())
}
