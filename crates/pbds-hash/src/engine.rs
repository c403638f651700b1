//! The two structures, behind one interface. An engine knows slots and memory; the table above it knows
//! keys and when to resize.
#![allow(unsafe_code)]

mod cc;
mod gp;

use core::alloc::Layout;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;

use pbds_core::internal::keyed::Cursor;
use pbds_core::tags::{BasicInvalidation, CcHashTag, GpHashTag, PointInvalidation};
use pbds_core::traits::Guarantee;

use crate::hash::PolicySet;

/// The tag of a hash table: [`GpHashTag`] or [`CcHashTag`]. It is sealed.
pub trait TableTag: Select {}

impl TableTag for GpHashTag {}
impl TableTag for CcHashTag {}

pub trait Select {
    type Engine: Engine<Cursor = Self::Cursor>;
    type Cursor: Cursor;
    type Invalidation: Guarantee;
}

impl Select for GpHashTag {
    type Engine = gp::Gp;
    type Cursor = gp::Walk;
    type Invalidation = BasicInvalidation;
}

impl Select for CcHashTag {
    type Engine = cc::Cc;
    type Cursor = cc::Walk;
    type Invalidation = PointInvalidation;
}

/// Where a key belongs in a table of some size.
#[derive(Clone, Copy, Debug)]
pub struct Home {
    pub hash: u64,
    pub slot: usize,
    /// The hash with its entropy moved into the high bits, where a weak hash function has none.
    pub mixed: u64,
}

/// Finds the home of the table's own entries, by calling the user's policies.
pub trait Locate<T> {
    /// Whether an entry's `mixed` is the same at every size.
    fn keeps_mixed(&self) -> bool;

    /// The home of `entry` among `slots` slots. `stored` is its hash, if that was kept.
    fn home(&self, entry: &T, stored: Option<u64>, slots: usize) -> Home;
}

/// Why a table could not have a size.
#[derive(Clone, Copy, Debug)]
pub enum NoMemory {
    Overflow,
    Refused(Layout),
}

/// The auto traits, so that those of a table follow its contents even where its tag is generic.
pub trait Plain: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Plain for T {}

/// A structure of slots. Its type does not name its entries, which keeps a table covariant in them.
///
/// # Safety
/// Every `unsafe` method needs the same things. One engine is always given the same entry type `T`, the same
/// policies `C` and the same allocator. A `Home` has a slot below `slots()`, for the size that it is used
/// with. A place or a vacancy came from this engine, which has not changed since.
///
/// An implementation is whole again wherever it calls user code, or undoes its work if that unwinds.
#[allow(clippy::missing_safety_doc)]
pub unsafe trait Engine: Plain + Sized {
    /// No slots, and no memory.
    const EMPTY: Self;
    /// Whether a slot holds at most one entry.
    const OPEN: bool;

    type Place: Copy + Eq + Plain;
    type Vacancy: Plain;
    type Cursor: Cursor;

    fn len(&self) -> usize;

    fn slots(&self) -> usize;

    fn cursor<C: PolicySet>(&self) -> Self::Cursor;

    unsafe fn advance<T>(cursor: &mut Self::Cursor) -> Option<Self::Place>;

    /// Tells `cursor` that the entry that it last gave, at `place`, is being taken out.
    fn step_back(cursor: &mut Self::Cursor, place: Self::Place);

    unsafe fn entry<T>(&self, place: Self::Place) -> NonNull<T>;

    unsafe fn find<T, C: PolicySet>(
        &self,
        policies: &C,
        home: Home,
        is: impl Fn(&T) -> bool,
    ) -> Option<Self::Place>;

    /// Starts to load what a search from `home` reads first.
    unsafe fn prefetch_slot(&self, home: Home);

    /// Starts to load the entry that a search from `home` is likely to find.
    unsafe fn prefetch_entry<T, C: PolicySet>(&self, home: Home);

