//! Evaluation on a tensor grid. What depends on one direction alone is tabulated along that axis, so
//! `2 + sin(2 pi y1) cos(2 pi y2)` costs a product and a sum at each point, and no sine.

use super::graph::{Graph, Id, Variable, needed, reading};
use super::program::{BATCH, Registers};
use super::{Expression, Program};
use std::ops::Range;

/// The slow and the fast coordinate at each station along one direction.
#[derive(Clone, Debug, Default)]
pub struct Axis {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
}

pub struct Grid {
    axes: [Axis; 2],
    /// For each axis, one row for each tabulated subexpression, with a value a station.
    tables: [Vec<f64>; 2],
    /// From the rows of both tables to the expressions.
    mixed: Program,
    registers: Registers,
}

impl Grid {
    /// The most points that one call of [`Self::evaluate`] takes.
    pub const BATCH: usize = BATCH;

    pub fn new(expressions: &[Expression], axes: [Axis; 2]) -> Self {
        let mut graph = Graph::default();
        let roots: Vec<Id> = expressions.iter().map(|expression| graph.import(&expression.nodes)).collect();
        let nodes = &graph.nodes;
        let reads = [[Variable::X1, Variable::Y1], [Variable::X2, Variable::Y2]].map(|pair| reading(nodes, pair));
        let on_one_axis = |id: Id| reads[0][id] != reads[1][id];
        let needed = needed(nodes, &roots, on_one_axis);
        let rows: [Vec<Id>; 2] = [0, 1]
            .map(|axis| (0..nodes.len()).filter(|&id| needed[id] && on_one_axis(id) && reads[axis][id]).collect());

        let tables = [0, 1].map(|axis| {
            let Axis { x, y } = &axes[axis];
            let mut table = vec![0.0; rows[axis].len() * x.len()];
            Program::between(nodes, &[], &rows[axis]).evaluate_with(
                x.len(),
                &mut table,
                |variable, start, register| {
                    let stations = if matches!(variable, Variable::X1 | Variable::X2) { x } else { y };
                    register.copy_from_slice(&stations[start..][..register.len()]);
                },
            );
            table
        });
        let mixed = Program::between(nodes, &rows.concat(), &roots);
        Self { axes, tables, registers: mixed.registers(BATCH), mixed }
    }

    /// Evaluates at the points whose stations are `stations[0][p]` and `stations[1][p]`.
    pub fn evaluate(&mut self, stations: [&[usize]; 2]) {
        let mut inputs = self.registers.iter_mut();
        for ((table, axis), stations) in self.tables.iter().zip(&self.axes).zip(stations) {
            for (row, register) in rows(table, axis).zip(&mut inputs) {
                register.iter_mut().zip(stations).for_each(|(value, &station)| *value = row[station]);
            }
        }
        self.mixed.run(&mut self.registers, stations[0].len());
    }

    /// Begins with the values of expression `k` at the points last evaluated.
    pub fn output(&self, k: usize) -> &[f64] {
        &self.registers[self.mixed.outputs[k]]
    }

    /// x and y at a pair of stations.
    pub fn point(&self, [i, j]: [usize; 2]) -> ([f64; 2], [f64; 2]) {
        let [first, second] = &self.axes;
        ([first.x[i], second.x[j]], [first.y[i], second.y[j]])
    }

    /// Appends the bits of all that the expressions read at these stations.
    pub fn fingerprint(&self, axis: usize, stations: Range<usize>, out: &mut Vec<u64>) {
        for row in rows(&self.tables[axis], &self.axes[axis]) {
            out.extend(row[stations.clone()].iter().map(|value| value.to_bits()));
        }
    }
}

fn rows<'a>(table: &'a [f64], axis: &Axis) -> impl Iterator<Item = &'a [f64]> + use<'a> {
    table.chunks_exact(axis.x.len().max(1))
}
