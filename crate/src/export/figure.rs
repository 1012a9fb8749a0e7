//! Fields as a PNG figure: a panel each, with its name and a colour bar.

use super::{fields, text};
use crate::error::{Error, Result};
use crate::fem::fields::Samples;
use colorous::Gradient;
use noto_sans_mono_bitmap::{FontWeight, RasterHeight, get_raster};
use std::ops::Range;

/// In pixels: the longer side of a field, the room round it, and the height of a line of text or of a colour bar.
const SIDE: usize = 720;
const MARGIN: usize = 24;
const LINE: usize = 24;
const MOST_COLUMNS: usize = 4;

/// The fields with the `wanted` names, or all if there are none.
pub fn png(command: &str, result: &str, wanted: &[String], title: &str) -> Result<Vec<u8>> {
    let samples = fields::samples(command.parse()?, result)?;
    let known: Vec<&str> = samples.on_triangles.keys().chain(samples.at_vertices.keys()).map(String::as_str).collect();
    if let Some(unknown) = wanted.iter().find(|name| !known.contains(&name.as_str())) {
        let message = format!("`{command}` has no field `{unknown}`; it has {}", known.join(", "));
        return Err(Error::refused("", message));
    }
    let names = if wanted.is_empty() { known } else { wanted.iter().map(String::as_str).collect() };
    let columns = names.len().div_ceil(names.len().div_ceil(MOST_COLUMNS).max(1)).max(1);
    let frame = Frame::round(&samples);
    let (across, down) = (SIDE + 2 * MARGIN, frame.size[1] + 2 * MARGIN + 4 * LINE);
    let pixels = vec![[255; 3]; columns * across * names.len().div_ceil(columns) * down];
    let mut picture = Picture { width: columns * across, pixels };
    for (index, name) in names.into_iter().enumerate() {
        picture.panel(&samples, name, &frame, [index % columns * across + MARGIN, index / columns * down + MARGIN]);
    }
    picture.encode(title).map_err(|error| Error::Failed(format!("the figure could not be encoded: {error}")))
}

/// Takes the plane to pixels, with x2 pointing up.
struct Frame {
    corner: [f64; 2],
    scale: f64,
    size: [usize; 2],
}

impl Frame {
    fn round(samples: &Samples) -> Self {
        let [first, second] = [0, 1].map(|axis| extent(samples.vertices.iter().copied().skip(axis).step_by(2)));
        let sides = [first.end - first.start, second.end - second.start];
        let scale = SIDE as f64 / sides[0].max(sides[1]);
        Self { corner: [first.start, second.end], scale, size: sides.map(|side| (side * scale).round() as usize) }
    }

    /// The columns or rows whose centres may lie within these coordinates.
    fn span(&self, axis: usize, corners: [[f64; 2]; 3]) -> Range<usize> {
        let Range { start, end } = extent(corners.iter().map(|corner| corner[axis]));
        start as usize..(end.ceil() as usize).min(self.size[axis])
    }
}

fn extent(values: impl Iterator<Item = f64>) -> Range<f64> {
    values.fold(f64::INFINITY..f64::NEG_INFINITY, |range, value| range.start.min(value)..range.end.max(value))
}

/// A map that colour-blind readers can read, and the values at its ends.
struct Colors {
    gradient: Gradient,
    range: Range<f64>,
    reversed: bool,
}

impl Colors {
    fn of(samples: &Samples, name: &str, values: &[f64]) -> Self {
        let Range { start, end } = extent(values.iter().copied());
        // Rounding noise beside a larger entry of the same matrix or vector must not be spread over all the colours.
        let family = |name: &str| name.trim_end_matches(|c: char| c.is_ascii_digit()).to_string();
        let kin =
            samples.at_vertices.iter().chain(&samples.on_triangles).filter(|(other, _)| family(other) == family(name));
        let noise = 1e-9 * kin.flat_map(|(_, values)| values.iter()).fold(0.0, |most, value| value.abs().max(most));
        let (largest, signed) = (end.max(-start), start < -noise && end > noise);
        let (gradient, range) = match name.starts_with(['A', 'C']) {
            _ if largest <= noise => (colorous::RED_BLUE, 0.0..0.0),
            _ if end - start <= noise => (colorous::VIRIDIS, end..end),
            _ if signed => (colorous::RED_BLUE, -largest..largest),
            true => (colorous::CIVIDIS, start..end),
            false => (colorous::VIRIDIS, start..end),
        };
        Self { gradient, range, reversed: signed }
    }

