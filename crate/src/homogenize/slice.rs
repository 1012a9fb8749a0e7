//! A rectangle of a material, usually one period at a fixed x, and the lines along which it breaks or peaks.

use super::fine::Frame;
use crate::error::Result;
use crate::formula::{Feature, Margin, Place, Program, Variable};
use crate::material::Material;
use crate::material::magnifier::{Magnifier, Scan};
use crate::matrix::Matrix;
use crate::mesh::{Placement, Point};
use crate::tensor::Tensor;

/// Keeps a sample off a jump.
pub(super) const INSET: f64 = 1e-13;
/// A seam this near an end of a slice is taken to lie on it.
const NEAR_AN_END: f64 = 1e-8;
const GOLDEN: f64 = 0.618_033_988_749_895;
/// No line is searched for more sign changes.
const MOST_ROOTS: usize = 4096;

/// A material's margins, compiled once for all its slices.
pub(super) struct Features {
    margins: Vec<Margin>,
    all: Program,
    /// One for each margin that a mesh should follow.
    pub cuts: Vec<Program>,
    /// For a material of formulas.
    pub magnifier: Option<Magnifier>,
}

impl Features {
    pub fn of(material: &Material) -> Self {
        let margins = material.margins();
        let expressions = Vec::from_iter(margins.iter().map(|margin| margin.expression.clone()));
        let cuts = margins.iter().filter(|margin| margin.feature != Feature::Peak);
        let cuts = cuts.map(|margin| Program::compile(std::slice::from_ref(&margin.expression))).collect();
        let magnifier = if let Material::Formula(formulas) = material { Some(Magnifier::new(formulas)) } else { None };
        Self { all: Program::compile(&expressions), cuts, margins, magnifier }
    }

    /// Whether the place of a jump or a kink in the period depends on x.
    pub fn move_with_x(&self) -> bool {
        let moves =
            |margin: &Margin| margin.expression.depends_on(Variable::X1) || margin.expression.depends_on(Variable::X2);
        self.margins.iter().any(|margin| margin.feature == Feature::Break && moves(margin))
    }
}

/// Its points have coordinates from 0 to `size`, in units of ε.
#[derive(Clone, Copy)]
pub(super) struct Slice<'a> {
    pub material: &'a Material,
    pub features: &'a Features,
    frame: Frame,
    size: Point,
}

/// The point at `along` on the line parallel to `axis`.
pub(super) fn on_line(axis: usize, along: f64, across: f64) -> Point {
    if axis == 0 { [along, across] } else { [across, along] }
}

/// Numbers that fill (0, 1) evenly, and that no usual formula singles out.
pub(super) fn scattered(count: usize) -> impl Iterator<Item = f64> {
    (1..=count).map(|index| (index as f64 * GOLDEN).fract())
}

impl<'a> Slice<'a> {
    /// The period Y, at a fixed x.
    pub fn period(material: &'a Material, features: &'a Features, x: Point) -> Self {
        let placement = Placement { origin: x, unit: 1.0 };
        let frame = Frame { placement, frozen: Some(x), phase: material.start(), step: 1.0 };
        Self { material, features, frame, size: material.period() }
    }

    /// The rectangle from the origin of a mesh's `frame` to the point `corner` of that mesh.
    pub fn window(material: &'a Material, features: &'a Features, frame: Frame, corner: Point) -> Self {
        let placement = Placement { unit: frame.placement.unit / frame.step, ..frame.placement };
        let size = corner.map(|length| length * frame.step);
        Self { material, features, frame: Frame { placement, step: 1.0, ..frame }, size }
    }

    pub fn size(&self) -> Point {
        self.size
    }

    /// Whether A changes along `axis`.
    pub fn reads(&self, axis: usize) -> bool {
        self.material.depends_on([Variable::Y1, Variable::Y2][axis])
            || self.frame.frozen.is_none() && self.material.depends_on([Variable::X1, Variable::X2][axis])
    }

    /// x and y.
    fn coordinates(&self, points: &[Point]) -> (Vec<Point>, Vec<Point>) {
        points.iter().map(|&point| (self.frame.slow(point), self.frame.fast(point, self.material))).unzip()
    }

    /// For the corners of a patch that lies within one period.
    pub fn places<const N: usize>(&self, corners: [Point; N]) -> [Place; N] {
        let middle = [0, 1].map(|axis| corners.iter().map(|corner| corner[axis]).sum::<f64>() / N as f64);
        let wrapped = self.frame.fast(middle, self.material);
        let start = [0, 1].map(|axis| {
            let (phase, period) = (self.frame.phase[axis], self.material.period()[axis]);
            phase - period * ((phase + middle[axis] - wrapped[axis]) / period).round()
        });
        corners.map(|corner| {
            let [x1, x2] = self.frame.slow(corner);
            [x1, x2, start[0] + corner[0], start[1] + corner[1]]
        })
    }

