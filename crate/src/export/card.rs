//! A stiffness as a material card, which Abaqus and CalculiX both read.

use super::text;
use crate::error::{Error, Result};
use crate::tensor::Tensor;

/// Both programs order a stress as 11, 22, 33, 12, 13, 23. These are the places of those entries in Voigt's order.
const IN_SPACE: [usize; 6] = [0, 1, 2, 5, 4, 3];
const IN_PLANE: [Option<usize>; 6] = [Some(0), Some(1), None, Some(2), None, None];
const NUMBERS_A_LINE: usize = 8;
/// A stiffness is singular if its least eigenvalue is below this share of its norm, which the card's digits would lose.
const SINGULAR: f64 = 1e-8;
/// Both programs limit the length of a line, older versions of CalculiX to 132 bytes.
const COMMENT_BYTES: usize = 100;

/// `remarks` become comments.
pub(super) fn write(stiffness: Tensor, remarks: &[String]) -> Result<String> {
    let stiffness = stiffness.symmetric_part();
    if stiffness.least_eigenvalue() <= SINGULAR * stiffness.norm() {
        let message = "the stiffness is singular or nearly so, and no finite element program can solve with it";
        return Err(Error::refused("", message));
    }
    let mut out = String::from_iter(remarks.iter().map(|remark| comment(remark)));
    out += &comment("The axes are those of the problem. The card has no strain-gradient term.");
    let full = if stiffness.size() == 6 {
        Tensor::from_fn(6, |i, j| stiffness[(IN_SPACE[i], IN_SPACE[j])])
    } else {
        out += &comment(
            "It is for plane elements, which give the same response in plane strain and in plane stress with it: \
             the entries along x3 are uncoupled placeholders. For solid elements, solve with \"dimension\": 3.",
        );
        padded(stiffness)
    };
    let by_columns =
        (0..6).flat_map(|column| (0..=column).map(move |row| format!("{:.8e}", full[(row, column)] + 0.0)));
    out += "*MATERIAL, NAME=HOMOGENIZED\n*ELASTIC, TYPE=ANISOTROPIC\n";
    out.extend(Vec::from_iter(by_columns).chunks(NUMBERS_A_LINE).map(|numbers| numbers.join(",") + "\n"));
    Ok(out)
}

/// A plane stiffness, with moduli along x₃ that are of its own size and act on nothing in the plane.
fn padded(stiffness: Tensor) -> Tensor {
    Tensor::from_fn(6, |i, j| match (IN_PLANE[i], IN_PLANE[j]) {
        (Some(row), Some(column)) => stiffness[(row, column)],
        _ if i != j => 0.0,
        _ if i == 2 => stiffness[(0, 0)].midpoint(stiffness[(1, 1)]),
        _ => stiffness[(2, 2)],
    })
}

/// In short lines, each of which is marked as a comment.
fn comment(words: &str) -> String {
    let words = text::one_line(words);
    let mut rest = words.trim();
    let mut out = String::new();
    while !rest.is_empty() {
        let room = (0..=COMMENT_BYTES.min(rest.len())).rfind(|&end| rest.is_char_boundary(end)).unwrap_or_default();
        let end = if room == rest.len() { room } else { rest[..room].rfind(' ').unwrap_or(room) };
        out += &format!("** {}\n", &rest[..end]);
        rest = rest[end..].trim_start();
    }
    out
}
