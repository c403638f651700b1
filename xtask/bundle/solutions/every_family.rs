//! Every kind of container at once, through globs, with a policy of the solution's own.

use pbds::traits::*;
use pbds::*;

#[derive(Clone, Default)]
struct Longest;

impl tree::NodeUpdate<&str, ()> for Longest {
    type Metadata = usize;

    fn identity(&self) -> usize {
        0
    }

    fn of(&self, key: &&str, _: &()) -> usize {
        key.len()
    }

    fn combine(&self, left: &usize, right: &usize) -> usize {
        *left.max(right)
    }
}

const WORDS: [&str; 5] = ["ten", "tea", "to", "inn", "tenant"];

fn emptied(mut container: impl Container) -> (usize, usize) {
    let len = container.len();
    container.clear();
    (len, container.len())
}

macro_rules! each {
    ($($Container:ident)*) => {$(
        let container: $Container<&str> = WORDS.into_iter().collect();
        assert_eq!(container.clone().into_iter().max(), Some("to"));
        assert_eq!(emptied(container), (5, 0));
    )*};
}

fn main() {
    each!(TreeSet RbTreeSet SplayTreeSet OvTreeSet TreeMultiSet TrieSet Sequence GpHashSet CcHashSet ListSet);
    each!(PriorityQueue PairingHeap BinomialHeap RcBinomialHeap ThinHeap);
    assert_eq!(TrieSet::from(WORDS).count_prefix("te"), 3);
    let lengths: TreeSet<&str, Natural, Longest> = WORDS.into_iter().collect();
    assert_eq!((lengths.fold_range(.."tenant"), lengths.fold_range_by_order(..)), (3, 6));
    assert_eq!(format!("{:?}", Reversed(Natural)), "Reversed(Natural)");
    let mut intervals = IntervalMap::new();
    intervals.insert(1..5, 'a');
    assert_eq!(intervals.overlapping(4..9).count(), 1);
    println!("ok");
}
