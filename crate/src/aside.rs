//! Matrices of many megabytes, as they cross between workers. In wasm they travel beside a message, not within it, so
//! that a worker's memory never holds one twice. For `#[serde(with)]`.

use bytemuck::Pod;
use serde::{Deserialize, Deserializer, Serializer};

#[cfg(target_arch = "wasm32")]
thread_local! {
    /// Those of the message that is being written or read, in order.
    pub(crate) static BLOCKS: std::cell::RefCell<std::collections::VecDeque<js_sys::Uint8Array>> = Default::default();
}

pub fn serialize<T: Pod, S: Serializer>(items: &[T], serializer: S) -> Result<S::Ok, S::Error> {
    let bytes: &[u8] = bytemuck::must_cast_slice(items);
    #[cfg(target_arch = "wasm32")]
    {
        BLOCKS.with_borrow_mut(|blocks| blocks.push_back(bytes.into()));
        serializer.serialize_unit()
    }
    #[cfg(not(target_arch = "wasm32"))]
    serializer.serialize_bytes(bytes)
}

pub fn deserialize<'de, T: Pod, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<T>, D::Error> {
    #[cfg(target_arch = "wasm32")]
    {
        <()>::deserialize(deserializer)?;
        let block = BLOCKS.with_borrow_mut(|blocks| blocks.pop_front());
        let block = block.ok_or_else(|| serde::de::Error::custom("a matrix is missing"))?;
        let mut items = vec![T::zeroed(); block.length() as usize / size_of::<T>()];
        block.copy_to(bytemuck::must_cast_slice_mut(&mut items));
        release(&block);
        Ok(items)
    }
    #[cfg(not(target_arch = "wasm32"))]
    <&[u8]>::deserialize(deserializer).map(bytemuck::pod_collect_to_vec)
}

/// Frees the bytes now, where the engine can. A worker makes so little other garbage that it may never be collected.
#[cfg(target_arch = "wasm32")]
fn release(block: &js_sys::Uint8Array) {
    use wasm_bindgen::JsCast;

    let buffer = block.buffer();
    if let Ok(transfer) =
        js_sys::Reflect::get(&buffer, &"transfer".into()).and_then(JsCast::dyn_into::<js_sys::Function>)
    {
        transfer.call1(&buffer, &0.into()).ok();
    }
}
