//! Numbers that the process hands out once.

use core::sync::atomic::Ordering::Relaxed;

#[cfg(not(target_has_atomic = "64"))]
use core::sync::atomic::AtomicU32 as Counter;
#[cfg(target_has_atomic = "64")]
use core::sync::atomic::AtomicU64 as Counter;

/// An id has this many bits; the table of handles uses the rest of the word.
pub const ID_BITS: u32 = 62;

/// A block holds `1 << BLOCK_BITS` ids. A narrow counter has few blocks to give, so they are large.
const BLOCK_BITS: u32 = if size_of::<Counter>() == 8 { 8 } else { ID_BITS - 32 };

static BLOCKS_DRAWN: Counter = Counter::new(0);

/// One heap's supply of ids. It draws them in blocks, so that threads rarely meet at the counter.
pub struct IdSource {
    next: u64,
}

impl IdSource {
    pub const EMPTY: Self = Self { next: 0 };

    /// Makes sure that `draw` cannot fail.
    #[inline]
    pub fn refill(&mut self) {
        if self.next.trailing_zeros() >= BLOCK_BITS {
            self.next = new_block() + 1;
        }
    }

    #[inline]
    pub fn draw(&mut self) -> u64 {
        self.refill();
        self.next += 1;
        self.next - 1
    }
}

#[cold]
#[allow(clippy::useless_conversion, reason = "the counter is narrower on some targets")]
fn new_block() -> u64 {
    let last = (1 << (ID_BITS - BLOCK_BITS)) - 1;
    let drawn = BLOCKS_DRAWN.fetch_update(Relaxed, Relaxed, |n| (u64::from(n) < last).then(|| n + 1));
    u64::from(drawn.expect("this process has used up its heap handles")) << BLOCK_BITS
}
