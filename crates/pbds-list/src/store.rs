//! The list: one array, with the front at its end, so that a new key moves no other.
#![allow(unsafe_code)]

use core::borrow::Borrow;
use core::fmt::{self, Debug, Formatter};
use core::marker::PhantomData;
use core::ptr::NonNull;

use allocator_api2::collections::TryReserveError;
use allocator_api2::vec::Vec;
use pbds_core::EqFn;
use pbds_core::allocator::Allocator;
use pbds_core::internal::keyed::{Cursor, Find, Insert, Store};

use crate::engine::bring_to_end;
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
    nodes: Vec<Node<(K, V), P::Metadata>, A>,
    pub policy: P,
    pub eq_fn: E,
}

impl<K, V, P: UpdatePolicy, E, A: Allocator> List<K, V, P, E, A> {
    pub const fn new(policy: P, eq_fn: E, alloc: A) -> Self {
        Self { nodes: Vec::new_in(alloc), policy, eq_fn }
    }

    pub fn allocator(&self) -> &A {
        self.nodes.allocator()
    }

    pub fn capacity(&self) -> usize {
        self.nodes.capacity()
    }

    pub fn reserve(&mut self, additional: usize) {
        self.nodes.reserve_exact(additional);
    }

    pub fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
        self.nodes.try_reserve_exact(additional)
    }

    /// Ignores the hint: the keys may repeat, and a list's job is to be small.
    pub fn expect(&mut self, _promised: usize) {}

    /// A list always makes room by itself.
    pub fn expect_one(&mut self) {}

    pub fn shrink_to(&mut self, capacity: usize) {
        if capacity > 0 || !self.nodes.is_empty() {
            return self.nodes.shrink_to(capacity);
        }
        // The vector would trade its block for one of no size, and never give that back.
        // SAFETY: the vector is replaced before anything can panic. The block then belongs to a second vector
        // with the same capacity and allocator.
        unsafe {
            let (block, _, capacity, alloc) = (&raw const self.nodes).read().into_raw_parts_with_alloc();
            (&raw mut self.nodes).write(Vec::new_in(alloc));
            drop(Vec::from_raw_parts_in(block, 0, capacity, self.nodes.allocator()));
        }
    }

    /// Finds `key`, and moves it as the policy says.
    #[inline]
    pub fn promote<Q: ?Sized>(&mut self, key: &Q) -> Option<&mut (K, V)>
    where
        K: Borrow<Q>,
        E: EqFn<Q>,
    {
        if P::ALWAYS_FRONT && size_of::<(K, V)>() <= CHEAP_TO_MOVE {
            let is = |node: &Node<(K, V), _>| self.eq_fn.equal(key, node.entry.0.borrow());
            return bring_to_end(&mut self.nodes, is).map(|node| &mut node.entry);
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
            Some(&mut (*passed.add(steps)).entry)
        }
    }
}

// SAFETY: a place is an index into `nodes`. A cursor counts down, so a removal moves only what it has passed.
unsafe impl<K, V, P: UpdatePolicy, E, A: Allocator> Store for List<K, V, P, E, A> {
    type Key = K;
    type Value = V;
    type Place = usize;
    type Vacancy = ();
    type Cursor = Walk<P::Metadata>;

    #[inline]
    fn count(&self) -> usize {
        self.nodes.len()
    }

    fn clear(&mut self) {
        self.nodes.clear();
    }

    #[inline]
    fn cursor(&self) -> Self::Cursor {
        Walk { nodes: self.nodes.as_ptr().cast_mut().cast(), left: self.nodes.len(), metadata: PhantomData }
    }

    #[inline]
    fn cursor_mut(&mut self) -> Self::Cursor {
        Walk { nodes: self.nodes.as_mut_ptr().cast(), left: self.nodes.len(), metadata: PhantomData }
    }

    #[inline]
    unsafe fn entry(&self, index: usize) -> NonNull<(K, V)> {
        // SAFETY: a current place is in bounds.
        NonNull::from(&unsafe { self.nodes.get_unchecked(index) }.entry)
    }

    #[inline]
    unsafe fn entry_mut(&mut self, index: usize) -> NonNull<(K, V)> {
        // SAFETY: a current place is in bounds. No reference to the other nodes is made.
        unsafe { NonNull::new_unchecked(self.nodes.as_mut_ptr().add(index)).cast() }
    }

    #[inline]
    unsafe fn take(&mut self, index: usize) -> (K, V) {
        self.nodes.remove(index).entry
    }

    #[inline]
    unsafe fn fill(&mut self, (): (), entry: (K, V)) -> usize {
        let len = self.nodes.len();
        if len == self.nodes.capacity() {
            // From one node, and by half: most lists stay tiny, and the search has cost O(n) already.
            self.nodes.reserve_exact(len / 2 + 1);
        }
        self.nodes.push(Node { entry, metadata: P::Metadata::default() });
        len
    }

    #[inline]
    unsafe fn advance(&self, cursor: &mut Self::Cursor) -> Option<usize> {
        cursor.step()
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

// SAFETY: the index is of a node.
unsafe impl<K, V, P: UpdatePolicy, E: EqFn<K>, A: Allocator> Insert for List<K, V, P, E, A> {
    #[inline]
    fn search(&mut self, key: &K) -> Result<usize, ()> {
        self.find(key).ok_or(())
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
    nodes: *mut u8,
    left: usize,
    metadata: PhantomData<fn() -> M>,
}

// SAFETY: it never touches the metadata, and the iterator that holds it carries the entries' auto traits.
unsafe impl<M> Send for Walk<M> {}
// SAFETY: as for `Send`.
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
        // SAFETY: the list is unchanged and holds `T`, and the index is below its length.
        self.step()
            .map(|index| unsafe { NonNull::new_unchecked(self.nodes.cast::<Node<T, M>>().add(index)).cast() })
    }
}

impl<M> Clone for Walk<M> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<M> Default for Walk<M> {
    fn default() -> Self {
        Self { nodes: core::ptr::null_mut(), left: 0, metadata: PhantomData }
    }
}

impl<M> Debug for Walk<M> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Walk").field("left", &self.left).finish_non_exhaustive()
    }
}
