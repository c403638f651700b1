//! Moves runs of parts from one node to another.

use allocator_api2::vec::Vec;
use pbds_core::allocator::Allocator;

/// Moves the parts of `from` that start at `at` to the end of `to`, in one copy. A reversal spends much of its
/// time here, and `drain` would move them one by one.
#[inline]
#[allow(unsafe_code)]
pub fn move_tail<E, A: Allocator>(from: &mut Vec<E, A>, at: usize, to: &mut Vec<E, A>) {
    let count = from[at..].len();
    if count > to.capacity() - to.len() {
        // Nodes trade parts for ever, so with doubling each would end up far wider than it needs to be.
        to.reserve_exact(count + (to.len() + count) / 4);
    }
    // SAFETY: `from` has `count` parts from `at` on, `to` is another vector with room for them, and the new
    // lengths leave each part with one owner.
    unsafe {
        from.set_len(at);
        from.as_ptr().add(at).copy_to_nonoverlapping(to.as_mut_ptr().add(to.len()), count);
        to.set_len(to.len() + count);
    }
}

/// Takes out the parts from `at` on, and gives back the room that they had.
pub fn cut<E, A: Allocator + Clone>(parts: &mut Vec<E, A>, at: usize) -> Vec<E, A> {
    let mut tail = Vec::new_in(parts.allocator().clone());
    move_tail(parts, at, &mut tail);
    parts.shrink_to(at + at / 4);
    tail
}

/// Swaps the parts of `a` from `a_at` on with those of `b` from `b_at` on.
#[inline]
pub fn swap_tails<E, A: Allocator>(a: &mut Vec<E, A>, a_at: usize, b: &mut Vec<E, A>, b_at: usize) {
    let a_is_longer = a.len() - a_at > b.len() - b_at;
    let (long, long_at, short, short_at) = if a_is_longer { (a, a_at, b, b_at) } else { (b, b_at, a, a_at) };
    let rest = long_at + short.len() - short_at;
    long[long_at..rest].swap_with_slice(&mut short[short_at..]);
    move_tail(long, rest, short);
}
