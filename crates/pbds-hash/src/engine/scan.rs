//! Finding the slots that are not empty, for the walks of both engines.
#![allow(unsafe_code)]

use core::ptr::NonNull;

use super::control::{Bytes, Lanes, WIDTH, padded};

/// Odd, and modulo each power of two up to 2^32 far from any simple fraction of it: no partial quotient is
/// above 14. So its multiples spread evenly over a table of any such size.
const SCATTER: usize = 0x4ee9_489b;

/// The slots that a straight scan reads at once. Each read ends in a branch that is hard to predict.
pub const WINDOW: usize = 4 * WIDTH;

/// Visits each group of a table's bytes once, a fixed stride apart. Its user counts the entries to know when
/// to stop.
#[derive(Clone, Debug)]
pub struct Scan {
    pub bytes: NonNull<u8>,
    pub base: usize,
    /// The slots from `base` on that are still to come.
    pub lanes: Lanes,
    /// The start of the next read.
    next: usize,
    stride: usize,
    end: usize,
}

impl Scan {
    /// A scan in the order of memory, from the group that starts at `start`.
    #[inline]
    pub fn straight(bytes: NonNull<u8>, slots: usize, start: usize) -> Self {
        Self { bytes, base: 0, lanes: Lanes(0), next: start, stride: WIDTH, end: padded(slots) }
    }

    /// A scan for a table with a slot-wise probe. Keys in the order of their slots would pile up in a
    /// smaller table with the same hash function, and take quadratic time to copy there.
    pub fn scattered(bytes: NonNull<u8>, slots: usize) -> Self {
        let groups = slots.div_ceil(WIDTH).max(2);
        let coprime = |&stride: &usize| {
            let (mut a, mut b) = (groups, stride);
            while b != 0 {
                (a, b) = (b, a % b);
            }
            a == 1
        };
        let stride = (SCATTER % groups..groups).find(coprime).unwrap_or(1) * WIDTH;
        Self { stride, ..Self::straight(bytes, slots, 0) }
    }

    /// Reads on until `lanes` is not empty.
    ///
    /// # Safety
    /// The bytes are live and padded to whole groups, and one that is still to be read is not 0.
    #[inline]
    pub unsafe fn refill(&mut self) {
        loop {
            self.base = self.next;
            // SAFETY: `base` starts a group, and a window is read only where it lies within the bytes.
            unsafe {
                let free = |at: usize| Bytes::read(self.bytes, self.base + at).free().0 << at;
                if self.stride == WIDTH && self.base + WINDOW <= self.end {
                    self.lanes = Lanes(!(free(0) | free(WIDTH) | free(2 * WIDTH) | free(3 * WIDTH)));
                    self.next += WINDOW;
                } else {
                    self.lanes = Lanes(free(0) ^ 0xffff);
                    self.next += self.stride;
                    // A straight scan has met its last entry before it passes the end.
                    if self.stride != WIDTH && self.next >= self.end {
                        self.next -= self.end;
                    }
                }
            }
            if self.lanes.0 != 0 {
                return;
            }
        }
    }

    /// Takes the first of `lanes`, which is not empty, and returns its distance from `base`.
    #[inline]
    pub fn pop(&mut self) -> usize {
        let lane = self.lanes.0.trailing_zeros();
        self.lanes.0 &= self.lanes.0.wrapping_sub(1);
        lane as usize
    }
}
