//! The linked heaps: one engine for their memory and handles, over a [`Shape`] that links the trees.
#![allow(unsafe_code)]

#[deny(unsafe_code)]
mod binomial;
mod node;
#[deny(unsafe_code)]
mod pairing;
mod pool;
#[deny(unsafe_code)]
mod ranks;
#[deny(unsafe_code)]
mod rc_binomial;
#[deny(unsafe_code)]
mod scouts;
#[deny(unsafe_code)]
mod shape;
#[deny(unsafe_code)]
mod thin;

use core::marker::PhantomData;
use core::mem;
use core::ptr::NonNull;

use pbds_core::Compare;
use pbds_core::allocator::Allocator;
use pbds_core::internal::can_adopt_nodes;

pub use self::binomial::Binomial;
use self::node::Node;
pub use self::pairing::Pairing;
use self::pool::{Pool, Scan};
pub use self::rc_binomial::RcBinomial;
use self::shape::{Items, Shape};
pub use self::thin::Thin;
use super::{Engine, Table};
use crate::engine::handles::{Handle, Handles, Id};
use crate::engine::memory::Shortage;

/// A join moves this many nodes into spare room rather than take their chunks, so that a stream of small
/// joins allocates nothing.
const FEW: usize = 16;

pub struct Forest<S> {
    pool: Pool,
    /// Meaningless, and perhaps dangling, while the engine is not ordered.
    shape: S,
}

/// The elements of one forest.
struct Contents<'a, T, C, A: Allocator> {
    table: &'a mut Handles<Node, A>,
    cmp: &'a C,
    item: PhantomData<T>,
}

impl<'a, T, C: Compare<T>, A: Allocator> Contents<'a, T, C, A> {
    /// # Safety
    /// It is used only on live nodes that hold a `T` and whose tickets belong to `table`.
    #[inline]
    unsafe fn new(table: &'a mut Handles<Node, A>, cmp: &'a C) -> Self {
        Self { table, cmp, item: PhantomData }
    }
}

impl<T, C: Compare<T>, A: Allocator> Items for Contents<'_, T, C, A> {
    #[inline(always)]
    fn less(&self, a: Node, b: Node) -> bool {
        // SAFETY: the promise made to `new`.
        unsafe { self.cmp.less(a.item::<T>().as_ref(), b.item::<T>().as_ref()) }
    }

    #[inline(always)]
    fn have_handles(&self) -> bool {
        self.table.live() > 0
    }

    #[inline]
    fn swap(&mut self, a: Node, b: Node) {
        a.ticket.swap(&b.ticket);
        // SAFETY: the promise made to `new`, and the nodes differ.
        unsafe {
            core::ptr::swap_nonoverlapping(a.item::<T>().as_ptr(), b.item::<T>().as_ptr(), 1);
            self.table.moved(a.ticket.get(), a);
            self.table.moved(b.ticket.get(), b);
        }
    }
}

impl<S: Shape> Forest<S> {
    /// Links a node that is in the pool but not in the shape.
    #[inline]
    fn relink(&mut self, node: Node, items: &mut impl Items) {
        node.reset();
        let leads = self.shape.top().is_none_or(|top| items.less(top, node));
        self.shape.insert(node, leads, items);
    }

    /// Frees a node that is not in the shape.
    ///
    /// # Safety
    /// The contract of [`Engine`].
    #[inline]
    unsafe fn discard<T, A: Allocator>(&mut self, node: Node, table: &mut Table<Self, A>) -> (T, Option<Id>) {
        // SAFETY: the node is live, and its ticket belongs to the table.
        unsafe {
            let id = table.release(node.ticket.get());
            (self.pool.remove(node), id)
        }
    }

    /// Moves the elements to a new pool of `capacity`, at least the length.
    ///
    /// # Safety
    /// The contract of [`Engine`], and `ordered` is true only of an engine that is.
    unsafe fn compact<T, A: Allocator>(
        &mut self,
        capacity: usize,
        ordered: bool,
        table: &mut Table<Self, A>,
    ) {
        let mut pool = Pool::EMPTY;
        pool.reserve::<T>(capacity, true, table.alloc()).unwrap_or_else(Shortage::raise);
        // SAFETY: the new pool has room, each element is read once, and the old pool forgets them all.
        unsafe {
            let mut transplant = |old: Node| {
                let new = pool.insert(old.item::<T>().read());
                new.ticket.set(old.ticket.get());
                table.moved(old.ticket.get(), new);
                new
            };
            if ordered {
                self.shape = shape::copy(&self.shape, transplant);
            } else {
                let mut scan = self.pool.scan();
                while let Some(old) = scan.next_node::<T>() {
                    transplant(old);
                }
            }
            mem::replace(&mut self.pool, pool).free::<T>(table.alloc());
        }
    }
}

