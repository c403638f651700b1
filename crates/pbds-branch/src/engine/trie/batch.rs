//! Searches that take all their keys one level down at a time, so that the nodes of each load while the
//! others move.

use core::borrow::Borrow;
use core::hint::black_box;

use arrayvec::ArrayVec;

use super::look_up::Probe;
use super::node::{Bisection, Kind, Leaf, Read};
use super::root::{Pos, Trie};
use super::search::{Descent, Located};
use super::symbols::Symbols;
use crate::engine::BATCH;
use crate::policy::access::KeyAccess;

/// Calls `step` on each of `count` lanes in turn, until it has said of each that it is at a leaf (`Some(true)`),
/// or over (`None`). Returns the lanes that are at a leaf.
#[inline(always)]
fn take_turns(count: usize, mut step: impl FnMut(usize) -> Option<bool>) -> ArrayVec<usize, BATCH> {
    // The lanes are sorted into these lists by arithmetic: a branch would be mispredicted.
    let (mut moving, mut arrived) = (core::array::from_fn::<_, BATCH, _>(|lane| lane), [0; BATCH + 1]);
    let (mut moving_len, mut arrived_len) = (count, 0);
    while moving_len > 0 {
        for at in 0..core::mem::take(&mut moving_len) {
            let lane = moving[at];
            let Some(is_leaf) = step(lane) else { continue };
            (moving[moving_len], arrived[arrived_len]) = (lane, lane);
            moving_len += usize::from(!is_leaf);
            arrived_len += usize::from(is_leaf);
        }
    }
    arrived[..arrived_len].iter().copied().collect()
}

/// The symbols of `keys`, which may themselves be far away, and so are all asked for at once.
#[inline(always)]
fn spell<'k, X: KeyAccess<Q>, Q: ?Sized>(
    access: &'k X,
    keys: &[&'k Q],
) -> ArrayVec<Symbols<'k, X, Q>, BATCH> {
    keys.iter().map(|key| Symbols::new(access, *key)).inspect(|key| _ = black_box(key.first())).collect()
}

/// Starts to load a stored key. Only the policy knows where the symbols are, so reading one stands in for a
/// prefetch.
#[inline(always)]
fn touch<K: Borrow<Q>, V, M, X: KeyAccess<Q>, Q: ?Sized>(
    access: &X,
    leaf: Leaf<Read<K, V, M>>,
    index: usize,
) {
    if !Leaf::<Read<K, V, M>>::KEY_IS_NEAR && index < leaf.len() && !leaf.hint(index).is_whole() {
        let stored = Symbols::new(access, leaf.key(index).borrow());
        black_box((stored.first(), stored.at(stored.len().saturating_sub(1)).first()));
    }
}

impl<K, V, M> Trie<K, V, M> {
    pub(super) fn look_up_batch<X: KeyAccess<Q>, Q: ?Sized>(
        &self,
        access: &X,
        keys: &[&Q],
        mut report: impl FnMut(usize, Pos<K, V, M>),
    ) where
        K: Borrow<Q>,
    {
        let Some(root) = self.top() else { return };
        let mut probes: ArrayVec<_, BATCH> =
            spell(access, keys).into_iter().map(|key| Probe::new(root, key)).collect();
        let arrived = take_turns(probes.len(), |lane| {
            let probe = &mut probes[lane];
            if let Kind::Branch(branch) = probe.node.kind() {
                probe.step(branch);
            }
            Some(probe.node.as_leaf().is_some())
        });
        let first = |candidates: u64| candidates.trailing_zeros() as usize;
        let mut hopeful = ArrayVec::<_, BATCH>::new();
        for lane in arrived {
            let leaf = probes[lane].node.as_leaf().expect("it has arrived");
            let candidates = probes[lane].candidates(leaf);
            leaf.prefetch_entry(first(candidates));
            hopeful.push((lane, leaf, candidates));
        }
        hopeful.iter().for_each(|&(_, leaf, candidates)| touch(access, leaf, first(candidates)));
        for (lane, leaf, candidates) in hopeful {
            if let Some(pos) = probes[lane].arrive(access, leaf, candidates) {
                report(lane, pos);
            }
        }
    }

    pub(super) fn search_batch<const RANK: bool, X: KeyAccess<Q>, Q: ?Sized>(
        &self,
        access: &X,
        keys: &[&Q],
        mut report: impl FnMut(usize, Located<K, V, M>),
    ) where
        K: Borrow<Q>,
    {
        let Some(root) = self.top() else {
            return (0..keys.len()).for_each(|lane| report(lane, Self::nowhere(access, keys[lane])));
        };
        let mut lanes: ArrayVec<_, BATCH> =
            spell(access, keys).into_iter().map(|key| Descent::new(root, key)).collect();
        let arrived = take_turns(lanes.len(), |lane| {
            let descent = &mut lanes[lane];
            if let Kind::Branch(branch) = descent.node.kind()
                && let Err(common) = descent.step::<RANK>(branch)
            {
                report(lane, descent.miss(self, branch, common));
                return None;
            }
            Some(descent.node.as_leaf().is_some())
        });

        // Loading all hints of every leaf would exhaust the memory's bandwidth, so the first steps of the
        // searches take turns too, and load only the lines that they read.
        const TURNS: u32 = 3;
        let leaf_of = |lane: usize| lanes[lane].node.as_leaf().expect("it has arrived");
        let begin = |&lane: &usize| Bisection::new(leaf_of(lane), lanes[lane].hint());
        let mut searches: ArrayVec<_, BATCH> =
            arrived.iter().map(begin).inspect(Bisection::prefetch).collect();
        for _ in 0..TURNS {
            for search in &mut searches {
                search.step();
                search.prefetch();
            }
        }

        let mut tied = ArrayVec::<_, BATCH>::new();
        for (lane, search) in arrived.into_iter().zip(searches) {
            let (leaf, hint, start) = (leaf_of(lane), lanes[lane].hint(), search.finish(TURNS));
            if hint.is_whole() || !leaf.has_hint(start, hint) {
                report(lane, lanes[lane].arrive(access, leaf, (hint, start)));
            } else {
                leaf.prefetch_entry(start);
                tied.push((lane, leaf, hint, start));
            }
        }
        tied.iter().for_each(|&(_, leaf, _, start)| touch(access, leaf, start));
        for (lane, leaf, hint, start) in tied {
            report(lane, lanes[lane].arrive(access, leaf, (hint, start)));
        }
    }
}
