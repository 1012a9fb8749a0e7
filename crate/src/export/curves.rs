//! The results that are curves: the line, the cut of a comparison, and the size effect.

use super::table::{Entry, Table};
use super::{Report, axis, components, strand};
use crate::commands::Current;
use crate::homogenize::compare::Differences;
use crate::homogenize::line::LineSolution;
use crate::physics::Kind;
use crate::plot::{Chart, Series, SeriesStyle};
use crate::tensor::Tensor;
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
    #[serde(default)]
    physics: Kind,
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

impl Compare {
    /// Each component of the direct solution, of the large-scale one and of the reconstruction, named after `stems`.
    fn curves(&self, stems: [&str; 3]) -> Vec<(String, Vec<Option<f64>>)> {
        let mut curves = Vec::new();
        for (stem, values) in stems.into_iter().zip([&self.cut.direct, &self.cut.large_scale, &self.cut.reconstructed])
        {
            let names = components(self.physics, stem);
            let count = names.len();
            curves.extend(names.into_iter().zip((0..count).map(|index| strand(values, index, count).collect())));
        }
        curves
    }
}

impl Report for Compare {
    fn records(&self) -> Table {
        let (names, curves): (Vec<_>, Vec<_>) = self.curves(["direct", "macro", "reconstructed"]).into_iter().unzip();
        let row = |(index, &distance): (usize, &f64)| {
            let values = curves.iter().map(|values| values.get(index).copied().flatten());
            [Some(distance)].into_iter().chain(values).map(|value| Entry::of(value, Entry::Number)).collect()
        };
        let head = ["distance".into()].into_iter().chain(names).collect();
        Table { caption: String::new(), head, rows: self.cut.distance.iter().enumerate().map(row).collect() }
    }

    fn printed(&self) -> Vec<Table> {
        let rows = [("large-scale", self.differences.large_scale), ("reconstructed", self.differences.reconstructed)];
        let rows = rows.map(|(name, norms)| vec![Entry::text(name), Entry::Error(norms.h1), Entry::Error(norms.l2)]);
        vec![Table::new("Relative differences from the fine-scale solution", &["solution", "H¹", "L²"], rows)]
    }

    fn chart(&self) -> Option<Chart> {
        let stems = match self.physics {
            Kind::Scalar => ["fine-scale", "large-scale", "reconstructed"],
            Kind::Elasticity => ["fine-scale u", "large-scale u", "reconstructed u"],
        };
        let series = |(label, values): (String, Vec<Option<f64>>)| {
            let style = if label.starts_with(stems[1]) { SeriesStyle::Dashed } else { SeriesStyle::Line };
            let points = self.cut.distance.iter().zip(values).map(|(&x, y)| (Some(x), y)).collect();
            Series { label, points, style, color: None }
        };
        let series = self.curves(stems).into_iter().map(series).collect();
        Some(Chart { x: axis("distance along the cut", false), y: axis("u", false), series })
    }
}

#[derive(Deserialize)]
pub struct SizeEffect {
    #[serde(default)]
    physics: Kind,
    ratios: Vec<f64>,
    periodic: Vec<Tensor>,
    classical: Tensor,
    mean: Tensor,
    current: Current,
}

/// One entry of a matrix, counted by rows.
fn entry_of(matrix: &Tensor, entry: usize) -> f64 {
    matrix.entries().nth(entry).unwrap_or_default()
}

impl SizeEffect {
    fn names(&self) -> Vec<String> {
        self.physics.entry_names(self.classical.size())
    }

    fn curve_of(&self, entry: usize) -> Vec<f64> {
        self.periodic.iter().map(|matrix| entry_of(matrix, entry)).collect()
    }

    /// The entries that are more than rounding noise, or the mirror image of another.
    fn notable(&self) -> Vec<(usize, String)> {
        const NOISE: f64 = 1e-7;
        let is_notable = |&(entry, _): &(usize, String)| {
            self.physics.is_distinct(self.classical.size(), entry)
                && self.periodic.iter().any(|matrix| entry_of(matrix, entry).abs() > NOISE * matrix.norm())
        };
        self.names().into_iter().enumerate().filter(is_notable).collect()
    }
}

impl Report for SizeEffect {
    fn records(&self) -> Table {
        let row = |(&ratio, matrix): (&f64, &Tensor)| {
            [ratio].into_iter().chain(matrix.entries()).map(Entry::Number).collect()
        };
        let head = ["ratio".into()].into_iter().chain(self.names()).collect();
        Table { caption: String::new(), head, rows: self.ratios.iter().zip(&self.periodic).map(row).collect() }
    }

    fn printed(&self) -> Vec<Table> {
        let notable = self.notable();
        let head: Vec<&str> = ["ι/ε"].into_iter().chain(notable.iter().map(|(_, name)| name.as_str())).collect();
        let computed = self.ratios.iter().map(|&ratio| Entry::Number(ratio)).zip(&self.periodic);
        let rows =
            [(Entry::Number(0.0), &self.classical)].into_iter().chain(computed).chain([(Entry::text("∞"), &self.mean)]);
        let row = |(ratio, matrix): (Entry, &Tensor)| {
            [ratio]
                .into_iter()
                .chain(notable.iter().map(|&(entry, _)| Entry::Number(entry_of(matrix, entry))))
                .collect()
        };
        vec![Table::new("The periodic effective matrix against ι/ε", &head, rows.map(row))]
    }

    fn chart(&self) -> Option<Chart> {
        let ends = [*self.ratios.first()?, *self.ratios.last()?];
        let of_entry = |(color, (entry, name)): (usize, (usize, String))| {
            let level = |matrix: &Tensor| curve("", &ends, &[entry_of(matrix, entry); 2], SeriesStyle::Dashed, color);
            let own = [entry_of(&self.current.periodic, entry)];
            [
                curve(&name, &self.ratios, &self.curve_of(entry), SeriesStyle::Line, color),
                level(&self.classical),
                level(&self.mean),
                curve("", &[self.current.ratio], &own, SeriesStyle::Marks, color),
            ]
        };
        let series = self.notable().into_iter().enumerate().flat_map(of_entry).collect();
        Some(Chart { x: axis("ι/ε", true), y: axis("periodic effective matrix", false), series })
    }
}
