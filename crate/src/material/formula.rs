//! A material given by formulas in x and y.

use super::Origin;
use super::admissible::{Fault, PORE_ADVICE, fault, plainly_admissible};
use crate::error::{Error, Result, brief};
use crate::formula::{Axis, Expression, Grid, Program, Variable, gradients_in_y};
use crate::mesh::{Point, cross, dot};
use serde::{Deserialize, Serialize};
use std::ops::Range;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FormulaMaterial {
    /// A by rows.
    pub(super) entries: [Expression; 4],
    program: Program,
    pub(super) origin: Origin,
    pub(super) may_jump: bool,
    /// Whether the meshes of cells follow its jumps, rather than keep to a grid that the user chose.
    pub(crate) is_followed: bool,
}

impl FormulaMaterial {
    pub fn new(entries: [Expression; 4], origin: Origin) -> Self {
        let mut material =
            Self { program: Program::compile(&entries), entries, origin, may_jump: false, is_followed: false };
        material.may_jump = material.entries.iter().any(Expression::may_jump_in_y) || material.differs_across_edge();
        material
    }

    pub(super) fn is_symmetric(&self) -> bool {
        self.entries[1].same_as(&self.entries[2])
    }

    pub(super) fn depends_on(&self, variable: Variable) -> bool {
        self.entries.iter().any(|entry| entry.depends_on(variable))
    }

    /// The two whole numbers p and q, with no common factor, if A reads y only through p y1 + q y2.
    pub(crate) fn one_direction(&self) -> Option<Point> {
        /// Steeper layers than these would be crossed too often by a line along an axis.
        const LARGEST: u32 = 64;
        let gradients = Vec::from_iter(self.entries.iter().flat_map(gradients_in_y));
        let first = gradients.first()?;
        let longer = first[0].abs().max(first[1].abs());
        let is_parallel = |direction: &Point| {
            gradients.iter().all(|&g| cross(g, *direction).abs() <= 1e-14 * dot(g, *direction).abs())
        };
        (1..=LARGEST).map(|size| first.map(|part| (part / longer * f64::from(size)).round())).find(is_parallel)
    }

    pub(super) fn sample(&self, x: &[Point], y: &[Point], out: &mut [[f64; 4]]) -> Result<()> {
        let count = x.len();
        let mut values = vec![0.0; 4 * count];
        self.program.evaluate(x, y, &mut values);
        let entries = [0, 1, 2, 3].map(|k| &values[k * count..]);
        self.collect(entries, &mut out[..count], |p| (x[p], y[p]))
    }

