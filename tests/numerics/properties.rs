//! What holds for any input at all. The fuzzers in fuzz/ assert it too. Each function says whether the input was read.

use base64::Engine as _;
use twoscale::error::Error;
use twoscale::formula::{Expression, Program, Variable};
use twoscale::import::mesh::MeshFile;
use twoscale::mesh::Edges;
use twoscale::problem::{decode, describe};

/// A fault lies within the text. A formula, and its derivative, have the same values alone and compiled.
pub fn formula_is_read_or_refused(text: &str) -> bool {
    let expression = match Expression::parse(text) {
        Ok(expression) => expression,
        Err(fault) => {
            assert!(fault.position <= text.chars().count() && !fault.message.is_empty(), "{text:?}: {fault:?}");
            return false;
        }
    };
    let expressions = [expression.derivative(Variable::Y1), expression];
    let (x, y, mut compiled) = ([[0.3, -2.0], [0.0, 1.0]], [[0.25, -0.1], [0.0, -0.5]], [0.0; 4]);
    Program::compile(&expressions).evaluate(&x, &y, &mut compiled);
    for (index, compiled) in compiled.into_iter().enumerate() {
        let alone = expressions[index / 2].value(x[index % 2], y[index % 2]);
        assert!(compiled == alone || compiled.is_nan() && alone.is_nan(), "{text:?}: {compiled} is not {alone}");
    }
    true
}

/// A problem that is read has sound numbers, and is the same problem once saved and opened again.
pub fn problem_is_read_or_refused(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    let read = match decode(bytes).and_then(|text| describe(&text)) {
        Ok(read) => read,
        Err(error) => {
            assert!(matches!(&error, Error::Refused { message, .. } if !message.is_empty()), "{text}: {error:?}");
            return false;
        }
    };
    assert!(read.epsilon > 0.0 && read.epsilon.is_finite() && read.iota >= 0.0 && read.ratio.is_finite(), "{text}");
    assert!(read.cell.iter().all(|cell| cell.squares > 0 && cell.h.is_finite()), "{text}");
    assert!(read.parameters.iter().all(|parameter| parameter.value.is_finite()), "{text}");
    let saved = describe(&read.document.to_string()).unwrap_or_else(|error| panic!("{text}: {error}"));
    assert_eq!(format!("{saved:?}"), format!("{read:?}"));
    true
}

/// A file that is given as a volume is read, or is refused with a message about a key of the material.
pub fn volume_is_read_or_refused(bytes: &[u8]) -> bool {
    let file = base64::engine::general_purpose::STANDARD.encode(bytes);
    let phases = r#"[{"value": 0, "A": 1}, {"value": 1, "A": 10}]"#;
    let read = describe(&format!(r#"{{"material": {{"volume": "data:;base64,{file}", "phases": {phases}}}}}"#));
    if let Err(error) = &read {
        let names_its_key = |path: &str, message: &str| path.starts_with("material.") && !message.is_empty();
        assert!(matches!(error, Error::Refused { path, message, .. } if names_its_key(path, message)), "{error:?}");
    }
    read.is_ok()
}

/// A mesh that is read uses all its vertices, has no flat or folded triangle, and stays so when it is refined.
pub fn mesh_is_read_or_refused(bytes: &[u8]) -> bool {
    let mut fitted = match MeshFile::read(bytes, "mesh") {
        Ok(file) => file.fitted,
        Err(error) => {
            assert!(matches!(&error, Error::Refused { message, .. } if !message.is_empty()), "{error:?}");
            return false;
        }
    };
    for _ in 0..2 {
        let mesh = fitted.to_mesh(true);
        let (mut unused, edges) = (vec![true; mesh.vertices.len()], Edges::of(&mesh));
        edges.ends.as_flattened().iter().for_each(|&vertex| unused[vertex as usize] = false);
        assert!(!unused.contains(&true) && mesh.phases.len() == mesh.triangles.len() && !mesh.triangles.is_empty());
        for triangle in (0..mesh.triangles.len()).map(|index| mesh.triangle(index)) {
            assert!(triangle.area() > 0.0 && triangle.least_growth() > 0.0, "{triangle:?}");
        }
        fitted.bisect(|triangle, _| triangle % 2 == 0);
    }
    true
}
