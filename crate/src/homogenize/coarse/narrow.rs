//! Features in x that are narrower than the macro mesh: a thin layer in the coefficient, or a concentrated load.
//!
//! Interval arithmetic finds the triangles and edges in which a formula may hide something. Those are halved until
//! they hide nothing, and what their samples then give is set against what the solver's own few samples give.

use crate::element::{CORNERS, MIDDLES, Piece};
use crate::error::{Result, brief};
use crate::fem::Space;
use crate::fem::quadrature::accurate_rule;
use crate::fem::quadrature::{ALONG_EDGE, Rule, subdivided};
use crate::formula::{Encloser, Expression, Place, Variable};
use crate::homogenize::load::{Body, Sides};
use crate::homogenize::setting::{Load, SideCondition};
use crate::material::Material;
use crate::mesh::{Point, Region, Triangle, distance, midpoint};
use std::collections::VecDeque;

/// A mean that the solver misjudges by more than this share draws a warning.
const TOLERATED: f64 = 0.02;
/// For one formula. It follows a straight layer down to a hundredth of the default mesh width.
const MOST_PATCHES: usize = 1 << 14;
/// Where in the period the coefficient is looked at: two places that no usual formula singles out.
const IN_PERIOD: [Point; 2] = [[0.118, 0.382], [0.427, 0.073]];

/// A triangle or a straight edge, in x.
#[derive(Clone, Copy)]
enum Patch {
    Area([Point; 3]),
    Length([Point; 2]),
}

impl Patch {
    fn measure(self) -> f64 {
        match self {
            Self::Area(corners) => Triangle::straight(corners).area(),
            Self::Length([from, to]) => distance(from, to),
        }
    }

    /// An edge counts as a triangle whose last two corners are one.
    fn triangle(self) -> Triangle {
        Triangle::straight(match self {
            Self::Area(corners) => corners,
            Self::Length([from, to]) => [from, to, to],
        })
    }

    fn parts(self) -> Vec<Self> {
        match self {
            Self::Area(_) => {
                subdivided(2).into_iter().map(|part| Self::Area(part.map(|at| self.triangle().point(at)))).collect()
            }
            Self::Length([from, to]) => {
                vec![Self::Length([from, midpoint(from, to)]), Self::Length([midpoint(from, to), to])]
            }
        }
    }

    /// Three points inside it, exact for quadratics.
    fn rule(self) -> Rule {
        match self {
            Self::Area(_) => CORNERS.map(|corner| (corner.map(|part| (3.0 * part + 1.0) / 6.0), 1.0 / 3.0)).to_vec(),
            Self::Length(_) => ALONG_EDGE.map(|(t, weight)| ([1.0 - t, t, 0.0], weight)).to_vec(),
        }
    }
}

/// A formula in x, with y held fixed.
struct Profile<'a> {
    formula: &'a Expression,
    encloser: Encloser,
    y: Point,
}

/// Integrals over all patches.
#[derive(Default)]
struct Totals {
    /// As the solver has them, and as they are: of the formula, of its absolute value, and of its reciprocal.
    solver: [f64; 3],
    close: [f64; 3],
    /// The middle of the patch on which the first differs most, and by how much.
    worst: (Point, f64),
}

impl<'a> Profile<'a> {
    /// None if the formula does not read x.
    fn new(formula: &'a Expression, y: Point) -> Option<Self> {
        let reads_x = formula.depends_on(Variable::X1) || formula.depends_on(Variable::X2);
        let zero = Expression::constant(0.0);
        reads_x.then(|| Self {
            formula,
            encloser: Encloser::new(&[formula.clone(), zero.clone(), zero.clone(), zero]),
            y,
        })
    }

    fn hides_something(&self, patch: Patch) -> bool {
        /// In barycentric coordinates: a jump on the patch's own edge hides nothing.
        const RIM: f64 = 1e-9;
        let inner: Piece = CORNERS.map(|corner| corner.map(|part| part * (1.0 - 3.0 * RIM) + RIM));
        let [a, b, c]: [Place; 3] =
            inner.map(|at| patch.triangle().point(at)).map(|[x1, x2]| [x1, x2, self.y[0], self.y[1]]);
        self.encloser.over([a, b, c, c])[0].unseen > 0.0
    }

    /// The integrals of [`Totals`] by one `rule`. A patch acts with its mean, so the reciprocal is that of the mean.
    fn integrals(&self, patch: Patch, rule: &Rule) -> [f64; 3] {
        let mean: f64 =
            rule.iter().map(|&(at, weight)| weight * self.formula.value(patch.triangle().point(at), self.y)).sum();
        [mean, mean.abs(), mean.recip()].map(|own| if own.is_finite() { patch.measure() * own } else { 0.0 })
    }

