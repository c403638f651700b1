//! Iteration over a probing table.
#![allow(unsafe_code)]

use core::ptr::NonNull;

use pbds_core::internal::keyed::Cursor;

use super::control::{Bytes, Lanes, WIDTH};
use super::path::wrap;
use super::{Gp, Place};

/// Odd, and modulo each power of two up to 2^32 far from any simple fraction of it: no partial quotient is
/// above 14. So its multiples spread evenly over a table of any such size.
const SCATTER: usize = 0x4ee9_489b;

/// The groups that a straight walk reads at once. Each read ends in a branch that is hard to predict.
const WIDE: usize = 4;

/// Visits each group once, a fixed stride apart.
#[derive(Clone, Debug)]
pub struct Walk {
    control: NonNull<u8>,
    entries: NonNull<u8>,
    base: usize,
    /// The full slots from `base` on that are still to come.
    lanes: Lanes,
    stride: usize,
    /// Whether a read takes `WIDE` groups, and not one.
    wide: bool,
    end: usize,
    left: usize,
}

// SAFETY: only `unsafe` methods follow the pointers, and their callers' types carry the entries' auto traits.
unsafe impl Send for Walk {}
// SAFETY: as for `Send`.
unsafe impl Sync for Walk {}

impl Walk {
    /// A walk in the order of memory.
    #[inline]
    pub fn straight(table: &Gp) -> Self {
        let wide = table.padded().is_multiple_of(WIDE * WIDTH);
        Self { wide, ..Self::new(table, if wide { WIDE } else { 1 }) }
    }

    /// A walk for a table with a slot-wise probe. Keys in the order of their slots would pile up in a
    /// smaller table with the same hash function, and take quadratic time to copy there.
    pub fn scattered(table: &Gp) -> Self {
        let groups = table.slots.div_ceil(WIDTH);
        if groups < 2 {
            return Self::straight(table);
        }
        let coprime = |&stride: &usize| {
            let (mut a, mut b) = (groups, stride);
            while b != 0 {
                (a, b) = (b, a % b);
            }
            a == 1
        };
        Self::new(table, (SCATTER % groups..groups).find(coprime).unwrap_or(1))
    }

    #[inline]
    fn new(table: &Gp, groups_apart: usize) -> Self {
        let (end, stride) = (table.padded(), groups_apart * WIDTH);
        // One stride before the first group.
        let base = end.wrapping_sub(stride);
        Self {
            control: table.control,
            entries: table.entries,
            base,
            lanes: Lanes(0),
            stride,
            wide: false,
            end,
            left: table.len,
        }
    }

    /// The next full slot.
    ///
    /// # Safety
    /// The table has changed only by losing entries that the walk has passed.
    #[inline]
    pub unsafe fn next_slot(&mut self) -> Option<usize> {
        self.left = self.left.checked_sub(1)?;
        loop {
            if let Some(lane) = self.lanes.next() {
                return Some(self.base + lane);
            }
            self.base = wrap(self.base + self.stride, self.end);
            // SAFETY: an entry is left, so the table has memory. `base` starts one of its groups, and a wide
            // walk is of a table that has whole sets of them.
            let full =
                |group| unsafe { self.control.add(self.base).cast::<Bytes>().add(group).read() }.full().0;
            let groups =
                if self.wide { (0..WIDE).fold(0, |all, at| all | full(at) << (at * WIDTH)) } else { full(0) };
            self.lanes = Lanes(groups);
        }
    }

    /// # Safety
    /// As for `next_slot`, and the table holds `T`.
    #[inline]
    pub unsafe fn next_place<T>(&mut self) -> Option<Place> {
        // SAFETY: the caller's promise, and a full slot is within the table.
        unsafe {
            self.next_slot().map(|slot| Place { slot, entry: self.entries.cast::<T>().add(slot).cast() })
        }
    }
}

impl Default for Walk {
    fn default() -> Self {
        Self::straight(&Gp::NEW)
    }
}

// SAFETY: `next` stops when `left` is 0, as it is by default.
unsafe impl Cursor for Walk {
    #[inline]
    fn left(&self) -> usize {
        self.left
    }

    #[inline]
    unsafe fn next<T>(&mut self) -> Option<NonNull<T>> {
        // SAFETY: the table is unchanged and holds `T`.
        unsafe { self.next_place::<T>().map(|place| place.entry.cast()) }
    }
}
