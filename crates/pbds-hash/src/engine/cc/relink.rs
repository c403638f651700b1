//! Moving the nodes of a chaining table to new slots, so that a panic in a policy loses none.
#![allow(unsafe_code)]

use core::mem;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::prefetch;

use super::Cc;
use super::node::{Link, entry_of, kept_of, push};
use crate::engine::{Guard, Home, Locate, NoMemory, scratch};
use crate::hash::PolicySet;
use crate::policy::bundle::Hashes;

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
        if slots != 2 * half {
            return false;
        }
        let (old, new) = (self.heads, target.heads);
        // SAFETY: each slot is in its table, and a node leaves its old chain as it joins its new one.
        unsafe {
            let mut to_undo = Guard::new(slots, |slots| {
                for slot in 0..*slots {
                    while let Some(node) = new.add(slot).read().0 {
                        new.add(slot).write(node.read());
                        push(old.add(slot % half), node);
                    }
                }
            });
            for slot in 0..half {
                if slot + 2 * LOOK_AHEAD < half {
                    // The first node of a far chain, and the second of a near one. Where there is none, a
                    // link that is in the cache stands in, to spare a branch.
                    let follow = |link: NonNull<Link>| link.read().0.unwrap_or(link);
                    prefetch(follow(old.add(slot + 2 * LOOK_AHEAD)).as_ptr());
                    prefetch(follow(follow(old.add(slot + LOOK_AHEAD))).as_ptr());
                }
                while let Some(node) = old.add(slot).read().0 {
                    let home = home_of::<T, C>(node, locate, slots);
                    if home.slot.min(home.slot.wrapping_sub(half)) != slot {
                        return false;
                    }
                    old.add(slot).write(node.read());
                    target.admit(home);
                    push(new.add(home.slot), node);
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
        let mut moves = scratch::<(NonNull<Link>, usize), _>(self.len, alloc)?;
        let listed = |link: Link| link.0.inspect(|node| prefetch(node.as_ptr())).map(|node| (node, 0));
        // SAFETY: each slot is in its table, and every node is listed once.
        unsafe {
            let mut slot = 0;
            for done in 0..self.len {
                while moves.len() < done + LOOK_AHEAD && slot < self.slots {
                    moves.extend(listed(self.heads.add(slot).read()));
                    slot += 1;
                }
                let node = moves[done].0;
                let home = home_of::<T, C>(node, locate, target.slots);
                target.admit(home);
                moves[done].1 = home.slot;
                moves.extend(listed(node.read()));
            }
            for (at, &(node, slot)) in moves.iter().enumerate() {
                if let Some(&(later, later_slot)) = moves.get(at + LOOK_AHEAD) {
                    prefetch(later.as_ptr());
                    prefetch(target.heads.add(later_slot).as_ptr());
                }
                push(target.heads.add(slot), node);
            }
        }
        target.len = mem::take(&mut self.len);
        Ok(())
    }
}
