//! Moving nodes from one pool to another: joins, and shrinking.
#![allow(unsafe_code)]

use core::mem;

use pbds_core::allocator::Allocator;
use pbds_core::internal::can_adopt_nodes;

use super::Forest;
use super::copy::copy;
use super::shape::Shaped;
use crate::engine::contract::Engine;
use crate::engine::memory::Shortage;
use crate::engine::pool::Pool;
use crate::engine::pool::node::Spot;

/// A join moves this many nodes into spare room rather than take their chunks, so that a stream of small
/// joins allocates nothing.
const FEW: usize = 16;

impl<T, A: Allocator, S: Shaped> Forest<T, A, S> {
    /// Moves the elements to a new pool with room for `floor` or for just them, if that is smaller.
    pub(super) fn shrink(&mut self, floor: usize, ordered: bool) -> Result<(), Shortage> {
        if self.handles.live() == 0 {
            // SAFETY: `alloc` can free the table.
            unsafe { self.handles.free(&self.alloc) };
        }
        let (capacity, mut pool) = (floor.max(self.len()), Pool::EMPTY);
        if capacity >= self.capacity() {
            return Ok(());
        }
        pool.reserve(capacity, true, &self.alloc)?;
        let (mut old_pool, old_shape) = (mem::replace(&mut self.pool, pool), self.shape);
        let mut scan = old_pool.scan();
        self.shape = Self::NO_TREES;
        // SAFETY: the scan and the old shape lead only to nodes of the old pool, and `remove` checks that
        // each is live, so that its ticket is one of this table. The new shape is stored once it is whole, and
        // the old pool is freed once nothing leads to it.
        unsafe {
            let mut transplant = |old: Spot<T>| {
                let new = self.pool.insert(old_pool.remove(old));
                new.ticket().set(old.ticket().get());
                self.handles.moved(old.ticket().get(), new);
                new.node()
            };
            if ordered {
                self.shape = copy(&old_shape, |old| transplant(Spot::of(old)));
            } else {
                core::iter::from_fn(|| scan.next()).for_each(|old| _ = transplant(old));
            }
            assert!(old_pool.len() == 0);
            old_pool.free(&self.alloc);
        }
        Ok(())
    }

    /// Gathers the nodes and handles of both forests here, and returns the trees that are not in this shape.
    ///
    /// Taking over chunks is O(1), but they may be mostly unused. Where that would leave over half of the
    /// pool unused, the nodes of the smaller side move instead. The removals or the reservation that left the
    /// room pay for that, and endless joins hold steady memory.
    pub(super) fn take_in(&mut self, other: &mut Self) -> Result<S::Shape<'static>, Shortage> {
        if !can_adopt_nodes::<A>() || other.len() <= FEW.min(self.capacity() - self.len()) {
            return self.move_in(other);
        }
        if (self.capacity() + other.capacity()) / 2 > self.len() + other.len() + FEW {
            if other.len() > self.len() {
                mem::swap(self, other);
            }
            return self.move_in(other);
        }
        // The table with more handles stays whole.
        let theirs_stays = other.handles.live() > self.handles.live();
        let (stays, goes) = if theirs_stays {
            (&mut other.handles, &mut self.handles)
        } else {
            (&mut self.handles, &mut other.handles)
        };
        if let Some(goes) = goes.active() {
            // SAFETY: the two allocators are interchangeable, room is made for every guest, and a table's
            // places are live nodes.
            unsafe {
                stays
                    .reserve(goes.live(), &self.alloc)?
                    .absorb(goes, |spot, ticket| spot.ticket().set(ticket))
            };
        }
        if theirs_stays {
            mem::swap(&mut self.handles, &mut other.handles);
        }
        self.pool.adopt(&mut other.pool);
        Ok(mem::replace(&mut other.shape, Self::NO_TREES))
    }

    /// Moves each element of `other`, which keeps its memory, to a new node here.
    fn move_in(&mut self, other: &mut Self) -> Result<S::Shape<'static>, Shortage> {
        self.reserve(other.len(), false)?;
        // SAFETY: `alloc` can free the table, and room is made for every guest. The other shape leads only to
        // nodes of its pool, and no shape leads to the new nodes until their trees are whole.
        let arrivals = unsafe {
            let guests = other.handles.live();
            let mut table = (guests > 0).then(|| self.handles.reserve(guests, &self.alloc)).transpose()?;
            copy(&mem::replace(&mut other.shape, Self::NO_TREES), |old| {
                let (item, id) = other.discard(Spot::of(old));
                let new = self.pool.insert(item);
                if let Some(table) = &mut table {
                    new.ticket().set(table.admit(id, new));
                }
                new.node()
            })
        };
        Ok(arrivals)
    }
}
