//! VTK's file for voxels, which ParaView reads.

use super::vtu::GROUPS;
use super::{read, text};
use crate::error::{Error, Result};
use crate::homogenize::voxel::VoxelFields;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::Deserialize;

#[derive(Deserialize)]
struct WithVolume {
    volume: Option<WithVoxels>,
}

#[derive(Deserialize)]
struct WithVoxels {
    voxels: Option<VoxelFields>,
}

/// The components of a vector or a tensor are one array.
pub(super) fn write(result: &str) -> Result<String> {
    let voxels = read::<WithVolume>(result)?.volume.and_then(|volume| volume.voxels);
    let VoxelFields { size: [n1, n2, n3], spacing, phases, mut fields, .. } =
        voxels.ok_or_else(|| Error::refused("", "this result was computed without its voxels"))?;
    let extent = format!("0 {n1} 0 {n2} 0 {n3}");
    let mut out = format!(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"ImageData\" version=\"0.1\" byte_order=\"LittleEndian\">\n\
         <ImageData WholeExtent=\"{extent}\" Origin=\"0 0 0\" Spacing=\"{}\">\n<Piece Extent=\"{extent}\">\n<CellData>\n",
        spacing.map(text::exact).join(" ")
    );
    array(&mut out, "UInt8", "phase", 1, &phases);
    for (name, parts) in GROUPS.into_iter().chain([("flux", GROUPS[0].1)]) {
        let parts: Option<Vec<_>> = parts.iter().map(|part| fields.remove(&format!("{name}{part}"))).collect();
        if let Some(parts) = parts {
            let numbers = (0..phases.len())
                .flat_map(|voxel| parts.iter().map(move |part| part.get(voxel).copied().unwrap_or_default()));
            array(&mut out, "Float32", name, parts.len(), &Vec::from_iter(numbers.flat_map(f32::to_le_bytes)));
        }
    }
    for (name, values) in fields {
        array(&mut out, "Float32", &name, 1, &Vec::from_iter(values.iter().flat_map(|value| value.to_le_bytes())));
    }
    Ok(out + "</CellData>\n</Piece>\n</ImageData>\n</VTKFile>\n")
}

/// Its bytes follow their number.
fn array(out: &mut String, kind: &str, name: &str, components: usize, bytes: &[u8]) {
    let name = text::xml(name);
    *out +=
        &format!("<DataArray type=\"{kind}\" Name=\"{name}\" NumberOfComponents=\"{components}\" format=\"binary\">\n");
    STANDARD.encode_string([&(bytes.len() as u32).to_le_bytes(), bytes].concat(), out);
    *out += "\n</DataArray>\n";
}
