//! Tests against mathematics. They run natively, and in a browser through wasm-pack.

#[cfg(target_arch = "wasm32")]
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_dedicated_worker);

mod harness;

mod between_samples;
mod campaign;
mod cautions;
mod chosen_solution;
mod domains;
mod elastic_bodies;
mod elastic_cells;
mod elastic_exports;
mod elements;
mod explained_line;
mod export;
mod factorisation;
mod fluxes;
mod following;
mod formula;
mod formula_advice;
mod gmsh;
mod identities;
mod image_files;
mod images;
mod large_scale;
mod limit;
mod line;
mod mesh_files;
mod narrow_features;
mod packings;
mod paper;
mod problem_file;
mod properties;
mod shapes;
mod spreading;
mod theorem;
mod voids;
