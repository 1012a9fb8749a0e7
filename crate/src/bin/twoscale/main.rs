//! The command line.

mod arguments;
mod exports;
mod layout;
mod report;
mod studies;

use arguments::{Action, Arguments, Output};
use clap::Parser;
use exports::Exports;
use indicatif::{ProgressBar, ProgressStyle};
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;
use twoscale::command::{self, Options, Partial};
use twoscale::error::{Error, Result};
use twoscale::linalg::kernel;
use twoscale::problem;

/// The system's allocator hands freed fronts back, so that a fifth of a small cell's time would go into page faults.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let Err(error) = run(Arguments::parse().action) else { return ExitCode::SUCCESS };
    eprintln!("twoscale: {error}");
    ExitCode::from(if matches!(error, Error::Refused { .. }) { 2 } else { 1 })
}

fn run(action: Action) -> Result<()> {
    let (name, input) = match &action {
        Action::Cell(input) => ("cell", input),
        Action::Limit(input) => ("limit", input),
        Action::Macro(input) => ("macro", input),
        Action::Direct(input) => ("direct", input),
        Action::Compare(input) => ("compare", input),
        Action::Line(input) => ("line", input),
        Action::Budget(input) => ("budget", input),
        Action::SizeEffect(input) => ("size-effect", input),
        Action::Study { input, leading } => return solve("study", &read(&input.file)?, *leading, &input.output),
        Action::Paper { table, output } => return solve("paper", table, false, output),
        Action::Schema => return print(&format!("{:#}\n", problem::schema())),
        Action::Kernel => return print(&format!("{{\"gflops\":{}}}\n", kernel_peak())),
    };
    solve(name, &read(&input.file)?, false, &input.output)
}

/// The best of twenty spells.
fn kernel_peak() -> f64 {
    let spell = |_| {
        let started = Instant::now();
        kernel::exercise(100_000) / started.elapsed().as_secs_f64() / 1e9
    };
    (0..20).map(spell).fold(0.0, f64::max)
}

fn read(file: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    let outcome = if file == Path::new("-") {
        io::stdin().read_to_end(&mut bytes)
    } else {
        std::fs::File::open(file).and_then(|mut file| file.read_to_end(&mut bytes))
    };
    outcome.map_err(|error| Error::refused("", format!("{} cannot be read: {error}", file.display())))?;
    let folder = file.parent().unwrap_or(Path::new(""));
    problem::with_files(problem::decode(&bytes)?, |name| read_attachment(&folder.join(name)))
}

fn read_attachment(file: &Path) -> io::Result<Vec<u8>> {
    const MOST_BYTES: u64 = 300_000_000;
    match std::fs::metadata(file)? {
        // A device or a pipe may never end.
        about if !about.is_file() => Err(io::Error::other("it is not a plain file")),
        about if about.len() > MOST_BYTES => Err(io::Error::other("it is too large: the limit is 300 MB")),
        _ => std::fs::read(file),
    }
}

fn solve(name: &str, text: &str, leading: bool, output: &Output) -> Result<()> {
    const STEPS: u64 = 1000;
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let exports = Exports::new(name, output)?;
    let fields = output.fields || exports.need_fields();
    let options = Options { fields, leading, workers: output.workers.map_or_else(cores, usize::from) };
    // It draws only on a terminal.
    let bar = if output.json { ProgressBar::hidden() } else { ProgressBar::new(STEPS) };
    bar.set_style(ProgressStyle::with_template("{wide_bar} {percent:>3}% {elapsed}").expect("a sound template"));
    let session = command::start(name, text, options, Partial::default());
    let answer = session.finish_on_threads(|fraction| bar.set_position((fraction * STEPS as f64) as u64));
    bar.finish_and_clear();
    let mut answer = answer?;
    if output.json {
        print(&(serde_json::to_string(&answer).expect("an answer has only text keys") + "\n"))?;
    } else {
        answer.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
        print(&report::text(&answer))?;
    }
    exports.write(&answer, text)
}

fn print(text: &str) -> Result<()> {
    match io::stdout().write_all(text.as_bytes()) {
        // A reader such as `head` has seen enough.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Error::Failed(format!("cannot write: {error}"))),
        _ => Ok(()),
    }
}
