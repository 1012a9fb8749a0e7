//! Long arrays of numbers, which reach JavaScript as typed arrays and everything else as sequences.

use serde::{Deserialize, Serialize, Serializer};
use std::ops::{Deref, DerefMut};

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(transparent)]
pub struct Flat<T>(pub Vec<T>);

impl<T> Deref for Flat<T> {
    type Target = Vec<T>;

    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T> DerefMut for Flat<T> {
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

impl<T> FromIterator<T> for Flat<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(items.into_iter().collect())
    }
}

#[cfg(target_arch = "wasm32")]
thread_local!(static TYPED: std::cell::Cell<bool> = const { std::cell::Cell::new(false) });

/// Only serde-wasm-bindgen can pass a typed array on, and a value cannot ask which serialiser has it.
#[cfg(target_arch = "wasm32")]
pub(crate) fn with_typed_arrays<T>(serialize: impl FnOnce() -> T) -> T {
    TYPED.set(true);
    let serialized = serialize();
    TYPED.set(false);
    serialized
}

macro_rules! serialize_as {
    ($number:ty, $array:ident) => {
        impl Serialize for Flat<$number> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                #[cfg(target_arch = "wasm32")]
                if TYPED.get() {
                    return serde_wasm_bindgen::preserve::serialize(&js_sys::$array::from(&self.0[..]), serializer);
                }
                self.0.serialize(serializer)
            }
        }
    };
}

serialize_as!(f64, Float64Array);
serialize_as!(f32, Float32Array);
serialize_as!(u32, Uint32Array);
serialize_as!(u8, Uint8Array);
