//! Reads, which leave what is pending where it is, and apply it to their answers.

use core::iter;

use pbds_core::allocator::Allocator;

use super::LazyTree;
use super::node::{Child, Node, locate};
use crate::policy::range_update::RangeUpdate;

/// The fold of two neighbouring runs, read forwards or backwards.
#[inline]
fn join<T, U: RangeUpdate<T>>(
    update: &U,
    low: &U::Metadata,
    high: &U::Metadata,
    backwards: bool,
) -> U::Metadata {
    if backwards && !U::COMMUTES { update.combine(high, low) } else { update.combine(low, high) }
}

impl<T, U: RangeUpdate<T>, A: Allocator> Node<T, U, A> {
    /// The length and the fold of the parts at `from..to`.
    #[inline(always)]
    pub fn fold_parts(&self, update: &U, from: usize, to: usize, backwards: bool) -> (usize, U::Metadata) {
        match self {
            Self::Leaf(values) => {
                let folds = values[from..to].iter().map(|value| update.of(&(), value));
                let fold = folds.reduce(|low, high| join(update, &low, &high, backwards));
                (to - from, fold.unwrap_or_else(|| update.identity()))
            }
            Self::Inner(children) => {
                children[from..to].iter().fold((0, update.identity()), |(len, low), child| {
                    (len + child.len, join(update, &low, child.fold(backwards), backwards))
                })
            }
        }
    }

    /// The fold of the values at `from..to`, which is not empty.
    fn fold(&self, update: &U, from: usize, to: usize, backwards: bool) -> U::Metadata {
        let Self::Inner(children) = self else { return self.fold_parts(update, from, to, backwards).1 };
        let (first, from_in) = locate(children, from);
        let (child, len) = (&children[first], to - from);
        if from_in + len <= child.len {
            let from = if child.is_reversed { child.len - from_in - len } else { from_in };
            let fold = child.node.fold(update, from, from + len, backwards != child.is_reversed);
            return child.changed(update, fold, len);
        }
        let fold = child.fold_end(update, child.len - from_in, true, backwards);
        fold_on(update, fold, children, first + 1, from_in + len - child.len, false, backwards)
    }
}

/// `fold`, continued over `count` values: those of the children from `index` on, or from there `down`.
#[inline(always)]
fn fold_on<T, U: RangeUpdate<T>, A: Allocator>(
    update: &U,
    mut fold: U::Metadata,
    children: &[Child<T, U, A>],
    mut index: usize,
    mut count: usize,
    down: bool,
    backwards: bool,
) -> U::Metadata {
    while count > children[index].len {
        fold = join(update, &fold, children[index].fold(backwards), backwards != down);
        count -= children[index].len;
        index = index + 1 - 2 * usize::from(down);
    }
    join(update, &fold, &children[index].fold_end(update, count, down, backwards), backwards != down)
}

impl<T, U: RangeUpdate<T>, A: Allocator> Child<T, U, A> {
    /// The fold of the first `count` values, or of the `last`.
    fn fold_end(&self, update: &U, count: usize, last: bool, backwards: bool) -> U::Metadata {
        let (last, backwards) = (last != self.is_reversed, backwards != self.is_reversed);
        let fold = match &self.node {
            Node::Leaf(values) => {
                let from = usize::from(last) * (values.len() - count);
                self.node.fold_parts(update, from, from + count, backwards).1
            }
            Node::Inner(children) => {
                let index = usize::from(last) * (children.len() - 1);
                fold_on(update, update.identity(), children, index, count, last, backwards)
            }
        };
        self.changed(update, fold, count)
    }

    /// Brings the fold of `len` values of the node up to date.
    #[inline]
    fn changed(&self, update: &U, mut fold: U::Metadata, len: usize) -> U::Metadata {
        if let Some(change) = &self.pending {
            update.apply_to_fold(change, &mut fold, len);
        }
        fold
    }

    /// Adds what is pending here to what is pending above.
    #[inline]
    fn enter(&self, update: &U, above: &mut Option<U::Change>, backwards: &mut bool) -> &Node<T, U, A> {
        *backwards ^= self.is_reversed;
        if let Some(first) = &self.pending {
            *above = Some(above.as_ref().map_or_else(|| first.clone(), |then| update.compose(first, then)));
        }
        &self.node
    }
}

