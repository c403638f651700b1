//! Orders strings and byte arrays eight bytes at a time, which settles most comparisons without a call to `memcmp`.

use core::cmp::Ordering;
use core::mem::needs_drop;

use crate::internal::{array_bytes, string_bytes};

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

/// The order of two arrays of one length, from 8 to 32 bytes. A branch on their first words would be guessed wrong at
/// each key that is found, so this has none.
#[inline(always)]
fn order_whole(a: &[u8], b: &[u8]) -> Option<Ordering> {
    let halves = |bytes: &[u8]| {
        let word =
            |at: usize| bytes[at.min(bytes.len() - 8)..].first_chunk().copied().map(u64::from_be_bytes);
        let half = |at: usize| Some((word(at)? as u128) << 64 | word(at + 8)? as u128);
        Some((half(0)?, if bytes.len() > 16 { half(16)? } else { 0 }))
    };
    let (a, b) = (halves(a)?, halves(b)?);
    let (is_less, is_equal) = ((a.0 < b.0) | (a.0 == b.0) & (a.1 < b.1), (a.0 == b.0) & (a.1 == b.1));
    Some(if is_less {
        Ordering::Less
    } else if is_equal {
        Ordering::Equal
    } else {
        Ordering::Greater
    })
}

/// The order of two strings, unless one is very short or both are long.
#[inline]
fn order_strings(a: &[u8], b: &[u8]) -> Option<Ordering> {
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

/// What `a.cmp(b)` would say, if `T` is a string or a byte array, and a few words tell.
#[inline(always)]
pub fn order_by_words<T: ?Sized>(a: &T, b: &T) -> Option<Ordering> {
    if const { !needs_drop::<T>() }
        && let (Some(a), Some(b)) = (array_bytes(a), array_bytes(b))
    {
        return order_whole(a, b);
    }
    order_strings(string_bytes(a)?, string_bytes(b)?)
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    fn arrays_agree<const N: usize>() {
        let places = (0..=N).step_by(if cfg!(miri) { 5 } else { 1 });
        let with = |place, odd| core::array::from_fn(|at| if at == place { odd } else { 0x80 });
        let arrays: Vec<[u8; N]> = places.flat_map(|place| [with(place, 0), with(place, 0xff)]).collect();
        for (a, b) in arrays.iter().flat_map(|a| arrays.iter().map(move |b| (a, b))) {
            assert_eq!(order_by_words(a, b), Some(a.cmp(b)), "{a:?} and {b:?}");
        }
    }

    #[test]
    fn words_tell_the_order_of_ids_and_digests() {
        arrays_agree::<12>();
        arrays_agree::<16>();
        arrays_agree::<20>();
        arrays_agree::<24>();
        arrays_agree::<28>();
        arrays_agree::<32>();
    }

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
