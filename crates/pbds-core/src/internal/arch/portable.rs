//! The twins that need no vector instruction: they compare eight bytes in a word.

const HIGH: u64 = u64::from_ne_bytes([0x80; 8]);

/// Starts to load the cache line at `address`, which need not be valid.
#[inline(always)]
pub fn prefetch<T>(_address: *const T) {}

/// A bit for each of `bytes` that equals the byte which `repeated` holds four times, the first byte lowest.
#[inline(always)]
pub fn equal_lanes(bytes: [u8; 16], repeated: u32) -> u32 {
    let half = |word: u64| {
        let differences = word ^ (u64::from(repeated) * 0x1_0000_0001);
        // Adding 0x7f carries into the high bit of exactly the bytes whose low bits differ.
        let equal = !(((differences & !HIGH) + !HIGH) | differences | !HIGH);
        // The product gathers the eight high bits in its top byte.
        (equal.wrapping_mul(0x0002_0408_1020_4081) >> 56) as u32
    };
    let both = u128::from_le_bytes(bytes);
    half(both as u64) | half((both >> 64) as u64) << 8
}

/// How many of `bytes`, from the first on, are at most `limit`.
#[inline]
pub fn count_up_to(bytes: &[u8; 32], limit: u8) -> usize {
    let limits = u64::from_ne_bytes([limit; 8]);
    let mut count = 0;
    for eight in bytes.as_chunks().0.iter().rev() {
        let word = u64::from_le_bytes(*eight);
        // The subtraction compares the lower seven bits of each lane, which count where the top bits tie.
        let lower_bits_fit = (limits | HIGH) - (word & !HIGH);
        let above = (word & !limits | !(word ^ limits) & !lower_bits_fit) & HIGH;
        count = if above == 0 { count + 8 } else { above.trailing_zeros() as usize / 8 };
    }
    count
}

/// How many of `words`, which ascend, are at most `limit`. All nine are below 2³¹.
#[inline(always)]
pub fn count_at_most(words: &[u32; 8], limit: u32) -> usize {
    words.iter().map(|&word| usize::from(word <= limit)).sum()
}
