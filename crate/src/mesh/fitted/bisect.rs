//! Refinement by halving edges, a triangle's longest first, which keeps the angles from falling by more than half.

use super::{Fitted, Seam, facing_key};
use crate::mesh::{Curve, Edges, distance, undirected};
use rustc_hash::FxHashMap;

impl Fitted {
    /// Halves the edges that are `wanted`, given their triangle and their length, and enough others to keep the mesh
    /// conforming. Vertices keep their numbers. Says whether there were any.
    pub fn bisect(&mut self, wanted: impl Fn(usize, f64) -> bool) -> bool {
        let edges = Edges::of(&self.mesh);
        let curve = |edge: usize| edges.ends[edge].map(|end| self.mesh.vertices[end as usize]);
        let length = |edge: u32| distance(curve(edge as usize)[0], curve(edge as usize)[1]);
        let longest = |own: &[u32; 3]| (0..3).max_by(|&a, &b| length(own[a]).total_cmp(&length(own[b]))).unwrap_or(0);
        let longest: Vec<usize> = edges.of_triangles.iter().map(longest).collect();

        // What else must be halved with each edge: its triangles' longest, or across a period the edge that faces it.
        let mut entails: Vec<[u32; 2]> = (0..edges.ends.len() as u32).map(|edge| [edge; 2]).collect();
        let mut waiting = Vec::new();
        for (triangle, own) in edges.of_triangles.iter().enumerate() {
            for &edge in own {
                let is_second = edges.owners[edge as usize].0 as usize != triangle;
                entails[edge as usize][usize::from(is_second)] = own[longest[triangle]];
                waiting.extend(wanted(triangle, length(edge)).then_some(edge));
            }
        }
        if waiting.is_empty() {
            return false;
        }
        let mut unpaired = FxHashMap::default();
        for edge in edges.boundary().filter(|_| self.periodic) {
            if let Some(other) = unpaired.insert(facing_key(curve(edge)), edge) {
                (entails[edge][1], entails[other][1]) = (other as u32, edge as u32);
            }
        }

        let mut middles = vec![None; edges.ends.len()];
        while let Some(edge) = waiting.pop() {
            if middles[edge as usize].is_none() {
                middles[edge as usize] = Some(self.halve(edges.ends[edge as usize]));
                waiting.extend(entails[edge as usize]);
            }
        }

        let (mut triangles, mut phases) = (Vec::new(), Vec::new());
        for (parent, (corners, own)) in self.mesh.triangles.iter().zip(&edges.of_triangles).enumerate() {
            let turned = [0, 1, 2].map(|k| (longest[parent] + k) % 3);
            let ([a, b, c], [ab, bc, ca]) = (turned.map(|k| corners[k]), turned.map(|k| middles[own[k] as usize]));
            let mut push = |[from, to, apex]: [u32; 3], middle: Option<u32>| match middle {
                Some(middle) => triangles.extend([[from, middle, apex], [middle, to, apex]]),
                None => triangles.push([from, to, apex]),
            };
            match ab {
                Some(middle) => {
                    [([b, c, middle], bc), ([c, a, middle], ca)].into_iter().for_each(|half| push(half.0, half.1))
                }
                None => push(*corners, None),
            }
            phases.resize(triangles.len(), self.mesh.phases[parent]);
        }
        (self.mesh.triangles, self.mesh.phases) = (triangles, phases);
        self.straighten_overbent();
        true
    }

    /// Adds the middle of an edge's curve.
    fn halve(&mut self, ends: [u32; 2]) -> u32 {
        let (seam, middle) = (self.seams.remove(&undirected(ends)), self.mesh.vertices.len() as u32);
        let mut ends = ends.map(|end| (end, self.mesh.vertices[end as usize]));
        // Facing edges must round alike.
        if ends[1].1 < ends[0].1 {
            ends.reverse();
        }
        let curve = Curve { ends: ends.map(|end| end.1), bend: seam.unwrap_or_default().bend };
        self.mesh.vertices.push(curve.point(0.5));
        if let Some(seam) = seam {
            for ((end, _), start) in ends.into_iter().zip([0.0, 0.5]) {
                self.seams.insert([end, middle], Seam { bend: curve.part(start, start + 0.5).bend, ..seam });
            }
        }
        middle
    }
}
