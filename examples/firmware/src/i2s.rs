//! Endless I2S streams, a block at a time.
//!
//! esp-hal's DMA stops for good when it runs out of descriptors, and its buffers do not say so.
//! These streams notice, print a count and start again. A program can have one of each direction.

use core::sync::atomic::{Ordering::SeqCst, fence};

use esp_hal::delay::Delay;
use esp_hal::dma::{DmaRxStreamBuf, DmaTxStreamBuf};
use esp_hal::i2s::master::{
    DataFormat, I2sRx, I2sRxDmaTransfer, I2sTx, I2sTxDmaTransfer, TdmConfig,
};
use esp_hal::time::Rate;
use esp_hal::{Blocking, dma_rx_stream_buffer, dma_tx_stream_buffer};
use esp_println::println;

use crate::BLOCK;
use crate::reblock::Reblocker;

/// The bytes in a block of frames, and in each DMA descriptor.
pub const BLOCK_BYTES: usize = 8 * BLOCK;
/// Blocks that wait to be played: 5.3 ms at 48 kHz.
pub const OUTPUT_BLOCKS: usize = 8;
/// Blocks that can wait to be read: 64 ms at 16 kHz. They add no delay if the reader keeps up.
pub const INPUT_BLOCKS: usize = 32;

/// Philips I2S with two 32-bit slots, which all three chips and nearly all converters support.
/// [`i2s_rate`](crate::clock::i2s_rate) gives the rate that results.
pub fn config(hz: u32) -> TdmConfig {
    TdmConfig::new_tdm_philips()
        .with_sample_rate(Rate::from_hz(hz))
        .with_data_format(DataFormat::Data32Channel32)
}

/// A stream that plays.
pub struct Output {
    transfer: Option<I2sTxDmaTransfer<'static, Blocking, DmaTxStreamBuf>>,
    silence: u8,
    underruns: u32,
}

impl Output {
    /// Starts with a buffer full of the byte that means `silence`.
    pub fn start(tx: I2sTx<'static, Blocking>, silence: u8) -> Self {
        let mut output = Self { transfer: None, silence, underruns: 0 };
        output.play(tx, dma_tx_stream_buffer!(OUTPUT_BLOCKS * BLOCK_BYTES, BLOCK_BYTES));
        output
    }

    /// Waits for room, then lets `fill` write the [`BLOCK_BYTES`] of a block in the DMA buffer.
    pub fn write(&mut self, fill: impl FnOnce(&mut [u8]) -> usize) {
        while !self.has_room() {}
        if let Some(transfer) = &mut self.transfer {
            transfer.push_with(|bytes| {
                fill(&mut bytes[..BLOCK_BYTES]);
                fence(SeqCst);
                BLOCK_BYTES
            });
        }
    }

    fn has_room(&mut self) -> bool {
        self.recover();
        // esp-hal reads the descriptors as plain memory.
        fence(SeqCst);
        self.transfer.as_mut().is_some_and(|transfer| transfer.available_bytes() >= BLOCK_BYTES)
    }

    /// Restarts the stream if it has stopped.
    fn recover(&mut self) {
        if let Some(stopped) = self.transfer.take_if(|transfer| transfer.is_done()) {
            let (tx, buffer) = stopped.stop();
            self.underruns += 1;
            // While nothing plays, a slow console cannot cause the next underrun.
            println!("underruns: {}", self.underruns);
            self.play(tx, buffer);
        }
    }

    fn play(&mut self, tx: I2sTx<'static, Blocking>, used: DmaTxStreamBuf) {
        // A used buffer would replay its old audio.
        let (descriptors, bytes) = used.split();
        let mut buffer = DmaTxStreamBuf::new(descriptors, bytes).expect("I2S output buffer");
        buffer.push_with(|bytes| {
            bytes.fill(self.silence);
            bytes.len()
        });
        self.transfer = Some(tx.write(buffer).map_err(|(error, ..)| error).expect("I2S output"));
        // Until its first frame begins, the transmitter reads as stopped.
        Delay::new().delay_micros(100);
    }
}

/// A stream that records.
pub struct Input {
    transfer: Option<I2sRxDmaTransfer<'static, Blocking, DmaRxStreamBuf>>,
    blocks: Reblocker<BLOCK_BYTES>,
    overruns: u32,
}

impl Input {
    /// Starts recording.
    pub fn start(rx: I2sRx<'static, Blocking>) -> Self {
        let mut input = Self { transfer: None, blocks: Reblocker::default(), overruns: 0 };
        input.record(rx, dma_rx_stream_buffer!(INPUT_BLOCKS * BLOCK_BYTES, BLOCK_BYTES));
        input
    }

    /// The next block, if it has arrived.
    pub fn read(&mut self) -> Option<[u8; BLOCK_BYTES]> {
        if let Some(stopped) = self.transfer.take_if(|transfer| transfer.is_done()) {
            let (rx, buffer) = stopped.stop();
            self.overruns += 1;
            println!("overruns: {}", self.overruns);
            self.record(rx, buffer);
        }
        let transfer = self.transfer.as_mut()?;
        loop {
            fence(SeqCst);
            // This takes exactly one descriptor. After part of one, esp-hal can repeat data.
            let waiting = transfer.peek();
            let length = waiting.len().min(BLOCK_BYTES);
            let block = self.blocks.push(&waiting[..length]);
            fence(SeqCst);
            transfer.consume(length);
            if block.is_some() || length == 0 {
                return block;
            }
        }
    }

    fn record(&mut self, rx: I2sRx<'static, Blocking>, buffer: DmaRxStreamBuf) {
        self.blocks = Reblocker::default();
        self.transfer = Some(rx.read(buffer).map_err(|(error, ..)| error).expect("I2S input"));
    }
}

/// Both streams on one clock. The peripheral needs `with_signal_loopback`.
pub struct Duplex {
    input: Input,
    output: Output,
    underruns_seen: u32,
}

impl Duplex {
    /// Starts recording, and playing silence.
    pub fn start(rx: I2sRx<'static, Blocking>, tx: I2sTx<'static, Blocking>) -> Self {
        Self { input: Input::start(rx), output: Output::start(tx, 0), underruns_seen: 0 }
    }

    /// Waits for a block, and lets `process` turn it into one to play.
    pub fn exchange(&mut self, process: impl FnOnce(&[u8], &mut [u8]) -> usize) {
        let recorded = loop {
            // The transmitter clocks the receiver, so nothing arrives while it is stopped.
            self.output.recover();
            if self.underruns_seen != self.output.underruns {
                self.underruns_seen = self.output.underruns;
                // What piled up meanwhile would stay as extra delay.
                while self.input.read().is_some() {}
            }
            if let Some(block) = self.input.read() {
                break block;
            }
        };
        self.output.write(|bytes| process(&recorded, bytes));
    }
}
