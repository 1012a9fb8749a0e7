//! Tests against mathematics. They run natively, and in a browser through wasm-pack.

#[cfg(target_arch = "wasm32")]
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_browser);

mod harness;

mod domains;
mod elements;
mod export;
mod factorisation;
mod identities;
mod large_scale;
mod line;
mod paper;
mod spreading;
mod theorem;
