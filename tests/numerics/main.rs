//! Tests against mathematics. They run natively, and in a browser through wasm-pack.

#[cfg(target_arch = "wasm32")]
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_dedicated_worker);

mod harness;

mod aperiodic;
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
mod macro_errors;
mod mesh_files;
mod multigrid;
mod narrow_features;
mod packings;
mod paper;
mod problem_file;
mod properties;
mod random_fields;
mod shapes;
mod spreading;
mod sweeps;
mod theorem;
mod voids;
mod volume_files;
mod volumes;
