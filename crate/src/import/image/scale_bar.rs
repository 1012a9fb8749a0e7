//! Finds the plain strip in which a microscope writes its scale bar and settings.

use super::picture::{Crop, Picture};

/// Greys are counted in this many steps. Two neighbouring ones hold a flat colour with JPEG's noise.
const STEPS: usize = 16;

/// Of a row or a column: the share of its pixels in each pair of neighbouring steps.
type Shares = [f32; STEPS];

impl Picture {
    /// `crop` without a strip along one of its edges that looks like a scale bar, and that edge's name as it is shown.
    pub fn without_scale_bar(&self, crop: Crop) -> Option<(Crop, &'static str)> {
        let [_, _, width, height] = crop;
        let (mut rows, mut columns) = (vec![[0.0; STEPS]; height], vec![[0.0; STEPS]; width]);
        for (pixels, row) in self.rows(crop).zip(&mut rows) {
            for (pixel, column) in pixels.iter().zip(&mut columns) {
                let step = ((pixel.grey() * STEPS as f64 / 256.0) as usize).min(STEPS - 1);
                (row[step], column[step]) = (row[step] + 1.0, column[step] + 1.0);
            }
        }
        let shares = |counts: Vec<Shares>, total: usize| {
            let pairs =
                |own: Shares| std::array::from_fn(|k| own[k..STEPS.min(k + 2)].iter().sum::<f32>() / total as f32);
            Vec::from_iter(counts.into_iter().map(pairs))
        };
        let (rows, columns) = (shares(rows, width), shares(columns, height));
        let without = |axis: usize, is_end: bool| {
            let mut lines = [&columns, &rows][axis].clone();
            if is_end {
                lines.reverse();
            }
            let depth = strip(&lines)?;
            let mut rest = crop;
            rest[axis] += if is_end { 0 } else { depth };
            rest[axis + 2] -= depth;
            Some((rest, self.orientation.edge(axis, is_end)))
        };
        without(1, true).or_else(|| without(1, false)).or_else(|| without(0, true)).or_else(|| without(0, false))
    }
}

/// How many of the first lines are a strip: mostly of one grey, ending abruptly in a flat line, and unlike the rest.
fn strip(lines: &[Shares]) -> Option<usize> {
    let is_flat = |line: &Shares| line.iter().any(|&share| share > 0.98);
    let weight = |step: &usize| lines.iter().take(lines.len() / 30 + 1).map(|line| line[*step]).sum::<f32>();
    let ground = (0..STEPS).max_by(|a, b| weight(a).total_cmp(&weight(b)))?;
    let plain = lines.iter().take(lines.len() * 3 / 10).take_while(|line| line[ground] > 0.4 || is_flat(line)).count();
    let depth = 1 + lines[..plain].iter().rposition(is_flat)?;
    let is_abrupt = !is_flat(&lines[depth]) && lines[depth][ground] < 0.85;
    let elsewhere = lines[depth..].iter().filter(|line| is_flat(line)).count();
    (depth >= (lines.len() / 50).max(4) && is_abrupt && 2 * elsewhere < depth).then_some(depth)
}
