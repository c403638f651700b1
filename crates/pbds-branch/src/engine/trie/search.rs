//! Finding the place of a key in the order, whether it is present or not.

use core::borrow::Borrow;
use core::cmp::Ordering;
use core::hint::select_unpredictable;

use super::node::{Branch, Kind, Leaf, Node, Read};
use super::root::{Gap, Pos, Trie};
use super::symbols::{Hint, Symbols};
use crate::engine::Found;
use crate::policy::access::KeyAccess;

pub type Located<K, V, M> = Found<Pos<K, V, M>, Gap<K, V, M>>;

/// A key on its way down.
pub struct Descent<'t, 'k, K, V, M, X, Q: ?Sized> {
    pub node: Node<Read<'t, K, V, M>>,
    /// The key after the symbols that lead to the parent of `node`.
    pub rest: Symbols<'k, X, Q>,
    /// How many entries stand before `node`, if they are counted.
    pub rank: usize,
}

impl<'t, 'k, K, V, M, X: KeyAccess<Q>, Q: ?Sized> Descent<'t, 'k, K, V, M, X, Q> {
    pub const WIDTH: usize = Leaf::<Read<K, V, M>>::WIDTH;

    #[inline(always)]
    pub fn new(node: Node<Read<'t, K, V, M>>, rest: Symbols<'k, X, Q>) -> Self {
        Self { node, rest, rank: 0 }
    }

    /// The hint that the key has in `node`, if that is a leaf.
    #[inline(always)]
    pub fn hint(&self) -> Hint {
        self.rest.hint(Self::WIDTH)
    }

    /// Goes from `branch`, which is `node`, to the child for the key. If the key leaves the edge or ends
    /// inside it, stays, and tells how many of its symbols the key has.
    #[inline(always)]
    pub fn step<const RANK: bool>(&mut self, branch: Branch<Read<'t, K, V, M>>) -> Result<(), usize> {
        let span = branch.span();
        let follows = match span {
            0 => true,
            1 => self.rest.first() == Some((branch.head() >> 56) as u8),
            _ => self.rest.starts_with(Symbols::of(branch.edge())),
        };
        if !follows && let Some(common) = leaves_at(self.rest, branch.edge()) {
            return Err(common);
        }
        self.rest = self.rest.skip(span);
        let slot = self.rest.first().map_or(0, |symbol| branch.route(symbol));
        self.node = branch.child(slot);
        self.node.prefetch(3);
        if RANK {
            self.rank += branch.count_before(slot);
        }
        Ok(())
    }

    #[inline(always)]
    fn gap(&self, at: usize, hint: Hint) -> Gap<K, V, M> {
        Gap { node: Some(self.node.stored()), at, hint, ties: 0, tag: None, depth: self.rest.depth() }
    }

    /// The gap beside `branch`, whose edge the key leaves after `common` symbols.
    #[inline(always)]
    pub fn miss(
        &self,
        trie: &Trie<K, V, M>,
        branch: Branch<Read<'t, K, V, M>>,
        common: usize,
    ) -> Located<K, V, M> {
        let hint = self.rest.skip(common).hint(Self::WIDTH);
        let passed = if hint.first() > Some(branch.edge()[common]) { trie.count_under(self.node) } else { 0 };
        Found { place: Err(self.gap(common, hint)), rank: self.rank + passed }
    }

    /// The place in `leaf`, where `start` hints are below the key's `hint`.
    #[inline(always)]
    pub fn arrive(
        &self,
        access: &'k X,
        leaf: Leaf<Read<'t, K, V, M>>,
        (hint, start): (Hint, usize),
    ) -> Located<K, V, M>
    where
        K: Borrow<Q>,
    {
        let (index, ties) = match leaf.has_hint(start, hint) {
            false => (Err(start), 0),
            true if hint.is_whole() => (Ok(start), 1),
            true => {
                let rest = self.rest.skip(Self::WIDTH);
                let ties = Ties::new(access, leaf, start, rest.depth());
                (ties.search(|stored| stored.compare(rest)), ties.len as u8)
            }
        };
        let (Ok(at) | Err(at)) = index;
        let place = index.map(|index| Pos::new(leaf, index)).map_err(|at| Gap { ties, ..self.gap(at, hint) });
        Found { place, rank: self.rank + at }
    }
}

