//! What an engine is told about a table, in place of its types.
#![allow(unsafe_code, missing_debug_implementations)]

use alloc::alloc::handle_alloc_error;
use core::alloc::Layout;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::capacity_overflow;

use super::control::Lanes;
use crate::policy::probe::Probe;
use crate::policy::range::RangeHash;

/// The facts about a table's type that decide the shape of its memory.
#[derive(Debug)]
pub struct Kind {
    pub entry: Layout,
    /// Whether each entry's hash is kept.
    pub stored: bool,
    /// Whether the probe is `Group`.
    pub grouped: bool,
}

/// Where a key belongs in a table of some size.
#[derive(Clone, Copy, Debug)]
pub struct Home {
    pub hash: u64,
    pub slot: usize,
    /// The hash with its entropy moved into the high bits, where a weak hash function has none.
    pub mixed: u64,
}

/// Turns a key's *digest*, which is its hash or else the answer of a ranged hash, into its home.
#[derive(Clone, Copy)]
pub struct Locator<'a> {
    /// `None` stands for a mask.
    pub range_hash: Option<&'a dyn RangeHash>,
    pub ranged: bool,
    /// Whether the high bits of a hash are good as they are.
    pub trusted: bool,
}

impl Locator<'_> {
    /// A slot below `slots`, which is not 0.
    #[inline]
    pub fn slot(&self, digest: u64, slots: usize) -> usize {
        let slot = match self.range_hash {
            _ if self.ranged => digest as usize,
            Some(range_hash) => range_hash.slot(digest, slots),
            None => return digest as usize & (slots - 1),
        };
        if slot < slots { slot } else { slot % slots }
    }

    /// The home whose slot is known already. It calls no policy.
    #[inline]
    pub fn home_at(&self, digest: u64, slot: usize) -> Home {
        let (hash, bits) = if self.ranged { (0, slot as u64) } else { (digest, digest) };
        Home { hash, slot, mixed: if self.trusted { bits } else { bits.wrapping_mul(0x9e37_79b9_7f4a_7c15) } }
    }

    /// A home in range of `slots` slots, which is not 0.
    #[inline]
    pub fn home(&self, digest: u64, slots: usize) -> Home {
        self.home_at(digest, self.slot(digest, slots))
    }
}

/// Takes a hash function, the first of some entries that run backwards, the indices of a few, and a number of
/// slots. It writes the digest of each of those at the same index of the last argument.
pub type Digest = unsafe fn(*const (), NonNull<u8>, Lanes, usize, *mut u64);

/// A table's policies, for the paths that are too rare to be worth compiling for each type.
pub struct Context<'a> {
    pub kind: &'a Kind,
    pub alloc: &'a dyn Allocator,
    /// `None` stands for `Group`.
    pub probe: Option<&'a dyn Probe>,
    pub locator: Locator<'a>,
    /// The table's hash function, which `digest` takes, and which lives for `'a`.
    pub hash_fn: *const (),
    pub digest: Digest,
}

impl Context<'_> {
    /// Writes the digests, for `slots` slots, of those that `lanes` names from `entries` backwards.
    ///
    /// # Safety
    /// The entries are live, `digests` has room at each lane, and in a table that stores hashes so has `hashes`.
    #[inline]
    pub unsafe fn digests(
        &self,
        entries: NonNull<u8>,
        hashes: *const u64,
        lanes: Lanes,
        slots: usize,
        digests: *mut u64,
    ) {
        // SAFETY: `digest` is for this hash function and these entries, and each lane is within all the arrays.
        unsafe {
            if self.kind.stored && !self.locator.ranged {
                lanes.for_each(|lane| digests.add(lane).write(hashes.add(lane).read_unaligned()));
            } else {
                (self.digest)(self.hash_fn, entries, lanes, slots, digests);
            }
        }
    }

    /// The home of one entry among `slots` slots.
    ///
    /// # Safety
    /// The entry is live, and in a table that stores hashes so is `hash`.
    #[inline]
    pub unsafe fn home(&self, entry: NonNull<u8>, hash: *const u64, slots: usize) -> Home {
        let mut digest = 0;
        // SAFETY: each pointer is to one live element, and only lane 0 is asked for.
        unsafe { self.digests(entry, hash, Lanes(1), slots, &raw mut digest) };
        self.locator.home(digest, slots)
    }
}

/// Why a table could not have a size.
#[derive(Clone, Copy, Debug)]
pub enum NoMemory {
    Overflow,
    Refused(Layout),
}

impl NoMemory {
    /// Fails as std's collections do.
    #[cold]
    pub fn fail(self) -> ! {
        match self {
            Self::Overflow => capacity_overflow(),
            Self::Refused(layout) => handle_alloc_error(layout),
        }
    }
}

/// Runs `finish` on its value at the end of the scope, whether or not a panic ends it.
pub struct Guard<T, F: FnMut(&mut T)> {
    pub value: T,
    finish: F,
}

impl<T, F: FnMut(&mut T)> Guard<T, F> {
    #[inline]
    pub fn new(value: T, finish: F) -> Self {
        Self { value, finish }
    }
}

impl<T, F: FnMut(&mut T)> Drop for Guard<T, F> {
    #[inline]
    fn drop(&mut self) {
        (self.finish)(&mut self.value);
    }
}
