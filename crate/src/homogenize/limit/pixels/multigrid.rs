//! A symmetric multigrid cycle, as a preconditioner.

use super::level::{Both, LINKS, Level};
use super::transfer::Transfer;
use crate::error::Result;
use crate::linalg::band::Band;
use crate::linalg::{Factors, Symmetry};

/// A grid with no more nodes, or hardly any across, is solved directly.
const COARSEST: usize = 1100;

struct Coarser {
    transfer: Transfer,
    level: Level,
    load: Vec<Both>,
    solution: Vec<Both>,
}

struct Direct {
    factors: Factors,
    /// Each node's place in the band.
    places: Vec<usize>,
}

pub(super) struct Multigrid {
    coarser: Vec<Coarser>,
    direct: Direct,
}

impl Direct {
    fn new(level: &Level) -> Result<Self> {
        let [width, height] = level.size;
        // Folding the longer axis brings its two ends together.
        let folded = |index: usize, count: usize| if 2 * index < count { 2 * index } else { 2 * (count - index) - 1 };
        let grid = || (0..height).flat_map(|row| (0..width).map(move |column| (column, row)));
        let place = |(i, j)| if width > height { folded(i, width) * height + j } else { folded(j, height) * width + i };
        let places = Vec::from_iter(grid().map(place));
        let corners = || grid().map(|(column, row)| level.corners(column, row).map(|node| places[node]));
        let mut matrix = Band::analyse(places.len(), corners()).matrix(Symmetry::when(true));
        for (index, corners) in corners().enumerate() {
            for (&weight, [from, to]) in level.cell(index).iter().zip(LINKS.map(|link| link.map(|k| corners[k]))) {
                if from != to {
                    matrix.add(from, from, weight);
                    matrix.add(to, to, weight);
                    matrix.add(from.max(to), from.min(to), -weight);
                }
            }
        }
        // Grounding one node takes out the constants. The stiffest loses the least to rounding.
        let totals = grid().map(|(column, row)| level.star(column, row).total()).zip(&places);
        let (total, &ground) = totals.max_by(|a, b| a.0.total_cmp(&b.0)).expect("a node");
        matrix.add(ground, ground, total);
        Ok(Self { factors: Factors::new(matrix, places.len())?, places })
    }

    fn solve(&self, load: &[Both], solution: &mut [Both]) {
        let mut ordered = vec![0.0; load.len()];
        for direction in 0..2 {
            self.places.iter().zip(load).for_each(|(&place, load)| ordered[place] = load.0[direction]);
            let values = self.factors.solve(&ordered);
            self.places.iter().zip(&mut *solution).for_each(|(&place, value)| value.0[direction] = values[place]);
        }
    }
}

impl Multigrid {
    pub fn new(finest: &Level) -> Result<Self> {
        let mut coarser: Vec<Coarser> = Vec::new();
        loop {
            let last = coarser.last().map_or(finest, |last| &last.level);
            if last.nodes() <= COARSEST || last.size[0].min(last.size[1]) <= 4 {
                return Ok(Self { direct: Direct::new(last)?, coarser });
            }
            let (transfer, level) = Transfer::new(last);
            let zeros = vec![Both::default(); level.nodes()];
            coarser.push(Coarser { transfer, level, load: zeros.clone(), solution: zeros });
        }
    }

    /// Roughly solves the equations of the `finest` grid.
    pub fn precondition(&mut self, finest: &Level, load: &[Both], solution: &mut [Both]) {
        solution.fill(Both::default());
        cycle(finest, &mut self.coarser, &self.direct, 1, load, solution);
    }
}

/// A W-cycle: small stiff islands vanish from the coarse grids, which a V-cycle then serves too poorly.
fn cycle(level: &Level, coarser: &mut [Coarser], direct: &Direct, repeats: usize, load: &[Both], u: &mut [Both]) {
    let Some((next, rest)) = coarser.split_first_mut() else { return direct.solve(load, u) };
    let ([width, height], mut residual) = (level.size, vec![Both::default(); level.size[0]]);
    for _ in 0..repeats {
        (0..height).for_each(|row| level.relax::<true>(row, load, u));
        next.load.fill(Both::default());
        for (row, load) in load.chunks(width).enumerate() {
            level.apply(row, u, &mut residual);
            residual.iter_mut().zip(load).for_each(|(entry, &load)| *entry = load - *entry);
            next.transfer.restrict(row, &residual, &mut next.load);
        }
        next.solution.fill(Both::default());
        cycle(&next.level, rest, direct, 2, &next.load, &mut next.solution);
        u.chunks_mut(width).enumerate().for_each(|(row, u)| next.transfer.interpolate(row, &next.solution, u));
        (0..height).rev().for_each(|row| level.relax::<false>(row, load, u));
    }
}
