//! Making the run longer: one step of the quicksort.
//!
//! It keeps the positions within the bounds that the other modules rely on, whatever the comparisons answer.

use core::ops::Range;

use pbds_core::Compare;
use pbds_core::allocator::Allocator;

use super::Quick;
use super::split::{SMALL, choose_pivot, gather, partition, sort_small};
use crate::engine::sift::heap_sort;

/// After this many pivots that miss the middle of a bucket, it is sorted, so that no input is quadratic.
const TRIES: usize = 4;

impl<T, A: Allocator> Quick<T, A> {
    /// Makes the run longer. There are elements behind it.
    #[inline(never)]
    pub(super) fn extend_run(&mut self, cmp: &impl Compare<T>) {
        if size_of::<T>() == 0 {
            // Such elements are all alike, and their array has no room for pivots.
            self.sorted = self.tail;
            return;
        }
        let start = self.sorted;
        while self.sorted == start {
            let end = self.pivots.nearest().unwrap_or(self.tail);
            if end - start <= SMALL {
                sort_small(self.part(start..end), cmp);
                self.annex(end);
            } else {
                self.split(start..end, cmp);
            }
        }
    }

    /// Adds the nearest bucket, which is sorted and ends at `end`, to the run, and its pivot too.
    #[inline]
    fn annex(&mut self, end: usize) {
        self.sorted = end + usize::from(end < self.tail);
        self.pivots.pop();
    }

    /// Puts a pivot well inside the nearest bucket, or moves a good share of it to the run.
    #[inline]
    fn split(&mut self, Range { start, mut end }: Range<usize>, cmp: &impl Compare<T>) {
        let (margin, head, tail) = ((end - start) / 16, self.head, self.tail);
        // The elements in `start..from` are no less than the others.
        let (mut from, middle) = (start, start + margin..end - margin);
        for _ in 0..TRIES {
            let items = self.part(from..end);
            items.swap(0, choose_pivot(items, from, cmp));
            let greater = partition(items, |item, pivot| cmp.less(pivot, item));
            let mut at = from + greater;
            if at < middle.start {
                // Few are greater, so perhaps many are equal. Those need no sorting among themselves.
                let (ahead, behind) = items.split_at_mut(greater + 1);
                let equal = gather(behind, &ahead[greater], |item, pivot| !cmp.less(item, pivot));
                if at == start {
                    self.sorted = at + equal + 1;
                    if self.sorted >= middle.start {
                        return;
                    }
                    self.sorted = start;
                }
                at += equal;
            }
            if at < middle.start {
                from = at + 1;
                continue;
            }
            self.pivots.push(at, head, tail);
            if from + greater < at {
                // The equal ones become a bucket, which joins the run whole when its turn comes.
                return self.pivots.push(from + greater, head, tail);
            }
            if at < middle.end {
                return;
            }
            end = at;
        }
        let items = self.part(start..end);
        heap_sort(items, cmp);
        items.reverse();
        self.annex(end);
    }
}
