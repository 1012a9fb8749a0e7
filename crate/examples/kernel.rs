//! Prints the kernel's peak on one core, for the benchmark.

use std::time::Instant;
use twoscale::linalg::kernel::exercise;

fn main() {
    let spell = |_| {
        let started = Instant::now();
        exercise(100_000) / started.elapsed().as_secs_f64() / 1e9
    };
    println!("{{\"gflops\":{}}}", (0..20).map(spell).fold(0.0, f64::max));
}
