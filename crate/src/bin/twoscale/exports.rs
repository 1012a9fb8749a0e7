//! The files of `--export`.

use crate::arguments::Output;
use std::path::Path;
use twoscale::command::Answer;
use twoscale::error::{Error, Result};
use twoscale::export::{self, Format, figure};

pub struct Exports<'a> {
    command: &'a str,
    files: Vec<(&'a Path, Format)>,
    drawn: &'a [String],
}

impl<'a> Exports<'a> {
    /// Refuses what it can before the solve, which may be long.
    pub fn new(command: &'a str, output: &'a Output) -> Result<Self> {
        let mut files = Vec::new();
        for path in &output.export {
            let extension = path.extension().unwrap_or_default().to_string_lossy();
            let format = Format::find(command, &extension).map_err(|error| refusal(path, error))?;
            if path.parent().is_some_and(|folder| folder != Path::new("") && !folder.is_dir()) {
                return Err(refusal(path, "its folder does not exist"));
            }
            files.push((path.as_path(), format));
        }
        if !output.draw.is_empty() && files.iter().all(|(_, format)| *format != Format::Png) {
            return Err(Error::refused("--draw", "picks the fields of a figure, so it needs `--export FILE.png`"));
        }
        Ok(Self { command, files, drawn: &output.draw })
    }

    pub fn need_fields(&self) -> bool {
        self.files.iter().any(|(_, format)| format.needs_fields())
    }

    /// A file that cannot be written does not stop the others.
    pub fn write(&self, answer: &Answer, problem: &str) -> Result<()> {
        if self.files.is_empty() {
            return Ok(());
        }
        let result = serde_json::to_string(answer).expect("an answer has only text keys");
        let title = twoscale::problem::title(problem);
        let write = |&(path, format): &(&Path, Format)| {
            let bytes = match format {
                Format::Png => figure::png(self.command, &result, self.drawn, &title),
                _ => export::text(self.command, &result, format, &title).map(String::into_bytes),
            };
            std::fs::write(path, bytes.map_err(|error| refusal(path, error))?).map_err(|error| refusal(path, error))
        };
        self.files.iter().map(write).fold(Ok(()), Result::and)
    }
}

fn refusal(path: &Path, cause: impl ToString) -> Error {
    Error::refused(format!("--export {}", path.display()), cause.to_string())
}
