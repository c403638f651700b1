//! Finding a key, alone or in a batch.
#![allow(unsafe_code)]

use core::borrow::Borrow;
use core::cmp::Ordering;
use core::hint::black_box;

use arrayvec::ArrayVec;

use super::node::{Bisection, Branch, Kind, Leaf, Node};
use super::symbols::{Hint, Symbols};
use super::{Gap, Located, Pos, Trie};
use crate::engine::{BATCH, Found};
use crate::policy::access::KeyAccess;

/// A key on its way down.
pub struct Descent<'a, K, V, M, X, Q: ?Sized> {
    pub node: Node<K, V, M>,
    /// How many symbols lead to the parent of `node`.
    pub depth: usize,
    /// The key after those symbols.
    pub rest: Symbols<'a, X, Q>,
    /// How many entries stand before `node`, if they are counted.
    pub rank: usize,
}

impl<'a, K, V, M, X: KeyAccess<Q>, Q: ?Sized> Descent<'a, K, V, M, X, Q> {
    #[inline(always)]
    pub fn new(root: Node<K, V, M>, access: &'a X, key: &'a Q) -> Self {
        Self { node: root, depth: 0, rest: Symbols::new(access, key), rank: 0 }
    }

    /// Goes from `branch`, which is `node`, to the child for the key. If the key leaves the edge or ends
    /// inside it, stays, and tells how many of its symbols the key has.
    #[inline(always)]
    pub fn step<const RANK: bool>(&mut self, branch: Branch<K, V, M>) -> Result<(), usize> {
        let span = branch.span();
        let follows = match span {
            0 => true,
            1 => self.rest.first() == Some((branch.head() >> 56) as u8),
            _ => span <= self.rest.len().min(8) && self.rest.word(span) == branch.head(),
        };
        if !follows {
            let common = common_with_edge(self.rest, branch.edge());
            if common < span {
                return Err(common);
            }
        }
        (self.depth, self.rest) = (self.depth + span, self.rest.skip(span));
        let slot = self.rest.first().map_or(0, |symbol| branch.route(symbol));
        self.node = branch.child(slot);
        self.node.prefetch(3);
        if RANK {
            self.rank += branch.count_before(slot);
        }
        Ok(())
    }

    /// The gap beside `branch`, whose edge the key leaves after `common` symbols.
    #[inline]
    fn miss(&self, trie: &Trie<K, V, M>, branch: Branch<K, V, M>, common: usize) -> Located<K, V, M> {
        let hint = self.rest.skip(common).hint();
        let passed = if hint.first() > Some(branch.edge()[common]) { trie.count_under(self.node) } else { 0 };
        let gap = Gap { node: Some(self.node), at: common, hint, depth: self.depth };
        Found { place: Err(gap), rank: self.rank + passed }
    }

    /// The place in `leaf`, where `start` hints are below the key's `hint`.
    #[inline(always)]
    fn arrive(&self, access: &X, leaf: Leaf<K, V, M>, hint: Hint, start: usize) -> Located<K, V, M>
    where
        K: Borrow<Q>,
    {
        let index = match leaf.hints().get(start) {
            Some(stored) if stored.get() == hint && hint.is_whole() => Ok(start),
            Some(stored) if stored.get() == hint => {
                let rest = self.rest.skip(Hint::WIDTH);
                search_ties(access, leaf, start, self.depth, |stored| stored.diverge(rest).1)
            }
            _ => Err(start),
        };
        let (Ok(at) | Err(at)) = index;
        let gap = |at| Gap { node: Some(self.node), at, hint, depth: self.depth };
        Found { place: index.map(|index| Pos { leaf, index }).map_err(gap), rank: self.rank + at }
    }
}

#[inline(never)]
fn common_with_edge<X: KeyAccess<Q>, Q: ?Sized>(rest: Symbols<'_, X, Q>, edge: &[u8]) -> usize {
    rest.diverge(Symbols::of_edge(edge)).0
}

