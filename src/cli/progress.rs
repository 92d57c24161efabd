//! A progress bar for work that turns out to be long, and a clean stop on Ctrl-C.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use crossbeam_channel::{RecvTimeoutError, bounded};
use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::SIGINT;
use signal_hook::flag;

use crate::model::Progress;

const QUIET_AT_FIRST: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(50);

/// The first Ctrl-C asks `work` to stop at its next step. A second one ends the process, as does
/// any after the work.
pub fn with_progress<T>(doing: &'static str, work: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    if !io::stderr().is_terminal() {
        return work(progress);
    }
    let interrupted = Arc::new(AtomicBool::new(false));
    // If the handlers cannot be set, Ctrl-C ends the process, which a transaction also survives.
    let _ = flag::register_conditional_default(SIGINT, interrupted.clone())
        .and_then(|_| flag::register(SIGINT, interrupted.clone()));
    let (working, finished) = bounded::<()>(0);
    let result = thread::scope(|scope| {
        scope.spawn(|| {
            let (started, mut bar) = (Instant::now(), None);
            while finished.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                if interrupted.load(Ordering::Relaxed) {
                    progress.cancel();
                }
                if started.elapsed() > QUIET_AT_FIRST {
                    let (done, total) = progress.position();
                    let bar = bar.get_or_insert_with(|| new_bar(doing));
                    bar.set_length(total);
                    bar.set_position(done);
                }
            }
            bar.iter().for_each(ProgressBar::finish_and_clear);
        });
        let _working = working;
        work(progress)
    });
    interrupted.store(true, Ordering::Relaxed);
    result
}

fn new_bar(doing: &'static str) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} [{bar:30}] {pos}/{len} {elapsed}");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
    ProgressBar::new(0).with_style(style).with_message(doing)
}
