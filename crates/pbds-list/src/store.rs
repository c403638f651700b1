//! The list under the map and the set: its array, and the policies that search and reorder it.
#![allow(unsafe_code)]

use alloc::collections::TryReserveError;
use core::borrow::Borrow;
use core::fmt::{self, Debug, Formatter};
use core::marker::PhantomData;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::keyed::{Cursor, Find, Insert, PairMut, Resize, Search, Store};
use pbds_core::internal::{out_of_memory, reserve_error};
use pbds_core::{EqFn, InsertError};

use crate::engine::array::{Array, NoMemory};
use crate::engine::shift::bring_to_end;
use crate::policy::UpdatePolicy;

/// The largest entry, in bytes, that is worth moving before the search is known to succeed.
const CHEAP_TO_MOVE: usize = 32;

/// The entry comes first, so that a pointer to the node is one to the entry.
#[derive(Clone)]
#[repr(C)]
struct Node<T, M> {
    entry: T,
    metadata: M,
}

pub(crate) struct List<K, V, P: UpdatePolicy, E, A: Allocator> {
    nodes: Array<Node<(K, V), P::Metadata>, A>,
    pub policy: P,
    pub eq_fn: E,
}

impl<K, V, P: UpdatePolicy, E, A: Allocator> List<K, V, P, E, A> {
    pub const fn new(policy: P, eq_fn: E, alloc: A) -> Self {
        Self { nodes: Array::new(alloc), policy, eq_fn }
    }

    /// Grows a full array from one node, and by half: most lists stay tiny, and the search cost O(n) already.
    #[inline]
    fn make_room(&mut self) -> Result<(), NoMemory> {
        let len = self.nodes.len();
        if len == self.nodes.capacity() { self.nodes.try_reserve(len / 2 + 1) } else { Ok(()) }
    }

    /// Finds `key`, and moves it as the policy says.
    #[inline]
    pub fn promote<Q: ?Sized>(&mut self, key: &Q) -> Option<PairMut<'_, K, V>>
    where
        K: Borrow<Q>,
        E: EqFn<Q>,
    {
        if P::ALWAYS_FRONT && size_of::<(K, V)>() <= CHEAP_TO_MOVE {
            let is = |node: &Node<(K, V), _>| self.eq_fn.equal(key, node.entry.0.borrow());
            let node = bring_to_end(&mut self.nodes, is)?;
            // SAFETY: the pair takes over the exclusive borrow of the node's entry.
            return Some(unsafe { PairMut::new(NonNull::from(&mut node.entry)) });
        }
        let from = self.find(key)?;
        let ahead = &mut self.nodes[from..];
        let position = ahead.len() - 1;
        let steps = position.saturating_sub(self.policy.new_position(position, &mut ahead[0].metadata));
        let passed = ahead.as_mut_ptr();
        // SAFETY: `steps` is at most `position`, so this rotates nodes within `ahead`, and calls no user code.
        unsafe {
            if steps > 0 {
                let found = passed.read();
                passed.copy_from(passed.add(1), steps);
                passed.add(steps).write(found);
            }
            Some(PairMut::new(NonNull::new_unchecked(passed.add(steps)).cast()))
        }
    }
}

// SAFETY: a place is an index into `nodes`. A cursor counts down, so a removal moves only what it has passed.
unsafe impl<K, V, P: UpdatePolicy, E, A: Allocator> Store for List<K, V, P, E, A> {
    type Key = K;
    type Value = V;
    type Alloc = A;
    type Place = usize;
    type Vacancy = ();
    type Cursor = Walk<P::Metadata>;

