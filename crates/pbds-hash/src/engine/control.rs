//! A byte for each slot, which is 0 if the slot is empty, and the comparison of a group of them at once.
#![allow(unsafe_code)]

use core::ptr::NonNull;

use pbds_core::internal::arch::equal_lanes;

/// The number of slots in a group.
pub const WIDTH: usize = 16;

/// `slots`, rounded up to whole groups. A table that exists is far from overflowing this.
#[inline]
pub fn padded(slots: usize) -> usize {
    (slots + (WIDTH - 1)) & !(WIDTH - 1)
}

/// The byte of a full slot in a probing table, a digest of its key's hash, in each byte of a word.
#[derive(Clone, Copy, Debug)]
pub struct Tag(u32);

impl Tag {
    #[inline]
    pub fn of(mixed: u64) -> Self {
        // One load both avoids the tag 0 and does most of the broadcast.
        const TAGS: &[u32; 256] = &{
            let (mut tags, mut digest) = ([0x0101_0101; 256], 1);
            while digest < 256 {
                tags[digest] *= digest as u32;
                digest += 1;
            }
            tags
        };
        Self(TAGS[(mixed >> 56) as usize])
    }

    #[inline]
    pub fn byte(self) -> u8 {
        self.0 as u8
    }
}

/// A set of positions in a group, or in up to four adjacent ones. It yields them in rising order.
#[derive(Clone, Copy, Debug)]
pub struct Lanes(pub u64);

impl Iterator for Lanes {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let lane = core::num::NonZero::new(self.0)?.trailing_zeros();
        self.0 &= self.0 - 1;
        Some(lane as usize)
    }
}

/// The bytes of one group.
#[derive(Clone, Copy, Debug)]
pub struct Bytes(pub [u8; WIDTH]);

impl Bytes {
    /// # Safety
    /// `bytes` has a group of initialised bytes at `base`.
    #[inline]
    pub unsafe fn read(bytes: NonNull<u8>, base: usize) -> Self {
        // SAFETY: the group is there, and an array of bytes needs no alignment.
        Self(unsafe { bytes.add(base).cast().read() })
    }

    #[inline]
    pub fn matching(self, tag: Tag) -> Lanes {
        Lanes(equal_lanes(self.0, tag.0).into())
    }

    #[inline]
    pub fn free(self) -> Lanes {
        self.matching(Tag(0))
    }

    #[inline]
    pub fn full(self) -> Lanes {
        Lanes(self.free().0 ^ 0xffff)
    }
}

/// Tells the compiler that the branch that calls it is rare.
#[cold]
#[inline]
pub fn rarely() {}
