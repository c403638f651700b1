//! A sort that needs no memory, and ends quietly whatever the order answers. Those of `core` may panic on
//! an order that contradicts itself, such as one that meets a NaN.

/// Up to this many items are sorted by insertion.
const SHORT: usize = 12;

/// Sorts `items` in O(n log n) if no two are equal. It only swaps them, so a panic loses none.
pub fn sort<T>(items: &mut [T], mut less: impl FnMut(&T, &T) -> bool) {
    let levels = 2 * (items.len() | 1).ilog2();
    quicksort(items, &mut less, levels);
}

fn quicksort<T>(mut items: &mut [T], less: &mut impl FnMut(&T, &T) -> bool, mut levels: u32) {
    while items.len() > SHORT {
        if levels == 0 {
            return heapsort(items, less);
        }
        levels -= 1;
        let [a, b, c] = [1, 2, 3].map(|quarters| items.len() / 4 * quarters);
        let a_first = less(&items[a], &items[b]);
        let median = if a_first == less(&items[b], &items[c]) {
            b
        } else if a_first == less(&items[a], &items[c]) {
            c
        } else {
            a
        };
        items.swap(0, median);
        let (pivot, rest) = items.split_at_mut(1);
        let mut below = 0;
        for at in 0..rest.len() {
            let is_below = less(&rest[at], &pivot[0]);
            rest.swap(below, at);
            below += usize::from(is_below);
        }
        items.swap(0, below);
        let (low, high) = items.split_at_mut(below);
        quicksort(low, less, levels);
        items = &mut high[1..];
    }
    for mut at in 1..items.len() {
        while at > 0 && less(&items[at], &items[at - 1]) {
            items.swap(at, at - 1);
            at -= 1;
        }
    }
}

#[cold]
fn heapsort<T>(items: &mut [T], less: &mut impl FnMut(&T, &T) -> bool) {
    let mut sink = |heap: &mut [T], mut at: usize| {
        while at < heap.len() / 2 {
            let left = 2 * at + 1;
            let child = left + usize::from(left + 1 < heap.len() && less(&heap[left], &heap[left + 1]));
            if !less(&heap[at], &heap[child]) {
                return;
            }
            heap.swap(at, child);
            at = child;
        }
    };
    (0..items.len() / 2).rev().for_each(|at| sink(items, at));
    for end in (1..items.len()).rev() {
        items.swap(0, end);
        sink(&mut items[..end], 0);
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use pbds_testkit::seeded::Rng;
    use pbds_testkit::sized;

    use super::*;

    #[test]
    fn it_sorts_with_any_number_of_levels_left() {
        let mut rng = Rng::new(1);
        for (len, levels) in [(0, 0), (5, 0), (50, 0), (70, 1), (sized(3000, 90), 30)] {
            let mut items: Vec<u64> = (0..len).map(|_| rng.bits()).collect();
            let mut want = items.clone();
            want.sort_unstable();
            quicksort(&mut items, &mut u64::lt, levels);
            assert_eq!(items, want);
        }
    }

    #[test]
    fn a_lie_costs_no_item_and_little_time() {
        let len: usize = sized(4096, 64);
        for answer in [false, true] {
            let (mut items, mut asked): (Vec<_>, _) = ((0..len).collect(), 0);
            sort(&mut items, |_, _| (asked += 1, answer).1);
            items.sort_unstable();
            assert!(items.into_iter().eq(0..len) && asked < 5 * len * len.ilog2() as usize);
        }
    }
}