impl<S: Shape> Engine for Forest<S> {
    type Place = Node;
    type Walk = Scan;

    const EMPTY: Self = Self { pool: Pool::EMPTY, shape: S::EMPTY };

    #[inline]
    fn len(&self) -> usize {
        self.pool.len()
    }

    fn capacity<T>(&self) -> usize {
        self.pool.capacity()
    }

    #[inline]
    fn top(&self) -> Option<Node> {
        self.shape.top()
    }

    fn walk(&self) -> Scan {
        self.pool.scan()
    }

    #[inline]
    unsafe fn item<T>(&self, place: Node) -> NonNull<T> {
        // SAFETY: the engine's contract.
        unsafe { place.item() }
    }

    unsafe fn reserve<T>(
        &mut self,
        additional: usize,
        exact: bool,
        alloc: &impl Allocator,
    ) -> Result<(), Shortage> {
        self.pool.reserve::<T>(additional, exact, alloc)
    }

    unsafe fn shrink_to<T, A: Allocator>(&mut self, floor: usize, ordered: bool, table: &mut Table<Self, A>) {
        let capacity = floor.max(self.len());
        if capacity < self.pool.capacity() {
            // SAFETY: the engine's contract.
            unsafe { self.compact::<T, A>(capacity, ordered, table) }
        }
    }

    fn forget_all(&mut self) {
        self.pool.forget_all();
        self.shape = S::EMPTY;
    }

    unsafe fn free<T>(&mut self, alloc: &impl Allocator) {
        self.shape = S::EMPTY;
        // SAFETY: the engine's contract.
        unsafe { self.pool.free::<T>(alloc) }
    }

    #[inline]
    unsafe fn append<T, A: Allocator>(&mut self, item: T, id: Option<Id>, table: &mut Table<Self, A>) {
        self.pool.reserve::<T>(1, false, table.alloc()).unwrap_or_else(Shortage::raise);
        // SAFETY: room was just reserved.
        let node = unsafe { self.pool.insert(item) };
        node.ticket.set(table.admit(id, node));
    }

    unsafe fn extract<T, A: Allocator>(
        &mut self,
        table: &mut Table<Self, A>,
        mut pred: impl FnMut(&T) -> bool,
        mut sink: impl FnMut(T, Option<Id>),
    ) {
        let mut scan = self.pool.scan();
        // SAFETY: the scan gives live nodes, and allows each to be removed.
        unsafe {
            while let Some(node) = scan.next_node::<T>() {
                if pred(node.item().as_ref()) {
                    let (item, id) = self.discard(node, table);
                    sink(item, id);
                }
            }
        }
    }

    unsafe fn rebuild<T, A: Allocator>(&mut self, table: &mut Table<Self, A>, cmp: &impl Compare<T>) {
        self.shape = S::EMPTY;
        let mut scan = self.pool.scan();
        // SAFETY: the scan gives live nodes, and the shape reaches only those that were linked anew.
        unsafe {
            while let Some(node) = scan.next_node::<T>() {
                self.relink(node, &mut Contents::new(table, cmp));
            }
        }
    }

    unsafe fn clone_into<T: Clone>(&self, copy: &mut Self, alloc: &impl Allocator) {
        copy.pool.reserve::<T>(self.len(), true, alloc).unwrap_or_else(Shortage::raise);
        // SAFETY: the shape reaches the live nodes, each once, and the copy has room for them.
        copy.shape =
            shape::copy(&self.shape, |node| unsafe { copy.pool.insert(node.item::<T>().as_ref().clone()) });
    }

    #[inline]
    unsafe fn push<T, A: Allocator, const TRACK: bool>(
        &mut self,
        item: T,
        table: &mut Table<Self, A>,
        cmp: &impl Compare<T>,
    ) -> Option<Handle> {
        self.pool.reserve::<T>(1, false, table.alloc()).unwrap_or_else(Shortage::raise);
        if TRACK {
            table.reserve_issue();
        }
        // SAFETY: the engine's contract, and room was just reserved.
        unsafe {
            let leads = self.shape.top().is_none_or(|top| cmp.less(top.item().as_ref(), &item));
            let node = self.pool.insert(item);
            let handle =
                TRACK.then(|| table.issue(node)).inspect(|handle| node.ticket.set(handle.first_ticket()));
            self.shape.insert(node, leads, &mut Contents::new(table, cmp));
            handle
        }
    }

