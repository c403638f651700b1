//! Makes an engine safe: owns it with its allocator and node update, and lends out its positions.
//!
//! Every position that leaves this module is tied to a borrow of the store, so it cannot outlive a
//! change. The front is written in safe code on top of it.
#![allow(unsafe_code)]

mod append;
mod bulk;
mod capacity;
mod caret;
pub mod lazy;
pub mod lend;
mod merge;
mod owned;
mod place;
mod prefix;
mod probe;
mod sift;
mod sort;
mod spot;
mod view;
mod walk;

use core::borrow::Borrow;
use core::marker::PhantomData;
use core::mem::{self, ManuallyDrop};
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr;

use pbds_core::allocator::Allocator;
use pbds_core::internal::{capacity_overflow, prefetch};

pub use append::gather;
pub use caret::{Caret, CaretMut};
pub use owned::Owned;
pub use prefix::Lineage;
pub use sift::Sifter;
pub use spot::{Occupied, Vacant};
pub use view::{Node, Part, Parts};
#[cfg(feature = "rayon")]
pub use walk::divide::Divide;
pub use walk::{IntoWalk, Walk, WalkMut};

use crate::engine::select::{BranchTag, EngineOf, KeyOrder};
use crate::engine::{self, Drain, Engine, is_tracked};
use crate::policy::update::{NoUpdate, NodeUpdate};

/// Holds raw pointers into an engine, and has every auto trait. Each type that contains one also has a
/// reference or a `PhantomData` that says what it owns or borrows, and that decides the auto traits.
#[derive(Clone, Copy)]
#[repr(transparent)]
struct Inert<T>(T);

// SAFETY: the marker beside it decides for the entries. An engine shares no state with another, and has no interior mutability.
unsafe impl<T> Send for Inert<T> {}
// SAFETY: the marker beside it decides for the entries, and no engine writes through a shared borrow.
unsafe impl<T> Sync for Inert<T> {}
impl<T> UnwindSafe for Inert<T> {}
impl<T> RefUnwindSafe for Inert<T> {}
impl<T> Unpin for Inert<T> {}

/// Entries in the order in which they were placed. Methods that search take the order policy.
#[repr(C)]
pub struct Store<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> {
    engine: Inert<EngineOf<Tag, K, V, U::Metadata>>,
    update: U,
    alloc: A,
    owns: PhantomData<(K, V, U::Metadata)>,
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V> + Unpin, A: Allocator + Unpin> Unpin
    for Store<K, V, Tag, U, A>
{
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Store<K, V, Tag, U, A> {
    pub const fn new(update: U, alloc: A) -> Self {
        Self { engine: Inert(Engine::EMPTY), update, alloc, owns: PhantomData }
    }

    #[inline]
    pub fn engine(&self) -> &EngineOf<Tag, K, V, U::Metadata> {
        &self.engine.0
    }

    pub fn node_update(&self) -> &U {
        &self.update
    }

    pub fn allocator(&self) -> &A {
        &self.alloc
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.engine().len()
    }

    /// Panics with "capacity overflow" unless the counts have room for `more` entries.
    #[inline(always)]
    pub fn assert_room(&self, more: usize) {
        if more > Tag::MAX_LEN - self.len() {
            capacity_overflow();
        }
    }

    pub fn clear(&mut self) {
        // SAFETY: the allocator is the engine's.
        drop(unsafe { Drain::new(&mut self.engine.0, &self.alloc) });
    }

    /// Brings the metadata up to date.
    #[inline(always)]
    pub fn repair(&mut self) {
        if const { is_tracked::<U::Metadata>() } {
            // SAFETY: the allocator is the engine's.
            unsafe { self.engine.0.repair(&self.update, &self.alloc) }
        }
    }

    /// Runs `change`, which does not call the node update, and then repairs, even if `change` unwinds.
    #[inline(always)]
    fn then_repair<R>(&mut self, change: impl FnOnce(&mut Self) -> R) -> R {
        struct OnUnwind<'a, K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator>(
            &'a mut Store<K, V, Tag, U, A>,
        );

        impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Drop for OnUnwind<'_, K, V, Tag, U, A> {
            fn drop(&mut self) {
                // A second panic that left this `Drop` would abort. Caught, it only leaves metadata stale.
                #[cfg(feature = "std")]
                if is_tracked::<U::Metadata>() {
                    _ = std::panic::catch_unwind(core::panic::AssertUnwindSafe(|| self.0.repair()));
                }
                #[cfg(not(feature = "std"))]
                self.0.repair();
            }
        }

        let guard = OnUnwind(self);
        let result = change(guard.0);
        mem::forget(guard);
        self.repair();
        result
    }