    /// From a mesh of the slice, in periods, to x and y.
    pub fn frame(&self) -> Frame {
        self.frame
    }

    /// The coefficient of any physics.
    pub fn tensors(&self, points: &[Point]) -> Result<Vec<Tensor>> {
        let (x, y) = self.coordinates(points);
        self.material.tensors(&x, &y)
    }

    /// The same by rows, at each point in turn.
    pub fn by_rows(&self, points: &[Point]) -> Result<Vec<f64>> {
        let (x, y) = self.coordinates(points);
        let mut values = vec![0.0; self.material.physics().strains().pow(2) * points.len()];
        self.material.sample_law(&x, &y, &mut values)?;
        Ok(values)
    }

    /// The same by entries: each at all the points.
    pub fn entries(&self, points: &[Point]) -> Result<Vec<Vec<f64>>> {
        let values = self.by_rows(points)?;
        let stride = self.material.physics().strains().pow(2);
        Ok((0..stride).map(|entry| values.iter().skip(entry).step_by(stride).copied().collect()).collect())
    }

    /// A, or the gauge of another coefficient.
    pub fn sample(&self, points: &[Point]) -> Result<Vec<Matrix>> {
        let (x, y) = self.coordinates(points);
        let mut values = vec![[0.0; 4]; points.len()];
        self.material.sample(&x, &y, &mut values)?;
        Ok(values.into_iter().map(Matrix::from_entries).collect())
    }

    /// The values of a program's `count` expressions, one after the other.
    pub fn evaluate(&self, program: &Program, count: usize, points: &[Point]) -> Vec<f64> {
        let (x, y) = self.coordinates(points);
        let mut values = vec![0.0; count * points.len()];
        program.evaluate(&x, &y, &mut values);
        values
    }

    /// The coordinates along `axis` at which one period ends and the next begins, without the slice's own ends.
    pub fn period_edges(&self, axis: usize) -> impl Iterator<Item = f64> {
        let period = self.material.period()[axis];
        let first = (self.material.start()[axis] - self.frame.phase[axis]).rem_euclid(period);
        let edges = (0..).map(move |count| first + period * f64::from(count));
        let end = if self.material.is_periodic() { self.size[axis] - NEAR_AN_END } else { 0.0 };
        edges.take_while(move |&edge| edge < end).filter(|&edge| edge > NEAR_AN_END)
    }

    /// Cuts a line parallel to `axis` into parts on which samples miss nothing. `known` are breaks that were found
    /// already, in order, which saves most of the `work`. The stations are coordinates, and include those.
    pub fn scan(&self, axis: usize, across: f64, known: &[f64], work: &mut usize) -> Scan {
        let mut ends = Vec::from_iter(known.iter().copied().chain(self.period_edges(axis)));
        let mut whole = Scan { stations: ends.clone(), doubt: 0.0 };
        ends.extend([0.0, self.size[axis]]);
        ends.sort_by(f64::total_cmp);
        if let Some(magnifier) = &self.features.magnifier {
            for [from, to] in ends.windows(2).map(|pair| [pair[0] + INSET, pair[1] - INSET]) {
                if from < to {
                    let part = magnifier.scan(self.places([from, to].map(|end| on_line(axis, end, across))), work);
                    whole.stations.extend(part.stations.iter().map(|t| from + t * (to - from)));
                    whole.doubt += part.doubt * (to - from) / self.size[axis];
                }
            }
        }
        whole.stations.sort_by(f64::total_cmp);
        whole.stations.dedup();
        whole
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
        // A margin may jump back at a period's edge, and so hide a change of sign just beside it.
        let beside_edges = self.period_edges(axis).flat_map(|edge| [edge - INSET, edge + INSET]);
        let mut stations = Vec::from_iter(inner.chain(beside_edges).chain([INSET, length - INSET]));
        stations.sort_by(f64::total_cmp);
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
                let waves = (size[axis] / (4.0 * self.material.grain())).ceil() as usize;
                let mut roots = self.crossings(axis, &lines, 256 * waves).concat();
                roots.sort_by(f64::total_cmp);
                let repeated = roots.chunk_by(|a, b| b - a < 1e-11).filter(|same| same.len() > 1);
                let mut kept: Vec<f64> = repeated.map(|same| same[same.len() / 2]).collect();
                kept.retain(|&seam| seam.min(size[axis] - seam) > NEAR_AN_END);
                kept.dedup_by(|later, earlier| *later - *earlier < 10.0 * ASIDE);
                kept
            });
        }
        seams
    }
}
