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

use super::output::complain;
use crate::model::{Progress, Severity};

const QUIET_AT_FIRST: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(50);

/// The first Ctrl-C asks `work` to stop at its next step. Where it counts no steps, that ends the
/// process, as does a second Ctrl-C and any after the work.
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
                let (done, total) = progress.position();
                if interrupted.load(Ordering::Relaxed) {
                    progress.cancel();
                    if total == 0 {
                        bar.iter().for_each(ProgressBar::finish_and_clear);
                        stop();
                    }
                }
                if started.elapsed() > QUIET_AT_FIRST {
                    let new =
                        || ProgressBar::new(0).with_message(doing).with_elapsed(QUIET_AT_FIRST);
                    show(bar.get_or_insert_with(new), done, total);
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

/// For work that would leave a draft behind if it were cut short, so the first Ctrl-C lets it end.
pub fn in_one_step<T>(doing: &'static str, work: impl FnOnce() -> T) -> T {
    with_progress(doing, |progress| {
        progress.begin(1);
        work()
    })
}

fn show(bar: &ProgressBar, done: u64, total: u64) {
    let template = match total {
        0 | 1 => "{msg} {spinner} {elapsed}",
        _ => "{msg} [{bar:30}] {pos}/{len} {elapsed}",
    };
    let style = ProgressStyle::with_template(template);
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
    bar.set_style(style.progress_chars("=> ").tick_chars(r"|/-\ "));
    bar.update(|state| {
        state.set_len(total);
        state.set_pos(done);
    });
}

fn stop() -> ! {
    let hint = "a change that was under way is made whole or not at all";
    complain(Severity::Error, &Progress::stopped().hint(hint));
    std::process::exit(130)
}
