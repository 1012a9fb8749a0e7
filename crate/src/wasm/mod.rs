//! The bindings for JavaScript, and nothing else.

mod charts;
