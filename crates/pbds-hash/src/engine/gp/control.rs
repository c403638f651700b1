//! Control bytes, and the comparison of a group of them at once.
//!
//! A slot's byte is 0 if it is free, or else its tag: a digest of the key's hash.
#![allow(unsafe_code)]

/// The number of slots in a group.
pub const WIDTH: usize = 16;

/// The tag of an entry, in each byte of a word.
#[derive(Clone, Copy, Debug)]
pub struct Tag(u32);

impl Tag {
    const FREE: Self = Self(0);

    #[inline(always)]
    pub fn of(mixed: u64) -> Self {
        // One load both avoids the tag 0 and does most of the broadcast.
        const TAGS: [u32; 256] = {
            let (mut tags, mut digest) = ([0x0101_0101; 256], 1);
            while digest < 256 {
                tags[digest] *= digest as u32;
                digest += 1;
            }
            tags
        };
        Self(TAGS[(mixed >> 56) as usize])
    }

    #[inline(always)]
    pub fn byte(self) -> u8 {
        self.0 as u8
    }
}

/// A set of positions in a group, or in up to four adjacent ones. It yields them in rising order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lanes(pub u64);

impl Iterator for Lanes {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let lane = core::num::NonZero::new(self.0)?.trailing_zeros();
        self.0 &= self.0 - 1;
        Some(lane as usize)
    }
}

/// The control bytes of one group.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(16))]
pub struct Bytes(pub [u8; WIDTH]);

impl Bytes {
    #[inline(always)]
    pub fn matching(self, tag: Tag) -> Lanes {
        let lanes = native(self, tag);
        // Every unit test runs both paths.
        #[cfg(test)]
        assert_eq!(lanes, portable(self, tag));
        Lanes(lanes.into())
    }

    #[inline(always)]
    pub fn free(self) -> Lanes {
        self.matching(Tag::FREE)
    }

    #[inline(always)]
    pub fn full(self) -> Lanes {
        Lanes(self.free().0 ^ 0xffff)
    }
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use portable as native;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
fn native(bytes: Bytes, tag: Tag) -> u32 {
    use core::arch::x86_64::{__m128i, _mm_cmpeq_epi8, _mm_movemask_epi8, _mm_set1_epi32};

    // SAFETY: the target has SSE2, and any 16 bytes are a vector.
    unsafe {
        let tags = core::mem::transmute::<Bytes, __m128i>(bytes);
        _mm_movemask_epi8(_mm_cmpeq_epi8(tags, _mm_set1_epi32(tag.0 as i32))) as u32
    }
}

/// The same comparison, a word at a time.
#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
#[inline(always)]
fn portable(bytes: Bytes, tag: Tag) -> u32 {
    const LOW: u64 = 0x7f7f_7f7f_7f7f_7f7f;
    let half = |word: u64| {
        let differences = word ^ (u64::from(tag.0) * 0x1_0000_0001);
        // Adding 0x7f carries into the high bit of exactly the bytes whose low bits differ.
        let equal = !(((differences & LOW) + LOW) | differences | LOW);
        // The product gathers the eight high bits in its top byte.
        (equal.wrapping_mul(0x0002_0408_1020_4081) >> 56) as u32
    };
    let both = u128::from_le_bytes(bytes.0);
    half(both as u64) | half((both >> 64) as u64) << 8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_paths_find_exactly_the_equal_tags() {
        for (byte, digest) in (0..=255u8).flat_map(|byte| (0..256u64).map(move |digest| (byte, digest))) {
            let tag = Tag::of(digest << 56);
            let bytes =
                Bytes(core::array::from_fn(|lane| if lane % 3 == 0 { byte } else { byte ^ lane as u8 }));
            assert!(bytes.matching(tag).eq((0..WIDTH).filter(|&lane| bytes.0[lane] == tag.byte())));
            assert!(bytes.full().eq((0..WIDTH).filter(|&lane| bytes.0[lane] != 0)));
            assert_ne!(tag.byte(), 0);
        }
    }
}