    /// `find`, after both prefetches.
    #[inline(always)]
    unsafe fn find_fetched<T, C: PolicySet>(
        &self,
        policies: &C,
        home: Home,
        is: impl Fn(&T) -> bool,
    ) -> Option<Self::Place> {
        // SAFETY: the caller's promises.
        unsafe { self.find(policies, home, is) }
    }

    /// The entry, or else a vacancy for it. `None` where that is not quickly decided.
    unsafe fn try_search<T, C: PolicySet>(
        &self,
        policies: &C,
        home: Home,
        is: impl Fn(&T) -> bool,
    ) -> Option<Result<Self::Place, Self::Vacancy>>;

    /// How many entries a new one would share its slot with.
    unsafe fn collisions(&self, home: Home) -> usize;

    /// A vacancy for a key that is absent. `None` if no slot is free, or a user's probe reaches none.
    unsafe fn vacancy<T, C: PolicySet>(
        &mut self,
        policies: &C,
        home: Home,
        locate: &impl Locate<T>,
        alloc: &impl Allocator,
    ) -> Option<Self::Vacancy>;

    unsafe fn fill<T, C: PolicySet>(
        &mut self,
        vacancy: Self::Vacancy,
        entry: T,
        alloc: &impl Allocator,
    ) -> Self::Place;

    unsafe fn take<T, C: PolicySet>(&mut self, place: Self::Place, alloc: &impl Allocator) -> T;

    /// Changes to `slots` slots, which is not 0, and can hold the entries. On an error or a panic, nothing
    /// changes.
    unsafe fn resize<T, C: PolicySet>(
        &mut self,
        policies: &C,
        slots: usize,
        locate: &impl Locate<T>,
        alloc: &impl Allocator,
    ) -> Result<(), NoMemory>;

    /// Drops the entries. If a drop panics, the rest are still in the engine.
    unsafe fn drop_entries<T, C: PolicySet>(&mut self, alloc: &impl Allocator);

    /// Makes the slots of an engine whose entries were dropped as good as new.
    unsafe fn reset(&mut self);

    /// Makes an engine whose entries were dropped `EMPTY`.
    unsafe fn free<T, C: PolicySet>(&mut self, alloc: &impl Allocator);

    /// Makes `target`, which is `EMPTY` and belongs to `alloc`, a copy. After a panic it is fit to drop.
    unsafe fn clone_into<T: Clone, C: PolicySet>(
        &self,
        target: &mut Self,
        alloc: &impl Allocator,
    ) -> Result<(), NoMemory>;

    /// Tells `steps` how many steps it takes to find each entry, and returns the number of tombstones.
    unsafe fn measure<T, C: PolicySet>(
        &self,
        policies: &C,
        locate: &impl Locate<T>,
        steps: impl FnMut(usize),
    ) -> usize;

    /// Asserts the invariants.
    #[cfg(test)]
    unsafe fn check<T, C: PolicySet>(&self, policies: &C, locate: &impl Locate<T>);
}

/// Runs `finish` on its value at the end of the scope, whether or not a panic ends it.
pub struct Guard<T, F: FnMut(&mut T)> {
    pub value: T,
    finish: F,
}

impl<T, F: FnMut(&mut T)> Guard<T, F> {
    #[inline]
    pub fn new(value: T, finish: F) -> Self {
        Self { value, finish }
    }
}

impl<T, F: FnMut(&mut T)> Drop for Guard<T, F> {
    #[inline]
    fn drop(&mut self) {
        (self.finish)(&mut self.value);
    }
}

/// An empty vector with room for `len` elements, for the length of one operation.
fn scratch<T, A: Allocator>(len: usize, alloc: &A) -> Result<allocator_api2::vec::Vec<T, &A>, NoMemory> {
    let layout = Layout::array::<T>(len).map_err(|_| NoMemory::Overflow)?;
    let mut vector = allocator_api2::vec::Vec::new_in(alloc);
    vector.try_reserve_exact(len).map_err(|_| NoMemory::Refused(layout))?;
    Ok(vector)
}
