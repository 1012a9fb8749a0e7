//! A period of rectangles on a grid of pixels, written as a formula, as shapes, as an image or as a mesh.

use super::draw::Draw;
use crate::images::png;
use base64::Engine;
use serde_json::{Value, json};
use twoscale::matrix::Matrix;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Formula,
    Shapes,
    Image,
    Mesh,
}

pub struct Board {
    /// For each axis, the lines between the rectangles, in pixels, from 0 to the period's end.
    pub lines: [Vec<usize>; 2],
    /// By rows from the lower left.
    pub values: Vec<Matrix>,
}

fn attached(bytes: &[u8]) -> String {
    format!("data:;base64,{}", base64::engine::general_purpose::STANDARD.encode(bytes))
}

impl Board {
    /// Each rectangle's ends along both axes, in periods, with its A.
    fn rectangles(&self) -> impl Iterator<Item = ([[f64; 2]; 2], Matrix)> {
        let columns = self.lines[0].len() - 1;
        self.values.iter().enumerate().map(move |(index, &a)| {
            let ends = |axis: usize, first: usize| [first, first + 1].map(|line| self.at(axis, line));
            ([ends(0, index % columns), ends(1, index / columns)], a)
        })
    }

    fn at(&self, axis: usize, line: usize) -> f64 {
        self.lines[axis][line] as f64 / self.pixels(axis) as f64
    }

    fn pixels(&self, axis: usize) -> usize {
        self.lines[axis][self.lines[axis].len() - 1]
    }

    pub fn mean(&self) -> Matrix {
        self.rectangles().map(|([along, up], a)| (along[1] - along[0]) * (up[1] - up[0]) * a).sum()
    }

    /// Shifted at random, where the form allows.
    pub fn material(&self, form: Form, draw: &mut Draw) -> Value {
        let shift = [draw.between(0.0, 1.0), draw.between(0.0, 1.0)];
        match form {
            Form::Formula => self.formula([format!("mod(y1+{}, 1)", shift[0]), format!("mod(y2+{}, 1)", shift[1])]),
            Form::Shapes => self.shapes(shift),
            Form::Image => self.image(shift, 1),
            Form::Mesh => self.mesh(),
        }
    }

    /// In two `coordinates` that run from 0 to 1.
    pub fn formula(&self, [first, second]: [String; 2]) -> Value {
        let entry = |row: usize, column: usize| {
            let rectangles = Vec::from_iter(self.rectangles());
            let last = format!("{:e}", rectangles[rectangles.len() - 1].1.0[row][column]);
            rectangles.into_iter().rev().skip(1).fold(last, |rest, ([along, up], a)| {
                format!("if(({first} <= {}) * ({second} <= {}), {:e}, {rest})", along[1], up[1], a.0[row][column])
            })
        };
        let is_scalar = self.values.iter().all(|&a| a == a.0[0][0] * Matrix::IDENTITY);
        if is_scalar {
            json!({ "A": entry(0, 0) })
        } else if self.values.iter().all(|&a| a == a.transpose()) {
            json!({ "A": [[entry(0, 0), entry(0, 1)], [entry(0, 1), entry(1, 1)]] })
        } else {
            json!({ "A": [[entry(0, 0), entry(0, 1)], [entry(1, 0), entry(1, 1)]] })
        }
    }

    fn shapes(&self, shift: [f64; 2]) -> Value {
        let shape = |(ends, a): ([[f64; 2]; 2], Matrix)| {
            let center = [0, 1].map(|axis| (ends[axis][0] + ends[axis][1]) / 2.0 + shift[axis]);
            json!({ "shape": "rectangle", "center": center, "size": ends.map(|[from, to]| to - from), "A": a })
        };
        let shapes = Vec::from_iter(self.rectangles().filter(|own| own.1 != self.values[0]).map(shape));
        json!({ "background": self.values[0], "shapes": shapes })
    }

    /// Of so many `tiles` a side. The first pixel has a phase of its own with the same A, so the picture shows neither
    /// that it repeats nor that it is layered.
    pub fn image(&self, shift: [f64; 2], tiles: usize) -> Value {
        let size = [0, 1].map(|axis| tiles * self.pixels(axis));
        let rectangle = |pixel: [usize; 2]| {
            let [column, row] = [0, 1].map(|axis| {
                let place = (pixel[axis] + (shift[axis] * self.pixels(axis) as f64) as usize) % self.pixels(axis);
                self.lines[axis].partition_point(|&line| line <= place) - 1
            });
            row * (self.lines[0].len() - 1) + column
        };
        let grey = |column: usize, row: usize| match [column, size[1] - 1 - row] {
            [0, 0] => self.values.len() as u8,
            pixel => rectangle(pixel) as u8,
        };
        let values = self.values.iter().chain([&self.values[rectangle([0, 0])]]);
        let phases = Vec::from_iter(values.enumerate().map(|(value, a)| json!({ "value": value, "A": a })));
        json!({ "image": attached(&png(size, grey)), "phases": phases, "spacing": [size[1], size[0]] })
    }

    fn mesh(&self) -> Value {
        let [across, up] = self.lines.each_ref().map(Vec::len);
        let mut text = format!("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{}\n", across * up);
        for node in 0..across * up {
            text += &format!("{} {} {} 0\n", node + 1, self.at(0, node % across), self.at(1, node / across));
        }
        text += &format!("$EndNodes\n$Elements\n{}\n", self.values.len());
        for index in 0..self.values.len() {
            let first = 1 + index / (across - 1) * across + index % (across - 1);
            let [second, third, fourth] = [first + 1, first + across + 1, first + across];
            text += &format!("{0} 3 2 {0} {0} {first} {second} {third} {fourth}\n", index + 1);
        }
        let phases = Vec::from_iter((1..).zip(&self.values).map(|(group, a)| json!({ "group": group, "A": a })));
        json!({ "mesh": attached((text + "$EndElements\n").as_bytes()), "phases": phases })
    }
}
