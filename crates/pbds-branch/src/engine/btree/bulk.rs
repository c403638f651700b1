//! Fills and filters a tree, a leaf at a time.
#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::mem::needs_drop;
use core::ptr::NonNull;

use super::build::Builder;
use super::node::{Entries, Header, Node};
use super::typed::Typed;
use crate::engine::{Engine, Span, drop_entry};

/// Writes entries after those of a leaf, and counts them in when it is dropped.
struct Filler<K, V, M, const W: usize> {
    leaf: NonNull<Header>,
    /// The entries that are written, and the most that fit.
    len: usize,
    capacity: usize,
    types: PhantomData<(K, V, M)>,
}

impl<K, V, M, const W: usize> Filler<K, V, M, W> {
    /// Continues the last leaf of a tree of these types, which has room for an entry or is given it.
    #[inline(always)]
    fn new(builder: &mut Builder, expected: usize) -> Self {
        let leaf = builder.leaf(expected);
        // SAFETY: the builder has just given the address of a live leaf.
        let node = unsafe { Node::at(leaf) };
        Self { leaf, len: node.len(), capacity: node.capacity(), types: PhantomData }
    }

    /// # Safety
    /// `len < capacity`, and the builder has not been used since `new`.
    #[inline(always)]
    unsafe fn push(&mut self, key: K, value: V) {
        // SAFETY: the leaf is live, and this slot of it is vacant.
        unsafe {
            let slot = Typed::<K, V, M, W>::entry(self.leaf, self.len);
            // The value was made last. With no write in between, the compiler can make it in its place.
            slot.1.write(value);
            slot.0.write(key);
        }
        self.len += 1;
    }
}

impl<K, V, M, const W: usize> Drop for Filler<K, V, M, W> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: the leaf is still the builder's last, and the entries up to `len` have been written.
        unsafe {
            let mut entries = Entries::at(self.leaf, Typed::<K, V, M, W>::SHAPE);
            entries.open(entries.len(), self.len - entries.len());
        }
    }
}

/// Takes `entries` in the order given.
///
/// # Safety
/// The builder's tree is of these types.
#[inline]
pub unsafe fn fill<K, V, M, const W: usize>(mut builder: Builder, mut entries: impl Iterator<Item = (K, V)>) {
    while let Some((key, value)) = entries.next() {
        let mut filler = Filler::<K, V, M, W>::new(&mut builder, entries.size_hint().0.saturating_add(1));
        // SAFETY: a new filler has room for one entry, and the loop takes no more than fit.
        unsafe {
            filler.push(key, value);
            while filler.len < filler.capacity {
                let Some((key, value)) = entries.next() else { return };
                filler.push(key, value);
            }
        }
    }
}

/// Takes clones of all the entries of `source`, in plain loops that the compiler can turn into copies.
///
/// # Safety
/// The builder's tree is of these types, and `source` is a B-tree.
#[inline]
pub unsafe fn fill_with_clones<K: Clone, V: Clone, M, const W: usize>(
    mut builder: Builder,
    source: &impl Engine<K, V, M>,
) {
    let mut rest = Span::over(source, 0, usize::MAX);
    while rest.len() > 0 {
        let mut filler = Filler::<K, V, M, W>::new(&mut builder, rest.len());
        while filler.len < filler.capacity && rest.len() > 0 {
            // SAFETY: the span is not empty, the keys of its run ascend in memory and the values descend, and the loop takes no more than fit.
            unsafe {
                let (first, _) = rest.peek::<true, K, V, M, _>(source);
                let count = rest.run_len().min(filler.capacity - filler.len);
                for at in 0..count {
                    filler.push(first.0.add(at).as_ref().clone(), first.1.sub(at).as_ref().clone());
                }
                rest.skip_front(count);
            }
        }
    }
}

/// A sieve under way. Dropping it drops the rest of the doomed, also after a panic, and then closes the tree up.
struct Sieve<'a, K, V, M, E: Engine<K, V, M>, D: Fn(usize) -> bool, T: FnMut(&mut E, usize)> {
    tree: &'a mut E,
    /// The entries that have not been looked at.
    rest: Span,
    doomed: D,
    truncate: T,
    types: PhantomData<(K, V, M)>,
}

impl<K, V, M, E: Engine<K, V, M>, D: Fn(usize) -> bool, T: FnMut(&mut E, usize)> Sieve<'_, K, V, M, E, D, T> {
    fn drop_doomed(&mut self) {
        while needs_drop::<(K, V)>() && self.rest.len() > 0 {
            let rank = self.tree.len() - self.rest.len();
            // SAFETY: the span is not empty, and is past an entry before that is dropped.
            unsafe {
                let (entry, _) = self.rest.peek::<true, K, V, M, E>(self.tree);
                self.rest.pass::<true>();
                if (self.doomed)(rank) {
                    drop_entry(entry);
                }
            }
        }
    }
}

impl<K, V, M, E: Engine<K, V, M>, D: Fn(usize) -> bool, T: FnMut(&mut E, usize)> Drop
    for Sieve<'_, K, V, M, E, D, T>
{
    fn drop(&mut self) {
        self.drop_doomed();
        let (tree, len) = (&*self.tree, self.tree.len());
        let (mut read, mut write) = (Span::over(tree, 0, len), Span::over(tree, 0, len));
        for rank in 0..len {
            // SAFETY: `write` is never ahead of `read`, so it is at the same entry or at one that is gone.
            unsafe {
                let ((key, value), _) = read.peek::<true, K, V, M, E>(tree);
                let (slot, _) = write.peek::<true, K, V, M, E>(tree);
                // A doomed entry is copied too, and then overwritten, which spares a branch.
                key.copy_to(slot.0, 1);
                value.copy_to(slot.1, 1);
            }
            read.pass::<true>();
            write.skip_front(usize::from(!(self.doomed)(rank)));
        }
        (self.truncate)(self.tree, len - write.len());
    }
}

/// Drops the entries whose ranks `doomed` accepts, in place, and slides the others to the front, through the nodes
/// as they are.
///
/// # Safety
/// `doomed` is pure, the metadata is stale, and `truncate` makes the tree forget the entries from a rank on.
pub unsafe fn sieve<K, V, M, E: Engine<K, V, M>>(
    tree: &mut E,
    doomed: impl Fn(usize) -> bool,
    truncate: impl FnMut(&mut E, usize),
) {
    Sieve { rest: Span::over(tree, 0, usize::MAX), tree, doomed, truncate, types: PhantomData }.drop_doomed();
}