/// How many symbols of `edge` the key has, unless it has them all.
#[inline(never)]
fn leaves_at<X: KeyAccess<Q>, Q: ?Sized>(rest: Symbols<'_, X, Q>, edge: &[u8]) -> Option<usize> {
    Some(rest.diverge(Symbols::of(edge)).0).filter(|&common| common < edge.len())
}

/// Neighbours in a leaf that have the same hint, so that only their keys can tell them apart.
pub struct Ties<'t, 'x, K, V, M, X> {
    access: &'x X,
    leaf: Leaf<Read<'t, K, V, M>>,
    start: usize,
    len: usize,
    /// Where in the keys the hint ends.
    depth: usize,
}

impl<'t, 'x, K, V, M, X> Ties<'t, 'x, K, V, M, X> {
    /// Entry `start`, and those after it that have its hint.
    #[inline(always)]
    pub fn new<Q: ?Sized>(access: &'x X, leaf: Leaf<Read<'t, K, V, M>>, start: usize, depth: usize) -> Self
    where
        K: Borrow<Q>,
        X: KeyAccess<Q>,
    {
        let (hint, mut end) = (leaf.hint(start), start);
        while leaf.has_hint(end, hint) {
            // The misses on the keys overlap, where the search would take them one after another.
            Symbols::prefetch(access, leaf.key(end).borrow(), depth);
            end += 1;
        }
        Self { access, leaf, start, len: end - start, depth }
    }

    /// A binary search, in which `probe` is given the symbols of a key after its hint.
    #[inline(always)]
    pub fn search<Q: ?Sized>(&self, probe: impl Fn(Symbols<'_, X, Q>) -> Ordering) -> Result<usize, usize>
    where
        K: Borrow<Q>,
        X: KeyAccess<Q>,
    {
        let (mut low, mut high) = (self.start, self.start + self.len);
        while low < high {
            let middle = (low + high) / 2;
            let order = probe(Symbols::new(self.access, self.leaf.key(middle).borrow()).at(self.depth));
            if order.is_eq() {
                return Ok(middle);
            }
            low = select_unpredictable(order.is_lt(), middle + 1, low);
            high = select_unpredictable(order.is_lt(), high, middle);
        }
        Err(low)
    }
}

impl<K, V, M> Trie<K, V, M> {
    /// The gap of `key` in an empty trie.
    #[inline]
    pub(super) fn nowhere<X: KeyAccess<Q>, Q: ?Sized>(access: &X, key: &Q) -> Located<K, V, M> {
        let hint = Symbols::new(access, key).hint(Leaf::<Read<K, V, M>>::WIDTH);
        Found { place: Err(Gap { node: None, at: 0, hint, ties: 0, tag: None, depth: 0 }), rank: 0 }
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
        let Some(root) = self.top() else { return Self::nowhere(access, key) };
        let mut descent = Descent::new(root, Symbols::new(access, key));
        loop {
            match descent.node.kind() {
                Kind::Branch(branch) => {
                    if let Err(common) = descent.step::<RANK>(branch) {
                        return descent.miss(self, branch, common);
                    }
                }
                Kind::Leaf(leaf) => {
                    if descent.node != root {
                        leaf.prefetch(lines);
                    }
                    let hint = descent.hint();
                    return descent.arrive(access, leaf, (hint, leaf.count_below(hint)));
                }
            }
        }
    }

    /// Where to insert `key`, which is absent unless the policy has lied.
    #[inline(never)]
    pub(super) fn gap_for<X: KeyAccess<K>>(&self, access: &X, key: &K) -> Gap<K, V, M> {
        let found = self.search::<true, X, K>(access, key, 0);
        found.place.err().unwrap_or_else(|| {
            let (leaf, at) = self.nth(found.rank);
            let depth = core::iter::successors(leaf.parent(), |above| above.parent()).map(Branch::span).sum();
            Gap { node: Some(*leaf.stored()), at, hint: leaf.hint(at), ties: 1, tag: None, depth }
        })
    }
}
