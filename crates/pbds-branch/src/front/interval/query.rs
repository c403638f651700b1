//! The overlap query: a walk in key order that skips each subtree which ends too early.

use core::mem::{self, ManuallyDrop};

use arrayvec::ArrayVec;
use pbds_core::tags::BTreeTag;

use crate::store::lend::{PartMut, PartsMut};
use crate::store::{Part, Parts};

/// A B-tree has at most 22 levels.
const MAX_LEVELS: usize = 22;

/// What is sought among intervals of type `I`, whose subtrees have a reach of type `R`.
pub trait Sought<I, R> {
    /// Whether a subtree's intervals go far enough to meet it.
    fn is_within(&self, reach: &R) -> bool;

    fn judge(&self, interval: &I) -> Verdict;

    /// Lets `node` pass parts that do not go far enough, by tests that are quick and may refuse less.
    fn skim<'a>(&self, node: &mut impl View<'a, I, R>);
}

pub enum Verdict {
    Meets,
    Misses,
    /// It starts too late, and so do all that follow.
    Beyond,
}

/// What is left of one node.
pub trait View<'a, I, R>: Sized {
    type Value;
    fn advance(&mut self) -> Option<Step<'a, I, R, Self::Value, Self>>;

    /// A shortcut past some of the parts that are not wanted.
    #[inline(always)]
    fn pass(&mut self, _wants_interval: impl Fn(&I) -> bool, _wants_reach: impl Fn(&R) -> bool) {}
}

pub enum Step<'a, I, R, Value, Child> {
    Entry(&'a I, Value),
    /// With its reach, unless a panic has left that stale.
    Child(Option<&'a R>, Child),
}

/// What is left of each node on the way down to the next entry. It has nothing to drop, and an `ArrayVec`'s
/// own `Drop` would keep the map borrowed until the iterator goes out of scope.
#[derive(Clone)]
pub struct Path<W>(ManuallyDrop<ArrayVec<W, MAX_LEVELS>>);

impl<W> Path<W> {
    #[inline]
    pub fn new(root: Option<W>) -> Self {
        Self(ManuallyDrop::new(root.into_iter().collect()))
    }

    /// The next entry that `sought` meets.
    #[inline]
    pub fn find<'a, I, R: 'a>(&mut self, sought: &impl Sought<I, R>) -> Option<(&'a I, W::Value)>
    where
        W: View<'a, I, R>,
    {
        let mut node = self.0.pop()?;
        loop {
            sought.skim(&mut node);
            match node.advance() {
                None => node = self.0.pop()?,
                Some(Step::Entry(interval, value)) => match sought.judge(interval) {
                    Verdict::Meets => {
                        self.0.push(node);
                        return Some((interval, value));
                    }
                    Verdict::Misses => {}
                    Verdict::Beyond => {
                        self.0.clear();
                        return None;
                    }
                },
                Some(Step::Child(reach, child)) => {
                    if reach.is_none_or(|reach| sought.is_within(reach)) {
                        self.0.push(mem::replace(&mut node, child));
                    }
                }
            }
        }
    }
}

impl<'a, I, V, R> View<'a, I, R> for Parts<'a, I, V, BTreeTag, R> {
    type Value = &'a V;

    #[inline(always)]
    fn pass(&mut self, wants_interval: impl Fn(&I) -> bool, wants_reach: impl Fn(&R) -> bool) {
        self.skim(wants_interval, wants_reach);
    }

    #[inline(always)]
    fn advance(&mut self) -> Option<Step<'a, I, R, &'a V, Self>> {
        Some(match self.next()? {
            Part::Entry(interval, value) => Step::Entry(interval, value),
            Part::Child(child) => Step::Child(child.try_metadata(), child.parts()),
        })
    }
}

impl<'a, I, V, R> View<'a, I, R> for PartsMut<'a, I, V, R> {
    type Value = &'a mut V;

    #[inline(always)]
    fn pass(&mut self, wants_interval: impl Fn(&I) -> bool, wants_reach: impl Fn(&R) -> bool) {
        self.skim(wants_interval, wants_reach);
    }

    #[inline(always)]
    fn advance(&mut self) -> Option<Step<'a, I, R, &'a mut V, Self>> {
        Some(match self.next_part()? {
            PartMut::Entry(interval, value) => Step::Entry(interval, value),
            PartMut::Child(child) => Step::Child(child.metadata(), child),
        })
    }
}

/// A view that gives each value with its rank, and leaves out the entries before rank `from`.
pub struct Ranked<'a, I, V, R> {
    pub parts: PartsMut<'a, I, V, R>,
    /// The rank at which the next part starts.
    pub rank: usize,
    pub from: usize,
}

impl<'a, I, V, R> View<'a, I, R> for Ranked<'a, I, V, R> {
    type Value = (usize, &'a mut V);

    #[inline]
    fn advance(&mut self) -> Option<Step<'a, I, R, Self::Value, Self>> {
        loop {
            let (rank, from) = (self.rank, self.from);
            let (count, step) = match self.parts.advance()? {
                Step::Entry(interval, value) => (1, Step::Entry(interval, (rank, value))),
                Step::Child(reach, parts) => {
                    (parts.entry_count(), Step::Child(reach, Self { parts, rank, from }))
                }
            };
            self.rank += count;
            if self.rank > from {
                return Some(step);
            }
        }
    }
}
