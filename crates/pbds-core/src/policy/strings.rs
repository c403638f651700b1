//! Orders strings eight bytes at a time, which settles most comparisons without a call to `memcmp`.

use core::cmp::Ordering;

use crate::internal::string_bytes;

/// Where two strings are longer than this and begin alike, `memcmp` may be the faster.
const LONG: usize = 64;

/// The first eight of `bytes` as a number, filled up with zeros, unless they are fewer than four.
#[inline(always)]
fn head(bytes: &[u8]) -> Option<u64> {
    let bytes = &bytes[..bytes.len().min(8)];
    // Two words that may overlap cover every such length without a branch.
    let (first, last) = (u32::from_be_bytes(*bytes.first_chunk()?), u32::from_be_bytes(*bytes.last_chunk()?));
    Some((first as u64) << 32 | (last as u64) << (64 - 8 * bytes.len()))
}

/// What `a.cmp(b)` would say, if `T` is a string and a few words tell.
#[inline(always)]
pub fn order_by_words<T: ?Sized>(a: &T, b: &T) -> Option<Ordering> {
    let (a, b) = (string_bytes(a)?, string_bytes(b)?);
    // The second is usually the key that a search seeks, whose share of the work can then leave the loop.
    let (mut theirs, mut ours) = (head(b)?, head(a)?);
    if ours == theirs {
        let (shared, mut done) = (a.len().min(b.len()), 8);
        if shared > LONG {
            return None;
        }
        while ours == theirs {
            if done >= shared {
                return Some(a.len().cmp(&b.len()));
            }
            done = shared.min(done + 8);
            let word = |bytes: &[u8]| bytes[..done].last_chunk().copied().map(u64::from_be_bytes);
            (ours, theirs) = (word(a)?, word(b)?);
        }
    }
    Some(if ours < theirs { Ordering::Less } else { Ordering::Greater })
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    #[test]
    fn words_agree_with_the_whole_and_tell_for_all_middling_lengths() {
        let (mut strings, thinning) = (Vec::new(), if cfg!(miri) { 7 } else { 1 });
        for len in [0, 3, 4, 5, 7, 8, 9, 15, 16, 17, LONG, LONG + 1].into_iter().step_by(thinning) {
            for (filler, odd) in [(0, 1), (0x80, 0x7f), (0x80, 0xff)] {
                for place in (0..=len).filter(|&place| place < 10 || place + 2 >= len).step_by(thinning) {
                    strings
                        .push((0..len).map(|at| if at == place { odd } else { filler }).collect::<Vec<u8>>());
                }
            }
        }
        for (a, b) in strings.iter().flat_map(|a| strings.iter().map(move |b| (a, b))) {
            match order_by_words(a, b) {
                Some(order) => assert_eq!(order, a.cmp(b), "{a:?} and {b:?}"),
                None => assert!(!(4..=LONG).contains(&a.len().min(b.len())), "{a:?} and {b:?}"),
            }
        }
    }
}
