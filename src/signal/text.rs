//! Writing short messages in a `const fn`, where `core::fmt` cannot run.

use core::fmt;

/// Text of bounded length. What does not fit is left out.
#[doc(hidden)]
#[derive(Debug)]
#[expect(unnameable_types, reason = "only `const_ok!` sees it")]
pub struct Text {
    bytes: [u8; 160],
    len: usize,
}

impl Text {
    pub(super) const EMPTY: Self = Self { bytes: [0; 160], len: 0 };

    const fn push_byte(&mut self, byte: u8) {
        if self.len < self.bytes.len() {
            self.bytes[self.len] = byte;
            self.len += 1;
        }
    }

    pub(super) const fn push(&mut self, words: &str) -> &mut Self {
        let mut rest = words.as_bytes();
        while let [byte, later @ ..] = rest {
            self.push_byte(*byte);
            rest = later;
        }
        self
    }

    /// A count of thousandths, as a decimal without trailing zeros.
    pub(super) const fn push_thousandths(&mut self, count: i64) -> &mut Self {
        let (mut rest, mut place) = (count.unsigned_abs(), 1000);
        while place <= rest / 10 {
            place *= 10;
        }
        self.push(if count < 0 { "-" } else { "" });
        while let Some(digit) = rest.checked_div(place) {
            if place < 1000 && rest == 0 {
                break;
            }
            self.push(if place == 100 { "." } else { "" }).push_byte(b'0' + digit as u8);
            (rest, place) = (rest - digit * place, place / 10);
        }
        self
    }

    pub const fn as_str(&self) -> &str {
        let Some((written, _)) = self.bytes.split_at_checked(self.len) else { return "" };
        match core::str::from_utf8(written) {
            Ok(text) => text,
            Err(_) => "",
        }
    }
}

/// A count of thousandths that prints as a decimal without trailing zeros.
pub(super) struct Thousandths(pub(super) i64);

impl fmt::Display for Thousandths {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str({ Text::EMPTY }.push_thousandths(self.0).as_str())
    }
}
