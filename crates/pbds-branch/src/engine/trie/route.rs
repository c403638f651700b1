//! The vector compare that picks a child by symbol, beside its portable twin.
#![allow(unsafe_code)]

/// The most children whose symbols are compared at once.
pub const LANES: usize = 32;

/// How many of `lows`, from the first on, are at most `symbol`.
#[inline(always)]
pub fn count_up_to(lows: &[u8; LANES], symbol: u8) -> usize {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if !super::node::is_tiny() {
        return sse2(lows, symbol);
    }
    portable(lows, symbol)
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
fn sse2(lows: &[u8; LANES], symbol: u8) -> usize {
    use core::arch::x86_64::{
        _mm_cmpeq_epi8, _mm_loadu_si128, _mm_min_epu8, _mm_movemask_epi8, _mm_set1_epi8,
    };

    // SAFETY: the target has SSE2, and both loads of 16 bytes lie within `lows`.
    let half = |start: usize| unsafe {
        let lows = _mm_loadu_si128(lows.as_ptr().add(start).cast());
        _mm_movemask_epi8(_mm_cmpeq_epi8(_mm_min_epu8(lows, _mm_set1_epi8(symbol as i8)), lows)) as u64
    };
    (half(0) | half(16) << 16).trailing_ones() as usize
}

/// Compares eight lanes in a word.
#[inline]
fn portable(lows: &[u8; LANES], symbol: u8) -> usize {
    const HIGH: u64 = u64::from_ne_bytes([0x80; 8]);
    let symbols = u64::from_ne_bytes([symbol; 8]);
    let mut count = 0;
    for eight in lows.as_chunks().0.iter().rev() {
        let lows = u64::from_le_bytes(*eight);
        // The subtraction compares the lower seven bits of each lane, which count where the top bits tie.
        let lower_bits_fit = (symbols | HIGH) - (lows & !HIGH);
        let above = (lows & !symbols | !(lows ^ symbols) & !lower_bits_fit) & HIGH;
        count = if above == 0 { count + 8 } else { above.trailing_zeros() as usize / 8 };
    }
    count
}

#[cfg(test)]
mod tests {
    use pbds_testkit::seeded::Rng;

    use super::*;

    #[test]
    fn both_compares_agree_with_a_plain_scan() {
        let mut rng = Rng::new(0);
        for round in 0..200 {
            let mut lows: [u8; LANES] = core::array::from_fn(|_| rng.bits() as u8);
            lows[..round % (LANES + 1)].sort_unstable();
            for symbol in 0..=u8::MAX {
                let expected = lows.iter().take_while(|&&low| low <= symbol).count();
                assert_eq!((count_up_to(&lows, symbol), portable(&lows, symbol)), (expected, expected));
            }
        }
    }
}
