//! Fields on their triangles, and VTK's file for unstructured grids.

use super::{read, text};
use crate::error::{Error, Result};
use crate::fem::fields::Samples;
use crate::flat::Flat;
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Deserialize)]
struct WithFields {
    fields: Option<Sampled>,
}

#[derive(Deserialize)]
struct Sampled {
    samples: Samples,
}

#[derive(Deserialize)]
struct Macro {
    vertices: Flat<f64>,
    triangles: Flat<u32>,
    u: Flat<f64>,
    coefficients: Vec<f64>,
}

pub fn samples(command: &str, result: &str) -> Result<Samples> {
    if command != "macro" {
        let fields = read::<WithFields>(result)?.fields;
        return Ok(fields.ok_or_else(|| Error::refused("", "this result was computed without its fields"))?.samples);
    }
    let Macro { vertices, triangles, u, coefficients } = read(result)?;
    let mut at_vertices = BTreeMap::from([("u".into(), u)]);
    for (k, name) in ["A11", "A12", "A21", "A22"].into_iter().enumerate() {
        at_vertices.insert(name.into(), coefficients.iter().copied().skip(k).step_by(4).collect());
    }
    Ok(Samples { vertices, triangles, at_vertices, ..Samples::default() })
}

pub fn vtu(samples: &Samples) -> String {
    const TRIANGLE: &str = "5";
    let (points, cells) = (samples.vertices.len() / 2, samples.triangles.len() / 3);
    let mut out = format!(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"0.1\">\n<UnstructuredGrid>\n\
         <Piece NumberOfPoints=\"{points}\" NumberOfCells=\"{cells}\">\n<Points>\n"
    );
    let point = |&[x1, x2]: &[f64; 2]| format!("{} {} 0", text::exact(x1), text::exact(x2));
    array(&mut out, r#"type="Float64" NumberOfComponents="3""#, &mut samples.vertices.as_chunks().0.iter().map(point));
    out += "</Points>\n<Cells>\n";
    let corners = |[a, b, c]: &[u32; 3]| format!("{a} {b} {c}");
    array(&mut out, r#"type="Int32" Name="connectivity""#, &mut samples.triangles.as_chunks().0.iter().map(corners));
    array(&mut out, r#"type="Int32" Name="offsets""#, &mut (1..=cells).map(|cell| (3 * cell).to_string()));
    array(&mut out, r#"type="UInt8" Name="types""#, &mut (0..cells).map(|_| TRIANGLE.into()));
    out += "</Cells>\n";
    for (section, fields) in [("PointData", &samples.at_vertices), ("CellData", &samples.on_triangles)] {
        out += &format!("<{section}>\n");
        for (name, values) in fields {
            let attributes = format!(r#"type="Float64" Name="{}""#, text::xml(name));
            array(&mut out, &attributes, &mut values.iter().copied().map(text::exact));
        }
        out += &format!("</{section}>\n");
    }
    out + "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n"
}

fn array(out: &mut String, attributes: &str, lines: &mut dyn Iterator<Item = String>) {
    *out += &format!("<DataArray {attributes} format=\"ascii\">\n");
    lines.for_each(|line| out.extend([&line, "\n"]));
    *out += "</DataArray>\n";
}
