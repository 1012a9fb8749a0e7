//! Threads share their memory, so nothing is set aside.

use crate::error::Result as Fallible;
use bytemuck::Pod;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub fn serialize<T: Pod, S: Serializer>(items: &[T], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bytes(bytemuck::must_cast_slice(items))
}

pub fn deserialize<'de, T: Pod, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<T>, D::Error> {
    <&[u8]>::deserialize(deserializer).map(bytemuck::pod_collect_to_vec)
}

#[derive(Serialize, Deserialize)]
pub struct Sealed<T>(T);

impl<T> Sealed<T> {
    pub fn new(value: T) -> Fallible<Self> {
        Ok(Self(value))
    }

    pub fn open(self) -> Fallible<T> {
        Ok(self.0)
    }

    pub fn revised(earlier: Option<Self>, revise: impl FnOnce(Option<T>) -> T) -> Fallible<Self> {
        Ok(Self(revise(earlier.map(|sealed| sealed.0))))
    }
}
