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
    /// The voxels of a solve in three dimensions, for ParaView.
    Vti,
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

    /// The same for a material that changes along all three axes, whose fields are on voxels.
    pub fn offered_in_space(command: &str, physics: Kind) -> Vec<Self> {
        let formats = Self::offered(command, physics).into_iter().filter(|&format| format != Self::Png);
        formats.map(|format| if format == Self::Vtu { Self::Vti } else { format }).collect()
    }

    /// Those that a command has for any problem.
    pub(super) fn ever_offered(command: &str) -> Vec<Self> {
        let has_voxels = matches!(command.parse(), Ok(Command::Cell | Command::Limit));
        Self::offered(command, Kind::Elasticity).into_iter().chain(has_voxels.then_some(Self::Vti)).collect()
    }

    /// The format with this extension, if the command has it in some physics.
    pub fn find(command: &str, extension: &str) -> Result<Self> {
        let offered = Self::ever_offered(command);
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
            Self::Vti => "vti",
        }
    }

    pub fn needs_fields(self) -> bool {
        matches!(self, Self::Vtu | Self::Png | Self::Vti)
    }

    /// Refuses a format that the command has in another physics only.
    pub fn check(self, physics: Kind) -> Result<()> {
        if self == Self::Card && physics != Kind::Elasticity {
            return Err(Error::refused("", "a material card holds a stiffness, and this problem is not elastic"));
        }
        Ok(())
    }

    /// Refuses a format for fields of the other kind than those of a material that `is_spatial`, or is flat.
    pub fn check_fields(self, is_spatial: bool) -> Result<()> {
        match self {
            Self::Vti if !is_spatial => Err(Error::refused("", "this material is flat, and its fields go to .vtu")),
            Self::Vtu | Self::Png if is_spatial => Err(Error::refused("", "the fields of voxels go to .vti")),
            _ => Ok(()),
        }
    }

    pub(super) fn refusal(self, command: &str) -> Error {
        refusal(command, self.extension())
    }
}

fn refusal(command: &str, extension: &str) -> Error {
    let known = Vec::from_iter(Format::ever_offered(command).into_iter().map(Format::extension));
    Error::refused("", format!("`{command}` has no export ending in `.{extension}`; it has .{}", known.join(", .")))
}