/// A binary search among the keys from `start` on that have the same hint. `probe` is given the symbols
/// of a key after its hint.
#[inline]
pub fn search_ties<K: Borrow<Q>, V, M, X: KeyAccess<Q>, Q: ?Sized>(
    access: &X,
    leaf: Leaf<K, V, M>,
    start: usize,
    depth: usize,
    probe: impl Fn(Symbols<'_, X, Q>) -> Ordering,
) -> Result<usize, usize> {
    let hint = leaf.hint(start);
    let mut ties = leaf.run(start, |other| other == hint);
    while !ties.is_empty() {
        let middle = ties.start + ties.len() / 2;
        // SAFETY: a search borrows the trie, and with it the keys.
        let stored = unsafe { leaf.key(middle) };
        match probe(Symbols::new(access, stored.borrow()).skip(depth + Hint::WIDTH)) {
            Ordering::Less => ties.start = middle + 1,
            Ordering::Equal => return Ok(middle),
            Ordering::Greater => ties.end = middle,
        }
    }
    Err(ties.start)
}

impl<K, V, M> Trie<K, V, M> {
    /// The gap of `key` in an empty trie.
    #[inline]
    fn nowhere<X: KeyAccess<Q>, Q: ?Sized>(access: &X, key: &Q) -> Located<K, V, M> {
        Found {
            place: Err(Gap { node: None, at: 0, hint: Symbols::new(access, key).hint(), depth: 0 }),
            rank: 0,
        }
    }

    /// `lines` is how much of the leaf to prefetch.
    #[inline(always)]
    pub(super) fn search<const RANK: bool, X: KeyAccess<Q>, Q: ?Sized>(
        &self,
        access: &X,
        key: &Q,
        lines: usize,
    ) -> Located<K, V, M>
    where
        K: Borrow<Q>,
    {
        let Some(root) = self.root else { return Self::nowhere(access, key) };
        let mut descent = Descent::new(root, access, key);
        loop {
            match descent.node.kind() {
                Kind::Branch(branch) => {
                    if let Err(common) = descent.step::<RANK>(branch) {
                        return descent.miss(self, branch, common);
                    }
                }
                Kind::Leaf(leaf) => {
                    descent.node.prefetch(lines);
                    let hint = descent.rest.hint();
                    return descent.arrive(access, leaf, hint, leaf.count_below(hint));
                }
            }
        }
    }

    /// Where to insert `key`, which is absent unless the policy has lied.
    pub(super) fn gap_for<X: KeyAccess<K>>(&self, access: &X, key: &K) -> Gap<K, V, M> {
        match self.search::<false, X, K>(access, key, 0).place {
            Err(gap) => gap,
            Ok(Pos { leaf, index }) => {
                let depth = core::iter::successors(leaf.parent(), |b| b.parent()).map(Branch::span).sum();
                Gap { node: Some(leaf.node()), at: index, hint: leaf.hint(index), depth }
            }
        }
    }

    /// Takes all keys one level down at a time, so that the nodes of each load while the others move.
    pub(super) fn search_batch<const RANK: bool, X: KeyAccess<Q>, Q: ?Sized>(
        &self,
        access: &X,
        keys: &[&Q],
        mut report: impl FnMut(usize, Located<K, V, M>),
    ) where
        K: Borrow<Q>,
    {
        let Some(root) = self.root else {
            return (0..keys.len()).for_each(|lane| report(lane, Self::nowhere(access, keys[lane])));
        };
        let mut lanes: ArrayVec<_, BATCH> = keys.iter().map(|key| Descent::new(root, access, *key)).collect();
        // The keys themselves may be far away.
        lanes.iter().for_each(|descent| _ = black_box(descent.rest.first()));

        // The lanes are sorted into these lists by arithmetic: a branch would be mispredicted.
        let (mut moving, mut arrived) = (core::array::from_fn::<_, BATCH, _>(|lane| lane), [0; BATCH + 1]);
        let (mut moving_len, mut arrived_len) = (lanes.len(), 0);
        if root.as_leaf().is_some() {
            arrived[..BATCH].copy_from_slice(&moving);
            (moving_len, arrived_len) = (0, moving_len);
        }
        while moving_len > 0 {
            for at in 0..core::mem::take(&mut moving_len) {
                let (lane, descent) = (moving[at], &mut lanes[moving[at]]);
                let Kind::Branch(branch) = descent.node.kind() else { unreachable!("it has not arrived") };
                if let Err(common) = descent.step::<RANK>(branch) {
                    report(lane, descent.miss(self, branch, common));
                    continue;
                }
                let is_leaf = descent.node.as_leaf().is_some();
                (moving[moving_len], arrived[arrived_len]) = (lane, lane);
                moving_len += usize::from(!is_leaf);
                arrived_len += usize::from(is_leaf);
            }
        }

        // Loading all hints of every leaf would exhaust the memory's bandwidth, so the first steps of the
        // searches take turns too, and load only the lines that they read.
        const TURNS: u32 = 3;
        let begin = |&lane: &usize| {
            let descent: &Descent<K, V, M, X, Q> = &lanes[lane];
            Bisection::new(descent.node.as_leaf().expect("it has arrived"), descent.rest.hint())
        };
        let mut searches: ArrayVec<_, BATCH> =
            arrived[..arrived_len].iter().map(begin).inspect(Bisection::prefetch).collect();
        for _ in 0..TURNS {
            for search in &mut searches {
                search.step();
                search.prefetch();
            }
        }

        let mut tied = ArrayVec::<_, BATCH>::new();
        for (&lane, search) in arrived.iter().zip(searches) {
            let (descent, leaf, hint) = (&lanes[lane], search.leaf, search.hint);
            let start = search.finish(TURNS);
            if hint.is_whole() || leaf.hints().get(start).is_none_or(|stored| stored.get() != hint) {
                report(lane, descent.arrive(access, leaf, hint, start));
            } else {
                leaf.prefetch_entry(start);
                tied.push((lane, leaf, hint, start));
            }
        }
        for &(lane, leaf, _, start) in &tied {
            // SAFETY: the trie is borrowed, and with it the keys.
            let stored = Symbols::new(access, unsafe { leaf.key(start) }.borrow());
            // Only the policy knows where the symbols are, so reading one stands in for a prefetch.
            black_box(stored.skip(lanes[lane].depth + Hint::WIDTH).first());
        }
        for (lane, leaf, hint, start) in tied {
            report(lane, lanes[lane].arrive(access, leaf, hint, start));
        }
    }
}
