//! The command line's commands and flags.

use clap::{Args, Parser, Subcommand};
use std::path::PathBuf;

/// Numerical homogenization of ι²Δ²u − div(A(x, x/ε)∇u) = f, by the heterogeneous multiscale method.
#[derive(Parser)]
#[command(name = "twoscale", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub action: Action,
}

#[derive(Subcommand)]
pub enum Action {
    /// The effective matrix A_H or C_H of one cell
    Cell(Input),
    /// The homogenized limit Ā or C̄ and the periodic effective matrix, with an error estimate
    Limit(Input),
    /// The large-scale solution u_H
    Macro(Input),
    /// The fine-scale solution, on a mesh that resolves ε
    Direct(Input),
    /// How far u_H and its reconstruction are from the fine-scale solution
    Compare(Input),
    /// The one-dimensional problem along x2 = 0
    Line(Input),
    /// A table of errors and observed rates
    Study {
        #[command(flatten)]
        input: Input,
        /// Also find the largest part of each entry's error budget
        #[arg(long)]
        leading: bool,
    },
    /// A table of effective matrices, as the problem's sweep varies it
    Sweep(Input),
    /// A first problem file for a picture, with the phases that it seems to have
    Propose {
        picture: PathBuf,
        /// How many phases to look for [default: as many as it seems to have]
        #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
        phases: Option<u8>,
    },
    /// A_H − Ā, split by cause
    Budget(Input),
    /// The periodic effective matrix against ι/ε
    SizeEffect(Input),
    /// One of the paper's tables, recomputed beside the published values
    Paper {
        /// From 1 to 7
        #[arg(long, value_name = "N")]
        table: String,
        /// The cells' meshes
        #[arg(long, value_parser = ["grid", "unstructured"], default_value = "grid")]
        mesh: String,
        #[command(flatten)]
        output: Output,
    },
    /// The JSON Schema of problem files
    Schema,
    /// The JSON Schema of results, for the library's types
    #[command(hide = true)]
    AnswerSchema,
    /// The kernel's GFLOP/s on one core, for the benchmark
    #[command(hide = true)]
    Kernel,
}

#[derive(Args)]
pub struct Input {
    /// A problem file, a picture, or - for standard input. Of several, cell and limit make one table
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Change a key or a parameter, as in cell.h=epsilon/64 or 'material.phases[1].A=0' (repeatable)
    #[arg(long, value_name = "KEY=VALUE", value_parser = setting)]
    pub set: Vec<(String, String)>,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Output {
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    /// Add the mesh and solutions to the JSON of cell, limit and direct
    #[arg(long)]
    pub fields: bool,
    /// Also write the result to a .tex, .py, .m, .csv, .svg, .vtu, .vti, .png or .inp file (repeatable)
    #[arg(long, value_name = "FILE")]
    pub export: Vec<PathBuf>,
    /// The fields that a .png shows, such as A11,chi1 [default: all]
    #[arg(long, value_name = "FIELDS", value_delimiter = ',')]
    pub draw: Vec<String>,
    /// What a solve may use, such as 8GB [default: half the machine's for voxels, and 3GiB for a mesh]
    #[arg(long, value_name = "SIZE", value_parser = twoscale::homogenize::cost::parse_memory)]
    pub memory: Option<f64>,
    /// How many threads to use [default: one a core]
    #[arg(long, value_name = "N", env = "TWOSCALE_WORKERS", value_parser = clap::value_parser!(u8).range(1..))]
    pub workers: Option<u8>,
}

fn setting(text: &str) -> Result<(String, String), String> {
    let (key, value) = text.split_once('=').ok_or("write a key, `=` and a value, as in gamma=0.5")?;
    Ok((key.trim().into(), value.into()))
}
