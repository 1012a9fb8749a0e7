//! Sessions and jobs. A job and its outcome cross between workers as bytes that only the core reads.

use super::values::to_js;
use crate::command::{self, Answer, Partial};
use crate::error::{Error, Result as Fallible};
use crate::run::{self, job::Job};
use js_sys::{Array, Object, Reflect, Uint8Array};
use serde::{Serialize, de::DeserializeOwned};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct Session {
    session: run::Session<Answer>,
    partial: Partial,
}

#[derive(Serialize)]
struct Progress {
    fraction: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    partial: Option<Answer>,
}

#[wasm_bindgen]
impl Session {
    #[wasm_bindgen(constructor)]
    pub fn new(command: &str, problem: &str, options: &str) -> Result<Session, JsValue> {
        let (options, partial) = (serde_json::from_str(options).map_err(failure)?, Partial::default());
        Ok(Self { session: command::start(command, problem, options, partial.clone()), partial })
    }

    #[wasm_bindgen(js_name = nextJob)]
    pub fn next_job(&mut self) -> Result<Option<Object>, JsValue> {
        let Some(ticket) = self.session.next_job() else { return Ok(None) };
        let job = pack(ticket.job)?;
        Reflect::set(&job, &"id".into(), &ticket.id.into())?;
        Reflect::set(&job, &"seconds".into(), &ticket.seconds.into())?;
        Ok(Some(job))
    }

    pub fn deliver(&mut self, id: u32, payload: Vec<u8>) {
        self.session.deliver(id, unpack(payload).and_then(|outcome| outcome));
    }

    pub fn fail(&mut self, id: u32, message: String) {
        self.session.deliver(id, Err(Error::Failed(message)));
    }

    pub fn progress(&self) -> Result<JsValue, JsValue> {
        to_js(&Progress { fraction: self.session.fraction(), partial: self.partial.take() })
    }

    pub fn result(&mut self) -> Result<JsValue, JsValue> {
        self.session.take_result().map_or(Ok(JsValue::UNDEFINED), |answer| to_js(&answer?))
    }
}

#[wasm_bindgen(js_name = runJob)]
pub fn run_job(payload: Vec<u8>) -> Result<Object, JsValue> {
    pack(unpack(payload).and_then(Job::run))
}

/// `{ payload, transfer }`, for `postMessage`.
fn pack(value: impl Serialize) -> Result<Object, JsValue> {
    // Measured first, because a buffer that grew by doubling would hold twice a large matrix.
    let size = postcard::serialize_with_flavor(&value, postcard::ser_flavors::Size::default()).map_err(failure)?;
    let bytes = postcard::to_extend(&value, Vec::with_capacity(size)).map_err(failure)?;
    let (parcel, payload) = (Object::new(), Uint8Array::from(&bytes[..]));
    Reflect::set(&parcel, &"transfer".into(), &Array::of1(&payload.buffer()))?;
    Reflect::set(&parcel, &"payload".into(), &payload)?;
    Ok(parcel)
}

fn unpack<T: DeserializeOwned>(payload: Vec<u8>) -> Fallible<T> {
    postcard::from_bytes(&payload).map_err(failure)
}

fn failure(error: impl std::fmt::Display) -> Error {
    Error::Failed(format!("a worker's message could not be read: {error}"))
}
