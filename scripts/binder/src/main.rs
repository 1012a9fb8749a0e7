//! `twoscale-binder WASM FOLDER [--strip]` writes the core and its JavaScript bindings into FOLDER.
//!
//! This is the one use that the build has for wasm-bindgen's command. The command itself takes far longer to compile,
//! since its package holds a web server and a web client for running tests.

use std::error::Error;
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Vec::from_iter(std::env::args_os().skip(1));
    let (wasm, folder, strip) = match &arguments[..] {
        [wasm, folder] => (wasm, folder, false),
        [wasm, folder, flag] if flag == "--strip" => (wasm, folder, true),
        _ => return Err("usage: twoscale-binder WASM FOLDER [--strip]".into()),
    };
    Bindgen::new()
        .input_path(wasm)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .remove_name_section(strip)
        .remove_producers_section(strip)
        .generate(folder)?;
    Ok(())
}