    /// None if no patch hides anything. The solver samples each by `rule`.
    fn totals(&self, patches: &[Patch], rule: &Rule) -> Option<Totals> {
        // The widest go first, so that the work runs out evenly.
        let mut open =
            VecDeque::from_iter(patches.iter().copied().enumerate().filter(|(_, patch)| self.hides_something(*patch)));
        if open.is_empty() {
            return None;
        }
        let solver = Vec::from_iter(patches.iter().map(|&patch| self.integrals(patch, rule)));
        let mut close = solver.clone();
        open.iter().for_each(|&(index, _)| close[index] = [0.0; 3]);
        let mut examined = 0;
        while let Some((index, patch)) = open.pop_front() {
            examined += 1;
            if examined < MOST_PATCHES && self.hides_something(patch) {
                open.extend(patch.parts().into_iter().map(|part| (index, part)));
            } else {
                close[index].iter_mut().zip(self.integrals(patch, &patch.rule())).for_each(|(sum, own)| *sum += own);
            }
        }
        let mut totals = Totals::default();
        for ((patch, solver), close) in patches.iter().zip(solver).zip(close) {
            (0..3).for_each(|k| {
                (totals.solver[k], totals.close[k]) = (totals.solver[k] + solver[k], totals.close[k] + close[k])
            });
            if (solver[0] - close[0]).abs() > totals.worst.1 {
                totals.worst = (patch.triangle().point(patch.rule()[1].0), (solver[0] - close[0]).abs());
            }
        }
        Some(totals)
    }
}

impl Totals {
    fn misjudges_a_load(&self) -> bool {
        (self.solver[0] - self.close[0]).abs() > TOLERATED * self.close[1].max(self.solver[1])
    }

    /// A thin channel shows in the mean, and a thin barrier in the mean of the reciprocal.
    fn misjudges_a_coefficient(&self) -> bool {
        self.misjudges_a_load() || (self.solver[2] - self.close[2]).abs() > TOLERATED * self.close[2].abs()
    }

    fn warning(&self, subject: &str) -> String {
        let [x1, x2] = self.worst.0.map(|part| brief(format!("{part:.2e}").parse().unwrap_or(part)));
        format!(
            "{subject} changes with x faster than the macro mesh resolves, as near x = ({x1}, {x2}), so the solution \
             may be far off: reduce macro.H."
        )
    }
}

impl Body {
    /// One for each formula of the `material` or of the loads that the mesh of `region` misjudges.
    pub(crate) fn narrow_features(&self, material: &Material, region: &Region) -> Result<Vec<String>> {
        let space = Space::new(region.tiling.mesh(), self.setting().element());
        let place = |vertex: u32| region.placement.place(space.mesh.vertices[vertex as usize]);
        let triangles = Vec::from_iter(space.mesh.triangles.iter().map(|corners| Patch::Area(corners.map(place))));
        let at_nodes =
            if self.setting().degree == 1 { CORNERS } else { MIDDLES }.map(|node| (node, 1.0 / 3.0)).to_vec();
        let mut warnings = Vec::new();
        for (law, path) in material.laws().into_iter().zip(material.paths()) {
            let diagonal = law.coefficient().iter().step_by(material.physics().strains() + 1);
            let profiles = diagonal.flat_map(|entry| IN_PERIOD.into_iter().filter_map(|y| Profile::new(entry, y)));
            let found =
                profiles.filter_map(|own| own.totals(&triangles, &at_nodes)).find(Totals::misjudges_a_coefficient);
            warnings.extend(found.map(|totals| totals.warning(&path)));
        }
        let mut check = |formula: &Expression, patches: &[Patch], rule: &Rule, path: &str| {
            let totals = Profile::new(formula, [0.0; 2]).and_then(|profile| profile.totals(patches, rule));
            warnings.extend(totals.filter(Totals::misjudges_a_load).map(|totals| totals.warning(path)));
        };
        for setting in &self.components {
            if let Load::Source(source) = &setting.load {
                check(source, &triangles, &accurate_rule(triangles.len()), "macro.source");
            }
            let sides = Sides::new(setting, region, &space)?;
            for (index, (name, condition)) in setting.sides.iter().enumerate() {
                let own = sides.edges.iter().filter(|side| side.members.contains(&index));
                let edges = Vec::from_iter(own.map(|side| Patch::Length(space.edges().ends[side.edge].map(place))));
                if let (SideCondition::Flux(flux), Some(first)) = (condition, edges.first()) {
                    check(flux, &edges, &first.rule(), &format!("The load on macro.boundary.{name}"));
                }
            }
        }
        Ok(warnings)
    }

    /// Whether anything that [`Self::narrow_features`] looks at reads x.
    pub(crate) fn varies_with_x(&self, material: &Material) -> bool {
        let varies = |formula: &Expression| formula.as_constant().is_none();
        let loads_vary = self.components.iter().any(|setting| {
            matches!(&setting.load, Load::Source(source) if varies(source))
                || setting.sides.iter().any(|side| matches!(&side.1, SideCondition::Flux(flux) if varies(flux)))
        });
        loads_vary || material.depends_on_x()
    }
}
