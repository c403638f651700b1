//! The iterators of a lazy sequence.

use core::fmt::{self, Debug, Formatter};
use core::iter::{self, FusedIterator};

use allocator_api2::vec::IntoIter;
use pbds_core::allocator::{Allocator, Global};

use crate::engine::lazy::{LazyTree, Run};
use crate::policy::range_update::RangeUpdate;

/// Copies of the values of a [`LazySequence`](crate::LazySequence), in order.
///
/// ```
/// let numbers: pbds_branch::LazySequence<u32, pbds_branch::tree::Sum> = (0..1000).collect();
/// let mut values = numbers.iter();
/// assert_eq!((values.nth(500), values.next_back(), values.len()), (Some(500), Some(999), 498));
/// ```
#[must_use = "iterators are lazy"]
pub struct LazyIter<'a, T, U: RangeUpdate<T>, A: Allocator = Global> {
    tree: Option<&'a LazyTree<T, U, A>>,
    update: &'a U,
    from: usize,
    to: usize,
    /// What is left of the leaves at the front and at the back.
    ends: [Run<'a, T, U::Change>; 2],
}

impl<'a, T: Clone, U: RangeUpdate<T>, A: Allocator> LazyIter<'a, T, U, A> {
    pub(super) fn new(
        tree: Option<&'a LazyTree<T, U, A>>,
        update: &'a U,
        (from, to): (usize, usize),
    ) -> Self {
        Self { tree, update, from, to, ends: [Run::EMPTY, Run::EMPTY] }
    }

    #[inline]
    fn step(&mut self, back: bool) -> Option<T> {
        if self.from == self.to {
            return None;
        }
        let run = &mut self.ends[usize::from(back)];
        if run.is_empty() {
            *run = self.tree?.run(self.update, if back { self.to - 1 } else { self.from }, back);
        }
        let value = run.next(self.update);
        (self.from, self.to) = (self.from + usize::from(!back), self.to - usize::from(back));
        value
    }
}

impl<T: Clone, U: RangeUpdate<T>, A: Allocator> Iterator for LazyIter<'_, T, U, A> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.step(false)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.to - self.from, Some(self.to - self.from))
    }

    fn nth(&mut self, n: usize) -> Option<T> {
        self.ends[0].skip(n);
        self.from += n.min(self.len());
        self.next()
    }

    fn last(mut self) -> Option<T> {
        self.next_back()
    }
}

impl<T: Clone, U: RangeUpdate<T>, A: Allocator> DoubleEndedIterator for LazyIter<'_, T, U, A> {
    #[inline]
    fn next_back(&mut self) -> Option<T> {
        self.step(true)
    }

    fn nth_back(&mut self, n: usize) -> Option<T> {
        self.ends[1].skip(n);
        self.to -= n.min(self.len());
        self.next_back()
    }
}

impl<T: Clone, U: RangeUpdate<T>, A: Allocator> ExactSizeIterator for LazyIter<'_, T, U, A> {}
impl<T: Clone, U: RangeUpdate<T>, A: Allocator> FusedIterator for LazyIter<'_, T, U, A> {}

impl<T: Clone, U: RangeUpdate<T>, A: Allocator> Clone for LazyIter<'_, T, U, A> {
    fn clone(&self) -> Self {
        Self::new(self.tree, self.update, (self.from, self.to))
    }
}

impl<T: Clone + Debug, U: RangeUpdate<T>, A: Allocator> Debug for LazyIter<'_, T, U, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// Takes apart a tree that is not torn, a leaf at a time.
pub(super) struct Drain<T, U: RangeUpdate<T>, A: Allocator> {
    tree: Option<LazyTree<T, U, A>>,
    len: usize,
    /// What is left of the leaves at the front and at the back.
    ends: [Option<IntoIter<T, A>>; 2],
}

impl<T: Clone, U: RangeUpdate<T>, A: Allocator + Clone> Drain<T, U, A> {
    pub fn new(tree: Option<LazyTree<T, U, A>>) -> Self {
        Self { len: tree.as_ref().map_or(0, LazyTree::len), tree, ends: [None, None] }
    }

    #[inline]
    fn step(&mut self, update: &U, back: bool) -> Option<T> {
        let end = usize::from(back);
        if self.ends[end].as_ref().is_none_or(|leaf| leaf.len() == 0) {
            let leaf = self.tree.as_mut()?.take_leaf(update, back);
            self.ends[end] = leaf.map(IntoIterator::into_iter).or_else(|| self.ends[1 - end].take());
        }
        let leaf = self.ends[end].as_mut()?;
        let value = if back { leaf.next_back() } else { leaf.next() }?;
        self.len -= 1;
        Some(value)
    }

    pub fn values(mut self, update: &U) -> impl Iterator<Item = T> {
        iter::from_fn(move || self.step(update, false))
    }
}

/// The values of a [`LazySequence`](crate::LazySequence), moved out in order. It frees the nodes as it goes.
///
/// ```
/// let words = pbds_branch::LazySequence::<_, pbds_branch::tree::NoUpdate>::from(["a", "b"].map(String::from));
/// assert!(words.into_iter().rev().eq(["b", "a"]));
/// ```
#[must_use = "iterators are lazy"]
pub struct LazyIntoIter<T, U: RangeUpdate<T>, A: Allocator = Global> {
    drain: Drain<T, U, A>,
    update: U,
}

impl<T: Clone, U: RangeUpdate<T>, A: Allocator + Clone> LazyIntoIter<T, U, A> {
    pub(super) fn new(tree: Option<LazyTree<T, U, A>>, update: U) -> Self {
        Self { drain: Drain::new(tree), update }
    }
}

impl<T: Clone, U: RangeUpdate<T>, A: Allocator + Clone> Iterator for LazyIntoIter<T, U, A> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.drain.step(&self.update, false)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.drain.len, Some(self.drain.len))
    }
}

impl<T: Clone, U: RangeUpdate<T>, A: Allocator + Clone> DoubleEndedIterator for LazyIntoIter<T, U, A> {
    #[inline]
    fn next_back(&mut self) -> Option<T> {
        self.drain.step(&self.update, true)
    }
}

impl<T: Clone, U: RangeUpdate<T>, A: Allocator + Clone> ExactSizeIterator for LazyIntoIter<T, U, A> {}
impl<T: Clone, U: RangeUpdate<T>, A: Allocator + Clone> FusedIterator for LazyIntoIter<T, U, A> {}

impl<T, U: RangeUpdate<T>, A: Allocator> Debug for LazyIntoIter<T, U, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("LazyIntoIter").field("len", &self.drain.len).finish_non_exhaustive()
    }
}
