//! The std traits that `Heap` and `QuickHeap` share.

use allocator_api2::vec::Vec;
use pbds_core::Compare;
use pbds_core::allocator::Allocator;

use crate::engine::contract::Engine;
use crate::engine::select::QueueTag;
use crate::engine::sift::heap_sort;
use crate::store::queue::Queue;

/// Whether two heaps hold the same elements, each as often.
pub fn same_elements<T: PartialEq, Tag: QueueTag, C: Compare<T>, A: Allocator>(
    heaps: [&Queue<T, Tag, C, A>; 2],
) -> bool {
    if heaps[0].len() != heaps[1].len() {
        return false;
    }
    let cmp = heaps[0].cmp();
    let [ours, mut theirs] = heaps.map(|heap| {
        let mut sorted = Vec::with_capacity_in(heap.len(), heap.engine().alloc());
        sorted.extend(heap.iter());
        heap_sort(&mut sorted, &|a: &&T, b: &&T| cmp.compare(a, b));
        sorted
    });
    ours.iter().enumerate().all(|(at, item)| {
        let mut ties = theirs[at..].iter().take_while(|other| !cmp.less(item, other));
        ties.position(|other| other == item).inspect(|ahead| theirs.swap(at, at + ahead)).is_some()
    })
}

/// Gives them to `$name<T, Tag?, C, A>`, whose field `raw` is a store of the tag `$tag`.
macro_rules! queue_traits {
    ($name:ident [$($param:ident: $bound:ident)?] $tag:ty, $guarantee:ty) => {
        /// Copies the structure as it is, in O(n). The copy refuses any handles of the original.
        impl<T: Clone, $($param: $bound,)? C: Clone, A: Allocator + Clone> Clone for $name<T, $($param,)? C, A> {
            fn clone(&self) -> Self {
                Self { raw: self.raw.clone() }
            }
        }

        impl<T: Debug, $($param: $bound,)? C, A: Allocator> Debug for $name<T, $($param,)? C, A> {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self).finish()
            }
        }

        impl<T, $($param: $bound,)? C: Default, A: Allocator + Default> Default for $name<T, $($param,)? C, A> {
            fn default() -> Self {
                Self::with_policies(C::default(), A::default())
            }
        }

        /// Two heaps are equal if they hold the same elements, each as often, however they are arranged.
        ///
        /// O(n·log n), and O(k²) for a run of k elements that tie in the order but differ. It sorts references
        /// in scratch memory from each heap's allocator.
        impl<T: PartialEq, $($param: $bound,)? C: Compare<T>, A: Allocator> PartialEq for $name<T, $($param,)? C, A> {
            fn eq(&self, other: &Self) -> bool {
                crate::front::traits::same_elements([&self.raw, &other.raw])
            }
        }

        impl<T: Eq, $($param: $bound,)? C: Compare<T>, A: Allocator> Eq for $name<T, $($param,)? C, A> {}

        /// For m new elements: O(m) in a linked heap, and at most O(m·log n) in an array, or O(m) if m ≥ n.
        impl<T, $($param: $bound,)? C: Compare<T>, A: Allocator> Extend<T> for $name<T, $($param,)? C, A> {
            fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
                self.raw.extend(items.into_iter());
            }
        }

        impl<'a, T: Copy + 'a, $($param: $bound,)? C: Compare<T>, A: Allocator> Extend<&'a T>
            for $name<T, $($param,)? C, A>
        {
            fn extend<I: IntoIterator<Item = &'a T>>(&mut self, items: I) {
                self.extend(items.into_iter().copied());
            }
        }

        /// O(n).
        impl<T, $($param: $bound,)? C: Compare<T> + Default, A: Allocator + Default> FromIterator<T>
            for $name<T, $($param,)? C, A>
        {
            fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
                let mut heap = Self::default();
                heap.extend(items);
                heap
            }
        }

        /// O(n). An array heap takes over the vector's memory.
        impl<T: Ord, $($param: $bound)?> From<Vec<T>> for $name<T, $($param)?> {
            fn from(items: Vec<T>) -> Self {
                let mut heap = Self::new();
                heap.raw.adopt_vec(items);
                heap
            }
        }

        /// O(n).
        impl<T: Ord, $($param: $bound,)? const N: usize> From<[T; N]> for $name<T, $($param)?> {
            fn from(items: [T; N]) -> Self {
                let mut heap = Self::with_capacity(N);
                heap.extend(items);
                heap
            }
        }

        /// The same as `into_vec`.
        impl<T, $($param: $bound,)? C, A: Allocator> From<$name<T, $($param,)? C, A>> for Vec<T> {
            fn from(heap: $name<T, $($param,)? C, A>) -> Self {
                heap.into_vec()
            }
        }

        impl<T, $($param: $bound,)? C, A: Allocator> IntoIterator for $name<T, $($param,)? C, A> {
            type Item = T;
            type IntoIter = IntoIter<T, $tag, A>;

            fn into_iter(self) -> Self::IntoIter {
                IntoIter { inner: self.raw.into_items() }
            }
        }

        impl<'a, T, $($param: $bound,)? C, A: Allocator> IntoIterator for &'a $name<T, $($param,)? C, A> {
            type Item = &'a T;
            type IntoIter = Iter<'a, T, $tag>;

            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        impl<T, $($param: $bound,)? C, A: Allocator> Sealed for $name<T, $($param,)? C, A> {}

        impl<T, $($param: $bound,)? C, A: Allocator> Container for $name<T, $($param,)? C, A> {
            type Category = $tag;
            type Invalidation = $guarantee;
            const ORDER_PRESERVING: bool = false;

            fn len(&self) -> usize {
                self.len()
            }

            fn clear(&mut self) {
                self.clear();
            }
        }
    };
}

pub(super) use queue_traits;
