//! Moving the nodes of a chaining table to new slots, so that a panic in a policy loses none.
#![allow(unsafe_code)]

use core::mem;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::prefetch;

use super::Cc;
use super::node::{Link, entry_of, kept_of};
use crate::hash::PolicySet;
use crate::hash::engine::{Guard, Home, Locate, NoMemory, scratch};
use crate::hash::policy::bundle::Hashes;

/// How many slots or nodes ahead to ask for memory.
pub const LOOK_AHEAD: usize = 16;

/// # Safety
/// `node` is a live node of a table that holds `T` with the policies `C`.
#[inline(always)]
unsafe fn home_of<T, C: PolicySet>(node: NonNull<Link>, locate: &impl Locate<T>, slots: usize) -> Home {
    // SAFETY: the caller's promise.
    unsafe { locate.home(entry_of(node).as_ref(), C::Hashes::recall(kept_of::<T, C>(node)), slots) }
}

impl Cc {
    /// Moves the nodes to `target`, of twice the size, in one pass; false if they are all still here.
    ///
    /// Under a mask or a remainder, each chain parts between its slot and that slot's twin in the new half.
    /// So the move can be undone without a hash, as it is if a policy panics or chooses some other slot.
    ///
    /// # Safety
    /// This table holds `T` with the policies `C`, and `target` holds nothing.
    pub(super) unsafe fn try_split<T, C: PolicySet>(
        &mut self,
        target: &mut Self,
        locate: &impl Locate<T>,
    ) -> bool {
        let (half, slots) = (self.slots, target.slots);
        if slots != 2 * half || !locate.keeps_mixed() {
            return false;
        }
        let (old, new) = (self.heads, target.heads);
        // SAFETY: each slot is in its table, and a node leaves its old chain as it joins its new one.
        unsafe {
            let mut to_undo = Guard::new(slots, |slots| {
                for slot in 0..*slots {
                    while let link = new.add(slot).read()
                        && let Some(node) = link.node()
                    {
                        new.add(slot).write(node.read());
                        link.push_at(old.add(slot % half));
                    }
                }
            });
            for slot in 0..half {
                if slot + 2 * LOOK_AHEAD < half {
                    let (far, near) = (old.add(slot + 2 * LOOK_AHEAD), old.add(slot + LOOK_AHEAD).read());
                    prefetch(far.read().node().unwrap_or(far).as_ptr());
                    if near.has_more() {
                        prefetch(near.target().read().target());
                    }
                }
                while let link = old.add(slot).read()
                    && let Some(node) = link.node()
                {
                    let to = home_of::<T, C>(node, locate, slots).slot;
                    if to.min(to.wrapping_sub(half)) != slot {
                        return false;
                    }
                    old.add(slot).write(node.read());
                    link.push_at(new.add(to));
                }
            }
            to_undo.value = 0;
        }
        target.len = mem::take(&mut self.len);
        true
    }

    /// Moves the nodes to `target`, of any size. It lists every move before it makes the first.
    ///
    /// # Safety
    /// This table holds `T` with the policies `C`, and is only freed afterwards. `target` holds nothing.
    pub(super) unsafe fn relink<T, C: PolicySet>(
        &mut self,
        target: &mut Self,
        locate: &impl Locate<T>,
        alloc: &impl Allocator,
    ) -> Result<(), NoMemory> {
        // The nodes are listed breadth first, so that the addresses of the next few are always known.
        let mut moves = scratch::<(Link, usize), _>(self.len, alloc)?;
        let list = |moves: &mut allocator_api2::vec::Vec<_, _>, link: Link| {
            if let Some(node) = link.node() {
                prefetch(node.as_ptr());
                moves.push((link, 0));
            }
        };
        // SAFETY: each slot is in its table, and every node is listed once.
        unsafe {
            let mut slot = 0;
            for done in 0..self.len {
                while moves.len() < done + LOOK_AHEAD && slot < self.slots {
                    list(&mut moves, self.heads.add(slot).read());
                    slot += 1;
                }
                let node = NonNull::new_unchecked(moves[done].0.target());
                let home = home_of::<T, C>(node, locate, target.slots);
                moves[done] = (Link::new(node, Link::tag_for(home.mixed)), home.slot);
                list(&mut moves, node.read());
            }
            for (at, &(link, slot)) in moves.iter().enumerate() {
                if let Some(&(later, later_slot)) = moves.get(at + LOOK_AHEAD) {
                    prefetch(later.target());
                    prefetch(target.heads.add(later_slot).as_ptr());
                }
                link.push_at(target.heads.add(slot));
            }
        }
        target.len = mem::take(&mut self.len);
        Ok(())
    }
}
