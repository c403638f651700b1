//! The linked heaps: one engine for their memory and handles, over a [`Shape`] that links the trees.
#![allow(unsafe_code)]

#[deny(unsafe_code)]
mod binomial;
mod copy;
mod loan;
mod moves;
#[deny(unsafe_code)]
mod pairing;
#[deny(unsafe_code)]
mod ranks;
#[deny(unsafe_code)]
mod rc_binomial;
#[deny(unsafe_code)]
mod shape;
#[deny(unsafe_code)]
mod thin;

use core::ptr::{self, NonNull};

use pbds_core::Compare;
use pbds_core::allocator::{Allocator, Global};

use self::copy::copy;
use self::loan::Loan;
use self::shape::{Items, Shape, Shaped};
use super::contract::{Change, Engine, Housed, Tracking};
use super::handles::holder::Handles;
use super::handles::{Handle, Id};
use super::memory::Shortage;
use super::pool::Pool;
use super::pool::node::{Node, Spot, chain};
use super::walk::Walk;

/// The shape and every link lead only to nodes of `pool`, each live node's ticket is one of `handles`, and
/// `alloc` can free every block.
#[repr(C)]
pub struct Forest<T, A: Allocator, S: Shaped> {
    pool: Pool<T>,
    /// The lifetime is a placeholder: only `shape` and `lend` read this, and they give it a true one.
    shape: S::Shape<'static>,
    handles: Handles<Spot<T>>,
    alloc: A,
}

/// Links a node that is in the pool but not in the shape.
#[inline]
fn relink<'p>(shape: &mut impl Shape<'p>, node: Node<'p>, items: &mut impl Items<'p>) {
    node.reset();
    let leads = shape.top().is_none_or(|top| items.less(top, node));
    shape.insert(node, leads, items);
}

impl<T, A: Allocator, S: Shaped> Forest<T, A, S> {
    const NO_TREES: S::Shape<'static> = Shape::EMPTY;

    /// The shape, for reading.
    #[inline(always)]
    fn shape(&self) -> S::Shape<'_> {
        // SAFETY: the types differ only in a lifetime, and the nodes last while `self` is borrowed.
        unsafe { ptr::from_ref(&self.shape).cast::<S::Shape<'_>>().read() }
    }

    /// The shape and its elements, for a change.
    ///
    /// # Safety
    /// They are shown only nodes of this pool.
    #[inline(always)]
    unsafe fn lend<'p, C>(&'p mut self, cmp: &'p C) -> (&'p mut S::Shape<'p>, Loan<'p, T, C>) {
        // SAFETY: the types differ only in a lifetime, for which the pool is borrowed.
        unsafe { (&mut *ptr::from_mut(&mut self.shape).cast(), Loan::new(&mut self.handles, cmp)) }
    }

    /// Frees a node that is not in the shape.
    ///
    /// # Safety
    /// `spot` is a good spot of this pool.
    #[inline]
    unsafe fn discard(&mut self, spot: Spot<T>) -> (T, Option<Id>) {
        // SAFETY: `remove` checks that the node was live, so its ticket is one of this table.
        unsafe { (self.pool.remove(spot), self.handles.release(spot.ticket().get())) }
    }

    /// Makes a node for `item`, for which there is room, and links it once `track` has seen it.
    #[inline(always)]
    fn enter<R>(&mut self, item: T, cmp: &impl Compare<T>, track: impl FnOnce(&mut Self, Spot<T>) -> R) -> R {
        // SAFETY: the top is a node of this pool, and `held` checks that it has an element.
        let leads = self.top().is_none_or(|top| cmp.less(unsafe { top.held().as_ref() }, &item));
        let spot = self.pool.insert(item);
        let tracked = track(self, spot);
        // SAFETY: the node was just made in this pool.
        unsafe {
            let (shape, mut items) = self.lend(cmp);
            shape.insert(spot.node(), leads, &mut items);
        }
        tracked
    }
}

impl<T, A: Allocator, S: Shaped> Drop for Forest<T, A, S> {
    fn drop(&mut self) {
        // SAFETY: `alloc` can free every block.
        unsafe {
            self.pool.free(&self.alloc);
            self.handles.free(&self.alloc);
        }
    }
}

