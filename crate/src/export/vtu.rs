//! VTK's file for unstructured grids, which ParaView reads.

use super::text;
use crate::fem::fields::Samples;
use crate::flat::Flat;
use std::collections::BTreeMap;

const VECTOR: &[&str] = &["1", "2", "3"];
/// In VTK's order.
const SYMMETRIC_TENSOR: &[&str] = &["11", "22", "33", "12", "23", "13"];
/// Fields that are also written as one, so that a mesh can be warped by a displacement. A missing component is zero.
pub(super) const GROUPS: [(&str, &[&str]); 5] =
    [("u", VECTOR), ("direct", VECTOR), ("macro", VECTOR), ("reconstructed", VECTOR), ("stress", SYMMETRIC_TENSOR)];

pub(super) fn write(samples: &Samples) -> String {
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
        for (name, parts) in GROUPS {
            add_group(&mut out, fields, name, parts);
        }
        out += &format!("</{section}>\n");
    }
    out + "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n"
}

/// Adds one array whose components are the fields named `name` and a part, if the first of them is there.
fn add_group(out: &mut String, fields: &BTreeMap<String, Flat<f64>>, name: &str, parts: &[&str]) {
    let parts = Vec::from_iter(parts.iter().map(|part| fields.get(&format!("{name}{part}"))));
    let Some(first) = parts[0] else { return };
    let entry =
        |part: &Option<&Flat<f64>>, index: usize| part.and_then(|values| values.get(index)).map_or(0.0, |&value| value);
    let line = |index: usize| Vec::from_iter(parts.iter().map(|part| text::exact(entry(part, index)))).join(" ");
    let attributes = format!(r#"type="Float64" Name="{name}" NumberOfComponents="{}""#, parts.len());
    array(out, &attributes, &mut (0..first.len()).map(line));
}

fn array(out: &mut String, attributes: &str, lines: &mut dyn Iterator<Item = String>) {
    *out += &format!("<DataArray {attributes} format=\"ascii\">\n");
    lines.for_each(|line| out.extend([&line, "\n"]));
    *out += "</DataArray>\n";
}
