//! Control bytes, and the comparison of a group of them at once.
//!
//! The low seven bits of a slot's byte are its tag: 0 if it is free, or else a digest of the key's hash. The
//! high bit is its mark, which says that some search must go on past here. The two are independent.
#![allow(unsafe_code)]

/// The number of slots in a group.
pub const WIDTH: usize = 16;
pub const MARK: u8 = 0x80;

/// The tag of an entry, in each byte of a word.
#[derive(Clone, Copy, Debug)]
pub struct Tag(u32);

impl Tag {
    const FREE: Self = Self(0);

    #[inline(always)]
    pub fn of(mixed: u64) -> Self {
        // One load both avoids the tag 0 and does most of the broadcast.
        const TAGS: [u32; 128] = {
            let (mut tags, mut digest) = ([0x0101_0101; 128], 1);
            while digest < 128 {
                tags[digest] *= digest as u32;
                digest += 1;
            }
            tags
        };
        Self(TAGS[(mixed >> 57) as usize])
    }

    #[inline(always)]
    pub fn byte(self) -> u8 {
        self.0 as u8
    }
}

/// A set of positions in a group. It yields them in rising order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lanes(pub u32);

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
        Lanes(lanes)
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
    use core::arch::x86_64::{
        __m128i, _mm_and_si128, _mm_cmpeq_epi8, _mm_movemask_epi8, _mm_set1_epi8, _mm_set1_epi32,
    };

    // SAFETY: the target has SSE2, and any 16 bytes are a vector.
    unsafe {
        let tags = _mm_and_si128(core::mem::transmute::<Bytes, __m128i>(bytes), _mm_set1_epi8(!MARK as i8));
        _mm_movemask_epi8(_mm_cmpeq_epi8(tags, _mm_set1_epi32(tag.0 as i32))) as u32
    }
}

/// The same comparison, a word at a time.
#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
#[inline(always)]
fn portable(bytes: Bytes, tag: Tag) -> u32 {
    const LOW: u64 = 0x7f7f_7f7f_7f7f_7f7f;
    let half = |word: u64| {
        // Adding 0x7f carries into the high bit of exactly the bytes that differ.
        let differences = (word & LOW) ^ (u64::from(tag.0) * 0x1_0000_0001);
        let equal = !(differences + LOW) & !LOW;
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
        for (byte, digest) in (0..=255u8).flat_map(|byte| (0..128u64).map(move |digest| (byte, digest))) {
            let tag = Tag::of(digest << 57);
            let bytes =
                Bytes(core::array::from_fn(|lane| if lane % 3 == 0 { byte } else { byte ^ lane as u8 }));
            assert!(bytes.matching(tag).eq((0..WIDTH).filter(|&lane| bytes.0[lane] & !MARK == tag.byte())));
            assert!(bytes.full().eq((0..WIDTH).filter(|&lane| bytes.0[lane] & !MARK != 0)));
            assert_ne!(tag.byte(), 0);
        }
    }
}
