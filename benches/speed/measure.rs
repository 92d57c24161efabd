//! Timing whole processes, and summing up samples.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wait4::Wait4;

use crate::Result;

#[derive(Clone, Copy)]
pub struct Cost {
    pub time: Duration,
    /// User and system, of all threads.
    pub cpu: Duration,
    /// The most bytes that were resident.
    pub memory: u64,
}

/// What it prints is thrown away. Exit status 1 is an answer, so only a higher one fails.
pub fn cost(command: &mut Command) -> Result<Cost> {
    // A child starts with this process's peak as its own, so that is forgotten first.
    std::fs::write("/proc/self/clear_refs", "5")?;
    let started = Instant::now();
    let child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn();
    let ended = child.map_err(|cause| format!("cannot run {command:?}: {cause}"))?.wait4()?;
    let (time, used) = (started.elapsed(), ended.rusage);
    match ended.status.code() {
        Some(0 | 1) => Ok(Cost { time, cpu: used.utime + used.stime, memory: used.maxrss }),
        _ => Err(format!("{command:?} ended with {}", ended.status).into()),
    }
}

/// The median cost of each contender. They take turns, so that a busy spell slows all alike, and
/// the first round only warms the caches.
pub fn race<const N: usize>(
    rounds: usize,
    contenders: [&dyn Fn() -> Result<Command>; N],
) -> Result<[Cost; N]> {
    let mut costs = [const { Vec::new() }; N];
    for _ in 0..=rounds {
        for (contender, costs) in contenders.iter().zip(&mut costs) {
            costs.push(cost(&mut contender()?)?);
        }
    }
    Ok(costs.map(|costs| Cost {
        time: percentile(costs[1..].iter().map(|cost| cost.time), 50),
        cpu: percentile(costs[1..].iter().map(|cost| cost.cpu), 50),
        memory: percentile(costs[1..].iter().map(|cost| cost.memory), 50),
    }))
}

/// By nearest rank.
pub fn percentile<T: Ord + Copy>(samples: impl IntoIterator<Item = T>, percent: usize) -> T {
    let mut samples = Vec::from_iter(samples);
    samples.sort_unstable();
    samples[(samples.len() * percent).div_ceil(100) - 1]
}
