//! Seeded random numbers, by Steele, Lea and Flood's SplitMix64. They are the same on every machine.

use std::cell::RefCell;

/// What the generator adds to its state: 2⁶⁴ over the golden ratio.
const STEP: u64 = 0x9e37_79b9_7f4a_7c15;

/// A sequence of random numbers.
#[derive(Clone, Copy)]
pub(crate) struct Chance(u64);

impl Chance {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// A sequence of its own for each `key`, independent of those of other keys.
    #[inline]
    pub fn branch(mut self, key: i64) -> Self {
        Self(Self(self.bits() ^ key as u64).bits())
    }

    /// The next number, which is uniform on [0, 1).
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        (self.bits() >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// Two independent standard normal numbers, by Marsaglia's polar method.
    pub fn normals(&mut self) -> [f64; 2] {
        loop {
            let point = [2.0 * self.uniform() - 1.0, 2.0 * self.uniform() - 1.0];
            let square = point[0] * point[0] + point[1] * point[1];
            if square > 0.0 && square < 1.0 {
                let factor = (-2.0 * square.ln() / square).sqrt();
                return [factor * point[0], factor * point[1]];
            }
        }
    }

    /// The same, for sequences that are started again and again, as those of a random field are. It is quicker to look
    /// a pair up than to draw it.
    pub fn remembered_normals(mut self) -> [f64; 2] {
        /// Enough for the white noise of a large cell.
        const REMEMBERED: usize = 1 << 14;
        thread_local! {
            /// Each pair, after the state that it was drawn from.
            static DRAWN: RefCell<Vec<(u64, [f64; 2])>> = RefCell::new(vec![(0, Chance(0).normals()); REMEMBERED]);
        }
        DRAWN.with_borrow_mut(|drawn| {
            let slot = &mut drawn[self.0 as usize % REMEMBERED];
            if slot.0 != self.0 {
                *slot = (self.0, self.normals());
            }
            slot.1
        })
    }

    #[inline]
    fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(STEP);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }
}
