//! Effective matrices, and what is read off them, as a person reads them.

use crate::layout::{ALL_DIGITS, bound, in_scale, line, matrix, rounded, rounded_matrix};
use twoscale::error::{brief, percent, stated};
use twoscale::export::{DOWN, UP, digits_within};
use twoscale::{
    CellAnswer, Ensemble, ImageReport, Kind, LimitAnswer, Moduli, Peak, Reading, SizeEffectAnswer, Tensor, VolumeReport,
};

pub fn cell(answer: &CellAnswer) -> Vec<String> {
    let mut lines = vec![matrix(&format!("{}_H", answer.reading.physics.letter()), answer.effective)];
    lines.extend(reading(&answer.reading, answer.effective.size(), ALL_DIGITS));
    lines.extend(answer.fields.iter().flat_map(|drawn| &drawn.peaks).map(peak));
    if let Some(report) = answer.volume.as_ref().filter(|report| !report.fractions.is_empty()) {
        lines.push(fractions(&report.fractions));
    }
    lines.extend(answer.volume.iter().map(volume));
    lines.push(line("unknowns", answer.unknowns));
    lines
}

/// For a matrix of this size, which has so many `digits`.
fn reading(reading: &Reading, size: usize, digits: i32) -> Vec<String> {
    let shown = |value: Option<f64>, scale: Option<f64>| {
        value.map_or("none".into(), |value| rounded(value, scale.unwrap_or(value.abs()), digits, f64::round))
    };
    let mut lines = Vec::new();
    if reading.physics == Kind::Elasticity {
        let order = if size == 3 { "11, 22, 12" } else { "11, 22, 33, 23, 13, 12" };
        lines.push(line("order", format!("{order}, with engineering shear strains")));
    }
    for (name, &value) in reading.constants.iter().flat_map(|own| &own.constants) {
        // The error of a Poisson's ratio is absolute.
        lines.push(line(name, shown(value, name.starts_with("nu").then_some(1.0))));
    }
    if let Some(solid) = &reading.solid {
        let in_words = |direction: &Vec<f64>| {
            format!("({})", Vec::from_iter(direction.iter().map(|part| format!("{part:.4}"))).join(", "))
        };
        let reach = match solid.directions.first() {
            None => "nowhere".into(),
            Some(first) if first.len() == solid.directions.len() => "in every direction".into(),
            Some(_) => format!("along {} only", Vec::from_iter(solid.directions.iter().map(in_words)).join(" and ")),
        };
        let [share, isolated] = [solid.fraction, solid.isolated].map(percent);
        lines.push(line("solid", format!("{share} of the period, with {isolated} isolated; it connects {reach}")));
    }
    if let Some(by_axis) = &reading.tortuosity {
        let along = |(axis, &value): (usize, &Option<f64>)| format!("{} along x{}", shown(value, None), axis + 1);
        lines.push(line("tortuosity", Vec::from_iter(by_axis.iter().enumerate().map(along)).join(", ")));
    }
    lines
}

fn peak(peak: &Peak) -> String {
    let phase = peak.name.as_ref().unwrap_or(&peak.phase).escape_debug();
    line("von Mises", format!("at most {} in {phase}, on this mesh", bound(peak.von_mises, 4, f64::round)))
}

/// The mean moduli in the plane, beside what the fractions alone say of them.
fn moduli(moduli: &Moduli, digits: i32, host: &str, is_spatial: bool) -> Vec<String> {
    let [lower, upper] = moduli.hashin_shtrikman;
    let rows = [
        ("  Reuss", moduli.reuss, DOWN, String::new()),
        ("  HS lower", lower, DOWN, "  (Hashin–Shtrikman)".into()),
        ("  effective", moduli.effective, f64::round as _, String::new()),
        ("  HS upper", upper, UP, String::new()),
        ("  Voigt", moduli.voigt, UP, String::new()),
        (
            "  Mori–Tanaka",
            moduli.mori_tanaka,
            f64::round as _,
            format!("  ({} in {})", if is_spatial { "spheres" } else { "discs" }, host.escape_debug()),
        ),
    ];
    let rows = rows.map(|(name, pair, round, remark)| {
        let [bulk, shear] = pair.map(|modulus| bound(modulus, digits, round));
        line(name, format!("{bulk:<14} {shear}{remark}"))
    });
    [line(if is_spatial { "mean moduli" } else { "plane moduli" }, format!("{:<14} shear", "bulk"))]
        .into_iter()
        .chain(rows)
        .collect()
}

