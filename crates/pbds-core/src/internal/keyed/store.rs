//! What a structure provides to get the front.
#![allow(unsafe_code)]

use core::fmt::Debug;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr::NonNull;

/// A walk over the entries of a store. It does not name their type, so iterators stay covariant in it.
///
/// # Safety
/// The default cursor has nothing left, and a clone gives what the original would.
pub unsafe trait Cursor:
    Clone + Debug + Default + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe
{
    /// How many entries are still to come.
    fn left(&self) -> usize;

    /// The next entry.
    ///
    /// # Safety
    /// `T` is the entry type of the store that made the cursor, whose structure has not changed since.
    unsafe fn next<T>(&mut self) -> Option<NonNull<T>>;
}

/// Owns key-value pairs. A place or a vacancy is *current* until the structure next changes.
///
/// # Safety
/// A cursor gives each entry exactly once. The pointers are to live entries, and only equal places name
/// the same entry. Moving the store does not disturb a cursor.
pub unsafe trait Store {
    type Key;
    type Value;
    /// Where an entry is.
    type Place: Copy + Eq;
    /// Where a new entry would go.
    type Vacancy;
    type Cursor: Cursor;

    fn count(&self) -> usize;

    fn clear(&mut self);

    fn cursor(&self) -> Self::Cursor;

    /// A cursor whose pointers may be written through.
    #[inline]
    fn cursor_mut(&mut self) -> Self::Cursor {
        self.cursor()
    }

    /// # Safety
    /// `place` is current.
    unsafe fn entry(&self, place: Self::Place) -> NonNull<(Self::Key, Self::Value)>;

    /// A pointer that may be written through. It leaves pointers to other entries valid.
    ///
    /// # Safety
    /// `place` is current.
    #[inline]
    unsafe fn entry_mut(&mut self, place: Self::Place) -> NonNull<(Self::Key, Self::Value)> {
        // SAFETY: the caller's promise.
        unsafe { self.entry(place) }
    }

    /// # Safety
    /// `place` is current.
    unsafe fn take(&mut self, place: Self::Place) -> (Self::Key, Self::Value);

    /// # Safety
    /// `vacancy` is current.
    unsafe fn fill(&mut self, vacancy: Self::Vacancy, entry: (Self::Key, Self::Value)) -> Self::Place;

    /// The place of the cursor's next entry.
    ///
    /// # Safety
    /// This store made `cursor`, and has since changed only by `take_passed` with it.
    unsafe fn advance(&self, cursor: &mut Self::Cursor) -> Option<Self::Place>;

    /// Takes an entry out, and leaves `cursor` fit to `advance`.
    ///
    /// # Safety
    /// `place` is current, and is what `advance` last gave for `cursor`.
    #[inline]
    unsafe fn take_passed(
        &mut self,
        _cursor: &mut Self::Cursor,
        place: Self::Place,
    ) -> (Self::Key, Self::Value) {
        // SAFETY: the caller's promise.
        unsafe { self.take(place) }
    }

    /// Makes the order of insertion the order of iteration, in a store that keeps one.
    fn restore_order(&mut self) {}
}

/// A store that can look for a `Q`.
///
/// # Safety
/// The places are current.
pub unsafe trait Find<Q: ?Sized>: Store {
    fn find(&self, key: &Q) -> Option<Self::Place>;

    #[inline]
    fn find_batch<'k>(&self, keys: impl Iterator<Item = &'k Q>) -> impl Iterator<Item = Option<Self::Place>>
    where
        Q: 'k,
    {
        keys.map(|key| self.find(key))
    }
}

/// A store that can place its own keys.
///
/// # Safety
/// The place or the vacancy is current.
pub unsafe trait Insert: Store {
    /// Finds `key`, or makes room for it.
    fn search(&mut self, key: &Self::Key) -> Result<Self::Place, Self::Vacancy>;

    /// Lets the store shrink after entries have left it.
    #[inline]
    fn settle(&mut self) {}
}
