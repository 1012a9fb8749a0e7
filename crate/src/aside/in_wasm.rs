//! A packed value is a list of blocks in JavaScript's memory: the message, and then the matrices that travel beside it.

use crate::error::{Error, Result as Fallible};
use bytemuck::Pod;
use js_sys::{Function, Reflect, Uint8Array};
use serde::de::{self, DeserializeOwned};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::marker::PhantomData;
use wasm_bindgen::JsCast;

type Blocks = VecDeque<Uint8Array>;

thread_local! {
    /// Those of the message that is being written or read, in order.
    static BLOCKS: RefCell<Blocks> = RefCell::default();
    /// While a value is revised, the blocks that it came in.
    static SPARE: RefCell<Option<Vec<Uint8Array>>> = RefCell::default();
}

pub fn pack(value: impl Serialize) -> Fallible<Blocks> {
    let (message, mut blocks) = (postcard::to_allocvec(&value), BLOCKS.take());
    blocks.push_front(message.map_err(unreadable)?[..].into());
    Ok(blocks)
}

pub fn unpack<T: DeserializeOwned>(mut blocks: Blocks) -> Fallible<T> {
    let message = blocks.pop_front().ok_or_else(|| unreadable("it is empty"))?.to_vec();
    BLOCKS.set(blocks);
    let value = postcard::from_bytes(&message).map_err(unreadable);
    BLOCKS.take();
    value
}

pub fn unreadable(cause: impl std::fmt::Display) -> Error {
    Error::Failed(format!("a worker's message could not be read: {cause}"))
}

pub fn serialize<T: Pod, S: Serializer>(items: &[T], serializer: S) -> Result<S::Ok, S::Error> {
    let bytes: &[u8] = bytemuck::must_cast_slice(items);
    let block = spare_block(bytes.len()).inspect(|block| block.copy_from(bytes)).unwrap_or_else(|| bytes.into());
    BLOCKS.with_borrow_mut(|blocks| blocks.push_back(block));
    serializer.serialize_unit()
}

fn spare_block(length: usize) -> Option<Uint8Array> {
    SPARE.with_borrow_mut(|spare| {
        let spare = spare.as_mut()?;
        Some(spare.swap_remove(spare.iter().position(|block| block.length() as usize == length)?))
    })
}

pub fn deserialize<'de, T: Pod, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<T>, D::Error> {
    <()>::deserialize(deserializer)?;
    let block = next_block()?;
    let mut items = vec![T::zeroed(); block.length() as usize / size_of::<T>()];
    block.copy_to(bytemuck::must_cast_slice_mut(&mut items));
    SPARE.with_borrow_mut(|spare| match spare {
        Some(spare) => spare.push(block),
        None => release(&block),
    });
    Ok(items)
}

fn next_block<E: de::Error>() -> Result<Uint8Array, E> {
    BLOCKS.with_borrow_mut(Blocks::pop_front).ok_or_else(|| E::custom("a matrix is missing"))
}

/// Frees the bytes now, where the engine can. A worker makes so little other garbage that it may never be collected.
fn release(block: &Uint8Array) {
    let buffer = block.buffer();
    if let Ok(transfer) = Reflect::get(&buffer, &"transfer".into()).and_then(JsCast::dyn_into::<Function>) {
        transfer.call1(&buffer, &0.into()).ok();
    }
}

pub struct Sealed<T>(Blocks, PhantomData<T>);

impl<T: Serialize + DeserializeOwned> Sealed<T> {
    pub fn new(value: T) -> Fallible<Self> {
        Ok(Self(pack(value)?, PhantomData))
    }

    pub fn open(self) -> Fallible<T> {
        unpack(self.0)
    }

    /// Seals what `revise` makes of an `earlier` value, in the blocks that it came in. A browser frees a block that has
    /// crossed between workers only when it collects garbage, so new ones for each revision would pile up.
    pub fn revised(earlier: Option<Self>, revise: impl FnOnce(Option<T>) -> T) -> Fallible<Self> {
        SPARE.set(Some(Vec::new()));
        let revised = earlier.map(Self::open).transpose().map(revise).and_then(Self::new);
        SPARE.take().iter().flatten().for_each(release);
        revised
    }
}

impl<T> Serialize for Sealed<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        BLOCKS.with_borrow_mut(|blocks| blocks.extend(self.0.iter().cloned()));
        self.0.len().serialize(serializer)
    }
}

impl<'de, T> Deserialize<'de> for Sealed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let blocks = (0..usize::deserialize(deserializer)?).map(|_| next_block());
        Ok(Self(blocks.collect::<Result<_, _>>()?, PhantomData))
    }
}
