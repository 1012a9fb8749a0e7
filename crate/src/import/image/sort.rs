//! Gives each pixel the nearest phase.

use super::picture::{Crop, Picture, Pixel};
use super::{PhaseMap, Read};
use serde::{Deserialize, Serialize};

/// What a phase's pixels look like.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Key {
    Color(Color),
    /// A stored grey sample or palette index.
    Value(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Color(pub [u8; 3]);

impl From<Color> for String {
    fn from(Color([red, green, blue]): Color) -> Self {
        format!("#{red:02x}{green:02x}{blue:02x}")
    }
}

impl TryFrom<String> for Color {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let digits =
            text.trim().trim_start_matches('#').chars().map(|digit| digit.to_digit(16).map(|digit| digit as u8));
        match (digits.collect::<Option<Vec<u8>>>().as_deref(), &*text.trim().to_ascii_lowercase()) {
            (Some(&[a, b, c, d, e, f]), _) => Ok(Self([16 * a + b, 16 * c + d, 16 * e + f])),
            (Some(&[a, b, c]), _) => Ok(Self([a, b, c].map(|digit| 17 * digit))),
            (_, "black") => Ok(Self([0; 3])),
            (_, "white") => Ok(Self([255; 3])),
            _ => Err("must be a colour in hexadecimal, such as \"#ff8000\""),
        }
    }
}

impl Key {
    /// Squared.
    pub(in crate::import) fn distance(self, pixel: Pixel) -> f64 {
        match self {
            Self::Color(Color(own)) => {
                own.into_iter().zip(pixel.color).map(|(own, part)| (f64::from(own) - part).powi(2)).sum()
            }
            Self::Value(own) => (own - pixel.value).powi(2),
        }
    }

    /// A deeper colour than the key's eight bits matches if it rounds to it.
    pub(in crate::import) fn matches(self, pixel: Pixel) -> bool {
        match self {
            Self::Color(Color(own)) => {
                own.into_iter().zip(pixel.color).all(|(own, part)| (f64::from(own) - part).abs() <= 0.5)
            }
            Self::Value(own) => own == pixel.value || own as f32 == pixel.value as f32,
        }
    }
}

pub struct Sorted {
    pub map: PhaseMap,
    /// The share of the pixels that are not exactly their phase's colour.
    pub inexact: f64,
}

impl Picture {
    /// Of two equally near phases, a pixel takes the first.
    pub fn sort(&self, crop: Crop, keys: &[Key]) -> Read<Sorted> {
        if !(1..=256).contains(&keys.len()) {
            return Err("an image needs from 1 to 256 phases".into());
        }
        let (mut map, mut inexact) = (PhaseMap::new(crop[2]), 0);
        for pixels in self.rows(crop) {
            let mut phases = Vec::with_capacity(pixels.len());
            for run in pixels.chunk_by(Pixel::eq) {
                let distances = keys.iter().map(|key| key.distance(run[0])).enumerate();
                let (phase, distance) = distances.min_by(|a, b| a.1.total_cmp(&b.1)).expect("there is a phase");
                if !distance.is_finite() {
                    let is_sound = run[0].grey().is_finite();
                    let cause = if is_sound {
                        "is in colour, so give each phase a `color`"
                    } else {
                        "has pixels that are not finite"
                    };
                    return Err(format!("the image {cause}"));
                }
                inexact += if keys[phase].matches(run[0]) { 0 } else { run.len() };
                phases.resize(phases.len() + run.len(), phase as u8);
            }
            map.push(&phases);
        }
        Ok(Sorted { map, inexact: inexact as f64 / (crop[2] * crop[3]) as f64 })
    }
}
