//! The results that are curves: the line, the cut of a comparison, and the size effect.

use super::table::{Entry, Table};
use super::{Report, axis};
use crate::homogenize::coarse::Norms;
use crate::homogenize::line::LineSolution;
use crate::matrix::Matrix;
use crate::plot::{Chart, Series, SeriesStyle};
use serde::Deserialize;

fn curve(label: &str, x: &[f64], y: &[f64], style: SeriesStyle, color: usize) -> Series {
    let points = x.iter().zip(y).map(|(&x, &y)| (Some(x), Some(y))).collect();
    Series { label: label.into(), points, style, color: Some(color) }
}

#[derive(Deserialize)]
pub struct Line(LineSolution);

impl Report for Line {
    fn records(&self) -> Table {
        let line = &self.0;
        let head = ["x", "coefficient", "fine", "homogenized", "fineSlope", "homogenizedSlope"];
        let (fine, homogenized) = (&line.fine, &line.homogenized);
        Table::of_columns(
            "",
            &head,
            &[&line.x, &line.coefficient, fine, homogenized, &line.fine_slope, &line.homogenized_slope],
        )
    }

    fn printed(&self) -> Vec<Table> {
        let Self(line) = self;
        let largest = |values: &mut dyn Iterator<Item = f64>| values.map(f64::abs).fold(0.0, f64::max);
        let rows = [
            ("effective coefficient", line.effective),
            ("width of the boundary layer", line.layer),
            ("max |u|", largest(&mut line.fine.iter().copied())),
            ("max |ū|", largest(&mut line.homogenized.iter().copied())),
            ("max |u − ū|", largest(&mut line.fine.iter().zip(line.homogenized.iter()).map(|(u, v)| u - v))),
        ];
        let rows = rows.map(|(name, value)| vec![Entry::text(name), Entry::Number(value)]);
        vec![Table::new("The problem on a line", &["quantity", "value"], rows)]
    }

    fn chart(&self) -> Option<Chart> {
        let Self(line) = self;
        let series = vec![
            curve("fine-scale", &line.x, &line.fine, SeriesStyle::Line, 0),
            curve("homogenized", &line.x, &line.homogenized, SeriesStyle::Dashed, 1),
        ];
        Some(Chart { x: axis("x", false), y: axis("u", false), series })
    }
}

#[derive(Deserialize)]
pub struct Compare {
    cut: Cut,
    differences: Differences,
}

#[derive(Deserialize)]
struct Cut {
    distance: Vec<f64>,
    /// None where the cut leaves the domain.
    direct: Vec<Option<f64>>,
    #[serde(rename = "macro")]
    large_scale: Vec<Option<f64>>,
    reconstructed: Vec<Option<f64>>,
}

#[derive(Deserialize)]
struct Differences {
    #[serde(rename = "macro")]
    large_scale: Norms,
    reconstructed: Norms,
}

impl Report for Compare {
    fn records(&self) -> Table {
        let Cut { distance, direct, large_scale, reconstructed } = &self.cut;
        let row = |(index, &distance): (usize, &f64)| {
            let values = [direct, large_scale, reconstructed].map(|values| values.get(index).copied().flatten());
            [Some(distance)].into_iter().chain(values).map(|value| Entry::of(value, Entry::Number)).collect()
        };
        Table::new("", &["distance", "direct", "macro", "reconstructed"], distance.iter().enumerate().map(row))
    }

    fn printed(&self) -> Vec<Table> {
        let rows = [("large-scale", self.differences.large_scale), ("reconstructed", self.differences.reconstructed)];
        let rows = rows.map(|(name, norms)| vec![Entry::text(name), Entry::Error(norms.h1), Entry::Error(norms.l2)]);
        vec![Table::new("Relative differences from the fine-scale solution", &["solution", "H¹", "L²"], rows)]
    }

    fn chart(&self) -> Option<Chart> {
        let series = |label: &str, values: &[Option<f64>], style| {
            let points = self.cut.distance.iter().zip(values).map(|(&x, &y)| (Some(x), y)).collect();
            Series { label: label.into(), points, style, color: None }
        };
        let series = vec![
            series("fine-scale", &self.cut.direct, SeriesStyle::Line),
            series("large-scale", &self.cut.large_scale, SeriesStyle::Dashed),
            series("reconstructed", &self.cut.reconstructed, SeriesStyle::Line),
        ];
        Some(Chart { x: axis("distance along the cut", false), y: axis("u", false), series })
    }
}

#[derive(Deserialize)]
pub struct SizeEffect {
    ratios: Vec<f64>,
    periodic: Vec<Matrix>,
    classical: Matrix,
    mean: Matrix,
    current: Current,
}

#[derive(Deserialize)]
struct Current {
    ratio: f64,
    periodic: Matrix,
}

impl SizeEffect {
    const NAMES: [&str; 4] = ["A11", "A12", "A21", "A22"];

    fn entries(&self) -> [Vec<f64>; 4] {
        std::array::from_fn(|k| self.periodic.iter().map(|matrix| matrix.entries()[k]).collect())
    }

    /// The entries that are more than rounding noise.
    fn notable(&self) -> impl Iterator<Item = usize> {
        (0..4).filter(|&k| self.periodic.iter().any(|matrix| matrix.entries()[k].abs() > 1e-7 * matrix.norm()))
    }
}

impl Report for SizeEffect {
    fn records(&self) -> Table {
        let [a, b, c, d] = &self.entries();
        Table::of_columns("", &[&["ratio"], &Self::NAMES[..]].concat(), &[&self.ratios, a, b, c, d])
    }

    fn printed(&self) -> Vec<Table> {
        let head: Vec<&str> = ["ι/ε"].into_iter().chain(self.notable().map(|k| Self::NAMES[k])).collect();
        let computed = self.ratios.iter().map(|&ratio| Entry::Number(ratio)).zip(self.periodic.iter().copied());
        let rows =
            [(Entry::Number(0.0), self.classical)].into_iter().chain(computed).chain([(Entry::text("∞"), self.mean)]);
        let row = |(ratio, matrix): (Entry, Matrix)| {
            [ratio].into_iter().chain(self.notable().map(|k| Entry::Number(matrix.entries()[k]))).collect()
        };
        vec![Table::new("The periodic effective matrix against ι/ε", &head, rows.map(row))]
    }

    fn chart(&self) -> Option<Chart> {
        let (entries, ends) = (self.entries(), [*self.ratios.first()?, *self.ratios.last()?]);
        let of_entry = |(color, k): (usize, usize)| {
            let level = |matrix: Matrix| curve("", &ends, &[matrix.entries()[k]; 2], SeriesStyle::Dashed, color);
            let own = [self.current.periodic.entries()[k]];
            [
                curve(Self::NAMES[k], &self.ratios, &entries[k], SeriesStyle::Line, color),
                level(self.classical),
                level(self.mean),
                curve("", &[self.current.ratio], &own, SeriesStyle::Marks, color),
            ]
        };
        let series = self.notable().enumerate().flat_map(of_entry).collect();
        Some(Chart { x: axis("ι/ε", true), y: axis("periodic effective matrix", false), series })
    }
}
