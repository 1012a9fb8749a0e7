//! The command line.

mod arguments;
mod destination;
mod effective;
mod exports;
mod inputs;
mod layout;
mod report;
mod signals;
mod studies;

use arguments::{Action, Arguments, Output};
use clap::Parser;
use exports::Exports;
use indicatif::{ProgressBar, ProgressStyle};
use inputs::Inputs;
use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Instant;
use twoscale::linalg::kernel;
use twoscale::{Command, Error, Options, Result, problem};

/// The system's allocator hands freed fronts back, so that a fifth of a small cell's time would go into page faults.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let Err(error) = run(Arguments::parse().action) else { return ExitCode::SUCCESS };
    complain(&error);
    ExitCode::from(if matches!(error, Error::Refused { .. }) { 2 } else { 1 })
}

fn run(action: Action) -> Result<()> {
    let (command, input) = match &action {
        Action::Cell(input) => (Command::Cell, input),
        Action::Limit(input) => (Command::Limit, input),
        Action::Macro(input) => (Command::Macro, input),
        Action::Direct(input) => (Command::Direct, input),
        Action::Compare(input) => (Command::Compare, input),
        Action::Line(input) => (Command::Line, input),
        Action::Budget(input) => (Command::Budget, input),
        Action::SizeEffect(input) => (Command::SizeEffect, input),
        Action::Study { input, leading } => {
            return solve(Command::Study, &Inputs::read(&input.file)?, *leading, &input.output);
        }
        Action::Paper { table, output } => return solve(Command::Paper, &Inputs::of_table(table), false, output),
        Action::Schema => return print(&format!("{:#}\n", problem::schema())),
        Action::AnswerSchema => return print(&format!("{:#}\n", twoscale::answer_schema())),
        Action::Kernel => return print(&format!("{{\"gflops\":{}}}\n", kernel_peak())),
    };
    solve(command, &Inputs::read(&input.file)?, false, &input.output)
}

/// The best of twenty spells.
fn kernel_peak() -> f64 {
    let spell = |_| {
        let started = Instant::now();
        kernel::exercise(100_000) / started.elapsed().as_secs_f64() / 1e9
    };
    (0..20).map(spell).fold(0.0, f64::max)
}

fn solve(command: Command, inputs: &Inputs, leading: bool, output: &Output) -> Result<()> {
    const STEPS: u64 = 1000;
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let exports = Exports::new(command, output, inputs)?;
    let fields = output.fields || exports.need_fields();
    let options = Options { fields, leading, workers: output.workers.map_or_else(cores, usize::from) };
    // It draws only on a terminal.
    let bar = if output.json { ProgressBar::hidden() } else { ProgressBar::new(STEPS) };
    bar.set_style(ProgressStyle::with_template("{wide_bar} {percent:>3}% {elapsed}").expect("a sound template"));
    let session = command.start(&inputs.text, options, drop);
    let answer = session.finish_on_threads(|fraction| bar.set_position((fraction * STEPS as f64) as u64));
    bar.finish_and_clear();
    let mut answer = answer?;
    // The files come first, so that they do not depend on whoever reads the output.
    let mut failures = exports.write(&answer, &inputs.text);
    let printed = if output.json {
        print(&(serde_json::to_string(&answer).expect("an answer has only text keys") + "\n"))
    } else {
        answer.warnings().iter().for_each(|warning| remark(&format!("warning: {warning}")));
        print(&report::text(&answer))
    };
    failures.extend(printed.err());
    let last = failures.pop();
    failures.iter().for_each(complain);
    last.map_or(Ok(()), Err)
}

fn complain(error: &Error) {
    remark(&format!("twoscale: {error}"));
}

/// Writes a line to standard error. If that is closed or full there is nowhere to say so, and the work goes on.
fn remark(line: &str) {
    writeln!(io::stderr(), "{line}").ok();
}

fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        // A reader such as `head` has seen enough.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Error::Failed(format!("cannot write: {error}"))),
        _ => Ok(()),
    }
}
