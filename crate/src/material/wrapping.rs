//! What wrapping y into one period does to a formula, and whether its author seems to have meant that.

use super::formula::scattered;
use super::{FormulaMaterial, Origin};
use crate::formula::{Expression, Program, waves_in_y};
use crate::mesh::Point;

impl FormulaMaterial {
    /// Compares A at pairs of points on opposite edges of Y.
    pub(super) fn differs_across_edge(&self) -> bool {
        const PAIRS: usize = 32;
        let start = self.origin.start();
        let x: Vec<Point> = (0..2 * PAIRS).map(|p| scattered(PAIRS + p / 2)).collect();
        let y: Vec<Point> = (0..2 * PAIRS)
            .map(|p| {
                let (across, along) = (start + (p % 2) as f64, start + scattered(p / 2)[0]);
                if p < PAIRS { [across, along] } else { [along, across] }
            })
            .collect();
        let mut values = vec![0.0; 4 * x.len()];
        self.program.evaluate(&x, &y, &mut values);
        (0..x.len()).step_by(2).any(|p| {
            let size = values[p].abs() + values[3 * x.len() + p].abs();
            values.chunks_exact(x.len()).any(|entry| (entry[p] - entry[p + 1]).abs() > 1e-9 * size)
        })
    }

    /// A comparison that never changes is usually one written for the other origin.
    pub fn warning(&self, path: &str) -> Option<String> {
        let mut margins = self.entries.iter().flat_map(Expression::margins_in_y);
        let idle = self.is_periodic && !self.is_random() && margins.any(|margin| self.keeps_its_sign(margin));
        let (period, other, choice) = match self.origin {
            Origin::Center => ("[−½, ½)", "[0, 1)", "corner"),
            Origin::Corner => ("[0, 1)", "[−½, ½)", "center"),
        };
        idle.then(|| {
            format!(
                "A comparison in {path} never changes, because y1 and y2 lie in {period}. \
                 If you meant {other}, set \"origin\": \"{choice}\" in the material."
            )
        })
    }

    /// Says so if the formula seems to be written for the whole plane, of which wrapping keeps one square.
    pub(crate) fn wrapping_warning(&self, path: &str) -> Option<String> {
        // A wave that is squared has twice its own turns, and a bump of less than one turn may well be meant.
        let is_cut_off = |&turns: &f64| turns > 1.0 && (2.0 * turns - (2.0 * turns).round()).abs() > 1e-6;
        let fault = if !self.is_periodic {
            return None;
        } else if self.is_random() {
            "is random, but y is wrapped, so one unit square of the sample repeats"
        } else if self.may_jump && !self.entries.iter().any(Expression::may_jump_in_y) {
            "differs on opposite edges of the period, so wrapping y makes a jump that the formula does not have"
        } else if self.entries.iter().flat_map(waves_in_y).any(|turns| turns.iter().any(is_cut_off)) {
            "has a wave that does not fit the period, so wrapping y cuts it off and starts it again"
        } else {
            return None;
        };
        Some(format!("{path} {fault}. If the medium has no period, set \"periodic\": false in the material."))
    }

    /// Samples inside Y, then ever closer round the point nearest to a change, so that a tiny inclusion is found too.
    fn keeps_its_sign(&self, margin: Expression) -> bool {
        const SIDE: usize = 31;
        /// Enough to bring the samples within 1e-14 of each other.
        const ZOOMS: usize = 15;
        let program = Program::compile(&[margin]);
        let start = self.origin.start();
        let (mut center, mut width) = ([start + 0.5; 2], 1.0);
        let mut values = [0.0; SIDE * SIDE];
        let (mut below, mut above) = (false, false);
        for _ in 0..ZOOMS {
            let along = |middle: f64, i: usize| {
                (middle + width * (i as f64 / (SIDE - 1) as f64 - 0.5)).clamp(start + 1e-9, start + 1.0 - 1e-9)
            };
            let y: Vec<Point> =
                (0..SIDE * SIDE).map(|p| [along(center[0], p % SIDE), along(center[1], p / SIDE)]).collect();
            program.evaluate(&y, &y, &mut values);
            below |= values.iter().any(|&value| value < 0.0);
            above |= values.iter().any(|&value| value > 0.0);
            // A margin that is zero over a whole region, as in `floor(2 y1) >= 0`, changes the comparison too.
            let level = values.iter().filter(|&&value| value == 0.0).count();
            if below && above || (4 * SIDE..values.len()).contains(&level) {
                return false;
            }
            let closest = y.iter().zip(&values).min_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
            (center, width) = (closest.map_or(center, |(y, _)| *y), width / 8.0);
        }
        true
    }
}
