//! Numbers that the process hands out once.

/// An id has this many bits; the table of handles uses the rest of the word.
pub const ID_BITS: u32 = 62;

/// A block holds `1 << BLOCK_BITS` ids. A narrow counter has few blocks to give, so they are large.
const BLOCK_BITS: u32 = if cfg!(target_has_atomic = "64") { 8 } else { ID_BITS - 32 };

const LAST_BLOCK: u64 = (1 << (ID_BITS - BLOCK_BITS)) - 1;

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
fn new_block() -> u64 {
    count_block().expect("this process has used up its heap handles") << BLOCK_BITS
}

/// Adds one to the count of blocks drawn, unless it is at its end, and returns the old count.
#[cfg(target_has_atomic = "32")]
#[allow(clippy::useless_conversion, reason = "the counter is narrower on some targets")]
fn count_block() -> Option<u64> {
    #[cfg(not(target_has_atomic = "64"))]
    use core::sync::atomic::AtomicU32 as Counter;
    #[cfg(target_has_atomic = "64")]
    use core::sync::atomic::AtomicU64 as Counter;
    use core::sync::atomic::Ordering::Relaxed;

    static DRAWN: Counter = Counter::new(0);
    DRAWN.fetch_update(Relaxed, Relaxed, |n| (u64::from(n) < LAST_BLOCK).then(|| n + 1)).ok().map(u64::from)
}

/// The same, on a processor that cannot add atomically.
#[cfg(not(target_has_atomic = "32"))]
fn count_block() -> Option<u64> {
    use core::cell::Cell;

    static DRAWN: critical_section::Mutex<Cell<u64>> = critical_section::Mutex::new(Cell::new(0));
    critical_section::with(|section| {
        let drawn = DRAWN.borrow(section);
        (drawn.get() < LAST_BLOCK).then(|| drawn.replace(drawn.get() + 1))
    })
}
