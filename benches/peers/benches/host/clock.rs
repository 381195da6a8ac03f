//! Criterion as a judge.

use std::time::{Duration, Instant};

use criterion::{Criterion, Throughput};
use fixtone_peers::{Entry, Judge};

/// Calls between two readings of the clock: enough to hide its cost, with inputs that fit the cache.
const BATCH: u64 = 4;

pub struct Clock {
    criterion: Criterion,
    lines: Vec<(Entry, String)>,
}

impl Clock {
    pub fn from_args() -> Self {
        let criterion = Criterion::default()
            .warm_up_time(Duration::from_millis(200))
            .measurement_time(Duration::from_millis(600))
            .sample_size(20)
            .nresamples(2000)
            .configure_from_args();
        Self { criterion, lines: Vec::new() }
    }

    /// Prints lines of `host NAME VALUE`, with times in nanoseconds.
    pub fn finish(mut self) {
        self.criterion.final_summary();
        self.lines.sort_by_key(|(entry, _)| entry.work);
        for (entry, rest) in &self.lines {
            println!("host {entry}{rest}");
        }
    }
}

impl Judge for Clock {
    fn time<T: Clone>(
        &mut self,
        entry: Entry,
        units: u32,
        input: &T,
        work: &mut dyn FnMut(&mut T),
    ) {
        let mut batches = Vec::new();
        let mut group = self.criterion.benchmark_group(entry.work);
        group.throughput(Throughput::Elements(BATCH * u64::from(units)));
        group.bench_function(entry.library, |bencher| {
            let mut inputs = vec![input.clone(); BATCH as usize];
            let mut batch = |_| {
                inputs.iter_mut().for_each(|copy| copy.clone_from(input));
                let start = Instant::now();
                inputs.iter_mut().for_each(&mut *work);
                let elapsed = start.elapsed();
                batches.push(elapsed);
                elapsed
            };
            bencher.iter_custom(|count| (0..count).map(&mut batch).sum());
        });
        group.finish();

        // Other programs only ever add time, so the figure is the 5th percentile of the batches.
        batches.sort();
        if let Some(undisturbed) = batches.get(batches.len() / 20) {
            let nanoseconds = undisturbed.as_secs_f64() * 1e9 / (BATCH * u64::from(units)) as f64;
            let decimals = if nanoseconds < 100.0 { 2 } else { 0 };
            self.lines.push((entry, format!(" {nanoseconds:.decimals$}")));
        }
    }

    fn accuracy(&mut self, entry: Entry, measure: &'static str, decibels: f64) {
        if self.lines.last().is_some_and(|(timed, _)| *timed == entry) {
            self.lines.push((entry, format!("_{measure}_db {decibels:.1}")));
        }
    }
}
