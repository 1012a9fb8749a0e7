//! The macro problem's element matrices.

use super::accurate_rule;
use crate::element::{CORNERS, MIDDLES};
use crate::error::{Error, Result};
use crate::fem::{Fluxes, ShapeTables, Space};
use crate::homogenize::load::{Loading, SourceSampler};
use crate::linalg::Symmetry;
use crate::linalg::sparse::{Elements, LocalMatrix};
use crate::matrix::Matrix;
use crate::mesh::Placement;

pub(super) struct Assembler<'a> {
    space: &'a Space,
    placement: Placement,
    coefficients: &'a [Matrix],
    loading: &'a Loading,
    source: SourceSampler<'a>,
    /// At the three nodes where A_H is taken, and at the points where the load is.
    nodal: ShapeTables,
    accurate: ShapeTables,
}

impl<'a> Assembler<'a> {
    pub fn new(space: &'a Space, placement: Placement, coefficients: &'a [Matrix], loading: &'a Loading) -> Self {
        let nodes = if space.element.on_edges().is_empty() { CORNERS } else { MIDDLES };
        Self {
            space,
            placement,
            coefficients,
            loading,
            source: loading.source.sampler(),
            nodal: ShapeTables::new(space.element, nodes.map(|node| (node, 1.0 / 3.0)).to_vec(), 0.0),
            accurate: ShapeTables::new(space.element, accurate_rule(space.mesh.triangles.len()), 0.0),
        }
    }
}

impl Elements for Assembler<'_> {
    type Error = Error;

    fn symmetry(&self) -> Symmetry {
        Symmetry::when(self.coefficients.iter().all(|matrix| matrix.0[0][1] == matrix.0[1][0]))
    }

    fn matrices(&mut self, triangles: &[u32], mut each: impl FnMut(&mut LocalMatrix)) -> Result<()> {
        let (mesh, count, rule) = (&self.space.mesh, self.space.element.count(), self.accurate.rule());
        let shapes = triangles.iter().map(|&index| mesh.triangle(index as usize));
        let points = shapes.flat_map(|triangle| rule.iter().map(move |(at, _)| triangle.point(*at)));
        let densities = self.source.at(&Vec::from_iter(points.map(|point| self.placement.place(point))))?;
        let (mut matrix, mut fluxes) = (LocalMatrix::default(), Fluxes::default());
        for (&index, densities) in triangles.iter().zip(densities.chunks(rule.len())) {
            let (triangle, unknowns) = (mesh.triangle(index as usize), self.space.unknowns_of(index as usize));
            let coefficients = [3, 2, 1].map(|back| self.coefficients[unknowns[count - back] as usize].entries());
            self.nodal.get(index as usize, &triangle).stiffness(&coefficients, &mut fluxes, &mut matrix);
            let table = self.accurate.get(index as usize, &triangle);
            self.loading.border(index, table, self.loading.source_on(index, table, densities), &mut matrix);
            each(&mut matrix);
        }
        Ok(())
    }
}
