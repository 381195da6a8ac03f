//! Criterion as a judge.

use std::time::{Duration, Instant};

use criterion::{Criterion, Throughput};
use fixtone_harness::measure::Spectrum;
use fixtone_peers::{Entry, Judge, RATE};

/// Calls between two readings of the clock: enough to hide its cost, with inputs that fit the cache.
const BATCH: u64 = 4;
/// Work of this many units is long enough to time one call at a time.
const LONG: u32 = 1 << 16;

pub struct Clock {
    criterion: Criterion,
    lines: Vec<(Entry, String)>,
}

impl Clock {
    pub fn from_args() -> Self {
        let criterion = Criterion::default()
            .warm_up_time(Duration::from_millis(50))
            .measurement_time(Duration::from_millis(200))
            .sample_size(10)
            .nresamples(1001)
            .configure_from_args();
        Self { criterion, lines: Vec::new() }
    }

    /// Whether the entry was the last to be timed, and so not left out by a filter.
    fn has_timed(&self, entry: Entry) -> bool {
        self.lines.last().is_some_and(|(timed, _)| *timed == entry)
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
        let (mut batches, calls) = (Vec::new(), if units < LONG { BATCH } else { 1 });
        let mut group = self.criterion.benchmark_group(entry.work);
        group.throughput(Throughput::Elements(calls * u64::from(units)));
        group.bench_function(entry.library, |bencher| {
            let mut inputs = vec![input.clone(); calls as usize];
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
            let nanoseconds = undisturbed.as_secs_f64() * 1e9 / (calls * u64::from(units)) as f64;
            let decimals = if nanoseconds < 100.0 { 2 } else { 0 };
            self.lines.push((entry, format!(" {nanoseconds:.decimals$}")));
        }
    }

    fn accuracy(&mut self, entry: Entry, measure: &'static str, decibels: f64) {
        if self.has_timed(entry) {
            self.lines.push((entry, format!("_{measure}_db {decibels:.1}")));
        }
    }

    fn spurs(&mut self, entry: Entry, hertz: f64, signal: impl Iterator<Item = f64>) {
        if self.has_timed(entry) {
            let signal: Vec<f64> = signal.take(1 << 16).collect();
            self.accuracy(entry, "sfdr", -Spectrum::new(&signal, RATE).tone(hertz).worst_spur_db);
        }
    }

    fn audible_noise(
        &mut self,
        entry: Entry,
        hertz: f64,
        rate: f64,
        signal: impl Iterator<Item = f64>,
    ) {
        if self.has_timed(entry) {
            let signal: Vec<f64> = signal.take(1 << 21).collect();
            let spectrum = Spectrum::new(&signal, rate).a_weighted();
            self.accuracy(entry, "sinad", spectrum.sinad_db(hertz, 20.0, 20_000.0));
        }
    }
}
