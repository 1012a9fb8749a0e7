//! Halving a set of elements by a straight cut, which on a grid follows a grid line.

/// An element with the lower left corner of its bounding box. The two triangles of a grid's square share it.
#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub element: u32,
    pub corner: [f32; 2],
}

#[derive(Default)]
pub(super) struct Bisector {
    coordinates: Vec<f32>,
    beyond: Vec<Placed>,
}

impl Bisector {
    /// Moves about half of `elements` to the front, and returns how many. Both parts keep their order, so that
    /// subdomains that are translates of each other list their elements alike.
    pub fn split(&mut self, elements: &mut [Placed]) -> usize {
        let (mut least, mut most) = ([f32::INFINITY; 2], [f32::NEG_INFINITY; 2]);
        for Placed { corner, .. } in elements.iter() {
            for axis in 0..2 {
                least[axis] = if corner[axis] < least[axis] { corner[axis] } else { least[axis] };
                most[axis] = if corner[axis] > most[axis] { corner[axis] } else { most[axis] };
            }
        }
        let axis = usize::from(most[1] - least[1] >= most[0] - least[0]);
        let count = |cut: f32| elements.iter().filter(|placed| placed.corner[axis] < cut).count();

        // The middle of the box is the median on a uniform mesh, and much cheaper to find.
        let mut cut = (least[axis] + most[axis]) / 2.0;
        let mut before = count(cut);
        let balanced = |before: usize, parts: usize| parts * before.min(elements.len() - before) >= elements.len();
        if !balanced(before, 3) {
            self.coordinates.clear();
            self.coordinates.extend(elements.iter().map(|placed| placed.corner[axis]));
            cut = *self.coordinates.select_nth_unstable_by(elements.len() / 2, f32::total_cmp).1;
            before = count(cut);
        }
        if !balanced(before, 8) {
            return elements.len() / 2;
        }

        self.beyond.clear();
        let mut filled = 0;
        for index in 0..elements.len() {
            if elements[index].corner[axis] < cut {
                elements[filled] = elements[index];
                filled += 1;
            } else {
                self.beyond.push(elements[index]);
            }
        }
        elements[filled..].copy_from_slice(&self.beyond);
        before
    }
}
