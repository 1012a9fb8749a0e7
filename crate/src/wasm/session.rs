//! Sessions and jobs. A job and its outcome cross between workers as bytes that only the core reads.

use super::values::to_js;
use crate::aside::{self, unpack, unreadable};
use crate::dispatch::{Answer, Command};
use crate::error::Error;
use crate::homogenize::cost::{allow_memory, parse_memory};
use crate::jobs::{self, job::Job};
use js_sys::{Array, Object, Reflect, Uint8Array};
use serde::Serialize;
use serde_json::Value;
use std::cell::Cell;
use std::rc::Rc;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct Session {
    session: jobs::Session<Answer>,
    /// A table as far as it is filled, until it is taken.
    partial: Rc<Cell<Option<Answer>>>,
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
        let memory = serde_json::from_str::<Value>(options).map_err(unreadable)?["memory"].take();
        let memory = (!memory.is_null()).then(|| parse_memory(memory.to_string().trim_matches('"')));
        allow_memory(memory.transpose()?);
        let options = serde_json::from_str(options).map_err(unreadable)?;
        let partial = Rc::new(Cell::new(None));
        let slot = Rc::clone(&partial);
        Ok(Self {
            session: command.parse::<Command>()?.start(problem, options, move |table| slot.set(Some(table))),
            partial,
        })
    }

    #[wasm_bindgen(js_name = nextJob)]
    pub fn next_job(&mut self) -> Result<Option<Object>, JsValue> {
        let Some(ticket) = self.session.next_job() else { return Ok(None) };
        let job = pack(ticket.job)?;
        Reflect::set(&job, &"id".into(), &ticket.id.into())?;
        Reflect::set(&job, &"seconds".into(), &ticket.seconds.into())?;
        Ok(Some(job))
    }

    pub fn deliver(&mut self, id: u32, payload: Vec<Uint8Array>) {
        self.session.deliver(id, unpack(payload.into()).and_then(|outcome| outcome));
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
pub fn run_job(payload: Vec<Uint8Array>) -> Result<Object, JsValue> {
    pack(unpack(payload.into()).and_then(Job::run))
}

/// `{ payload, transfer }`, for `postMessage`.
fn pack(value: impl Serialize) -> Result<Object, JsValue> {
    let (blocks, parcel) = (aside::pack(value)?, Object::new());
    Reflect::set(&parcel, &"transfer".into(), &blocks.iter().map(Uint8Array::buffer).collect::<Array>())?;
    Reflect::set(&parcel, &"payload".into(), &blocks.iter().collect::<Array>())?;
    Ok(parcel)
}
