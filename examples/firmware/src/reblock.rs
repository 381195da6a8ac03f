//! Even blocks from uneven pieces.

/// Collects pieces of up to `N` bytes into blocks of exactly `N`.
///
/// A receiving DMA closes a descriptor early whenever the I2S peripheral's word counter runs out,
/// which can be in the middle of a frame.
#[derive(Debug)]
pub struct Reblocker<const N: usize> {
    block: [u8; N],
    filled: usize,
}

impl<const N: usize> Reblocker<N> {
    /// Adds a piece, and returns the block that it completes, if any.
    pub fn push(&mut self, piece: &[u8]) -> Option<[u8; N]> {
        let (head, tail) = piece.split_at(piece.len().min(N - self.filled));
        self.block[self.filled..][..head.len()].copy_from_slice(head);
        self.filled += head.len();
        (self.filled == N).then(|| {
            let whole = self.block;
            self.block[..tail.len()].copy_from_slice(tail);
            self.filled = tail.len();
            whole
        })
    }
}

impl<const N: usize> Default for Reblocker<N> {
    fn default() -> Self {
        Self { block: [0; N], filled: 0 }
    }
}
