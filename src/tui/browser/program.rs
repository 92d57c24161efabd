//! Running ndd's own commands from the workbench.

use std::io::{Read, Seek};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, io, thread};

use rustix::process::{Pid, Signal, kill_process_group};

use crate::model::{Error, IfdPath, Progress, Result, limits};
use crate::workspace::Workspace;

pub struct Output {
    pub is_success: bool,
    /// Both streams, in the order written.
    pub text: String,
}

/// Runs in a directory of the IFD. With no terminal, no command prompts.
pub fn run(
    workspace: &Workspace,
    here: &IfdPath,
    arguments: &[String],
    progress: &Progress,
) -> Result<Output> {
    let directory = workspace.on_disk(here)?;
    let run = || -> io::Result<Output> {
        let mut output = tempfile::tempfile()?;
        let mut child = Command::new(env::current_exe()?)
            .args(arguments)
            .env("NDD_IFD", workspace.anchor())
            .current_dir(&directory)
            .stdin(Stdio::null())
            .stdout(output.try_clone()?)
            .stderr(output.try_clone()?)
            .process_group(0)
            .spawn()?;
        let mut is_interrupted = false;
        let status = loop {
            if let Some(status) = child.try_wait()? {
                break status;
            }
            if !is_interrupted && progress.step().is_err() {
                is_interrupted = kill_process_group(Pid::from_child(&child), Signal::INT).is_ok();
            }
            thread::sleep(Duration::from_millis(5));
        };
        let mut bytes = Vec::new();
        output.rewind()?;
        output.take(limits::FILE_BYTES).read_to_end(&mut bytes)?;
        Ok(Output { is_success: status.success(), text: String::from_utf8_lossy(&bytes).into() })
    };
    run().map_err(|cause| Error::io("run ndd in", &directory, cause))
}

/// The subcommands and the long options that can follow some words.
pub fn words_after<'a>(
    mut root: clap::Command,
    words: impl Iterator<Item = &'a str>,
) -> Vec<String> {
    // This hands the global options down.
    root.build();
    let command =
        words.fold(&root, |command, word| command.find_subcommand(word).unwrap_or(command));
    let commands =
        command.get_subcommands().filter(|it| !it.is_hide_set()).map(|it| it.get_name().to_owned());
    let options =
        command.get_arguments().filter(|it| !it.is_hide_set()).filter_map(|it| it.get_long());
    commands.chain(options.map(|long| format!("--{long}"))).collect()
}