pub fn limit(answer: &LimitAnswer) -> Vec<String> {
    let digits = answer.digits.min(ALL_DIGITS);
    // One digit more, or the two bounds might look the same.
    let finer = (digits + 1).min(ALL_DIGITS);
    let computed = answer.bounds.map(|bounds| [bounds.lower, bounds.upper]);
    // The means are bounds only for a symmetric A, and Hashin and Shtrikman's only for the classical matrix.
    let symmetric = answer.mixture.as_ref().filter(|mixture| computed.is_some() || mixture.hashin_shtrikman.is_some());
    let means = symmetric.map(|mixture| [mixture.reuss, mixture.voigt]);
    let half_trace = computed.and(symmetric).and_then(|mixture| mixture.hashin_shtrikman);

    let bounds = Vec::from_iter(computed.into_iter().chain(means));
    let own_digits =
        digits_within(answer.effective, digits, &bounds, half_trace.filter(|_| answer.volume.is_none()), finer);
    let mut lines =
        vec![rounded_matrix(answer.reading.physics.barred_letter(), answer.effective, own_digits, f64::round)];
    if answer.periodic != answer.effective {
        let digits = digits_within(answer.periodic, digits, means.as_slice(), None, finer);
        lines.push(rounded_matrix("periodic", answer.periodic, digits, f64::round));
    }
    lines.push(line("relative error", stated(answer.error)));
    lines.extend(answer.ensemble.map(|Ensemble { cells, side, scatter, size, mesh }| {
        let parts = format!("scatter {scatter:.1e}, size {size:.1e}, mesh {mesh:.1e}");
        line("mean of", format!("{cells} cells, {}ε wide; in the error: {parts}", brief(side)))
    }));
    lines.extend(reading(&answer.reading, answer.effective.size(), digits));
    for ([below, above], pair) in [(["lower bound", "upper bound"], computed), (["Reuss", "Voigt"], means)] {
        if let Some([lower, upper]) = pair {
            lines.extend([rounded_matrix(below, lower, finer, DOWN), rounded_matrix(above, upper, finer, UP)]);
        }
    }
    if let Some([lower, upper]) = half_trace {
        let between = format!("from {} to {} (Hashin–Shtrikman)", bound(lower, finer, DOWN), bound(upper, finer, UP));
        lines.push(line(if answer.volume.is_some() { "mean eigenvalue" } else { "half the trace" }, between));
    }
    if let Some(mixture) = &answer.mixture {
        if means.is_none() {
            lines.extend([matrix("harmonic mean", mixture.reuss), matrix("mean", mixture.voigt)]);
        }
        if let Some(own) = &answer.moduli {
            lines.extend(moduli(
                own,
                finer,
                mixture.names[own.host].as_ref().unwrap_or(&mixture.phases[own.host]),
                answer.volume.is_some(),
            ));
        }
        lines.push(fractions(&mixture.fractions));
        lines.extend(mixture.pores.iter().map(|&pore| {
            let (path, change) = (&mixture.phases[pore], percent(mixture.sensitivities[pore]));
            line("pore", format!("doubling {path} would add at most {change} to Ā, in any direction"))
        }));
    }
    lines.extend(answer.peaks.iter().map(peak));
    lines.extend(answer.image.iter().flat_map(image).chain(answer.volume.iter().map(volume)));
    lines
}

fn fractions(shares: &[f64]) -> String {
    line("fractions", Vec::from_iter(shares.iter().map(|&share| percent(share))).join(", "))
}

fn volume(report: &VolumeReport) -> String {
    let cut =
        report.subdivisions.filter(|&parts| parts > 1).map(|parts| format!(", each cut {parts} × {parts} × {parts}"));
    let tiling = if report.mirrored { ", mirrored" } else { "" };
    line(
        "voxels",
        format!("{}{}{tiling}", report.size.map(|count| count.to_string()).join(" × "), cut.unwrap_or_default()),
    )
}

fn image(report: &ImageReport) -> Vec<String> {
    let [columns, rows] = report.pixels;
    let parts = report.subdivisions.filter(|&parts| parts > 1);
    let cut = parts.map_or(String::new(), |parts| format!(", each cut {parts} × {parts}"));
    let tiling = if report.mirrored { "mirrored" } else { "tiled" };
    let mut lines =
        vec![line("pixels", format!("{columns} × {rows}{cut}; the result holds for this picture {tiling}"))];
    if let Some(quadrants) = &report.quadrants {
        let [departure, spread] = [quadrants.departure, quadrants.spread].map(percent);
        lines.push(line(
            "quadrants",
            format!("differ from the whole by up to {departure}, and from their mean by {spread}"),
        ));
    }
    lines
}

pub fn size_effect(answer: &SizeEffectAnswer) -> Vec<String> {
    let columns = |entries: Vec<String>| Vec::from_iter(entries.iter().map(|entry| format!("{entry:>15}"))).join(" ");
    let size = answer.classical.size();
    let distinct = |entries: Vec<String>| {
        let numbered = entries.into_iter().enumerate();
        columns(numbered.filter(|(entry, _)| answer.physics.is_distinct(size, *entry)).map(|(_, text)| text).collect())
    };
    let row =
        |label: String, a: Tensor| line(&label, distinct(a.entries().map(|entry| in_scale(entry, a.norm())).collect()));
    let mut lines = vec![line("ι/ε", distinct(answer.physics.entry_names(size)))];
    lines.push(row("0".into(), answer.classical));
    lines.extend(answer.ratios.iter().zip(&answer.periodic).map(|(ratio, &a)| row(format!("{ratio:.2e}"), a)));
    lines.push(row("∞".into(), answer.mean));
    lines.push(row(format!("{:.2e} (own)", answer.current.ratio), answer.current.periodic));
    lines.push(line("relative error", stated(answer.error)));
    lines
}
