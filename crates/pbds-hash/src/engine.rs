//! The two structures, behind one interface. An engine knows slots and bytes; the store above it knows keys,
//! their types, and when to resize. So all but the innermost loops are compiled once, not for each table type.
#![allow(unsafe_code)]

/// Lets types that hold only numbers and pointers into a table cross threads.
macro_rules! plain {
    ($($ty:ty),*) => {$(
        // SAFETY: only `unsafe` methods follow the pointers, and their callers' types carry the entries'
        // auto traits.
        unsafe impl Send for $ty {}
        // SAFETY: no safe method follows the pointers, or writes through a shared reference.
        unsafe impl Sync for $ty {}
    )*};
}

pub mod cc;
pub mod context;
pub mod control;
pub mod gp;
pub mod scan;
pub mod scratch;

use core::alloc::Layout;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::keyed::Cursor;

use crate::policy::probe::Probe;
use context::{Context, Home, Kind, NoMemory};

/// The auto traits, so that those of a table follow its contents even where its tag is generic.
pub trait Plain: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Plain for T {}

/// A structure of slots. Its type does not name its entries, which keeps a table covariant in them. A copy is
/// another view of the same memory.
///
/// # Safety
/// Every `unsafe` method needs these things.
/// - One engine is always given the same `Kind` and the same allocator.
/// - A `Home` is *in range*: its slot is below `slots()`.
/// - A place, a vacancy or a cursor is *current*: it came from this engine, which has not changed since,
///   unless by losing entries that the cursor had passed and was told of.
///
/// An implementation is whole again wherever it calls user code, or undoes its work if that unwinds.
#[allow(clippy::missing_safety_doc)]
pub unsafe trait Engine: Plain + Copy {
    /// No slots, and no memory.
    const EMPTY: Self;
    /// Whether a slot holds at most one entry.
    const OPEN: bool;

    type Place: Copy + Eq + Plain;
    type Cursor: Cursor;

    fn len(&self) -> usize;

    fn slots(&self) -> usize;

    fn cursor(&self, kind: &Kind) -> Self::Cursor;

    /// A cursor over the entries of `slots`, which are in the table and start at a multiple of 64.
    #[cfg(feature = "rayon")]
    unsafe fn cursor_within(&self, slots: core::ops::Range<usize>) -> Self::Cursor;

    unsafe fn advance(cursor: &mut Self::Cursor, entry: Layout) -> Option<Self::Place>;

    /// Tells `cursor` that the entry that it last gave, at `place`, is being taken out.
    #[inline]
    fn step_back(_cursor: &mut Self::Cursor, _place: Self::Place) {}

    /// The address of an entry. Its place may have been unlinked, until the node is freed.
    unsafe fn entry(kind: &Kind, place: Self::Place) -> NonNull<u8>;

    /// The entry that `is` accepts, or else whether the search ended at its first stop. `fetch` is false where
    /// the caller has asked for its memory already.
    unsafe fn find(
        &self,
        kind: &Kind,
        probe: Option<&dyn Probe>,
        home: Home,
        fetch: bool,
        is: impl FnMut(NonNull<u8>) -> bool,
    ) -> Result<Self::Place, bool>;

    /// Starts to load what a search from `home` reads first.
    fn prefetch_slot(&self, home: Home);

    /// Starts to load the entry that a search from `home` is likely to find.
    unsafe fn prefetch_entry(&self, kind: &Kind, home: Home);

    /// Starts to load what an insertion at `home` will touch, whether or not its key is there.
    fn prefetch_for_insertion(&self, kind: &Kind, home: Home);

    /// How many entries a new one would share its slot with.
    unsafe fn collisions(&self, _home: Home) -> usize {
        0
    }

    /// A vacancy for an absent key at the first stop from `home`, if there is one there.
    unsafe fn quick_vacancy(&self, kind: &Kind, probe: Option<&dyn Probe>, home: Home) -> Option<usize>;

    /// The slot for a key that is absent. `None` if no slot is free, or a user's probe reaches none.
    unsafe fn vacancy(&mut self, context: &Context<'_>, home: Home) -> Option<usize>;

    /// The block that each entry needs to itself, in an engine that is not `OPEN`.
    fn node(kind: &Kind) -> Layout;

    /// Counts a new entry, which the caller writes at once. The slot of `home` is a vacancy. `node` is a
    /// fresh block from the allocator, unless the engine is `OPEN`.
    unsafe fn link(&mut self, kind: &Kind, home: Home, node: NonNull<u8>) -> Self::Place;

    /// Stops counting an entry if it is `doomed`. The caller then disposes of it, and of its node.
    unsafe fn unlink_if(&mut self, doomed: bool, place: Self::Place);

    /// Frees the node of an entry that was unlinked.
    #[inline]
    unsafe fn free_node(_kind: &Kind, _place: Self::Place, _alloc: &impl Allocator) {}

    /// Changes to `slots` slots, which is not 0, and can hold the entries. On an error or a panic, nothing
    /// changes.
    unsafe fn resize(&mut self, context: &Context<'_>, slots: usize) -> Result<(), NoMemory>;

    /// Makes the slots as good as new. Any entries are forgotten, and have no nodes.
    unsafe fn reset(&mut self, _kind: &Kind) {}

    /// Makes the engine `EMPTY`. Any entries are forgotten.
    unsafe fn free(&mut self, kind: &Kind, alloc: &dyn Allocator);

    /// Makes `target`, which is `EMPTY` and belongs to `alloc`, a copy. The entries are of type `T`, and there
    /// are slots. After a panic it is fit only to be walked and freed.
    unsafe fn clone_into<T: Clone>(
        &self,
        kind: &Kind,
        target: &mut Self,
        alloc: &impl Allocator,
    ) -> Result<(), NoMemory>;

    /// Tells `steps` how many steps it takes to find each entry, and returns the number of tombstones.
    unsafe fn measure(&self, context: &Context<'_>, steps: &mut dyn FnMut(usize)) -> usize;
}
