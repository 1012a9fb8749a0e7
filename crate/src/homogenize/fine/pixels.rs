//! Exact integration over an image's pixels, on any mesh.
//!
//! A triangle's matrix needs only the integrals of A times polynomials. Each phase's indicator function is projected on
//! those, in the inner product of the quadrature rule. The rule, given that projection, then sums to the exact integrals.

use super::Frame;
use super::moments::{Local, Moments, clipped, projection};
use crate::element::{CENTROID, ElementKind, Piece};
use crate::error::Result;
use crate::fem::quadrature::{Rule, within};
use crate::import::image::PhaseMap;
use crate::material::{ImageMaterial, Material};
use crate::mesh::{Grid, Point, Tiling, Triangle, bounding_box};
use crate::tensor::Tensor;
use rustc_hash::FxHashMap;

/// Of a product of two shape functions' gradients.
fn degree(element: ElementKind) -> usize {
    if matches!(element, ElementKind::P1 | ElementKind::P2 | ElementKind::PowellSabin) { 2 } else { 6 }
}

/// The rule must have more points than there are polynomials to tell apart.
pub(super) fn fewest_cuts(element: ElementKind) -> usize {
    if degree(element) > 3 { 2 } else { 1 }
}

pub(super) struct PixelSampler<'a> {
    material: &'a Material,
    image: &'a ImageMaterial,
    frame: &'a Frame,
    tiling: &'a Tiling,
    degree: usize,
    pieces: Vec<Piece>,
    /// The same for every piece.
    projection: Vec<Moments>,
    /// On a grid, y at the start of each column and each row, and their kinds. Equal kinds have equal y, to the bit.
    starts: [Vec<f64>; 2],
    kinds: [Vec<u32>; 2],
    /// The phases of the piece in hand.
    moments: Vec<(usize, Moments)>,
}

impl<'a> PixelSampler<'a> {
    /// `rule` must list the points of each of the element's pieces in turn.
    pub fn new(
        material: &'a Material,
        image: &'a ImageMaterial,
        frame: &'a Frame,
        tiling: &'a Tiling,
        element: ElementKind,
        rule: &Rule,
    ) -> Self {
        let (pieces, degree) = (element.pieces(), degree(element));
        let local = Local::of(&Triangle::straight(pieces[0].map(|at| [at[1], at[2]])));
        let own = &rule[..rule.len() / pieces.len()];
        let total: f64 = own.iter().map(|point| point.1).sum();
        let points = Vec::from_iter(own.iter().map(|(at, weight)| (local.at([at[1], at[2]]), weight / total)));
        let (mut starts, mut kinds) = ([Vec::new(), Vec::new()], [Vec::new(), Vec::new()]);
        if let Tiling::Grid(grid) = tiling {
            for axis in 0..2 {
                let stations = frame.axis(axis, grid.counts()[axis], grid.spacing()[axis], &[0.0], material);
                let mut known = FxHashMap::default();
                for (x, y) in stations.x.iter().zip(&stations.y) {
                    let (x, next) = (if material.depends_on_x() { x.to_bits() } else { 0 }, known.len() as u32);
                    kinds[axis].push(*known.entry((x, y.to_bits())).or_insert(next));
                }
                starts[axis] = stations.y;
            }
        }
        let projection = projection(&points, degree);
        Self { material, image, frame, tiling, degree, pieces, projection, starts, kinds, moments: Vec::new() }
    }

    pub fn kinds(&self) -> Option<(&Grid, &[Vec<u32>; 2])> {
        if let Tiling::Grid(grid) = self.tiling { Some((grid, &self.kinds)) } else { None }
    }

    fn in_pixels(&self, index: usize, piece: &Piece) -> Triangle {
        let triangle = self.tiling.triangle(index);
        let start = match self.tiling {
            Tiling::Grid(grid) => [0, 1].map(|axis| self.starts[axis][grid.place(index).0[axis]]),
            Tiling::Mesh(_) => self.frame.fast(triangle.corners[0], self.material),
        };
        let straight = Triangle::straight(triangle.at_origin().corners);
        // A mesh that fits the pixels must not catch a sliver of the next one.
        let snapped = |pixels: f64| if (pixels - pixels.round()).abs() < 1e-7 { pixels.round() } else { pixels };
        let [pixel_width, pixel_height] = self.image.pixel();
        let is_tiny = self.frame.step * straight.area().sqrt() < 1e-4 * pixel_width.max(pixel_height);
        Triangle::straight(piece.map(|at| {
            let pixels =
                self.image.in_pixels([0, 1].map(|axis| start[axis] + self.frame.step * straight.point(at)[axis]));
            if is_tiny { pixels } else { pixels.map(snapped) }
        }))
    }

