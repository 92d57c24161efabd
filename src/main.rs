//! ndd, a network data dictionary with a terminal workbench.

mod lang;
mod model;
mod text;

fn main() {}
