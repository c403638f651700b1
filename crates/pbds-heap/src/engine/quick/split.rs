//! Ordering a bucket, in part or in full. Greater elements come first, and a panic leaves a permutation.
#![allow(unsafe_code)]

use core::hint::select_unpredictable;
use core::ptr;

use pbds_core::Compare;

/// A bucket of at most this many elements is sorted, not split.
pub const SMALL: usize = if cfg!(all(test, miri)) { 4 } else { 16 };

/// Larger elements are moved only where they must be, at the price of a branch.
const CHEAP_BYTES: usize = 64;

/// The exchanges of Batcher's sorting network for each length, one after another, and where each starts.
static NETWORKS: ([[u8; 2]; 512], [u16; SMALL + 2]) = {
    let (mut pairs, mut starts, mut count) = ([[0; 2]; 512], [0; SMALL + 2], 0);
    let mut len = 2;
    while len <= SMALL {
        let half = len.next_power_of_two() / 2;
        let mut bit = half;
        while bit > 0 {
            let (mut limit, mut side, mut gap) = (half, 0, bit);
            while gap > 0 {
                let mut at = 0;
                while at + gap < len {
                    if at & bit == side {
                        pairs[count] = [at as u8, (at + gap) as u8];
                        count += 1;
                    }
                    at += 1;
                }
                (gap, limit, side) = (limit - bit, limit / 2, bit);
            }
            bit /= 2;
        }
        len += 1;
        starts[len] = count as u16;
    }
    (pairs, starts)
};

/// Sorts at most `SMALL` elements. The exchanges do not depend on the answers, so no branch is mispredicted.
#[inline]
pub fn sort_small<T>(items: &mut [T], cmp: &impl Compare<T>) {
    let (pairs, starts) = &NETWORKS;
    let network = &pairs[usize::from(starts[items.len()])..usize::from(starts[items.len() + 1])];
    let items = items.as_mut_ptr();
    for &[a, b] in network {
        // SAFETY: a network names two different positions below its length. Both are read before either is
        // written, and nothing can panic between.
        unsafe {
            let (a, b) = (items.add(usize::from(a)), items.add(usize::from(b)));
            let exchange = cmp.less(&*a, &*b);
            if size_of::<T>() <= CHEAP_BYTES {
                let (first, second) =
                    (select_unpredictable(exchange, b, a), select_unpredictable(exchange, a, b));
                let (first, second) = (first.read(), second.read());
                a.write(first);
                b.write(second);
            } else if exchange {
                ptr::swap_nonoverlapping(a, b, 1);
            }
        }
    }
}

/// Moves the elements that go `ahead` of the first one in front of it, and returns its new position.
#[inline(never)]
pub fn partition<T>(items: &mut [T], ahead: impl Fn(&T, &T) -> bool) -> usize {
    let Some((pivot, rest)) = items.split_first_mut() else { return 0 };
    let count = gather(rest, pivot, ahead);
    items.swap(0, count);
    count
}

/// Moves the elements that go `ahead` of `pivot` to the front, and counts them.
#[inline(always)]
pub fn gather<T>(items: &mut [T], pivot: &T, ahead: impl Fn(&T, &T) -> bool) -> usize {
    let (len, items, mut count) = (items.len(), items.as_mut_ptr(), 0);
    for at in 0..len {
        // SAFETY: `count` is no more than `at`, which is below `len`.
        unsafe {
            let goes = ahead(&*items.add(at), pivot);
            if size_of::<T>() <= CHEAP_BYTES || goes {
                ptr::swap(items.add(at), items.add(count));
            }
            count += usize::from(goes);
        }
    }
    count
}

/// The position of an element that is likely to be near the median of more than `SMALL`. The samples are
/// scattered by `salt`, so that no plain pattern in the input lines up with them.
#[inline]
pub fn choose_pivot<T>(items: &[T], salt: usize, cmp: &impl Compare<T>) -> usize {
    let median = |[a, b, c]: [usize; 3]| {
        let less = |x: usize, y: usize| cmp.less(&items[x], &items[y]);
        let (ab, bc, ac) = (less(a, b), less(b, c), less(a, c));
        select_unpredictable(ab == bc, b, select_unpredictable(ab == ac, c, a))
    };
    let mut bits = (salt as u64) << 32 ^ items.len() as u64;
    let mut sample = || {
        bits = (bits ^ bits >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        ((u128::from(bits) * items.len() as u128) >> 64) as usize
    };
    let mut of_three = || median([sample(), sample(), sample()]);
    match items.len() {
        ..128 => of_three(),
        128..4096 => median([of_three(), of_three(), of_three()]),
        _ => median([(); 3].map(|()| median([of_three(), of_three(), of_three()]))),
    }
}
