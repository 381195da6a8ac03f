//! Carries codes from the main loop, which renders them, to an interrupt, which only plays them.

use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use heapless::spsc::{Consumer, Producer, Queue};

/// The codes that a ring holds.
pub const CAPACITY: usize = 511;

/// The storage, to be put in a `static`.
#[derive(Default)]
pub struct Ring {
    queue: Queue<u16, { CAPACITY + 1 }>,
    underruns: AtomicU32,
}

impl Ring {
    /// An empty ring.
    pub const fn new() -> Self {
        Self { queue: Queue::new(), underruns: AtomicU32::new(0) }
    }

    /// Fills the ring with `rest`, so that the reader can start at once, and gives its two ends.
    pub fn split(&mut self, rest: u16) -> (Writer<'_>, Reader<'_>) {
        while self.queue.enqueue(rest).is_ok() {}
        let ((producer, consumer), underruns) = (self.queue.split(), &self.underruns);
        let reader = Reader { consumer, underruns, latest: rest, dry: false };
        (Writer { producer, underruns, reported: 0 }, reader)
    }
}

/// The main loop's end.
pub struct Writer<'a> {
    producer: Producer<'a, u16>,
    underruns: &'a AtomicU32,
    reported: u32,
}

impl Writer<'_> {
    /// Waits for room, which paces the main loop.
    #[inline]
    pub fn write(&mut self, code: u16) {
        while self.producer.enqueue(code).is_err() {}
    }

    /// How often the ring has run dry, if that has changed. The answer waits until the ring is
    /// nearly full again, so that printing it does not cause the next underrun.
    pub fn new_underruns(&mut self) -> Option<u32> {
        let count = self.underruns.load(Relaxed);
        (count != self.reported && self.producer.len() > CAPACITY * 7 / 8).then(|| {
            self.reported = count;
            count
        })
    }
}

/// The interrupt's end.
pub struct Reader<'a> {
    consumer: Consumer<'a, u16>,
    underruns: &'a AtomicU32,
    latest: u16,
    dry: bool,
}

impl Reader<'_> {
    /// The next code. A dry ring repeats the last one, which does not click as a jump would.
    #[inline(always)]
    pub fn read(&mut self) -> u16 {
        let code = self.consumer.dequeue();
        if code.is_none() && !self.dry {
            self.underruns.store(self.underruns.load(Relaxed).wrapping_add(1), Relaxed);
        }
        (self.latest, self.dry) = (code.unwrap_or(self.latest), code.is_none());
        self.latest
    }
}