/// Neighbouring values of one leaf, with all that is pending for them.
pub struct Run<'a, T, Change> {
    values: &'a [T],
    change: Option<Change>,
    /// The next value is the last of `values`.
    backwards: bool,
}

impl<T: Clone, Change> Run<'_, T, Change> {
    pub const EMPTY: Self = Self { values: &[], change: None, backwards: false };

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    pub fn skip(&mut self, count: usize) {
        let (len, count) = (self.values.len(), count.min(self.values.len()));
        self.values = if self.backwards { &self.values[..len - count] } else { &self.values[count..] };
    }

    #[inline]
    pub fn next(&mut self, update: &impl RangeUpdate<T, Change = Change>) -> Option<T> {
        let (stored, rest) =
            if self.backwards { self.values.split_last() } else { self.values.split_first() }?;
        let mut value = stored.clone();
        if let Some(change) = &self.change {
            update.apply(change, &mut value);
        }
        self.values = rest;
        Some(value)
    }
}

impl<T: Clone, U: RangeUpdate<T>, A: Allocator> LazyTree<T, U, A> {
    /// The values from position `at`, which exists, to the end of its leaf, or back to the start.
    pub fn run(&self, update: &U, mut at: usize, mut backwards: bool) -> Run<'_, T, U::Change> {
        let (mut node, mut change) = (&self.root, None);
        loop {
            match node {
                Node::Leaf(values) => {
                    return Run {
                        values: if backwards { &values[..=at] } else { &values[at..] },
                        change,
                        backwards,
                    };
                }
                Node::Inner(children) => {
                    let (index, inside) = locate(children, at);
                    let child = &children[index];
                    at = if child.is_reversed { child.len - 1 - inside } else { inside };
                    node = child.enter(update, &mut change, &mut backwards);
                }
            }
        }
    }

    /// The values at `from..to`, by a way that serves a torn tree too.
    pub(super) fn values(&self, update: &U, from: usize, to: usize) -> impl Iterator<Item = T> {
        (from..to).filter_map(move |at| self.run(update, at, false).next(update))
    }

    /// The folds of ever longer runs of the values at `from..to`, computed from the values.
    fn running_folds(&self, update: &U, from: usize, to: usize) -> impl Iterator<Item = U::Metadata> {
        let (mut fold, mut values) = (update.identity(), self.values(update, from, to));
        iter::from_fn(move || {
            fold = update.combine(&fold, &update.of(&(), &values.next()?));
            Some(fold.clone())
        })
    }

    /// The fold of the values at `from..to`, where `from <= to <= len()`.
    #[inline]
    pub fn fold(&self, update: &U, from: usize, to: usize) -> U::Metadata {
        if from < to && !self.is_torn {
            return self.root.fold(update, from, to, false);
        }
        self.running_folds(update, from, to).last().unwrap_or_else(|| update.identity())
    }

    /// The length of the longest prefix whose fold `accept` accepts.
    pub fn partition_point(&self, update: &U, mut accept: impl FnMut(&U::Metadata) -> bool) -> usize {
        if self.is_torn {
            return self.running_folds(update, 0, self.len).take_while(accept).count();
        }
        let (mut node, mut above, mut backwards) = (&self.root, None, false);
        let (mut len, mut prefix, mut done) = (0, update.identity(), 0);
        while done < node.width() {
            let index = if backwards { node.width() - 1 - done } else { done };
            let (more, mut fold) = node.fold_parts(update, index, index + 1, backwards);
            if let Some(change) = &above {
                update.apply_to_fold(change, &mut fold, more);
            }
            fold = update.combine(&prefix, &fold);
            if accept(&fold) {
                (len, prefix, done) = (len + more, fold, done + 1);
            } else if let Node::Inner(children) = node {
                (node, done) = (children[index].enter(update, &mut above, &mut backwards), 0);
            } else {
                break;
            }
        }
        len
    }
}