    #[inline]
    pub fn get<Q: ?Sized>(&self, order: &impl KeyOrder<Q, Tag>, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
    {
        // SAFETY: the position is new, and the store stays borrowed.
        order.look_up(self.engine(), key).map(|pos| unsafe { engine::borrow(self.engine(), pos) })
    }

    /// Fills `answers`, which is all `None`, with what `get` gives for each of at most `BATCH` keys.
    #[inline]
    pub fn get_many<'a, Q: ?Sized>(
        &'a self,
        order: &impl KeyOrder<Q, Tag>,
        keys: &[&Q],
        answers: &mut [Option<(&'a K, &'a V)>],
    ) where
        K: Borrow<Q>,
    {
        order.look_up_batch(self.engine(), keys, |lane, pos| {
            // SAFETY: the position is new, and the store stays borrowed.
            let (key, value) = unsafe { engine::borrow(self.engine(), pos) };
            if size_of::<V>() > 0 {
                prefetch(value);
            }
            answers[lane] = Some((key, value));
        });
    }

    /// How many entries stand before `key`, and whether it is present.
    #[inline]
    pub fn rank<Q: ?Sized>(&self, order: &impl KeyOrder<Q, Tag>, key: &Q) -> (usize, bool)
    where
        K: Borrow<Q>,
    {
        let found = order.search::<true, K, V, _>(self.engine(), key);
        (found.rank, found.place.is_ok())
    }

    #[inline]
    pub fn rank_many<Q: ?Sized>(&self, order: &impl KeyOrder<Q, Tag>, keys: &[&Q], answers: &mut [usize])
    where
        K: Borrow<Q>,
    {
        order.search_batch::<true, K, V, _>(self.engine(), keys, |lane, found| answers[lane] = found.rank);
    }

    #[inline]
    pub fn select(&self, rank: usize) -> Option<(&K, &V)> {
        // SAFETY: the rank is in range, and the store stays borrowed.
        (rank < self.len()).then(|| unsafe { engine::borrow(self.engine(), self.engine().select(rank)) })
    }

    pub fn last(&self) -> Option<(&K, &V)> {
        self.select(self.len().wrapping_sub(1))
    }

    /// A look-up that lets the engine restructure.
    #[inline]
    pub fn find<Q: ?Sized>(&mut self, order: &impl KeyOrder<Q, Tag>, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
    {
        let pos = order.find(&mut self.engine.0, key);
        self.repair();
        // SAFETY: a repair keeps the position valid, and the store stays borrowed.
        pos.map(|pos| unsafe { engine::borrow(self.engine(), pos) })
    }

    pub fn into_walk(self) -> IntoWalk<K, V, Tag, U::Metadata, A> {
        let mut this = ManuallyDrop::new(self);
        // SAFETY: `this` is never dropped, each policy is read out once, and the engine is left empty.
        unsafe {
            let walk = IntoWalk::new(ptr::read(&this.alloc), &mut this.engine.0);
            ptr::drop_in_place(&mut this.update);
            walk
        }
    }
}

impl<K, V, Tag: BranchTag, A: Allocator> Store<K, V, Tag, NoUpdate, A> {
    #[inline]
    pub fn get_mut<Q: ?Sized>(&mut self, order: &impl KeyOrder<Q, Tag>, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        self.occupied(order, key).map(Occupied::into_mut)
    }
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Drop for Store<K, V, Tag, U, A> {
    fn drop(&mut self) {
        self.clear();
    }
}