    /// Finds the phases in a triangle that is given in pixels, and their moments if there are several.
    fn measure(&mut self, triangle: &Triangle) {
        let (map, local, mut part) = (&*self.image.map, Local::of(triangle), Vec::new());
        let [column, up] = [0, 1].map(|axis| wrapped(triangle.point(CENTROID)[axis].floor(), map.size()[axis]));
        let middle = map.at(column, map.rows() - 1 - up);
        self.moments = vec![(middle, [0.0; 28])];
        if all_runs(map, triangle, |phase, _, _| phase == middle) {
            return;
        }
        all_runs(map, triangle, |phase, strip, ends| {
            let place = self.moments.iter().position(|own| own.0 == phase).unwrap_or_else(|| {
                self.moments.push((phase, [0.0; 28]));
                self.moments.len() - 1
            });
            clipped(strip, 0, ends, &mut part);
            local.add(&part, self.degree, &mut self.moments[place].1);
            true
        });
    }

    /// Values at the rule's points that integrate as `change` of the coefficient does. One by one, they need not be
    /// admissible.
    pub fn sample(&mut self, triangles: &[u32], change: fn(Tensor) -> Tensor, out: &mut [f64]) -> Result<()> {
        let entries_of = |tensor: Tensor| Vec::from_iter(change(tensor).entries());
        let constant = (!self.material.depends_on_x()).then(|| self.image.tensors([0.0; 2])).transpose()?;
        let constant = constant.map(|phases| Vec::from_iter(phases.into_iter().map(entries_of)));
        let stride = self.material.physics().strains().pow(2);
        let mut blocks = out.chunks_mut(stride * self.projection.len());
        for &index in triangles {
            for piece in 0..self.pieces.len() {
                let (out, piece) = (blocks.next().expect("a block for each piece"), self.pieces[piece]);
                self.measure(&self.in_pixels(index as usize, &piece));
                let x = self.frame.slow(self.tiling.triangle(index as usize).point(within(&piece, CENTROID)));
                let is_alone = self.moments.len() == 1;
                out.fill(0.0);
                for (phase, moments) in &self.moments {
                    let entries = match &constant {
                        Some(phases) => &phases[*phase],
                        None => &entries_of(self.material.tensor_of(*phase as u32, x, x)?),
                    };
                    for (value, weights) in out.chunks_mut(stride).zip(&self.projection) {
                        let share = if is_alone { 1.0 } else { weights.iter().zip(moments).map(|(w, m)| w * m).sum() };
                        value.iter_mut().zip(entries).for_each(|(sum, entry)| *sum += share * entry);
                    }
                }
            }
        }
        Ok(())
    }
}

fn wrapped(pixel: f64, count: usize) -> usize {
    (pixel.rem_euclid(count as f64) as usize).min(count - 1)
}

/// Whether `holds` for every run of pixels that meets a triangle. It is given the run's phase, the triangle's strip in
/// that row, and the run's ends.
fn all_runs(map: &PhaseMap, triangle: &Triangle, mut holds: impl FnMut(usize, &[Point], [f64; 2]) -> bool) -> bool {
    let ([low, high], mut strip) = (bounding_box(&triangle.corners), Vec::new());
    (low[1].floor() as i64..high[1].ceil() as i64).map(|bottom| bottom as f64).all(|bottom| {
        clipped(&triangle.corners, 1, [bottom, bottom + 1.0], &mut strip);
        let [left, right] = bounding_box(&strip).map(|corner| corner[0]);
        let (row, mut to) = (map.rows() - 1 - wrapped(bottom, map.rows()), left.floor());
        let runs = map.runs(row, wrapped(to, map.columns)).chain((0..).flat_map(|_| map.runs(row, 0)));
        let spans = runs.map(|(run, phase)| {
            to += run.len() as f64;
            (phase, [to - run.len() as f64, to])
        });
        spans.take_while(|(_, ends)| ends[0] < right).all(|(phase, ends)| holds(phase, &strip, ends))
    })
}
