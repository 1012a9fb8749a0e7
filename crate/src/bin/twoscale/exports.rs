//! The files of `--export`.

use crate::arguments::Output;
use crate::destination::Destination;
use crate::inputs::Inputs;
use std::path::Path;
use twoscale::Answer;
use twoscale::error::{Error, Result};
use twoscale::export::{self, Format, figure};

pub struct Exports<'a> {
    command: &'a str,
    files: Vec<Export<'a>>,
    drawn: &'a [String],
}

struct Export<'a> {
    /// As the user gave it.
    path: &'a Path,
    format: Format,
    destination: Destination,
}

impl<'a> Exports<'a> {
    /// Refuses what it can before the solve, which may be long.
    pub fn new(command: &'a str, output: &'a Output, inputs: &Inputs) -> Result<Self> {
        let mut files = Vec::new();
        for path in &output.export {
            if inputs.include(path) {
                return Err(refusal(path, "it is an input of this problem, and would be overwritten"));
            }
            let extension = path.extension().unwrap_or_default().to_string_lossy();
            let format = Format::find(command, &extension).map_err(|error| refusal(path, error))?;
            let destination = Destination::check(path).map_err(|error| refusal(path, error))?;
            files.push(Export { path, format, destination });
        }
        if !output.draw.is_empty() && files.iter().all(|file| file.format != Format::Png) {
            return Err(Error::refused("--draw", "picks the fields of a figure, so it needs `--export FILE.png`"));
        }
        let known = field_names(command);
        if let Some(unknown) = output.draw.iter().find(|name| !known.contains(&name.as_str())) {
            let message = format!("`{command}` has no field `{}`; it has {}", unknown.escape_debug(), known.join(", "));
            return Err(Error::refused("--draw", message));
        }
        Ok(Self { command, files, drawn: &output.draw })
    }

    pub fn need_fields(&self) -> bool {
        self.files.iter().any(|file| file.format.needs_fields())
    }

    /// Gives an error for each file that could not be written. One such file does not stop the others.
    pub fn write(&self, answer: &Answer, problem: &str) -> Vec<Error> {
        if self.files.is_empty() {
            return Vec::new();
        }
        let result = serde_json::to_string(answer).expect("an answer has only text keys");
        let title = twoscale::problem::title(problem);
        let write = |file: &Export| {
            let bytes = match file.format {
                Format::Png => figure::png(self.command, &result, self.drawn, &title),
                _ => export::text(self.command, &result, file.format, &title).map(String::into_bytes),
            };
            let bytes = bytes.map_err(|error| refusal(file.path, error))?;
            file.destination.write(&bytes).map_err(|error| refusal(file.path, error))
        };
        self.files.iter().map(write).filter_map(Result::err).collect()
    }
}

/// The fields that a command's result will have.
fn field_names(command: &str) -> &'static [&'static str] {
    match command {
        "cell" | "limit" => &["A11", "A12", "A21", "A22", "flux11", "flux12", "flux21", "flux22", "chi1", "chi2"],
        "macro" => &["A11", "A12", "A21", "A22", "u"],
        "direct" => &["u"],
        "compare" => &["direct", "macro", "reconstructed"],
        _ => &[],
    }
}

fn refusal(path: &Path, cause: impl ToString) -> Error {
    Error::refused(format!("--export {}", path.display()), cause.to_string())
}