    #[inline]
    fn count(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    fn capacity(&self) -> usize {
        self.nodes.capacity()
    }

    #[inline]
    fn allocator(&self) -> &A {
        self.nodes.allocator()
    }

    fn clear(&mut self) {
        self.nodes.clear();
    }

    #[inline]
    fn cursor(&self) -> Self::Cursor {
        Walk { nodes: self.nodes.first().cast(), left: self.nodes.len(), metadata: PhantomData }
    }

    #[inline]
    fn cursor_mut(&mut self) -> Self::Cursor {
        Walk { nodes: self.nodes.first_mut().cast(), left: self.nodes.len(), metadata: PhantomData }
    }

    #[inline]
    unsafe fn entry(&self, index: usize) -> NonNull<(K, V)> {
        // SAFETY: a current place is in bounds.
        unsafe { self.nodes.first().add(index).cast() }
    }

    #[inline]
    unsafe fn entry_mut(&mut self, index: usize) -> NonNull<(K, V)> {
        // SAFETY: a current place is in bounds. No reference to the other nodes is made.
        unsafe { self.nodes.first_mut().add(index).cast() }
    }

    #[inline]
    unsafe fn take(&mut self, index: usize) -> (K, V) {
        self.nodes.remove(index).entry
    }

    #[inline]
    unsafe fn fill(&mut self, (): (), entry: (K, V)) -> usize {
        self.make_room().unwrap_or_else(|refusal| refusal.fail());
        self.nodes.push(Node { entry, metadata: P::Metadata::default() });
        self.nodes.len() - 1
    }

    #[inline]
    unsafe fn advance(&self, cursor: &mut Self::Cursor) -> Option<usize> {
        cursor.step()
    }

    #[inline]
    unsafe fn take_passed(&mut self, _: &mut Self::Cursor, index: usize) -> (K, V) {
        self.nodes.remove(index).entry
    }

    fn restore_order(&mut self) {
        self.nodes.reverse();
    }
}

// SAFETY: the index is of a node.
unsafe impl<K: Borrow<Q>, V, Q: ?Sized, P: UpdatePolicy, E: EqFn<Q>, A: Allocator> Find<Q>
    for List<K, V, P, E, A>
{
    #[inline]
    fn find(&self, key: &Q) -> Option<usize> {
        self.nodes.iter().rposition(|node| self.eq_fn.equal(key, node.entry.0.borrow()))
    }
}

// SAFETY: the index is of a node, and a vacancy names nothing.
unsafe impl<K: Borrow<Q>, V, Q: ?Sized, P: UpdatePolicy, E: EqFn<Q>, A: Allocator> Search<Q>
    for List<K, V, P, E, A>
{
    #[inline]
    fn search(&mut self, key: &Q) -> Result<usize, ()> {
        self.find(key).ok_or(())
    }
}

impl<K, V, P: UpdatePolicy, E: EqFn<K>, A: Allocator> Insert for List<K, V, P, E, A> {
    fn checked_insert(&mut self, entry: (K, V)) -> Result<Option<V>, InsertError<(K, V)>> {
        if let Some(index) = self.find(&entry.0) {
            // SAFETY: the index was just found, and the list is borrowed exclusively.
            let value = unsafe { &mut (*self.entry_mut(index).as_ptr()).1 };
            return Ok(Some(core::mem::replace(value, entry.1)));
        }
        if self.make_room().is_err() {
            return Err(out_of_memory(entry, self.nodes.len()));
        }
        self.nodes.push(Node { entry, metadata: P::Metadata::default() });
        Ok(None)
    }
}

/// It ignores the hints: the keys may repeat, and a list's job is to be small.
impl<K, V, P: UpdatePolicy, E, A: Allocator> Resize for List<K, V, P, E, A> {
    fn reserve(&mut self, additional: usize) {
        self.nodes.try_reserve(additional).unwrap_or_else(|refusal| refusal.fail());
    }

    fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
        self.nodes.try_reserve(additional).map_err(|_| reserve_error())
    }

    fn shrink_to(&mut self, capacity: usize) {
        self.nodes.shrink_to(capacity);
    }
}

impl<K: Clone, V: Clone, P: UpdatePolicy<Metadata: Clone> + Clone, E: Clone, A: Allocator + Clone> Clone
    for List<K, V, P, E, A>
{
    fn clone(&self) -> Self {
        Self { nodes: self.nodes.clone(), policy: self.policy.clone(), eq_fn: self.eq_fn.clone() }
    }
}

/// A walk from the front to the back of nodes whose metadata is `M`.
pub(crate) struct Walk<M> {
    nodes: NonNull<u8>,
    left: usize,
    metadata: PhantomData<fn() -> M>,
}

// SAFETY: it never touches the metadata, and the iterator that holds it carries the entries' auto traits.
unsafe impl<M> Send for Walk<M> {}
// SAFETY: a shared walk follows no pointer.
unsafe impl<M> Sync for Walk<M> {}

impl<M> Walk<M> {
    #[inline]
    fn step(&mut self) -> Option<usize> {
        self.left = self.left.checked_sub(1)?;
        Some(self.left)
    }
}

// SAFETY: `next` stops when `left` is 0, as it is by default.
unsafe impl<M> Cursor for Walk<M> {
    #[inline]
    fn left(&self) -> usize {
        self.left
    }

    #[inline]
    unsafe fn next<T>(&mut self) -> Option<NonNull<T>> {
        let index = self.step()?;
        // SAFETY: the list is unchanged and holds `T`, and the index is below its length.
        Some(unsafe { self.nodes.cast::<Node<T, M>>().add(index).cast() })
    }
}

impl<M> Clone for Walk<M> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<M> Default for Walk<M> {
    fn default() -> Self {
        Self { nodes: NonNull::dangling(), left: 0, metadata: PhantomData }
    }
}

impl<M> Debug for Walk<M> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Walk").field("left", &self.left).finish_non_exhaustive()
    }
}
