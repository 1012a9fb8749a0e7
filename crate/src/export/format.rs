//! The file formats, and which command has which.

use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Latex,
    Numpy,
    Matlab,
    Csv,
    Svg,
    Vtu,
    Png,
}

impl Format {
    pub fn all_for(command: &str) -> &'static [Self] {
        use Format::*;
        match command {
            "cell" | "limit" => &[Latex, Numpy, Matlab, Csv, Vtu, Png],
            "budget" => &[Latex, Numpy, Matlab, Csv],
            "macro" | "direct" => &[Csv, Latex, Vtu, Png],
            "compare" => &[Csv, Latex, Svg, Vtu, Png],
            "line" | "study" | "size-effect" => &[Csv, Latex, Svg],
            "paper" => &[Csv, Latex],
            _ => &[],
        }
    }

    /// The format of this command that has the extension.
    pub fn find(command: &str, extension: &str) -> Result<Self> {
        let found = Self::all_for(command).iter().find(|format| format.extension().eq_ignore_ascii_case(extension));
        found.copied().ok_or_else(|| refusal(command, extension))
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Latex => "tex",
            Self::Numpy => "py",
            Self::Matlab => "m",
            Self::Csv => "csv",
            Self::Svg => "svg",
            Self::Vtu => "vtu",
            Self::Png => "png",
        }
    }

    pub fn needs_fields(self) -> bool {
        matches!(self, Self::Vtu | Self::Png)
    }

    pub(super) fn refusal(self, command: &str) -> Error {
        refusal(command, self.extension())
    }
}

fn refusal(command: &str, extension: &str) -> Error {
    let known: Vec<&str> = Format::all_for(command).iter().map(|format| format.extension()).collect();
    Error::refused("", format!("`{command}` has no export ending in `.{extension}`; it has .{}", known.join(", .")))
}
