//! The module `twoscale._core`, which takes problems and gives answers as JSON. The package makes arrays of them.

// A solve may use as much of the machine here as on the command line.
#[path = "../../crate/src/bin/twoscale/memory.rs"]
mod memory;

use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyDict};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{fs, io};
use twoscale::homogenize::cost::parse_memory;
use twoscale::{Answer, Command, Error, Options};

pyo3::import_exception!(twoscale._errors, ProblemError);
pyo3::import_exception!(twoscale._errors, SolverError);

/// A report waits for the interpreter's lock, and no job is handed out meanwhile, so there are only twenty a second.
const REPORT_INTERVAL: Duration = Duration::from_millis(50);

/// An exception, whether the core's error or one that Python raised during a report.
struct Raised(PyErr);

impl From<Error> for Raised {
    fn from(error: Error) -> Self {
        Self(match error {
            Error::Refused { path, message, position } => ProblemError::new_err((path, message, position)),
            Error::Failed(message) => SolverError::new_err(message),
        })
    }
}

impl From<PyErr> for Raised {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<Raised> for PyErr {
    fn from(raised: Raised) -> Self {
        raised.0
    }
}

/// The text of a problem file, in any encoding that the command line reads.
#[pyfunction]
fn decode(bytes: &[u8]) -> Result<String, Raised> {
    Ok(twoscale::problem::decode(bytes)?)
}

/// The problem with its files inside, which are looked for from `folder`.
#[pyfunction]
fn with_files(problem: String, folder: PathBuf) -> Result<String, Raised> {
    Ok(twoscale::with_files(problem, |name| read_plain_file(&folder.join(name)))?)
}

/// A device or a pipe may never end.
fn read_plain_file(file: &Path) -> io::Result<Vec<u8>> {
    if fs::metadata(file)?.is_file() { fs::read(file) } else { Err(io::Error::other("it is not a plain file")) }
}

/// Sets what each solve may use from now on, as a size such as `8GB`. With None it is half of the machine's memory.
#[pyfunction]
fn allow_memory(size: Option<&str>) -> Result<(), Raised> {
    let named = |error| match error {
        Error::Refused { message, .. } | Error::Failed(message) => Error::refused("memory", message),
    };
    memory::set(size.map(parse_memory).transpose().map_err(named)?);
    Ok(())
}

/// A command's answer as JSON, and the samples of its fields on voxels by name. `report` is given the fraction done.
#[pyfunction]
fn run<'py>(
    py: Python<'py>,
    command: &str,
    problem: &str,
    fields: bool,
    leading: bool,
    workers: usize,
    report: Py<PyAny>,
) -> Result<(String, Bound<'py, PyDict>), Raised> {
    let command: Command = command.parse()?;
    let mut reported = Instant::now();
    let report = |fraction: f64| -> Result<(), Raised> {
        if reported.elapsed() >= REPORT_INTERVAL {
            reported = Instant::now();
            Python::attach(|py| py.check_signals().and_then(|()| report.call1(py, (fraction,)).map(drop)))?;
        }
        Ok(())
    };
    let options = Options { fields, leading, workers };
    let mut answer = py.detach(|| command.start(problem, options, drop).try_finish_on_threads(report))?;
    let samples = take_voxel_fields(py, &mut answer)?;
    Ok((serde_json::to_string(&answer).expect("an answer has only text keys"), samples))
}

/// These have millions of numbers, which as text would take longer than the solve.
fn take_voxel_fields<'py>(py: Python<'py>, answer: &mut Answer) -> PyResult<Bound<'py, PyDict>> {
    let volume = match answer {
        Answer::Cell(answer) => answer.volume.as_mut(),
        Answer::Limit(answer) => answer.volume.as_mut(),
        _ => None,
    };
    let samples = PyDict::new(py);
    if let Some(voxels) = volume.and_then(|volume| volume.voxels.as_mut()) {
        for (name, values) in std::mem::take(&mut voxels.fields) {
            let bytes: Vec<u8> = values.iter().flat_map(|value| value.to_ne_bytes()).collect();
            samples.set_item(name, PyByteArray::new(py, &bytes))?;
        }
    }
    Ok(samples)
}

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::{allow_memory, decode, run, with_files};
}