// SAFETY: the struct is `repr(C)` with its allocator last, and owns its blocks. The cells of its nodes are
// written only under `&mut self`.
unsafe impl<T, A: Allocator, S: Shaped> Housed for Forest<T, A, S> {
    type Bare = Forest<T, Global, S>;
    const EMPTY: Self::Bare =
        Forest { pool: Pool::EMPTY, shape: Self::NO_TREES, handles: Handles::NONE, alloc: Global };

    fn clear(&mut self) {
        // SAFETY: the walk owns the elements, and the pool is left alone meanwhile.
        unsafe { self.abandon().drop_rest() }
    }
}

impl<T, A: Allocator, S: Shaped> Engine<T, A> for Forest<T, A, S> {
    type Place = Spot<T>;

    fn alloc(&self) -> &A {
        &self.alloc
    }

    #[inline]
    fn len(&self) -> usize {
        self.pool.len()
    }

    fn capacity(&self) -> usize {
        self.pool.capacity()
    }

    #[inline]
    fn top(&self) -> Option<Spot<T>> {
        // SAFETY: the shape leads only to nodes of this pool.
        self.shape().top().map(|top| unsafe { Spot::of(top) })
    }

    #[inline]
    unsafe fn item(&self, place: Spot<T>) -> NonNull<T> {
        // SAFETY: a current place is a good spot.
        unsafe { place.held() }
    }

    fn places(&self, report: impl FnMut(Spot<T>)) {
        let mut scan = self.pool.scan();
        // SAFETY: the pool is borrowed.
        core::iter::from_fn(|| unsafe { scan.next() }).for_each(report);
    }

    unsafe fn below(&self, place: Spot<T>, report: impl FnMut(Spot<T>)) {
        // SAFETY: a current place is a good spot, and its links lead only to nodes of this pool.
        unsafe {
            let (node, shape) = (place.node(), self.shape());
            let roots =
                chain(shape.roots().filter(|_| shape.top() == Some(node))).filter(|root| *root != node);
            chain(node.child.get()).chain(roots).map(|node| Spot::of(node)).for_each(report);
        }
    }

    fn walk(&self) -> Walk<T> {
        Walk::Pool(self.pool.scan())
    }

    fn abandon(&mut self) -> Walk<T> {
        self.shape = Self::NO_TREES;
        if let Some(table) = self.handles.active() {
            table.clear();
        }
        Walk::Pool(self.pool.abandon())
    }

    #[inline]
    fn reserve(&mut self, additional: usize, exact: bool) -> Result<(), Shortage> {
        self.pool.reserve(additional, exact, &self.alloc)
    }

    fn shrink_to(&mut self, floor: usize, ordered: bool) {
        self.shrink(floor, ordered).unwrap_or_else(Shortage::raise);
    }

    #[inline]
    fn append(&mut self, item: T, id: Option<Id>) {
        self.reserve(1, false).unwrap_or_else(Shortage::raise);
        // SAFETY: `alloc` can free the table, a guest is reserved before it is admitted, and the node is new.
        unsafe {
            let table = id.map(|_| self.handles.reserve(1, &self.alloc).unwrap_or_else(Shortage::raise));
            let spot = self.pool.insert(item);
            if let Some(table) = table {
                spot.ticket().set(table.admit(id, spot));
            }
        }
    }

    fn extract(&mut self, mut pred: impl FnMut(&T) -> bool, mut sink: impl FnMut(T, Option<Id>)) {
        let mut scan = self.pool.scan();
        // SAFETY: the scan gives live nodes of this pool, and allows each to be removed.
        unsafe {
            while let Some(spot) = scan.next() {
                if pred(spot.held().as_ref()) {
                    let (item, id) = self.discard(spot);
                    sink(item, id);
                }
            }
        }
    }

    fn rebuild(&mut self, cmp: &impl Compare<T>) {
        self.shape = Self::NO_TREES;
        let mut scan = self.pool.scan();
        // SAFETY: the scan gives nodes of this pool, which linking neither makes nor removes.
        unsafe {
            let (shape, mut items) = self.lend(cmp);
            while let Some(spot) = scan.next() {
                relink(shape, spot.node(), &mut items);
            }
        }
    }

    fn clone_into(&self, to: &mut Self)
    where
        T: Clone,
    {
        to.reserve(self.len(), true).unwrap_or_else(Shortage::raise);
        // SAFETY: the shape leads only to nodes of this pool, which are only read. The copy gets a shape only
        // once it is whole; until then only `rebuild`, which resets each node, can reach the new ones.
        to.shape = unsafe {
            copy(&self.shape, |old| to.pool.insert(Spot::<T>::of(old).held().as_ref().clone()).node())
        };
    }