    pub(super) fn on_lattice(&self, axes: [Axis; 2]) -> Lattice<'_> {
        Lattice { material: self, grid: Grid::new(&self.entries, axes), stations: [[0; Grid::BATCH]; 2] }
    }

    /// Turns four rows of entries into checked matrices.
    fn collect(
        &self,
        entries: [&[f64]; 4],
        out: &mut [[f64; 4]],
        point: impl Fn(usize) -> (Point, Point),
    ) -> Result<()> {
        let count = out.len();
        let (a, b, c, d) = (&entries[0][..count], &entries[1][..count], &entries[2][..count], &entries[3][..count]);
        let mut sound = true;
        for (p, out) in out.iter_mut().enumerate() {
            *out = [a[p], b[p], c[p], d[p]];
            sound &= plainly_admissible(*out);
        }
        if sound {
            return Ok(());
        }
        match out.iter().enumerate().find_map(|(p, &matrix)| Some((p, fault(matrix)?))) {
            Some((p, fault)) => Err(self.refusal(fault, out[p], point(p))),
            None => Ok(()),
        }
    }

    fn refusal(&self, fault: Fault, matrix: [f64; 4], (x, y): (Point, Point)) -> Error {
        let [a11, a12, a21, a22] = &self.entries;
        let isotropic = a11 == a22 && [a12, a21].iter().all(|entry| entry.as_constant() == Some(0.0));
        let coordinates = [("x", x, [Variable::X1, Variable::X2]), ("y", y, [Variable::Y1, Variable::Y2])];
        let read = coordinates.iter().filter(|(.., variables)| variables.iter().any(|&v| self.depends_on(v)));
        let place: Vec<_> =
            read.map(|(name, p, _)| format!(" at {name} = ({}, {})", brief(p[0]), brief(p[1]))).collect();
        let place = place.join(",");
        let [a, b, c, d] = matrix.map(brief);

        let path = match fault {
            Fault::NotFinite(k) if !isotropic => format!("material.A[{}][{}]", k / 2, k % 2),
            _ => "material.A".into(),
        };
        let message = match fault {
            Fault::NotFinite(k) if matrix[k].is_nan() => format!("A must be finite, but is not a number{place}"),
            Fault::NotFinite(_) => format!("A must be finite, but is infinite{place}"),
            Fault::Pore => format!("A must be positive, but is 0{place}; for a pore, {PORE_ADVICE}"),
            Fault::Indefinite if isotropic => format!("A must be positive, but is {a}{place}"),
            Fault::Indefinite => {
                format!("the symmetric part of A must be positive definite, but A is [[{a}, {b}], [{c}, {d}]]{place}")
            }
        };
        Error::refused(path, message)
    }

    /// Refuses most unsound materials before any solve. One that depends on x need be sound only where it is used.
    pub fn spot_check(&self) -> Result<()> {
        const POINTS: usize = 256;
        if self.depends_on(Variable::X1) || self.depends_on(Variable::X2) {
            return Ok(());
        }
        let y: Vec<Point> = (0..POINTS).map(|p| scattered(p).map(|t| self.origin.start() + t)).collect();
        self.sample(&y, &y, &mut [[0.0; 4]; POINTS])
    }

    /// Compares A at pairs of points on opposite edges of Y.
    fn differs_across_edge(&self) -> bool {
        const PAIRS: usize = 32;
        let start = self.origin.start();
        let x: Vec<Point> = (0..2 * PAIRS).map(|p| scattered(PAIRS + p / 2)).collect();
        let y: Vec<Point> = (0..2 * PAIRS)
            .map(|p| {
                let (across, along) = (start + (p % 2) as f64, start + scattered(p / 2)[0]);
                if p < PAIRS { [across, along] } else { [along, across] }
            })
            .collect();
        let mut values = vec![0.0; 4 * x.len()];
        self.program.evaluate(&x, &y, &mut values);
        (0..x.len()).step_by(2).any(|p| {
            let size = values[p].abs() + values[3 * x.len() + p].abs();
            values.chunks_exact(x.len()).any(|entry| (entry[p] - entry[p + 1]).abs() > 1e-9 * size)
        })
    }

    /// A comparison that never changes is usually one written for the other origin.
    pub fn warning(&self, path: &str) -> Option<String> {
        let idle = self.entries.iter().flat_map(Expression::margins_in_y).any(|margin| self.keeps_its_sign(margin));
        let (period, other, choice) = match self.origin {
            Origin::Center => ("[−½, ½)", "[0, 1)", "corner"),
            Origin::Corner => ("[0, 1)", "[−½, ½)", "center"),
        };
        idle.then(|| {
            format!(
                "A comparison in {path} never changes, because y1 and y2 lie in {period}. \
                 If you meant {other}, set \"origin\": \"{choice}\" in the material."
            )
        })
    }

    /// Samples inside Y, then ever closer round the point nearest to a change, so that a tiny inclusion is found too.
    fn keeps_its_sign(&self, margin: Expression) -> bool {
        const SIDE: usize = 31;
        /// Enough to bring the samples within 1e-14 of each other.
        const ZOOMS: usize = 15;
        let program = Program::compile(&[margin]);
        let start = self.origin.start();
        let (mut center, mut width) = ([start + 0.5; 2], 1.0);
        let mut values = [0.0; SIDE * SIDE];
        let (mut below, mut above) = (false, false);
        for _ in 0..ZOOMS {
            let along = |middle: f64, i: usize| {
                (middle + width * (i as f64 / (SIDE - 1) as f64 - 0.5)).clamp(start + 1e-9, start + 1.0 - 1e-9)
            };
            let y: Vec<Point> =
                (0..SIDE * SIDE).map(|p| [along(center[0], p % SIDE), along(center[1], p / SIDE)]).collect();
            program.evaluate(&y, &y, &mut values);
            below |= values.iter().any(|&value| value < 0.0);
            above |= values.iter().any(|&value| value > 0.0);
            // A margin that is zero over a whole region, as in `floor(2 y1) >= 0`, changes the comparison too.
            let level = values.iter().filter(|&&value| value == 0.0).count();
            if below && above || (4 * SIDE..values.len()).contains(&level) {
                return false;
            }
            let closest = y.iter().zip(&values).min_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
            (center, width) = (closest.map_or(center, |(y, _)| *y), width / 8.0);
        }
        true
    }
}

/// Points that fill the unit square evenly, and that no usual formula singles out.
fn scattered(index: usize) -> Point {
    const PLASTIC_RATIO: f64 = 1.324_717_957_244_746;
    [PLASTIC_RATIO, PLASTIC_RATIO * PLASTIC_RATIO].map(|ratio| ((index + 1) as f64 / ratio).fract())
}

/// A material on a tensor grid of points: the fast way to sample it on a uniform mesh.
pub struct Lattice<'a> {
    material: &'a FormulaMaterial,
    grid: Grid,
    /// For the batch in hand, each point's station on either axis.
    stations: [[usize; Grid::BATCH]; 2],
}

impl Lattice<'_> {
    /// For each start `[i, j]`, A at the `run` points `(first[i + q], second[j + q])`, checked as in `Material::sample`.
    pub fn sample(&mut self, starts: &[[usize; 2]], run: usize, out: &mut [[f64; 4]]) -> Result<()> {
        let (mut start, mut done) = (0, 0);
        for out in out[..starts.len() * run].chunks_mut(Grid::BATCH) {
            let mut filled = 0;
            while filled < out.len() {
                let count = (run - done).min(out.len() - filled);
                for (stations, first) in self.stations.iter_mut().zip(starts[start]) {
                    stations[filled..filled + count].iter_mut().enumerate().for_each(|(q, to)| *to = first + done + q);
                }
                filled += count;
                (start, done) = if done + count == run { (start + 1, 0) } else { (start, done + count) };
            }
            let [first, second] = &self.stations;
            self.grid.evaluate([&first[..filled], &second[..filled]]);
            let entries = [0, 1, 2, 3].map(|k| self.grid.output(k));
            self.material.collect(entries, out, |p| self.grid.point([first[p], second[p]]))?;
        }
        Ok(())
    }

    /// Appends the bits of all that A reads at these stations. Equal fingerprints on both axes prove equal A.
    pub fn fingerprint(&self, axis: usize, range: Range<usize>, out: &mut Vec<u64>) {
        self.grid.fingerprint(axis, range, out);
    }
}
