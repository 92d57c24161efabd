//! ndd, a network data dictionary with a terminal workbench. `docs/architecture.md` is the map.

mod cli;
mod ifd;
mod lang;
mod model;
mod text;
mod workspace;

fn main() -> std::process::ExitCode {
    cli::main()
}
