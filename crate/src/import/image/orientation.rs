//! The eight ways in which a stored picture may be turned and mirrored for display.

use serde::Serialize;

/// First the stored axes are reversed, and then they are swapped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Orientation {
    /// Whether the stored columns, and the stored rows, are shown last to first.
    reverses: [bool; 2],
    /// Whether the stored rows are shown as columns.
    swaps_axes: bool,
}

impl Orientation {
    /// From the tag of TIFF and EXIF. As in other viewers, a number that has no meaning leaves the picture as it is.
    pub(super) fn from_tag(tag: usize) -> Self {
        Self {
            reverses: [matches!(tag, 2 | 3 | 7 | 8), matches!(tag, 3 | 4 | 6 | 7)],
            swaps_axes: matches!(tag, 5..=8),
        }
    }

    /// A pair of lengths along the stored axes, in the order of the shown ones.
    pub(crate) fn sides<T>(self, [first, second]: [T; 2]) -> [T; 2] {
        if self.swaps_axes { [second, first] } else { [first, second] }
    }

    /// The pixels of a stored picture of this size, by rows from the top as it is shown.
    pub(crate) fn arrange<T: Copy>(self, size: [usize; 2], stored: Vec<T>) -> Vec<T> {
        if self == Self::default() {
            return stored;
        }
        let [width, height] = self.sides(size);
        let places = (0..height).flat_map(|row| (0..width).map(move |column| self.sides([column, row])));
        let pixel = |place: [usize; 2]| {
            let [column, row] =
                [0, 1].map(|axis| if self.reverses[axis] { size[axis] - 1 - place[axis] } else { place[axis] });
            stored[row * size[0] + column]
        };
        places.map(pixel).collect()
    }

    /// The name, as shown, of the edge at the start or the end of a stored axis.
    pub(super) fn edge(self, axis: usize, is_end: bool) -> &'static str {
        let names = self.sides([["left", "right"], ["top", "bottom"]]);
        names[axis][usize::from(is_end != self.reverses[axis])]
    }
}
