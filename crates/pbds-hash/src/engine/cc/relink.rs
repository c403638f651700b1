//! Moving the nodes of a chaining table to new slots, so that a panic in a policy loses none.
#![allow(unsafe_code)]

use core::mem::MaybeUninit;
use core::ptr::NonNull;

use pbds_core::internal::prefetch;

use super::memory::{Cc, Link, home_of, push};
use crate::engine::context::{Context, Guard, NoMemory};
use crate::engine::scratch::with_scratch;

/// How many slots or nodes ahead to ask for memory.
const LOOK_AHEAD: usize = 16;

impl Cc {
    /// Moves the nodes to `target`, of twice the size, in one pass; false if they are all still here.
    ///
    /// Under a mask or a remainder, each chain parts between its slot and that slot's twin in the new half.
    /// So the move can be undone without a hash, as it is if a policy panics or chooses some other slot.
    ///
    /// # Safety
    /// The context is this table's, and `target` holds nothing. After a move this table is only freed.
    pub(super) unsafe fn try_split(&mut self, context: &Context<'_>, target: &mut Self) -> bool {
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
                    let home = home_of(context, node, slots);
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
        true
    }

    /// Moves the nodes to `target`, of any size. It lists every move before it makes the first.
    ///
    /// # Safety
    /// The context is this table's, and `target` holds nothing. After a move this table is only freed.
    pub(super) unsafe fn relink(&mut self, context: &Context<'_>, target: &mut Self) -> Result<(), NoMemory> {
        // SAFETY: each slot is in its table. Every node is listed once, and only listed moves are read.
        with_scratch::<(NonNull<Link>, usize), _>(self.len, context.alloc, |moves| unsafe {
            // The nodes are listed breadth first, so that the addresses of the next few are always known.
            let (mut listed, mut slot) = (0, 0);
            let list = |moves: &mut [MaybeUninit<_>], listed: &mut usize, link: NonNull<Link>| {
                if let Some(node) = link.read().0 {
                    prefetch(node.as_ptr());
                    moves[*listed].write((node, 0));
                    *listed += 1;
                }
            };
            for done in 0..self.len {
                while listed < done + LOOK_AHEAD && slot < self.slots {
                    list(moves, &mut listed, self.heads.add(slot));
                    slot += 1;
                }
                let node = moves[done].assume_init().0;
                let home = home_of(context, node, target.slots);
                target.admit(home);
                moves[done].write((node, home.slot));
                list(moves, &mut listed, node);
            }
            for (at, planned) in moves.iter().enumerate() {
                if let Some((later, later_slot)) = moves.get(at + LOOK_AHEAD).map(|later| later.assume_init())
                {
                    prefetch(later.as_ptr());
                    prefetch(target.heads.add(later_slot).as_ptr());
                }
                let (node, slot) = planned.assume_init();
                push(target.heads.add(slot), node);
            }
        })
    }
}
