//! One period of a material at a fixed x, and the lines along which it breaks or peaks.

use crate::error::Result;
use crate::formula::{Feature, Margin, Program, Variable};
use crate::material::Material;
use crate::matrix::Matrix;
use crate::mesh::Point;

/// Keeps a sample off a jump.
pub(super) const INSET: f64 = 1e-13;
const GOLDEN: f64 = 0.618_033_988_749_895;
/// No line is searched for more sign changes.
const MOST_ROOTS: usize = 4096;

/// A material's margins, compiled once for all its slices.
pub(super) struct Features {
    margins: Vec<Margin>,
    all: Program,
    /// One for each margin that a mesh should follow.
    pub cuts: Vec<Program>,
}

impl Features {
    pub fn of(material: &Material) -> Self {
        let margins = material.margins();
        let expressions = Vec::from_iter(margins.iter().map(|margin| margin.expression.clone()));
        let cuts = margins.iter().filter(|margin| margin.feature != Feature::Peak);
        let cuts = cuts.map(|margin| Program::compile(std::slice::from_ref(&margin.expression))).collect();
        Self { all: Program::compile(&expressions), cuts, margins }
    }
}

/// Its points have coordinates from 0 to `size`.
#[derive(Clone, Copy)]
pub(super) struct Slice<'a> {
    pub material: &'a Material,
    pub features: &'a Features,
    pub x: Point,
}

/// The point at `along` on the line parallel to `axis`.
pub(super) fn on_line(axis: usize, along: f64, across: f64) -> Point {
    if axis == 0 { [along, across] } else { [across, along] }
}

/// Numbers that fill (0, 1) evenly, and that no usual formula singles out.
pub(super) fn scattered(count: usize) -> impl Iterator<Item = f64> {
    (1..=count).map(|index| (index as f64 * GOLDEN).fract())
}

impl Slice<'_> {
    pub fn size(&self) -> Point {
        self.material.period()
    }

    pub fn reads(&self, axis: usize) -> bool {
        self.material.depends_on([Variable::Y1, Variable::Y2][axis])
    }

    fn fast(&self, points: &[Point]) -> Vec<Point> {
        let start = self.material.start();
        points.iter().map(|point| [0, 1].map(|axis| self.material.wrap(axis, start[axis] + point[axis]))).collect()
    }

    pub fn sample(&self, points: &[Point]) -> Result<Vec<Matrix>> {
        let mut values = vec![[0.0; 4]; points.len()];
        self.material.sample(&vec![self.x; points.len()], &self.fast(points), &mut values)?;
        Ok(values.into_iter().map(Matrix::from_entries).collect())
    }

    /// The values of a program's `count` expressions, one after the other.
    pub fn evaluate(&self, program: &Program, count: usize, points: &[Point]) -> Vec<f64> {
        let mut values = vec![0.0; count * points.len()];
        program.evaluate(&vec![self.x; points.len()], &self.fast(points), &mut values);
        values
    }

    /// Equal for points between the same features.
    fn signatures(&self, points: &[Point]) -> Vec<u64> {
        let mut signatures = vec![0_u64; points.len()];
        for margin in self.evaluate(&self.features.all, self.features.margins.len(), points).chunks(points.len()) {
            let extend =
                |(sum, &value): (&mut u64, &f64)| *sum = sum.wrapping_mul(3).wrapping_add((value > 0.0).into());
            signatures.iter_mut().zip(margin).for_each(extend);
        }
        signatures
    }

    /// For each line parallel to `axis`, where it meets a feature, in order. Scans in `steps`, then bisects.
    pub fn crossings(&self, axis: usize, lines: &[f64], steps: usize) -> Vec<Vec<f64>> {
        let (mut found, length) = (vec![Vec::new(); lines.len()], self.size()[axis]);
        if self.features.margins.is_empty() {
            return found;
        }
        let inner = scattered(steps).zip(0..).map(|(shift, step)| length * (f64::from(step) + shift) / steps as f64);
        let stations: Vec<f64> = [INSET].into_iter().chain(inner).chain([length - INSET]).collect();
        let mut brackets = Vec::new();
        for (line, &across) in lines.iter().enumerate() {
            let points = Vec::from_iter(stations.iter().map(|&along| on_line(axis, along, across)));
            let marks = Vec::from_iter(stations.iter().copied().zip(self.signatures(&points)));
            brackets
                .extend(marks.windows(2).filter(|pair| pair[0].1 != pair[1].1).map(|pair| (line, pair[0], pair[1])));
        }
        while !brackets.is_empty() {
            let middles = brackets.iter().map(|&(line, low, high)| on_line(axis, (low.0 + high.0) / 2.0, lines[line]));
            let middles = Vec::from_iter(middles);
            let (crowded, mut halves) = (brackets.len() > MOST_ROOTS * lines.len(), Vec::new());
            for (((line, low, high), point), signature) in
                brackets.into_iter().zip(&middles).zip(self.signatures(&middles))
            {
                let middle = (point[axis], signature);
                if high.0 - low.0 <= 2.0 * f64::EPSILON * length {
                    found[line].push(middle.0);
                    continue;
                }
                let changing =
                    [(line, low, middle), (line, middle, high)].into_iter().filter(|half| half.1.1 != half.2.1);
                halves.extend(changing.take(if crowded { 1 } else { 2 }));
            }
            brackets = halves;
        }
        for roots in &mut found {
            roots.sort_by(f64::total_cmp);
            roots.dedup_by(|later, earlier| *later - *earlier < 4.0 * INSET);
        }
        found
    }

    /// For each axis, the coordinates of the straight features across it, and of those that meet the period's edge.
    pub fn seams(&self) -> [Vec<f64>; 2] {
        const ASIDE: f64 = 1e-9;
        let (mut seams, size) = ([Vec::new(), Vec::new()], self.size());
        // A second look, just beside the seams of the first, passes through every small inclusion.
        for _ in 0..2 {
            seams = [0, 1].map(|axis| {
                let height = size[1 - axis];
                let edges = [INSET, 1.5 * INSET, height - INSET, height - 1.5 * INSET];
                let beside = seams[1 - axis].iter().take(64).flat_map(|seam| [seam - ASIDE, seam + ASIDE]);
                let lines = Vec::from_iter(scattered(24).map(|t| t * height).chain(edges).chain(beside));
                let mut roots = self.crossings(axis, &lines, 256).concat();
                roots.sort_by(f64::total_cmp);
                let repeated = roots.chunk_by(|a, b| b - a < 1e-11).filter(|same| same.len() > 1);
                let mut kept: Vec<f64> = repeated.map(|same| same[same.len() / 2]).collect();
                kept.retain(|&seam| seam.min(size[axis] - seam) > 10.0 * ASIDE);
                kept.dedup_by(|later, earlier| *later - *earlier < 10.0 * ASIDE);
                kept
            });
        }
        seams
    }
}
