//! Changing and reversing a range, along the paths to its two ends.

use pbds_core::allocator::Allocator;

use super::node::{Child, Node, locate};
use super::shape::settle;
use super::tail::swap_tails;
use crate::policy::range_update::RangeUpdate;

impl<T, U: RangeUpdate<T>, A: Allocator + Clone> Node<T, U, A> {
    /// Gives `first` to every value, and then `change` to those at `from..to`, in one pass over the parts.
    pub fn update_range(
        &mut self,
        update: &U,
        from: usize,
        to: usize,
        first: Option<U::Change>,
        change: &U::Change,
    ) {
        let both = first.as_ref().map(|first| update.compose(first, change));
        let both = both.as_ref().unwrap_or(change);
        match self {
            Self::Leaf(values) => {
                let apply = |values: &mut [T], change| {
                    values.iter_mut().for_each(|value| update.apply(change, value))
                };
                if let Some(first) = &first {
                    apply(&mut values[..from], first);
                    apply(&mut values[to..], first);
                }
                apply(&mut values[from..to], both);
            }
            Self::Inner(children) => {
                let mut end = 0;
                for child in children.iter_mut() {
                    let start = end;
                    end += child.len;
                    if from <= start && end <= to {
                        child.apply(update, both);
                        continue;
                    }
                    if let Some(first) = &first {
                        child.apply(update, first);
                    }
                    if from < end && start < to {
                        child.straighten();
                        let (from, to) = (from.saturating_sub(start), to.min(end) - start);
                        child.node.update_range(update, from, to, child.pending.take(), change);
                        child.refold(update);
                    }
                }
            }
        }
    }

    /// Reverses the values at `from..to`, which is not empty.
    ///
    /// Where the two ends lie in different children, the children between them change places. Read backwards,
    /// the last child ends with its share of the range, as the first does, so the two swap their tails.
    pub fn reverse_range(&mut self, update: &U, from: usize, to: usize) {
        let children = match self {
            Self::Leaf(values) => return values[from..to].reverse(),
            Self::Inner(children) => children,
        };
        let (first, from_in) = locate(children, from);
        let (more, last_in) = locate(&children[first..], to - 1 - from + from_in);
        if let [low, between @ .., high] = &mut children[first..=first + more] {
            let kept = high.len - 1 - last_in;
            Child::reverse_all(between);
            high.reverse();
            low.open(update).swap_tails(update, from_in, high.open(update), kept);
            high.is_reversed = true;
            settle(update, children, first + more);
        } else {
            children[first].open(update).reverse_range(update, from_in, last_in + 1);
        }
        settle(update, children, first);
    }

    /// Swaps the values from `at` on with those from `other_at` on in `other`, which is as high.
    fn swap_tails(&mut self, update: &U, at: usize, other: &mut Self, other_at: usize) {
        match (self, other) {
            (Self::Leaf(ours), Self::Leaf(theirs)) => swap_tails(ours, at, theirs, other_at),
            (Self::Inner(ours), Self::Inner(theirs)) => {
                let ((our, at), (their, other_at)) = (locate(ours, at), locate(theirs, other_at));
                ours[our].open(update).swap_tails(update, at, theirs[their].open(update), other_at);
                swap_tails(ours, our + 1, theirs, their + 1);
                settle(update, ours, our);
                settle(update, theirs, their);
            }
            _ => unreachable!("all leaves are equally deep"),
        }
    }
}
