//! The command line.

mod arguments;
mod destination;
mod effective;
mod exports;
mod inputs;
mod layout;
mod memory;
mod report;
mod signals;
mod studies;
mod sweep;

use arguments::{Action, Arguments, Input, Output};
use clap::Parser;
use exports::Exports;
use indicatif::{ProgressBar, ProgressStyle};
use inputs::Inputs;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;
use twoscale::linalg::kernel;
use twoscale::problem::{self, Swept};
use twoscale::{Answer, Command, Error, Options, Result, Session};

/// The system's allocator hands freed fronts back, so that a fifth of a small cell's time would go into page faults.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let errors = run(Arguments::parse().action).unwrap_or_else(|error| vec![error]);
    errors.iter().for_each(|error| remark(&format!("twoscale: {error}")));
    match errors.last() {
        None => ExitCode::SUCCESS,
        Some(Error::Refused { .. }) => ExitCode::from(2),
        Some(Error::Failed(_)) => ExitCode::FAILURE,
    }
}

/// What went wrong without stopping the rest.
type Faults = Vec<Error>;

fn run(action: Action) -> Result<Faults> {
    let printed = |text: String| print(&(text + "\n")).map(|()| Faults::new());
    match &action {
        Action::Cell(input) => on_files(Command::Cell, input, false),
        Action::Limit(input) => on_files(Command::Limit, input, false),
        Action::Macro(input) => on_files(Command::Macro, input, false),
        Action::Direct(input) => on_files(Command::Direct, input, false),
        Action::Compare(input) => on_files(Command::Compare, input, false),
        Action::Line(input) => on_files(Command::Line, input, false),
        Action::Budget(input) => on_files(Command::Budget, input, false),
        Action::SizeEffect(input) => on_files(Command::SizeEffect, input, false),
        Action::Sweep(input) => on_files(Command::Sweep, input, false),
        Action::Study { input, leading } => on_files(Command::Study, input, *leading),
        Action::Paper { table, mesh, output } => {
            memory::set(output.memory);
            let request = serde_json::json!({ "table": table, "mesh": mesh }).to_string();
            solve(Command::Paper, &request, &Inputs::default(), false, output)
        }
        Action::Propose { picture, phases } => printed(inputs::propose(picture, phases.map(usize::from), false)?),
        Action::Schema => printed(format!("{:#}", problem::schema())),
        Action::AnswerSchema => printed(format!("{:#}", twoscale::answer_schema())),
        Action::Kernel => printed(format!("{{\"gflops\":{}}}", kernel_peak())),
    }
}

fn on_files(command: Command, Input { files, set, output }: &Input, leading: bool) -> Result<Faults> {
    if files.iter().any(|file| inputs::is_picture(file))
        && !set.iter().any(|(key, _)| key.starts_with("material.phases"))
    {
        remark(
            "warning: A picture's phases are proposed, with A from 1 to 10: see them by `propose`, and give yours by --set.",
        );
    }
    memory::set(output.memory);
    let inputs = Inputs::default();
    let of = match (command, &files[..]) {
        (_, [file]) => return solve(command, &inputs.read(file, set)?, &inputs, leading, output),
        (Command::Limit, _) => Swept::Limit,
        (Command::Cell, _) => Swept::Cell,
        _ => return in_turn(command, files, set, leading, output),
    };
    let problems = files.iter().map(|file| (file.display().to_string(), inputs.read(file, set))).collect();
    let exports = Exports::new(Command::Sweep, output, &inputs, "")?;
    let mut answer = finish(twoscale::batch(problems, of, options(output, false, false)), output)?;
    let mut faults = show(&mut answer, &exports, "", output);
    if let Answer::Sweep(table) = &answer {
        let failed = table.failures.iter().flatten().flatten().count();
        faults
            .extend((failed > 0).then(|| Error::refused("", format!("{failed} of the {} files failed", files.len()))));
    }
    Ok(faults)
}

/// Each file's answer under its name, or as one line of JSON.
fn in_turn(
    command: Command,
    files: &[PathBuf],
    set: &[(String, String)],
    leading: bool,
    output: &Output,
) -> Result<Faults> {
    if !output.export.is_empty() {
        return Err(Error::refused(
            "--export",
            "takes one result, and only `cell` and `limit` make one of several files",
        ));
    }
    let mut faults = Faults::new();
    for file in files {
        let name = file.display().to_string();
        if !output.json {
            print(&format!("== {}\n", name.escape_debug()))?;
        }
        let inputs = Inputs::default();
        match inputs.read(file, set).and_then(|text| solve(command, &text, &inputs, leading, output)) {
            Ok(own) => faults.extend(own),
            Err(error) => {
                if output.json {
                    print(&format!("{}\n", serde_json::json!({ "failure": error.to_string() })))?;
                }
                faults.push(Error::refused(name, error.to_string()));
            }
        }
    }
    Ok(faults)
}

/// The best of twenty spells.
fn kernel_peak() -> f64 {
    let spell = |_| {
        let started = Instant::now();
        kernel::exercise(100_000) / started.elapsed().as_secs_f64() / 1e9
    };
    (0..20).map(spell).fold(0.0, f64::max)
}

fn solve(command: Command, problem: &str, inputs: &Inputs, leading: bool, output: &Output) -> Result<Faults> {
    let exports = Exports::new(command, output, inputs, problem)?;
    let mut answer = finish(command.start(problem, options(output, exports.need_fields(), leading), drop), output)?;
    Ok(show(&mut answer, &exports, problem, output))
}

fn options(output: &Output, need_fields: bool, leading: bool) -> Options {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    Options { fields: output.fields || need_fields, leading, workers: output.workers.map_or_else(cores, usize::from) }
}

fn finish(session: Session<Answer>, output: &Output) -> Result<Answer> {
    const STEPS: u64 = 1000;
    // It draws only on a terminal.
    let bar = if output.json { ProgressBar::hidden() } else { ProgressBar::new(STEPS) };
    bar.set_style(ProgressStyle::with_template("{wide_bar} {percent:>3}% {elapsed}").expect("a sound template"));
    let answer = session.finish_on_threads(|fraction| bar.set_position((fraction * STEPS as f64) as u64));
    bar.finish_and_clear();
    answer
}

fn show(answer: &mut Answer, exports: &Exports, problem: &str, output: &Output) -> Faults {
    // The files come first, so that they do not depend on whoever reads the output.
    let mut faults = exports.write(answer, problem);
    let printed = if output.json {
        print(&(serde_json::to_string(answer).expect("an answer has only text keys") + "\n"))
    } else {
        answer.warnings().iter().for_each(|warning| remark(&format!("warning: {warning}")));
        print(&report::text(answer))
    };
    faults.extend(printed.err());
    faults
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
