//! The coefficient at the quadrature points of a mesh, and which triangles provably have the same values.

use super::Frame;
use super::pixels::PixelSampler;
use crate::error::Result;
use crate::fem::Coefficient;
use crate::fem::quadrature::Rule;
use crate::material::{Lattice, Material};
use crate::matrix::Matrix;
use crate::mesh::{Grid, Point, Tiling};
use rustc_hash::FxHashMap;

/// Degree 6 resolves a smooth A on triangles of half a grain, which is an eighth of a period. Larger ones are cut, each side into this many.
pub fn quadrature_cuts(material: &Material, frame: &Frame, triangles: usize) -> usize {
    const MOST_CUTS: usize = 16;
    const MOST_PARTS: usize = 1 << 23;
    let is_sampled = material.depends_on_y() && material.image().is_none();
    let wanted = if is_sampled { Grid::squares_in(2.0 * frame.step / material.grain(), 1.0) } else { 1 };
    wanted.min(MOST_CUTS).min((MOST_PARTS / triangles).isqrt()).max(1)
}

/// Whether LU without pivoting may lose digits, which it does as the square of this ratio.
pub fn is_very_skew(a: Coefficient) -> bool {
    (a[1] - a[2]).abs() / 2.0 > 100.0 * Matrix::from_entries(a).eigenvalues()[0]
}

/// One coordinate of a rule's points within a grid's square: those of the lower triangle, then of the upper.
pub(super) fn offsets_in_square(grid: &Grid, rule: &Rule, axis: usize) -> Vec<f64> {
    [0, 1].iter().flat_map(|&half| rule.iter().map(move |(at, _)| grid.triangle(half).point(*at)[axis])).collect()
}

/// Where a triangle's points start on either axis, when each square has the stations of [`offsets_in_square`].
#[inline]
pub(super) fn first_stations(grid: &Grid, triangle: u32, points: usize) -> [usize; 2] {
    let (square, half) = grid.place(triangle as usize);
    square.map(|index| (2 * index + half) * points)
}

pub(super) enum Sampler<'a> {
    OnGrid(Box<GridSampler<'a>>),
    Pixels(Box<PixelSampler<'a>>),
    Scattered { material: &'a Material, frame: &'a Frame, tiling: &'a Tiling },
}

pub(super) struct GridSampler<'a> {
    grid: Grid,
    lattice: Lattice<'a>,
    /// Of each column and each row. Two squares in columns of one kind and rows of one kind have the same A.
    kinds: [Vec<u32>; 2],
    starts: Vec<[usize; 2]>,
}

impl<'a> Sampler<'a> {
    pub fn new(material: &'a Material, frame: &'a Frame, tiling: &'a Tiling, rule: &Rule) -> Self {
        let &Tiling::Grid(grid) = tiling else { return Self::Scattered { material, frame, tiling } };
        let [first, second] = [0, 1].map(|axis| {
            frame.axis(axis, grid.counts()[axis], grid.spacing()[axis], &offsets_in_square(&grid, rule, axis), material)
        });
        let Some(lattice) = material.on_lattice(first, second) else {
            return Self::Scattered { material, frame, tiling };
        };
        let stations = 2 * rule.len();
        let kinds = [0, 1].map(|axis| {
            let mut known = FxHashMap::default();
            let kind = |square: usize| {
                let (mut fingerprint, next) = (Vec::new(), known.len() as u32);
                lattice.fingerprint(axis, square * stations..(square + 1) * stations, &mut fingerprint);
                *known.entry(fingerprint).or_insert(next)
            };
            (0..grid.counts()[axis]).map(kind).collect()
        });
        Self::OnGrid(Box::new(GridSampler { grid, lattice, kinds, starts: Vec::new() }))
    }

    fn kinds(&self) -> Option<(&Grid, &[Vec<u32>; 2])> {
        match self {
            Self::OnGrid(sampler) => Some((&sampler.grid, &sampler.kinds)),
            Self::Pixels(sampler) => sampler.kinds(),
            _ => None,
        }
    }

    /// Triangles of one class have the same shape and the same A.
    pub fn class(&self, triangle: u32) -> u32 {
        let Some((grid, kinds)) = self.kinds() else { return triangle };
        let ([column, row], half) = grid.place(triangle as usize);
        2 * (kinds[1][row] * grid.columns as u32 + kinds[0][column]) + half as u32
    }

    /// Whether A repeats at least four times along both axes.
    pub fn repeats(&self) -> bool {
        let few = |kinds: &Vec<u32>| kinds.iter().all(|&kind| 4 * (kind as usize) < kinds.len());
        self.kinds().is_some_and(|(_, kinds)| kinds.iter().all(few))
    }

    /// The coefficient by rows, at the points of each of `triangles` in turn. `out` has room for just those.
    pub fn sample(&mut self, triangles: &[u32], rule: &Rule, out: &mut [f64]) -> Result<()> {
        match self {
            Self::OnGrid(sampler) => {
                let GridSampler { grid, lattice, starts, .. } = &mut **sampler;
                starts.clear();
                starts.extend(triangles.iter().map(|&triangle| first_stations(grid, triangle, rule.len())));
                lattice.sample_law(starts, rule.len(), out)
            }
            Self::Pixels(sampler) => sampler.sample(triangles, |a| a, out),
            Self::Scattered { material, frame, tiling } => {
                let places = |triangles: &[u32]| -> (Vec<_>, Vec<_>) {
                    points_of(tiling, triangles, rule).map(|p| (frame.slow(p), frame.fast(p, material))).unzip()
                };
                // On a mesh that fits, a triangle is all of one phase, even where its straight edge cuts across a curve.
                if let Some(phases) = fitted_phases(material, tiling) {
                    let for_each = out.len() / triangles.len();
                    return triangles.iter().zip(out.chunks_mut(for_each)).try_for_each(|(&index, out)| {
                        material.sample_phase(phases[index as usize], || places(&[index]), out)
                    });
                }
                let (x, y) = places(triangles);
                material.sample_law(&x, &y, out)
            }
        }
    }
}

/// Each triangle's phase, if the mesh was made to fit the material's interfaces.
pub(super) fn fitted_phases<'a>(material: &Material, tiling: &'a Tiling) -> Option<&'a [u32]> {
    match (material, tiling) {
        (Material::Composite(_), Tiling::Mesh(mesh)) if !mesh.phases.is_empty() => Some(&mesh.phases),
        _ => None,
    }
}

pub(super) fn points_of(tiling: &Tiling, triangles: &[u32], rule: &Rule) -> impl Iterator<Item = Point> {
    let triangles = triangles.iter().map(|&index| tiling.triangle(index as usize));
    triangles.flat_map(|triangle| rule.iter().map(move |(at, _)| triangle.point(*at)))
}
