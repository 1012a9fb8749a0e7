//! Triangular factors, and substitution with them.

use super::eliminate::NotPositive;
use super::kernel::Quad;
use super::panels::{Panels, origin};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// L and U of a whole matrix.
#[derive(Clone, Debug)]
pub struct Factors {
    panels: Panels,
    size: usize,
}

impl Factors {
    /// Factors a dense or banded matrix of `size` unknowns: by Cholesky if it is symmetric, else by LU.
    pub fn new(mut panels: Panels, size: usize) -> Result<Self, NotPositive> {
        panels.eliminate(size)?;
        Ok(Self { panels, size })
    }

    pub fn solve(&self, load: &[f64]) -> Vec<f64> {
        assert_eq!(load.len(), self.size);
        let Panels { tiles, reach, upper, ref quads, .. } = self.panels;
        let mut x = load.to_vec();
        x.resize(4 * tiles, 0.0);
        Trapezoid { quads, tiles, pivots: tiles, reach }.forward(&mut x);
        Trapezoid { quads: &quads[upper..], tiles, pivots: tiles, reach }.backward(&mut x);
        x.truncate(self.size);
        x
    }
}

/// The rows of U for the eliminated unknowns of a dense matrix: enough to recover them from the others.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PivotRows {
    tiles: usize,
    pivots: usize,
    #[serde(with = "crate::aside")]
    quads: Vec<Quad>,
}

impl PivotRows {
    pub(super) fn of(front: &Panels) -> Self {
        let (tiles, pivots) = (front.tiles, front.done);
        let mut quads = Vec::with_capacity(origin(tiles, pivots));
        for panel in 0..tiles {
            quads.extend_from_slice(&front.quads[front.upper + origin(panel, tiles)..][..4 * pivots.min(panel + 1)]);
        }
        Self { tiles, pivots, quads }
    }

    /// Fills in the eliminated unknowns, which come first in `x` and start as zero, so that their equations hold.
    pub(super) fn recover(&self, x: &mut [f64]) {
        Trapezoid { quads: &self.quads, tiles: self.tiles, pivots: self.pivots, reach: self.pivots }.backward(x);
    }
}

/// The first `pivots` tile columns of L or of Uᵀ.
struct Trapezoid<'a> {
    quads: &'a [Quad],
    tiles: usize,
    pivots: usize,
    reach: usize,
}

impl Trapezoid<'_> {
    /// A panel's columns left of its diagonal tile, and its quads from the first of them on.
    fn panel(&self, panel: usize) -> (Range<usize>, &[Quad]) {
        let end = panel.min(self.pivots);
        let columns = 4 * end.saturating_sub(self.reach)..4 * end;
        let quads = &self.quads[origin(panel, self.reach) + columns.start..];
        (columns, quads)
    }

    fn forward(&self, x: &mut [f64]) {
        for panel in 0..self.pivots {
            let (columns, quads) = self.panel(panel);
            let (known, own) = x.split_at_mut(4 * panel);
            for (quad, value) in quads.iter().zip(&known[columns.clone()]) {
                (0..4).for_each(|l| own[l] -= quad.0[l] * value);
            }
            for (k, Quad(column)) in quads[columns.len()..][..4].iter().enumerate() {
                own[k] *= column[k];
                (k + 1..4).for_each(|l| own[l] -= column[l] * own[k]);
            }
        }
    }

    fn backward(&self, x: &mut [f64]) {
        for panel in (0..self.tiles).rev() {
            let (columns, quads) = self.panel(panel);
            let (earlier, own) = x.split_at_mut(4 * panel);
            if panel < self.pivots {
                for (k, Quad(column)) in quads[columns.len()..][..4].iter().enumerate().rev() {
                    own[k] = (own[k] - (k + 1..4).map(|l| column[l] * own[l]).sum::<f64>()) * column[k];
                }
            }
            let own = [own[0], own[1], own[2], own[3]];
            for (Quad(column), value) in quads.iter().zip(&mut earlier[columns]) {
                *value -= (column[0] * own[0] + column[1] * own[1]) + (column[2] * own[2] + column[3] * own[3]);
            }
        }
    }
}
