//! The bindings for JavaScript, and nothing else.

mod charts;
mod exports;
mod images;
mod materials;
mod session;
mod values;
mod volumes;

use crate::homogenize::cost;
use crate::linalg::kernel;
use crate::problem;
use std::sync::Mutex;
use wasm_bindgen::prelude::*;

static LAST_PANIC: Mutex<Option<String>> = Mutex::new(None);

#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| {
        if let Ok(mut last) = LAST_PANIC.lock() {
            *last = Some(panic.to_string());
        }
    }));
}

/// After a trap, the panic's message. There is none if memory ran out.
#[wasm_bindgen(js_name = lastPanic)]
pub fn last_panic() -> Option<String> {
    LAST_PANIC.lock().ok()?.clone()
}

/// Makes this instance refuse a solve that needs more than so many bytes.
#[wasm_bindgen(js_name = limitMemory)]
pub fn limit_memory(bytes: f64) {
    cost::spare_memory(bytes);
}

#[wasm_bindgen]
pub fn describe(problem: &str) -> Result<JsValue, JsValue> {
    values::to_js(&problem::describe(problem)?)
}

/// A material in three dimensions, on about so many voxels a side.
#[wasm_bindgen(js_name = previewVoxels)]
pub fn preview_voxels(problem: &str, side: usize) -> Result<JsValue, JsValue> {
    values::to_js(&problem::preview(problem, side)?)
}

/// For the benchmark's peak: runs the kernel, and returns the operations done.
#[wasm_bindgen(js_name = kernelWork)]
pub fn kernel_work(repeats: usize) -> f64 {
    kernel::exercise(repeats)
}
