//! Shapes whose sizes are formulas in x, and their copies from period to period.

use super::figure::Figure;
use super::{Patch, shifts};
use crate::error::{Error, Result, brief};
use crate::formula::{Expression, Variable};
use crate::mesh::{Buckets, Point, midpoint, minus, overlap, polygon};
use serde::{Deserialize, Serialize};

/// In periods. A shape meets this many of its own copies along each axis.
const WIDEST: f64 = 10.0;
/// Further out, a centre keeps too few digits within the period.
const FARTHEST: f64 = 1e6;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Shape {
    pub center: [Expression; 2],
    /// In degrees, counterclockwise.
    pub angle: Expression,
    pub outline: Outline,
    pub phase: u32,
    /// In the problem file.
    pub path: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Outline {
    /// By its semi-axes.
    Ellipse([Expression; 2]),
    /// By its sides.
    Rectangle([Expression; 2]),
    Polygon(Vec<[Expression; 2]>),
}

impl Shape {
    fn pairs(&self) -> &[[Expression; 2]] {
        match &self.outline {
            Outline::Ellipse(sizes) | Outline::Rectangle(sizes) => std::slice::from_ref(sizes),
            Outline::Polygon(corners) => corners,
        }
    }

    pub(super) fn formulas(&self) -> impl Iterator<Item = &Expression> {
        self.pairs().as_flattened().iter().chain(&self.center).chain([&self.angle])
    }

    pub(super) fn depends_on(&self, variable: Variable) -> bool {
        self.formulas().any(|formula| formula.depends_on(variable))
    }

    fn moves(&self) -> bool {
        self.depends_on(Variable::X1) || self.depends_on(Variable::X2)
    }

    pub(super) fn curves(&self) -> usize {
        self.pairs().len().max(8)
    }

    /// Refuses an unsound shape. One that depends on x need be sound only where it is used.
    pub fn check(&self) -> Result<()> {
        if self.moves() { Ok(()) } else { self.at([0.0; 2]).map(drop) }
    }

    /// None where it has shrunk to nothing.
    fn at(&self, x: Point) -> Result<Option<Figure>> {
        let refuse = |key: &str, message: String| {
            let place = if self.moves() { format!(" (at x = ({}, {}))", brief(x[0]), brief(x[1])) } else { "".into() };
            Err(Error::refused(self.path.clone() + key, message + &place))
        };
        let pair = |formulas: &[Expression; 2]| formulas.each_ref().map(|formula| formula.at(x));
        let (center, angle, pairs) =
            (pair(&self.center), self.angle.at(x), Vec::from_iter(self.pairs().iter().map(pair)));
        if !pairs.as_flattened().iter().chain(&center).chain([&angle]).all(|number| number.is_finite()) {
            return refuse("", "its sizes, centre and angle must be finite".into());
        }
        let (sine, cosine) = (angle % 360.0).to_radians().sin_cos();
        let turned = |[a, b]: Point| [cosine * a - sine * b, sine * a + cosine * b];
        let figure = match (&self.outline, pairs[0]) {
            (Outline::Polygon(_), _) => match polygon::check(&pairs) {
                Ok(()) => Figure::polygon(center, pairs.into_iter().map(turned).collect()),
                Err(_) if self.moves() && polygon::perimeter(&pairs) == 0.0 => return Ok(None),
                Err(message) => return refuse(".corners", message),
            },
            (_, [a, b]) if a.min(b) <= 0.0 => return Ok(None),
            (Outline::Ellipse(_), [a, b]) => Figure::ellipse(center, [[a, 0.0], [0.0, b]].map(turned)),
            (Outline::Rectangle(_), sides) => {
                let [a, b] = sides.map(|side| side / 2.0);
                Figure::polygon(center, [[-a, -b], [a, -b], [a, b], [-a, b]].map(turned).into())
            }
        };
        let [low, high] = figure.bounds();
        let across = minus(high, low).into_iter().fold(0.0, f64::max);
        if across > WIDEST + 1e-9 {
            let message = format!("it is {} periods across, and the limit is {WIDEST}", brief(across));
            return refuse("", message + "; a shape's lengths are in periods, not in the unit of ε");
        } else if low.iter().any(|coordinate| coordinate.abs() > FARTHEST) {
            return refuse("", format!("it is more than {FARTHEST:e} periods from the origin; move it closer"));
        }
        Ok(Some(figure))
    }

    /// Its copies that meet the `window`.
    pub(super) fn copies(&self, window: [Point; 2], slow: &dyn Fn(Point) -> Point) -> Result<Vec<Figure>> {
        if !self.moves() {
            let Some(figure) = self.at([0.0; 2])? else { return Ok(Vec::new()) };
            return Ok(shifts(figure.bounds(), [1.0; 2], window).map(|shift| figure.shifted(shift)).collect());
        }
        // Formulas may have no meaning outside the window.
        let slow = |y: Point| slow([0, 1].map(|axis| y[axis].clamp(window[0][axis], window[1][axis])));
        let center = |x: Point| self.center.each_ref().map(|formula| formula.at(x));
        let middle = slow(midpoint(window[0], window[1]));
        let typical = self.at(middle)?.map_or([center(middle); 2], |figure| figure.bounds());
        let reach = [typical[0].map(|least| least - 2.0), typical[1].map(|most| most + 2.0)];
        let mut copies = Vec::new();
        for shift in shifts(reach, [1.0; 2], window) {
            let x = slow([0, 1].map(|axis| (typical[0][axis] + typical[1][axis]) / 2.0 + shift[axis]));
            copies
                .extend(self.at(x)?.map(|figure| figure.shifted(shift)).filter(|copy| overlap(copy.bounds(), window)));
        }
        Ok(copies)
    }
}

pub(super) fn patch(shapes: &[Shape], window: [Point; 2], slow: &dyn Fn(Point) -> Point) -> Result<Patch<'static>> {
    let mut figures = Vec::new();
    for shape in shapes {
        figures.extend(shape.copies(window, slow)?.into_iter().map(|figure| (figure, shape.phase)));
    }
    let edges = figures.iter().flat_map(|(figure, _)| figure.edges());
    let interfaces = edges.filter(|edge| overlap(edge.bounds(0.0), window)).collect();
    let buckets = Buckets::new(figures.iter().map(|(figure, _)| figure.bounds()), 1);
    let phase = move |y: Point| {
        let topmost = buckets.near([y; 2], 0).filter(|&index| figures[index].0.contains(y)).max();
        topmost.map_or(0, |index| figures[index].1)
    };
    Ok(Patch { interfaces, phase: Box::new(phase) })
}

/// At single points, with the sizes that the shapes have there.
pub(super) fn phases(shapes: &[Shape], x: &[Point], y: &[Point]) -> Result<Vec<u32>> {
    let mut phases = vec![0; y.len()];
    for shape in shapes {
        let (moves, mut figure) = (shape.moves(), None);
        for (p, phase) in phases.iter_mut().enumerate() {
            if p == 0 || moves && x[p] != x[p - 1] {
                figure = shape.at(x[p])?;
            }
            let covers = |figure: &Figure| {
                shifts(figure.bounds(), [1.0; 2], [y[p]; 2]).any(|shift| figure.contains(minus(y[p], shift)))
            };
            if figure.as_ref().is_some_and(covers) {
                *phase = shape.phase;
            }
        }
    }
    Ok(phases)
}
