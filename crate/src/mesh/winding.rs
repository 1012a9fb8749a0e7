//! The connected parts of a graph on a torus, and which ways each winds round it.

use serde::{Deserialize, Serialize};

/// A whole number of periods along each axis.
pub(crate) type Shift = [i32; 2];

/// How far a part runs when the period is tiled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Reach {
    /// It is an island.
    #[default]
    Nowhere,
    /// It is a strip, which repeats itself after this shift.
    Along(Shift),
    Everywhere,
}

impl Reach {
    /// What this and `other` reach together.
    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Nowhere, reach) | (reach, Self::Nowhere) => reach,
            (Self::Along([a, b]), Self::Along([c, d]))
                if i64::from(a) * i64::from(d) == i64::from(b) * i64::from(c) =>
            {
                self
            }
            _ => Self::Everywhere,
        }
    }

    /// Unit vectors that span it, for a period of this `size`.
    pub fn directions(self, size: [f64; 2]) -> Vec<[f64; 2]> {
        match self {
            Self::Nowhere => Vec::new(),
            Self::Along(shift) => {
                let [along, up] = [0, 1].map(|axis| f64::from(shift[axis]) * size[axis]);
                let length = along.hypot(up).copysign(if along == 0.0 { up } else { along });
                vec![[along / length + 0.0, up / length + 0.0]]
            }
            Self::Everywhere => vec![[1.0, 0.0], [0.0, 1.0]],
        }
    }
}

/// A union–find structure that also knows in which copy of the period each member lies, seen from its part's least.
pub(crate) struct Windings {
    /// Each member's parent, and its own copy less the parent's.
    parents: Vec<(u32, Shift)>,
    /// Of each part, at its least member.
    reaches: Vec<Reach>,
}

impl Windings {
    /// The numbers below `count`, each an island of its own.
    pub fn new(count: usize) -> Self {
        Self {
            parents: (0..count as u32).map(|member| (member, [0; 2])).collect(),
            reaches: vec![Reach::Nowhere; count],
        }
    }

    /// The least number in the same part, and the copy of `member` that a path from that one arrives at.
    pub fn place(&mut self, mut member: u32) -> (u32, Shift) {
        let mut copy = [0; 2];
        while self.parents[member as usize].0 != member {
            // Skipping a generation halves the path for the next search.
            let (parent, from_parent) = self.parents[member as usize];
            let (grandparent, from_grandparent) = self.parents[parent as usize];
            let step = [0, 1].map(|axis| from_parent[axis] + from_grandparent[axis]);
            self.parents[member as usize] = (grandparent, step);
            copy = [0, 1].map(|axis| copy[axis] + step[axis]);
            member = grandparent;
        }
        (member, copy)
    }

    /// Says that `first` touches the copy of `second` that is `shift` periods further on.
    pub fn join(&mut self, first: u32, second: u32, shift: Shift) {
        let (first_part, first_copy) = self.place(first);
        let (second_part, second_copy) = self.place(second);
        let apart = [0, 1].map(|axis| first_copy[axis] + shift[axis] - second_copy[axis]);
        let least = first_part.min(second_part) as usize;
        let mut reach = self.reaches[first_part as usize].and(self.reaches[second_part as usize]);
        if first_part < second_part {
            self.parents[second_part as usize] = (first_part, apart);
        } else if second_part < first_part {
            self.parents[first_part as usize] = (second_part, apart.map(|periods| -periods));
        } else if apart != [0; 2] {
            reach = reach.and(Reach::Along(apart));
        }
        self.reaches[least] = reach;
    }

    /// Of the part that `member` is in.
    pub fn reach(&mut self, member: u32) -> Reach {
        let (part, _) = self.place(member);
        self.reaches[part as usize]
    }

    /// What all parts reach together.
    pub fn whole_reach(&self) -> Reach {
        self.reaches.iter().copied().fold(Reach::Nowhere, Reach::and)
    }
}