    fn at(&self, value: f64) -> [u8; 3] {
        let Range { start, end } = self.range;
        let share = if start < end { (value - start) / (end - start) } else { 0.5 };
        self.gradient.eval_continuous(if self.reversed { 1.0 - share } else { share }).as_array()
    }
}

struct Picture {
    width: usize,
    pixels: Vec<[u8; 3]>,
}

impl Picture {
    fn panel(&mut self, samples: &Samples, name: &str, frame: &Frame, [left, top]: [usize; 2]) {
        let at_vertices = samples.at_vertices.get(name);
        let values = at_vertices.unwrap_or_else(|| &samples.on_triangles[name]);
        let colors = Colors::of(samples, name, values);
        self.write(name, [left, top], 0.5);
        let (left_of_field, top) = (left + (SIDE - frame.size[0]) / 2, top + 3 * LINE / 2);
        for (index, triangle) in samples.triangles.as_chunks::<3>().0.iter().enumerate() {
            let heights = triangle.map(|vertex| values[if at_vertices.is_some() { vertex as usize } else { index }]);
            let corners = triangle.map(|vertex| {
                let [x1, x2] = samples.vertices.as_chunks().0[vertex as usize];
                [(x1 - frame.corner[0]) * frame.scale, (frame.corner[1] - x2) * frame.scale]
            });
            for row in frame.span(1, corners) {
                for column in frame.span(0, corners) {
                    if let Some(value) = interpolate(corners, heights, [column as f64 + 0.5, row as f64 + 0.5]) {
                        self.pixels[(top + row) * self.width + left_of_field + column] = colors.at(value);
                    }
                }
            }
        }
        let (top, Range { start, end }) = (top + frame.size[1] + LINE / 2, colors.range.clone());
        for pixel in 0..SIDE * LINE * 3 / 4 {
            let value = start + (end - start) * (pixel % SIDE) as f64 / (SIDE - 1) as f64;
            self.pixels[(top + pixel / SIDE) * self.width + left + pixel % SIDE] = colors.at(value);
        }
        let shares: &[f64] = if start < end { &[0.0, 0.5, 1.0] } else { &[0.5] };
        for &share in shares {
            self.write(&label(start + share * (end - start), end - start), [left, top + LINE], share);
        }
    }

    /// On a line `SIDE` long, with this `share` of the spare room before the text.
    fn write(&mut self, words: &str, [left, top]: [usize; 2], share: f64) {
        let letters = words.chars().take(40).filter_map(|c| get_raster(c, FontWeight::Regular, RasterHeight::Size24));
        let letters: Vec<_> = letters.collect();
        let mut left =
            left + (share * (SIDE - letters.iter().map(|letter| letter.width()).sum::<usize>()) as f64) as usize;
        for letter in letters {
            for (row, inks) in letter.rows().enumerate() {
                let line = &mut self.pixels[(top + row) * self.width + left..];
                line.iter_mut().zip(inks).for_each(|(pixel, ink)| *pixel = [255 - ink; 3]);
            }
            left += letter.width();
        }
    }

    fn encode(&self, title: &str) -> std::result::Result<Vec<u8>, png::EncodingError> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width as u32, (self.pixels.len() / self.width) as u32);
        encoder.set_color(png::ColorType::Rgb);
        // Flat colours pack as well without one.
        encoder.set_filter(png::Filter::NoFilter);
        if !title.is_empty() {
            encoder.add_itxt_chunk("Title".into(), text::one_line(title))?;
        }
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        writer.finish()?;
        Ok(bytes)
    }
}

/// None outside the triangle.
fn interpolate(corners: [[f64; 2]; 3], heights: [f64; 3], [x, y]: [f64; 2]) -> Option<f64> {
    let areas = [[1, 2], [2, 0], [0, 1]].map(|ends| {
        let [[a, b], [c, d]] = ends.map(|end| corners[end]);
        (a - x) * (d - y) - (b - y) * (c - x)
    });
    let weights = areas.map(|area| area / areas.iter().sum::<f64>());
    weights.iter().all(|&weight| weight >= -1e-9).then(|| weights.iter().zip(heights).map(|(w, h)| w * h).sum())
}

/// To a thousandth of the bar's `length`, or to four digits if it has none.
fn label(value: f64, length: f64) -> String {
    let length = if length > 0.0 { length } else { value.abs() };
    let decimals = value.abs().log10().floor() - length.log10().floor() + 3.0;
    if decimals >= 0.0 {
        text::exact(format!("{value:.*e}", decimals as usize).parse().unwrap_or(value))
    } else {
        "0".into()
    }
}
