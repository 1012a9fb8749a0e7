//! Stable sorting by a key, with one copy of the algorithm for all types.
//!
//! The standard library compiles its sort anew for each closure, which is 3 KB of the gzipped wasm each time.

pub(crate) trait Sorting<T> {
    /// In the order of [`f64::total_cmp`].
    fn sort_by_number(&mut self, key: impl Fn(&T) -> f64);

    fn sort_by_count(&mut self, key: impl Fn(&T) -> u64);
}

impl<T> Sorting<T> for [T] {
    fn sort_by_number(&mut self, key: impl Fn(&T) -> f64) {
        // The bits of a negative number fall as it rises, and all of them must stand below those of a positive one.
        let in_order =
            |number: f64| if number.is_sign_negative() { !number.to_bits() } else { number.to_bits() | 1 << 63 };
        self.sort_by_count(|item| in_order(key(item)));
    }

    fn sort_by_count(&mut self, key: impl Fn(&T) -> u64) {
        let keys = self.iter().map(key).zip(0..).collect();
        sort(keys, &mut |first, second| self.swap(first, second));
    }
}

/// A key that orders pairs by their first entry, and then by their second.
pub(crate) fn pair_key([first, second]: [u32; 2]) -> u64 {
    u64::from(first) << 32 | u64::from(second)
}

/// `keys` has each item's key and place.
#[inline(never)]
fn sort(mut keys: Vec<(u64, usize)>, swap: &mut dyn FnMut(usize, usize)) {
    keys.sort_unstable();
    // Each cycle of the permutation is walked once, and its places are marked as right on the way.
    for start in 0..keys.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut keys[place].1, place);
            if source == start || source == place {
                break;
            }
            swap(place, source);
            place = source;
        }
    }
}
