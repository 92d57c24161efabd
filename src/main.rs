//! ndd, a network data dictionary with a terminal workbench. `docs/architecture.md` is the map.

mod audit;
mod cli;
mod ded;
mod ifd;
mod lang;
mod lsp;
mod model;
mod naming;
mod service;
mod text;
mod tui;
mod workspace;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    cli::main()
}