    unsafe fn extend<T, A: Allocator>(
        &mut self,
        items: impl Iterator<Item = T>,
        table: &mut Table<Self, A>,
        cmp: &impl Compare<T>,
    ) {
        // SAFETY: the engine's contract.
        items.for_each(|item| _ = unsafe { self.push::<T, A, false>(item, table, cmp) });
    }

    #[inline]
    unsafe fn pop<T, A: Allocator>(&mut self, table: &mut Table<Self, A>, cmp: &impl Compare<T>) -> T {
        let top = self.shape.top().expect("the heap is not empty");
        // SAFETY: the engine's contract, and the node is unlinked before it is freed.
        unsafe {
            self.shape.remove_top(top, &mut Contents::new(table, cmp));
            if let Some((scouts, next)) = self.pool.scouts::<T>().zip(self.shape.top()) {
                scouts.advance(next, S::PREV.is_kept(table.live() > 0));
            }
            self.discard(top, table).0
        }
    }

    unsafe fn remove<T, A: Allocator>(
        &mut self,
        place: Node,
        table: &mut Table<Self, A>,
        cmp: &impl Compare<T>,
    ) -> T {
        // SAFETY: the engine's contract, and the node is unlinked before it is freed.
        unsafe {
            let node = self.shape.remove(place, &mut Contents::new(table, cmp));
            self.discard(node, table).0
        }
    }

    #[inline]
    unsafe fn raise<T, A: Allocator>(
        &mut self,
        place: Node,
        table: &mut Table<Self, A>,
        cmp: &impl Compare<T>,
    ) {
        // SAFETY: the engine's contract.
        self.shape.raise(place, &mut unsafe { Contents::new(table, cmp) });
    }

    unsafe fn lower<T, A: Allocator>(
        &mut self,
        place: Node,
        table: &mut Table<Self, A>,
        cmp: &impl Compare<T>,
    ) {
        // SAFETY: the engine's contract.
        let mut items = unsafe { Contents::new(table, cmp) };
        let node = self.shape.remove(place, &mut items);
        self.relink(node, &mut items);
    }

    unsafe fn join<T, A: Allocator>(
        &mut self,
        table: &mut Table<Self, A>,
        other: &mut Self,
        other_table: &mut Table<Self, A>,
        cmp: &impl Compare<T>,
    ) {
        let count = other.len();
        if count == 0 {
            return;
        }
        let fits = count <= FEW.min(self.pool.capacity() - self.len());
        let arrivals = if can_adopt_nodes::<A>() && !fits {
            for (side, table) in [(&mut *self, &mut *table), (&mut *other, &mut *other_table)] {
                if side.pool.is_bloated() {
                    // SAFETY: both engines are ordered.
                    unsafe { side.compact::<T, A>(side.len(), true, table) }
                }
            }
            // The table with more handles stays whole.
            let reticket = |node: Node, ticket| node.ticket.set(ticket);
            if other_table.live() > table.live() {
                other_table.absorb(table, reticket);
                mem::swap(table, other_table);
            } else {
                table.absorb(other_table, reticket);
            }
            self.pool.adopt(&mut other.pool);
            mem::replace(&mut other.shape, S::EMPTY)
        } else {
            self.pool.reserve::<T>(count, false, table.alloc()).unwrap_or_else(Shortage::raise);
            table.reserve_guests(other_table.live());
            // SAFETY: all room is made first, so nothing fails before `other` forgets what was read from it.
            let arrivals = shape::copy(&other.shape, |old| unsafe {
                let new = self.pool.insert(old.item::<T>().read());
                new.ticket.set(table.admit(other_table.release(old.ticket.get()), new));
                new
            });
            other.forget_all();
            arrivals
        };
        if self.shape.top().is_none() {
            self.shape = arrivals;
        } else {
            // SAFETY: every node is now in this pool, with a ticket of this table.
            self.shape.meld(arrivals, &mut unsafe { Contents::new(table, cmp) });
        }
    }

    #[cfg(test)]
    unsafe fn check<T, A: Allocator>(&self, table: &Table<Self, A>, less: Option<fn(&T, &T) -> bool>) {
        let mut scan = self.pool.scan();
        // SAFETY: the engine's contract.
        table.check(
            core::iter::from_fn(|| unsafe { scan.next_node::<T>() }).map(|node| (node.ticket.get(), node)),
            |_, noted| noted,
        );
        if let Some(less) = less {
            // SAFETY: `check_order` passes only live nodes.
            let less = |a: Node, b: Node| unsafe { less(a.item().as_ref(), b.item().as_ref()) };
            assert_eq!(shape::check_order(&self.shape, less), self.len());
            self.shape.check();
        }
    }
}
