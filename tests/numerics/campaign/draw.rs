//! The random choices that the families share.

use serde_json::{Value, json};

pub struct Draw(fastrand::Rng);

/// Which limit is asked for.
#[derive(Clone, Copy, PartialEq)]
pub enum Regime {
    Classical,
    /// At this ι/ε.
    Balanced(f64),
    Mean,
}

impl Regime {
    pub fn problem(self, material: Value) -> Value {
        match self {
            Self::Classical => json!({ "material": material }),
            Self::Balanced(ratio) => json!({ "material": material, "epsilon": 1, "iota": ratio }),
            Self::Mean => json!({ "material": material, "gamma": 0.5 }),
        }
    }
}

impl Draw {
    pub fn new(seed: u64) -> Self {
        // Neighbouring seeds should not start alike.
        Self(fastrand::Rng::with_seed(seed).fork())
    }

    pub fn between(&mut self, least: f64, most: f64) -> f64 {
        least + (most - least) * self.0.f64()
    }

    /// Uniform in its logarithm.
    pub fn size(&mut self, least: f64, most: f64) -> f64 {
        self.between(least.ln(), most.ln()).exp()
    }

    /// From `least` to `most`, both included.
    pub fn count(&mut self, least: usize, most: usize) -> usize {
        self.0.u32(least as u32..=most as u32) as usize
    }

    pub fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.count(0, choices.len() - 1)]
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.0.f64() < probability
    }

    /// From 1e-6 to 1e6, and as often within a factor of 30 as not.
    pub fn contrast(&mut self) -> f64 {
        let most = if self.chance(0.5) { 30.0 } else { 1e6 };
        self.size(1.0 / most, most)
    }

    /// A unit for A.
    pub fn unit(&mut self) -> f64 {
        self.one_of(&[1.0, 1.0, 1e-9, 2e11])
    }

    /// For an A of about this `unit`.
    pub fn regime(&mut self, unit: f64) -> Regime {
        match self.count(0, 5) {
            0 | 1 => Regime::Classical,
            2 => Regime::Mean,
            _ => Regime::Balanced(self.ratio(unit)),
        }
    }

    pub fn classical_or_mean(&mut self) -> Regime {
        if self.chance(0.75) { Regime::Classical } else { Regime::Mean }
    }

    pub fn ratio(&mut self, unit: f64) -> f64 {
        unit.sqrt() * self.size(1e-5, 3.0)
    }

    /// Two whole numbers with no common factor, along which layers repeat.
    pub fn normal(&mut self) -> [f64; 2] {
        self.one_of(&[[1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, -1.0], [1.0, 2.0], [-2.0, 1.0], [3.0, 2.0]])
    }
}