    #[inline]
    fn push(&mut self, item: T, cmp: &impl Compare<T>) {
        self.reserve(1, false).unwrap_or_else(Shortage::raise);
        self.enter(item, cmp, |_, _| {});
    }

    #[inline]
    fn pop(&mut self, cmp: &impl Compare<T>) -> Option<T> {
        let top = self.top()?;
        // SAFETY: both tops are nodes of this pool.
        unsafe {
            let (shape, mut items) = self.lend(cmp);
            shape.remove_top(top.node(), &mut items);
            if let Some((scouts, next)) = self.pool.scouts().zip(self.top()) {
                scouts.advance(next.node(), S::Shape::PREV.is_kept(self.handles.live() > 0));
            }
            Some(self.discard(top).0)
        }
    }

    fn settle_top(&mut self, cmp: &impl Compare<T>) {
        if let Some(top) = self.top() {
            // SAFETY: the place was just found.
            unsafe { self.settle(top, Change::Unknown, cmp) }
        }
    }

    fn join(&mut self, other: &mut Self, cmp: &impl Compare<T>) {
        if other.len() == 0 {
            return;
        }
        let arrivals = self.take_in(other).unwrap_or_else(Shortage::raise);
        // SAFETY: every node of `arrivals` is now in this pool, and the types differ only in a lifetime.
        unsafe {
            let (shape, mut items) = self.lend(cmp);
            let arrivals = ptr::from_ref(&arrivals).cast::<S::Shape<'_>>().read();
            match (shape.top(), arrivals.top()) {
                (None, _) => *shape = arrivals,
                (_, None) => {}
                _ => shape.meld(arrivals, &mut items),
            }
        }
    }

    #[cfg(test)]
    fn check(&self, less: Option<fn(&T, &T) -> bool>) {
        let mut held = std::vec::Vec::new();
        // SAFETY: the places are current.
        self.places(|spot| held.push((unsafe { spot.ticket().get() }, spot.0)));
        self.handles.check(held.into_iter(), |handle| Some(self.find(handle)?.0));
        if let Some(less) = less {
            // SAFETY: the shape leads only to nodes of this pool.
            let less = |a, b| unsafe { less(Spot::of(a).held().as_ref(), Spot::of(b).held().as_ref()) };
            assert_eq!(shape::check_order(&self.shape(), less), self.len());
            self.shape().check();
        }
    }
}

impl<T, A: Allocator, S: Shaped> Tracking<T, A> for Forest<T, A, S> {
    #[inline]
    fn reserve_tracked(&mut self) -> Result<(), Shortage> {
        self.reserve(1, false)?;
        // SAFETY: `alloc` can free the table.
        unsafe { self.handles.reserve(0, &self.alloc) }.map(drop)
    }

    #[inline]
    fn push_tracked(&mut self, item: T, cmp: &impl Compare<T>) -> Handle {
        self.reserve_tracked().unwrap_or_else(Shortage::raise);
        // SAFETY: the table and a slot were just reserved, and the node is new.
        self.enter(item, cmp, |this, spot| unsafe {
            let handle = this.handles.table_mut().unwrap_unchecked().issue(spot);
            spot.ticket().set(handle.first_ticket());
            handle
        })
    }

    #[inline]
    fn find(&self, handle: Handle) -> Option<Spot<T>> {
        Some(self.handles.table()?.find(handle)?.1)
    }

    unsafe fn remove(&mut self, place: Spot<T>, cmp: &impl Compare<T>) -> T {
        // SAFETY: a current place is a node of this pool, and so is any that the shape returns.
        unsafe {
            let (shape, mut items) = self.lend(cmp);
            let spot = Spot::of(shape.remove(place.node(), &mut items));
            self.discard(spot).0
        }
    }

    #[inline]
    unsafe fn settle(&mut self, place: Spot<T>, change: Change, cmp: &impl Compare<T>) {
        // SAFETY: a current place is a node of this pool.
        let ((shape, mut items), node) = unsafe { (self.lend(cmp), place.node()) };
        if change == Change::Greater {
            shape.raise(node, &mut items);
        } else {
            let node = shape.remove(node, &mut items);
            relink(shape, node, &mut items);
        }
    }
}
