//! The macro problem's element matrices.

use crate::element::{CORNERS, MIDDLES};
use crate::error::{Error, Result};
use crate::fem::quadrature::accurate_rule;
use crate::fem::{Kernel, ShapeTables, Space};
use crate::homogenize::load::{Loads, SourceSampler};
use crate::linalg::Symmetry;
use crate::linalg::sparse::{Elements, LocalMatrix};
use crate::mesh::Placement;
use crate::physics::Physics;

pub(super) struct Assembler<'a> {
    space: &'a Space,
    placement: Placement,
    coefficients: &'a [f64],
    loads: Loads<'a>,
    sources: Vec<SourceSampler<'a>>,
    kernel: Kernel,
    matrix: LocalMatrix,
    /// At the three nodes where A_H is taken, and at the points where the load is.
    nodal: ShapeTables,
    accurate: ShapeTables,
}

impl<'a> Assembler<'a> {
    pub fn new(
        space: &'a Space,
        placement: Placement,
        physics: Physics,
        coefficients: &'a [f64],
        loads: Loads<'a>,
    ) -> Self {
        let nodes = if space.element.on_edges().is_empty() { CORNERS } else { MIDDLES };
        Self {
            space,
            placement,
            coefficients,
            loads,
            sources: loads.samplers(),
            kernel: Kernel::new(physics, 0.0),
            matrix: LocalMatrix::default(),
            nodal: ShapeTables::new(space.element, nodes.map(|node| (node, 1.0 / 3.0)).to_vec(), 0.0),
            accurate: ShapeTables::new(space.element, accurate_rule(space.mesh.triangles.len()), 0.0),
        }
    }
}

impl Elements for Assembler<'_> {
    type Error = Error;

    fn symmetry(&self) -> Symmetry {
        let size = self.kernel.physics.strains();
        let is_symmetric = |own: &[f64]| (0..size).all(|i| (0..i).all(|j| own[i * size + j] == own[j * size + i]));
        Symmetry::when(self.coefficients.chunks(size * size).all(is_symmetric))
    }

    fn matrices(&mut self, triangles: &[u32], mut each: impl FnMut(&mut LocalMatrix)) -> Result<()> {
        let (mesh, count, rule) = (&self.space.mesh, self.space.element.count(), self.accurate.rule());
        let shapes = triangles.iter().map(|&index| mesh.triangle(index as usize));
        let points = shapes.flat_map(|triangle| rule.iter().map(move |(at, _)| triangle.point(*at)));
        let x = Vec::from_iter(points.map(|point| self.placement.place(point)));
        let densities = self.sources.iter().map(|source| source.at(&x)).collect::<Result<Vec<_>>>()?;
        let stride = self.kernel.physics.strains().pow(2);
        let mut coefficients = Vec::new();
        for (&index, first) in triangles.iter().zip((0..).step_by(rule.len())) {
            let triangle = mesh.triangle(index as usize);
            // The last three unknowns are at the nodes.
            coefficients.clear();
            for &node in &self.space.unknowns_of(index as usize)[count - 3..count] {
                coefficients.extend_from_slice(&self.coefficients[node as usize * stride..][..stride]);
            }
            self.kernel.stiffness(self.nodal.get(index as usize, &triangle), &coefficients, &mut self.matrix);
            let table = self.accurate.get(index as usize, &triangle);
            self.loads.border(index, table, |component| &densities[component][first..], &mut self.matrix);
            each(&mut self.matrix);
        }
        Ok(())
    }
}
