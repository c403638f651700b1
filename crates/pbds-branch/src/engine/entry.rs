//! Lends and drops entries where they are, in any engine.

use core::ptr::NonNull;

use pbds_core::allocator::Allocator;

use super::{Engine, RawEntry};

/// [`Engine::sieve`] by one removal after another.
///
/// # Safety
/// As for `sieve`.
pub unsafe fn remove_each<K, V, M, E: Engine<K, V, M>>(
    engine: &mut E,
    count: usize,
    doomed: impl Fn(usize) -> bool,
    alloc: &impl Allocator,
) {
    /// Unlinks an entry once it has been dropped, also if its `Drop` unwinds.
    struct Unlink<'a, K, V, M, E: Engine<K, V, M>, A: Allocator>(&'a mut E, E::Pos, &'a A);

    impl<K, V, M, E: Engine<K, V, M>, A: Allocator> Drop for Unlink<'_, K, V, M, E, A> {
        fn drop(&mut self) {
            // SAFETY: the position is the newest, and `remove_each` was given the engine's allocator.
            unsafe { self.0.unlink(self.1, self.2) }
        }
    }

    // From the back, so that the ranks still to come do not shift.
    for rank in (0..engine.len()).rev().filter(|&rank| doomed(rank)).take(count) {
        // SAFETY: only entries above `rank` have gone, so it is in range, and the guard forgets the entry.
        unsafe {
            let pos = engine.select(rank);
            let guard = Unlink(engine, pos, alloc);
            drop_entry(guard.0.entry(pos));
        }
    }
}

/// Drops a key and a value where they are: the value too, if the key's `Drop` unwinds.
///
/// # Safety
/// Both are initialised, and neither is used again.
#[inline]
pub unsafe fn drop_entry<K, V>((key, value): RawEntry<K, V>) {
    struct InPlace<T>(NonNull<T>);

    impl<T> Drop for InPlace<T> {
        #[inline]
        fn drop(&mut self) {
            // SAFETY: `drop_entry` was given what this points to, and makes one guard for it.
            unsafe { self.0.drop_in_place() }
        }
    }

    drop((InPlace(key), InPlace(value)));
}

/// Borrows the entry at `pos`.
///
/// # Safety
/// `pos` is valid, and for `'a` its entry stays where it is and is not borrowed mutably.
#[inline]
pub unsafe fn borrow<'a, K, V, M, E: Engine<K, V, M>>(engine: &E, pos: E::Pos) -> (&'a K, &'a V) {
    // SAFETY: `pos` is valid, and nothing writes to its entry during `'a`.
    unsafe {
        let (key, value) = engine.entry(pos);
        (key.as_ref(), value.as_ref())
    }
}
