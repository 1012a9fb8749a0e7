//! Tests against mathematics. They run natively, and in a browser through wasm-pack.

#[cfg(target_arch = "wasm32")]
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_dedicated_worker);

mod harness;

mod cautions;
mod domains;
mod elements;
mod export;
mod factorisation;
mod formula;
mod gmsh;
mod identities;
mod images;
mod large_scale;
mod limit;
mod line;
mod paper;
mod problem_file;
mod properties;
mod shapes;
mod spreading;
mod theorem;
