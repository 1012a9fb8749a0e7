//! The file formats, and which command has which.

use crate::dispatch::Command;
use crate::error::{Error, Result};
use crate::physics::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Latex,
    Numpy,
    Matlab,
    Csv,
    Svg,
    Vtu,
    Png,
    /// A material card for Abaqus and CalculiX.
    Card,
}

impl Format {
    /// Those that a command has in every physics.
    pub fn all_for(command: &str) -> &'static [Self] {
        use Format::*;
        match command.parse() {
            Ok(Command::Cell | Command::Limit) => &[Latex, Numpy, Matlab, Csv, Vtu, Png],
            Ok(Command::Budget) => &[Latex, Numpy, Matlab, Csv],
            Ok(Command::Macro | Command::Direct) => &[Csv, Latex, Vtu, Png],
            Ok(Command::Compare) => &[Csv, Latex, Svg, Vtu, Png],
            Ok(Command::Line | Command::Study | Command::Sweep | Command::SizeEffect) => &[Csv, Latex, Svg],
            Ok(Command::Paper) => &[Csv, Latex],
            Ok(Command::ExplainedLine) | Err(_) => &[],
        }
    }

    /// All that a command has in this physics.
    pub fn offered(command: &str, physics: Kind) -> Vec<Self> {
        let has_card = physics == Kind::Elasticity && matches!(command.parse(), Ok(Command::Cell | Command::Limit));
        Self::all_for(command).iter().copied().chain(has_card.then_some(Self::Card)).collect()
    }

    /// The format with this extension, if the command has it in some physics.
    pub fn find(command: &str, extension: &str) -> Result<Self> {
        let offered = Self::offered(command, Kind::Elasticity);
        let found = offered.into_iter().find(|format| format.extension().eq_ignore_ascii_case(extension));
        found.ok_or_else(|| refusal(command, extension))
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
            Self::Card => "inp",
        }
    }

    pub fn needs_fields(self) -> bool {
        matches!(self, Self::Vtu | Self::Png)
    }

    /// Refuses a format that the command has in another physics only.
    pub fn check(self, physics: Kind) -> Result<()> {
        if self == Self::Card && physics != Kind::Elasticity {
            return Err(Error::refused("", "a material card holds a stiffness, and this problem is not elastic"));
        }
        Ok(())
    }

    pub(super) fn refusal(self, command: &str) -> Error {
        refusal(command, self.extension())
    }
}

fn refusal(command: &str, extension: &str) -> Error {
    let known = Vec::from_iter(Format::offered(command, Kind::Elasticity).into_iter().map(Format::extension));
    Error::refused("", format!("`{command}` has no export ending in `.{extension}`; it has .{}", known.join(", .")))
}
