//! The files of `--export`.

use crate::arguments::Output;
use crate::destination::Destination;
use crate::inputs::Inputs;
use std::path::Path;
use twoscale::error::{Error, Result};
use twoscale::export::{self, Format, figure};
use twoscale::{Answer, Command, problem};

pub struct Exports<'a> {
    command: Command,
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
    pub fn new(command: Command, output: &'a Output, inputs: &Inputs, problem: &str) -> Result<Self> {
        let mut files = Vec::new();
        for path in &output.export {
            if inputs.include(path) {
                return Err(refusal(path, "it is an input of this problem, and would be overwritten"));
            }
            let extension = path.extension().unwrap_or_default().to_string_lossy();
            let format = Format::find(command.name(), &extension).map_err(|error| refusal(path, error))?;
            let destination = Destination::check(path).map_err(|error| refusal(path, error))?;
            files.push(Export { path, format, destination });
        }
        if !output.draw.is_empty() && files.iter().all(|file| file.format != Format::Png) {
            return Err(Error::refused("--draw", "picks the fields of a figure, so it needs `--export FILE.png`"));
        }
        let exports = Self { command, files, drawn: &output.draw };
        if !exports.drawn.is_empty()
            || exports.files.iter().any(|file| file.format == Format::Card || file.format.needs_fields())
        {
            exports.check_against(problem)?;
        }
        Ok(exports)
    }

    /// Refuses a format or a field that the problem's physics lacks.
    fn check_against(&self, problem: &str) -> Result<()> {
        let problem = problem::describe(problem)?;
        for file in &self.files {
            let fits = file.format.check(problem.physics).and(file.format.check_fields(problem.spatial.is_some()));
            fits.map_err(|error| refusal(file.path, error))?;
        }
        let known = export::field_names(self.command, problem.physics, problem.dimension);
        let Some(unknown) = self.drawn.iter().find(|name| !known.contains(name)) else { return Ok(()) };
        let command = self.command.name();
        let message = format!("`{command}` has no field `{}`; it has {}", unknown.escape_debug(), known.join(", "));
        Err(Error::refused("--draw", message))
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
        let title = problem::title(problem);
        let write = |file: &Export| {
            let bytes = match file.format {
                Format::Png => figure::png(self.command.name(), &result, self.drawn, &title),
                _ => export::text(self.command.name(), &result, file.format, &title).map(String::into_bytes),
            };
            let bytes = bytes.map_err(|error| refusal(file.path, error))?;
            file.destination.write(&bytes).map_err(|error| refusal(file.path, error))
        };
        self.files.iter().map(write).filter_map(Result::err).collect()
    }
}

fn refusal(path: &Path, cause: impl ToString) -> Error {
    Error::refused(format!("--export {}", path.display()), cause.to_string())
}
