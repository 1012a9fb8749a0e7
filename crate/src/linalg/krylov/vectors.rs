//! Sums over long vectors, four entries at a time so that they vectorise.

/// One number for the entries at each place modulo four.
pub(super) type Lanes = [f64; 4];

pub fn norm(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}

pub(super) fn dot(first: &[f64], second: &[f64]) -> f64 {
    dot_by_lane(first, second).into_iter().sum()
}

pub(super) fn dot_by_lane(first: &[f64], second: &[f64]) -> Lanes {
    let (first, first_rest) = first.as_chunks::<4>();
    let (second, second_rest) = second.as_chunks::<4>();
    let mut sums = first.iter().zip(second).fold([0.0; 4], |sums, (a, b)| [0, 1, 2, 3].map(|l| sums[l] + a[l] * b[l]));
    sums.iter_mut().zip(first_rest.iter().zip(second_rest)).for_each(|(sum, (a, b))| *sum += a * b);
    sums
}

/// Replaces `target` by `kept` times itself, plus `added` times `vector`.
pub(super) fn combine(kept: Lanes, target: &mut [f64], added: Lanes, vector: &[f64]) {
    let (target, target_rest) = target.as_chunks_mut::<4>();
    let (vector, vector_rest) = vector.as_chunks::<4>();
    for (own, other) in target.iter_mut().zip(vector) {
        *own = [0, 1, 2, 3].map(|l| kept[l] * own[l] + added[l] * other[l]);
    }
    for (l, (own, other)) in target_rest.iter_mut().zip(vector_rest).enumerate() {
        *own = kept[l] * *own + added[l] * other;
    }
}

pub(super) fn add(target: &mut [f64], factor: f64, vector: &[f64]) {
    target.iter_mut().zip(vector).for_each(|(entry, term)| *entry += factor * term);
}
