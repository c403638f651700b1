//! What a structure provides to get the front.
#![allow(unsafe_code)]

use alloc::collections::TryReserveError;
use core::fmt::Debug;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr::NonNull;

use crate::InsertError;

/// The entry type of a store.
pub type EntryOf<S> = (<S as Store>::Key, <S as Store>::Value);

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
    type Alloc;
    /// Where an entry is.
    type Place: Copy + Eq;
    /// Where a new entry would go.
    type Vacancy;
    type Cursor: Cursor;

    fn count(&self) -> usize;

    fn capacity(&self) -> usize;

    fn allocator(&self) -> &Self::Alloc;

    fn clear(&mut self);

    fn cursor(&self) -> Self::Cursor;

    /// A cursor whose pointers may be written through.
    fn cursor_mut(&mut self) -> Self::Cursor;

    /// # Safety
    /// `place` is current.
    unsafe fn entry(&self, place: Self::Place) -> NonNull<EntryOf<Self>>;

    /// A pointer that may be written through. It leaves pointers to other entries valid.
    ///
    /// # Safety
    /// `place` is current.
    unsafe fn entry_mut(&mut self, place: Self::Place) -> NonNull<EntryOf<Self>>;

    /// # Safety
    /// `place` is current.
    unsafe fn take(&mut self, place: Self::Place) -> EntryOf<Self>;

    /// # Safety
    /// `vacancy` is current.
    unsafe fn fill(&mut self, vacancy: Self::Vacancy, entry: EntryOf<Self>) -> Self::Place;

    /// The place of the cursor's next entry.
    ///
    /// # Safety
    /// This store made `cursor`, and has since changed only by `take_passed` and `drop_passed_if` with it.
    unsafe fn advance(&self, cursor: &mut Self::Cursor) -> Option<Self::Place>;

    /// Takes an entry out, and leaves `cursor` fit to `advance`.
    ///
    /// # Safety
    /// `place` is current, and is what `advance` last gave for `cursor`.
    unsafe fn take_passed(&mut self, cursor: &mut Self::Cursor, place: Self::Place) -> EntryOf<Self>;

    /// Drops an entry if it is `doomed`. A store may do that in place, and without a branch.
    ///
    /// # Safety
    /// As for `take_passed`.
    #[inline]
    unsafe fn drop_passed_if(&mut self, doomed: bool, cursor: &mut Self::Cursor, place: Self::Place) {
        if doomed {
            // SAFETY: `advance` last gave `place` for `cursor`.
            drop(unsafe { self.take_passed(cursor, place) });
        }
    }

    /// Makes the order of insertion the order of iteration, in a store that keeps one.
    fn restore_order(&mut self) {}
}

/// A store that can change its capacity.
pub trait Resize: Store {
    fn reserve(&mut self, additional: usize);

    fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError>;

    fn shrink_to(&mut self, capacity: usize);

    /// Lets the store shrink after entries have left it.
    #[inline]
    fn settle(&mut self) {}

    /// A hint from `extend` that `promised` keys are coming. It may be false.
    fn expect(&mut self, _promised: usize) {}

    /// Comes before each key of a container that `collect` or serde builds, whose owner cannot size it.
    #[inline]
    fn expect_one(&mut self) {}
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

/// A store that can make room for the key that a `Q` stands for.
///
/// # Safety
/// The place or the vacancy is current.
pub unsafe trait Search<Q: ?Sized>: Resize {
    /// Finds `key`, or makes room for it.
    fn search(&mut self, key: &Q) -> Result<Self::Place, Self::Vacancy>;
}

/// A store that can place its own keys, or say why not.
pub trait Insert: Store {
    /// Stores the entry and returns the value that it replaces, or changes nothing and hands it back.
    fn checked_insert(
        &mut self,
        entry: EntryOf<Self>,
    ) -> Result<Option<Self::Value>, InsertError<EntryOf<Self>>>;
}
