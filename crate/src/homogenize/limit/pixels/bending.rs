//! The fourth-order problem in splines on a uniform grid over a picture, whose cells may hold many pixels.

use crate::error::Result;
use crate::fem::quadrature::between;
use crate::homogenize::limit::cut_grid::{Node, Splines};
use crate::homogenize::limit::estimate::Estimate;
use crate::homogenize::limit::scales::Bent;
use crate::linalg::Symmetry;
use crate::material::ImageMaterial;
use crate::matrix::Matrix;
use crate::tensor::Tensor;

/// The coarsest of three grids needs three cells along each axis.
const FEWEST_CELLS: f64 = 12.0;

pub(super) struct Overlay<'a> {
    image: &'a ImageMaterial,
    phases: &'a [Matrix],
    /// The sides of a cell of the finest grid, in pixels. Each is a whole number, or one over a power of two.
    sides: [f64; 2],
}

impl<'a> Overlay<'a> {
    pub fn new(image: &'a ImageMaterial, phases: &'a [Matrix], most_cells: usize) -> Self {
        let pixels = image.map.size().map(|count| count as f64);
        let pixel = image.pixel();
        let width = (pixels[0] * pixel[0] * pixels[1] * pixel[1] / most_cells as f64).sqrt();
        let sides = [0, 1].map(|axis| {
            let side = (width / pixel[axis]).min(pixels[axis] / FEWEST_CELLS / 2.0);
            if side > 1.0 { side.ceil() } else { side.log2().ceil().exp2() }
        });
        Self { image, phases, sides }
    }

    /// Of the finest grid, in periods.
    pub fn cell_width(&self) -> f64 {
        (0..2).map(|axis| self.sides[axis] * self.image.pixel()[axis]).fold(0.0, f64::max)
    }

    pub fn solve(&self, ratio: f64) -> Result<Bent> {
        let arithmetic = |_: &Splines, _, mixture: &[(f64, Matrix)]| mixture.iter().map(|&(share, a)| share * a).sum();
        let [coarse, middle, fine] = [4.0, 2.0, 1.0].map(|factor| self.on_grid(factor, ratio, arithmetic));
        let matrices @ [.., stiff] = [coarse?, middle?, fine?].map(Tensor::from);
        let mut estimate = Estimate::extrapolated(&matrices);
        // With one cell to a pixel, splines can miss all that a pixel's own width of bending gains. The middle grid's
        // cells are the first to hold both phases then.
        if self.sides.iter().any(|&side| side >= 1.0) {
            let softest =
                |splines: &Splines, place, mixture: &[(f64, Matrix)]| splines.softest(place, mixture.iter().copied());
            estimate = estimate.doubted(stiff.error_against(self.on_grid(2.0, ratio, softest)?.into()));
        }
        // Over several pixels, a cell's mean is not its exact integral, and gives a bound only to within its last change.
        let slack = if self.sides.iter().any(|&side| side > 1.0) { matrices[1].error_against(stiff) } else { 0.0 };
        Ok(Bent { estimate, ceiling: Some((1.0 + slack) * stiff) })
    }

    /// On cells `factor` times as wide as the finest, in each of which A is what `acting` makes of its mixture.
    fn on_grid(
        &self,
        factor: f64,
        ratio: f64,
        acting: impl Fn(&Splines, [usize; 2], &[(f64, Matrix)]) -> Matrix,
    ) -> Result<Matrix> {
        let in_pixels = [0, 1].map(|axis| {
            let (side, end) = (factor * self.sides[axis], self.image.map.size()[axis] as f64);
            Vec::from_iter((0..=(end / side).ceil() as usize).map(|line| (side * line as f64).min(end)))
        });
        let lines = [0, 1].map(|axis| in_pixels[axis].iter().map(|line| line * self.image.pixel()[axis]).collect());
        let symmetry = Symmetry::when(self.phases.iter().all(|&a| a == a.transpose()));
        let splines = Splines { lines: &lines, symmetry, ratio };
        splines.periodic(|place, nodes| {
            let a = acting(&splines, place, &self.mixture([0, 1].map(|axis| &in_pixels[axis][place[axis]..][..2])));
            let [along, up] = [0, 1].map(|axis| between(&lines[axis][place[axis]..][..2]));
            for (height, weight) in up {
                nodes.extend(along.map(|(at, length)| Node { point: [at, height], weight: weight * length, a }));
            }
        })
    }

    /// Each phase's share of a box, given by its ends along each axis in pixels, with its A.
    fn mixture(&self, [across, up]: [&[f64]; 2]) -> Vec<(f64, Matrix)> {
        let map = &self.image.map;
        let share = |ends: &[f64], from: usize, to: usize| {
            (ends[1].min(to as f64) - ends[0].max(from as f64)) / (ends[1] - ends[0])
        };
        let mut shares: Vec<(usize, f64)> = Vec::new();
        for row in up[0] as usize..up[1].ceil() as usize {
            let runs = map.runs(map.rows() - 1 - row, across[0] as usize);
            for (run, phase) in runs.take_while(|(run, _)| (run.start as f64) < across[1]) {
                let part = share(up, row, row + 1) * share(across, run.start, run.end);
                match shares.iter_mut().find(|known| known.0 == phase) {
                    Some(known) => known.1 += part,
                    None => shares.push((phase, part)),
                }
            }
        }
        shares.into_iter().map(|(phase, share)| (share, self.phases[phase])).collect()
    }
}
