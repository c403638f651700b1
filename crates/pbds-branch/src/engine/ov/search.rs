//! The search of a sorted slice.

use core::cmp::Ordering;
use core::hint::select_unpredictable;

use pbds_core::internal::prefetch;

/// Keys that take more bytes than this are unlikely to be in the nearer caches, so a search prefetches.
const CACHED_BYTES: usize = 256 << 10;

/// The index of a key that `probe` calls equal, or of the gap where it belongs. The number of rounds depends
/// on the length alone, so that no branch waits for a comparison.
#[inline]
pub fn halving<K>(keys: &[K], mut probe: impl FnMut(&K) -> Ordering) -> Result<usize, usize> {
    if keys.is_empty() {
        return Err(0);
    }
    // The last key that is not above the sought one, if there is one, is among the `width` from `start`.
    let (mut start, mut width) = (0, keys.len());
    let mut halve = |start: &mut usize, width: &mut usize| {
        let middle = *start + *width / 2;
        // SAFETY: `start + width` never exceeds the length, and `width` is not 0.
        let above = probe(unsafe { keys.get_unchecked(middle) }).is_gt();
        *start = select_unpredictable(above, *start, middle);
        *width -= *width / 2;
    };
    if size_of_val(keys) > CACHED_BYTES {
        while width > 1 && width * size_of::<K>() > 128 {
            // The four keys that the round after the next may ask for.
            let next = width - width / 2;
            let first = keys.as_ptr().wrapping_add(start + (next - next / 2) / 2);
            for offset in [0, next / 2, width / 2, width / 2 + next / 2] {
                prefetch(first.wrapping_add(offset));
            }
            halve(&mut start, &mut width);
        }
    }
    while width > 1 {
        halve(&mut start, &mut width);
    }
    // SAFETY: `start + width` never exceeds the length, and `width` is 1.
    let order = probe(unsafe { keys.get_unchecked(start) });
    if order.is_eq() { Ok(start) } else { Err(start + usize::from(order.is_lt())) }
}
