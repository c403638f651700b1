//! The shared suite, with keys spelt so that their prefixes collide, and a model test of the trie's own.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::alloc::Layout;
use core::cell::Cell;
use core::fmt::Debug;
use core::ptr::NonNull;

use pbds_core::allocator::{AllocError, Allocator, Global};
use pbds_core::tags::PatTrieTag;
use pbds_testkit::ledger::Ledger;
use pbds_testkit::seeded::Rng;
use pbds_testkit::spy::{Spy, alive, lie, lying, panic_at, tick};
use pbds_testkit::{sized, small};

use crate::TrieMap;
use crate::engine::Engine;
use crate::engine::trie::TINY;
use crate::tests::conformance::suite;
use crate::trie::{Bytes, KeyAccess, NoUpdate, NodeUpdate};

/// Spells a number in its order: the upper bits as bytes, then a long run, then base-3 digits without the
/// zeros at the end, so that many keys are prefixes of others. Making one makes leaves tiny.
#[derive(Clone)]
struct Digits;

impl Digits {
    /// The symbols, and how many of them count.
    fn spell(key: &Spy) -> ([u8; 20], usize) {
        let (upper, lower) = (key.get() / 729, key.get() % 729);
        let digit = |power: u32| [0, 97, 255][(lower / 3u32.pow(power) % 3) as usize];
        let mut symbols = [0; 20];
        symbols[..4].copy_from_slice(&upper.to_be_bytes());
        for (at, power) in [(4, 5), (5, 4), (15, 3), (16, 2), (18, 1), (19, 0)] {
            symbols[at] = digit(power);
        }
        (symbols, symbols.iter().rposition(|&symbol| symbol != 0).map_or(0, |last| last + 1))
    }
}

impl Default for Digits {
    fn default() -> Self {
        TINY.set(true);
        Self
    }
}

impl KeyAccess<Spy> for Digits {
    fn len(&self, key: &Spy) -> usize {
        tick();
        lie().map_or_else(|| Self::spell(key).1, |bits| bits as usize % 21)
    }

    fn symbol(&self, key: &Spy, at: usize) -> u8 {
        (self.pack(key, at, 1) >> 56) as u8
    }

    fn pack(&self, key: &Spy, at: usize, count: usize) -> u64 {
        tick();
        lie().map_or_else(|| Bytes.pack(&Self::spell(key).0, at, count), |bits| bits & 0x0101_0000_0000_0100)
    }
}

suite!(shared: PatTrieTag, Digits);

#[test]
fn hands_the_entry_back() {
    crate::tests::conformance::limits::hands_the_entry_back::<PatTrieTag, Digits>();
}

/// `Bytes`, but it ticks, and inside `lying` it lies in one call of `rarity`.
#[derive(Clone)]
struct Watched {
    rarity: u64,
}

impl KeyAccess<Vec<u8>> for Watched {
    fn len(&self, key: &Vec<u8>) -> usize {
        tick();
        lie().filter(|bits| bits % self.rarity == 0).map_or(key.len(), |bits| (bits >> 32) as usize % 30)
    }

    fn symbol(&self, key: &Vec<u8>, at: usize) -> u8 {
        match lie() {
            Some(bits) if bits % self.rarity == 0 || at >= key.len() => (bits >> 62) as u8,
            _ => key[at],
        }
    }
}

/// A ledger that can tick before it lends, or refuse.
#[derive(Default)]
struct Lender {
    ledger: Ledger,
    ticks: bool,
    /// How many more blocks it grants, if they are limited.
    left: Cell<Option<usize>>,
}

#[allow(unsafe_code)]
// SAFETY: every block is the ledger's.
unsafe impl Allocator for Lender {
    fn allocate(&self, layout: Layout) -> Result<NonNull<[u8]>, AllocError> {
        self.ticks.then(tick);
        if let Some(left) = self.left.get() {
            self.left.set(Some(left.checked_sub(1).ok_or(AllocError)?));
        }
        self.ledger.allocate(layout)
    }

    unsafe fn deallocate(&self, block: NonNull<u8>, layout: Layout) {
        // SAFETY: `allocate` took the block from the ledger, with this layout.
        unsafe { self.ledger.deallocate(block, layout) }
    }
}

/// The sum of the values. Unlike the shared suite's update, it never panics.
#[derive(Clone)]
struct Total;

impl NodeUpdate<Vec<u8>, Spy> for Total {
    type Metadata = usize;

    fn identity(&self) -> usize {
        0
    }

    fn of(&self, _: &Vec<u8>, value: &Spy) -> usize {
        value.get() as usize
    }

    fn combine(&self, left: &usize, right: &usize) -> usize {
        left + right
    }
}

/// The tests share few types, because each is a whole trie to compile.
type Subject<U, A> = TrieMap<Vec<u8>, Spy, Watched, U, A>;

const HONEST: Watched = Watched { rarity: u64::MAX };

type Draw = fn(&mut Rng) -> Vec<u8>;

/// Keys for deep paths, for wide branches, and for long edges and crowds.
const DRAWS: [Draw; 3] = [
    |rng| (0..rng.below(11)).map(|_| [0, 97, 255][rng.below(3) as usize]).collect(),
    |rng| (0..rng.below(4)).map(|at| (rng.below(if at == 0 { 2 } else { 256 })) as u8).collect(),
    |rng| {
        let runs: [&[u8]; 5] = [b"\0", b"a", b"aaaaaaa", b"aaaaaaaaaaaaaaaaaaab", b"\xff\0\0\0\0\0\0\0\0"];
        let mut key: Vec<u8> = (0..rng.below(7)).flat_map(|_| runs[rng.below(5) as usize]).copied().collect();
        key.truncate(key.len().saturating_sub(rng.below(3) as usize));
        key
    },
];

fn check<U: NodeUpdate<Vec<u8>, Spy>, A: Allocator>(trie: &Subject<U, A>, is_tidy: bool) {
    trie.store.engine().check();
    trie.store.engine().check_symbols(&Bytes, is_tidy);
}

fn follow_the_model<U: NodeUpdate<Vec<u8>, Spy> + Clone>(update: U, total: fn(U::Metadata) -> Option<usize>) {
    for (stream, (tiny, draw)) in
        [true, false].into_iter().flat_map(|tiny| DRAWS.map(|d| (tiny, d))).enumerate()
    {
        TINY.set(tiny);
        let (mut rng, mut model) = (Rng::new(stream as u64), BTreeMap::new());
        let mut trie = Subject::with_policies(HONEST, update.clone(), Global);
        let (steps, stride) = if tiny { sized((700, 3), (18, 6)) } else { sized((3000, 61), (0, 1)) };
        for step in 0..steps {
            let key = draw(&mut rng);
            let under: Vec<_> =
                model.range(key.clone()..).take_while(|(k, _): &(&Vec<u8>, _)| k.starts_with(&key)).collect();
            assert_eq!((trie.get(&key), trie.count_prefix(&key)), (model.get(&key), under.len()));
            assert_eq!(trie.prefix_range(&key).next_back(), under.last().copied());
            let sum = under.iter().map(|(_, value)| Total.of(&key, value)).sum();
            assert!(total(trie.fold_prefix(&key)).is_none_or(|total| total == sum));
            assert!(
                trie.prefixes_of(&key).eq((0..=key.len()).filter_map(|len| model.get_key_value(&key[..len])))
            );

            // The trie grows for two thirds of the run, and then shrinks to nothing.
            match rng.below(12) {
                0 => {
                    let mut high = trie.split_off(&key);
                    assert_eq!(high.first_key_value(), model.range(key..).next());
                    if step % stride == 0 {
                        [&trie, &high].into_iter().for_each(|half| check(half, true));
                    }
                    trie.join(&mut high).expect("they do not overlap");
                }
                1 => {
                    let from = trie.order_of_key(&key);
                    let mut cut =
                        trie.remove_range_by_order(from..from + rng.below(5.max(steps / 50)) as usize);
                    check(&cut, true);
                    trie.append(&mut cut);
                }
                2 if under.len() < 9 => {
                    let cut: BTreeMap<_, _>;
                    (cut, model) = model.into_iter().partition(|(k, _)| k.starts_with(&key));
                    assert!(trie.remove_prefix(&key).into_iter().eq(cut));
                }
                3 => {
                    let keys: Vec<_> = (0..sized(40, 3)).map(|_| draw(&mut rng)).collect();
                    assert!(trie.get_batch(&keys).eq(keys.iter().map(|key| model.get(key))));
                    assert!(trie.order_of_key_batch(&keys).eq(keys.iter().map(|key| trie.order_of_key(key))));
                }
                _ if step < steps / 3 * 2 => {
                    assert_eq!(trie.insert(key.clone(), Spy::new(step)), model.insert(key, Spy::new(step)));
                }
                _ => {
                    for _ in 0..trie.len().min(2) {
                        let (key, value) =
                            trie.remove_by_order(rng.below(trie.len() as u32) as usize).expect("in range");
                        assert_eq!(model.remove(&key), Some(value));
                    }
                }
            }
            if step % stride == 0 {
                check(&trie, true);
                assert!(trie.iter().eq(&model));
            }
            if step % 500 == 0 {
                trie = trie.clone();
            }
        }
    }
}

#[test]
fn prefixes_agree_with_the_model() {
    follow_the_model(NoUpdate, |()| None);
}

#[test]
fn prefixes_agree_with_the_model_with_metadata() {
    follow_the_model(Total, Some);
}

/// Runs keys whose symbols lie side by side against the model. `lend` picks the key's type, and so the hints' width.
fn follow_the_model_with_bytes<'a, K: Ord + Copy + Debug>(keys: &'a [Vec<u8>], lend: fn(&'a Vec<u8>) -> K)
where
    Bytes: KeyAccess<K>,
{
    let (mut trie, mut model, mut rng) = (TrieMap::new(), BTreeMap::new(), Rng::new(4));
    for step in 0..3 * keys.len() {
        let bytes = &keys[rng.below(keys.len() as u32) as usize];
        let key = lend(bytes);
        assert_eq!((trie.get(&key), trie.ceiling(&key)), (model.get(&key), model.range(key..).next()));
        if step % 8 == 0 {
            let under = model.range(key..).take_while(|(_, other): &(_, &&Vec<u8>)| other.starts_with(bytes));
            assert!(trie.prefix_range(&key).eq(under));
            assert!(trie.prefixes_of(&key).eq(model.iter().filter(|(_, other)| bytes.starts_with(other))));
            assert!(trie.get_batch(&[key, lend(&keys[0])]).eq([model.get(&key), model.get(&lend(&keys[0]))]));
            let mut high = trie.split_off(&key);
            trie.join(&mut high).expect("they do not overlap");
        }
        if step < 2 * keys.len() && rng.below(5) > 0 {
            assert_eq!(trie.insert(key, bytes), model.insert(key, bytes));
        } else {
            assert_eq!(trie.remove(&key), model.remove(&key));
        }
        if step % (keys.len() / 4) == 0 {
            trie.retain(|_, other| other.len() % 7 != step % 7);
            model.retain(|_, other| other.len() % 7 != step % 7);
            trie.store.engine().check();
            trie.store.engine().check_symbols(&Bytes, true);
        }
    }
    let (mut ours, mut theirs) = (trie.into_iter(), model.into_iter());
    while theirs.len() > 0 {
        match rng.below(2) {
            0 => assert_eq!(ours.next(), theirs.next()),
            _ => assert_eq!(ours.next_back(), theirs.next_back()),
        }
    }
}

#[test]
fn wide_and_narrow_hints_agree_with_the_model() {
    for (tiny, count) in [(true, sized(200, 12)), (false, 1000)].into_iter().take(sized(2, 1)) {
        TINY.set(tiny);
        for draw in DRAWS.into_iter().skip(sized(0, 2)) {
            let mut rng = Rng::new(5);
            let keys: Vec<_> = (0..count).map(|_| draw(&mut rng)).collect();
            follow_the_model_with_bytes(&keys, Vec::as_slice);
            follow_the_model_with_bytes(&keys, |key| key);
        }
    }
}

#[test]
fn a_branch_takes_every_size_up_and_down() {
    TINY.set(true);
    let (mut trie, mut rng) = (Subject::with_policies(HONEST, NoUpdate, Global), Rng::new(0));
    // Six keys under one symbol overflow a tiny leaf, so each symbol gets a child of its own.
    let mut symbols: Vec<u8> = (0..=sized(255, 33)).collect();
    trie.insert(Vec::new(), Spy::new(1));
    for adding in [true, false] {
        symbols.sort_by_cached_key(|_| rng.bits());
        for &symbol in &symbols {
            for key in (0..6).map(|last| Vec::from([symbol, last])) {
                assert!(if adding {
                    trie.insert(key, Spy::new(1)).is_none()
                } else {
                    trie.remove(&key).is_some()
                });
            }
            if !small() {
                check(&trie, true);
            }
        }
        check(&trie, true);
        assert_eq!(trie.store.engine().root_branch(), adding.then_some((0, symbols.len() + 1)));
    }
}

#[test]
fn a_leaf_that_sinks_twice_keeps_one_edge() {
    TINY.set(true);
    let key = |middle: u8, last: u8| [&[0; 9][..], &[middle], &[0; 9], &[last]].concat();
    let mut trie = Subject::with_policies(HONEST, NoUpdate, Global);
    trie.extend([key(0, 0), key(0, 1), key(1, 0), key(0, 2)].map(|key| (key, Spy::new(1))));
    trie.remove(&key(1, 0));
    trie.insert(key(0, 3), Spy::new(1));
    check(&trie, true);
    assert_eq!(trie.store.engine().root_branch(), Some((19, 1)));
}

/// Interrupts each call that ticks, in turn. `keeps` says that no entry may be lost.
fn interrupt_changes<A: Allocator + Clone>(alloc: A, keeps: bool) {
    TINY.set(true);
    let (before, mut rng) = (alive(), Rng::new(1));
    for round in (0..sized(45, 15)).step_by(sized(1, 7)) {
        let draw = DRAWS[round % 3];
        let mut whole = Subject::with_policies(HONEST, Total, alloc.clone());
        whole.extend((0..sized(40, 12)).map(|_| (draw(&mut rng), Spy::new(1))));
        let (key, extra) = (draw(&mut rng), [(); 6].map(|()| draw(&mut rng)));
        for nth in core::iter::successors(Some(1), |nth| Some(sized(nth + 1, 4 * nth))) {
            let (mut low, mut cut) = (whole.clone(), None);
            let mut high = low.split_off(&key);
            let interrupted = panic_at(nth, || match round / 3 % 5 {
                0 => low.join(&mut high).expect("they do not overlap"),
                1 => high.join(&mut low).expect("they do not overlap"),
                2 => cut = Some(low.remove_range_by_order(low.len() / 3..low.len() / 3 * 2)),
                3 => {
                    high.extend(extra.iter().map(|key| (key.clone(), Spy::new(1))));
                    low.append(&mut high);
                }
                _ => extra.iter().for_each(|key| _ = high.insert(key.clone(), Spy::new(1))),
            });
            let parts = || [&low, &high].into_iter().chain(&cut);
            for part in parts() {
                check(part, !interrupted);
                assert!(!keeps || part.root().is_none_or(|root| *root.metadata() == part.len()));
            }
            assert!(!keeps || whole.keys().all(|key| parts().any(|part| part.contains_key(key))));
            if !interrupted {
                break;
            }
        }
    }
    assert_eq!(alive(), before);
}

#[test]
fn a_panic_in_the_access_loses_nothing() {
    interrupt_changes(Global, true);
    interrupt_changes(&Lender::default(), true);
}

#[test]
fn a_panic_in_the_allocator_leaves_a_valid_trie() {
    let lender = Lender { ticks: true, ..Lender::default() };
    interrupt_changes(&lender, false);
    assert_eq!(lender.ledger.lent(), 0);
}

#[test]
fn an_insertion_hands_the_entry_back_at_whichever_block_is_refused() {
    let (lender, before, mut most) = (Lender::default(), alive(), 0);
    for (tiny, draw) in [true, false].into_iter().take(sized(2, 1)).flat_map(|tiny| DRAWS.map(|d| (tiny, d)))
    {
        TINY.set(tiny);
        let (mut rng, mut model) = (Rng::new(6), BTreeMap::new());
        let mut whole = Subject::with_policies(HONEST, Total, &lender);
        for _ in 0..sized(120, 9) {
            let key = draw(&mut rng);
            for granted in 0.. {
                // Each attempt starts from the same shape, so that it gets one block further than the last.
                let mut trie = whole.clone();
                lender.left.set(Some(granted));
                let outcome = trie.checked_insert(key.clone(), Spy::new(1));
                lender.left.set(None);
                let Err(refusal) = outcome else {
                    (whole, most) = (trie, most.max(granted));
                    break;
                };
                assert!(refusal.is_out_of_memory());
                assert_eq!(refusal.into_inner(), (key.clone(), Spy::new(1)));
                check(&trie, false);
                assert!(trie.iter().eq(&model) && trie.fold_range_by_order(..) == model.len());
                assert!(trie.insert(key.clone(), Spy::new(1)).is_none());
                check(&trie, false);
            }
            model.insert(key, Spy::new(1));
        }
    }
    assert!(most >= sized(4, 2), "no insertion took more than {most} blocks");
    assert_eq!((alive(), lender.ledger.lent()), (before, 0));
}

#[test]
fn removal_needs_no_memory() {
    TINY.set(true);
    let (lender, mut rng) = (Lender::default(), Rng::new(2));
    for draw in DRAWS {
        let mut trie = Subject::with_policies(HONEST, Total, &lender);
        trie.extend((0..sized(300, 16)).map(|_| (draw(&mut rng), Spy::new(1))));
        lender.left.set(Some(0));
        while trie.remove_by_order(rng.below(trie.len().max(1) as u32) as usize).is_some() {
            check(&trie, false);
        }
        assert_eq!(lender.ledger.lent(), 0);
        lender.left.set(None);
    }
}

#[test]
fn an_access_that_lies_now_and_then_keeps_every_entry() {
    let (before, mut rng) = (alive(), Rng::new(3));
    for (round, rarity) in [1, 3, 20, 200, 1, 3, 20, 200].into_iter().enumerate() {
        TINY.set(round < 4);
        let mut trie = Subject::with_policies(Watched { rarity }, Total, Global);
        lying(round as u64, || {
            for _ in 0..sized(1500, if round < 4 { 20 } else { 0 }) {
                let (key, mut len) = (DRAWS[round % 3](&mut rng), trie.len());
                match rng.below(10) {
                    0 => {
                        let mut high = trie.split_at(rng.below(len as u32 + 1) as usize);
                        while trie.join(&mut high).is_err() && high.pop_first().is_some() {
                            len -= 1;
                            trie.insert(key.clone(), Spy::new(1)).is_none().then(|| len += 1);
                        }
                    }
                    1 if trie.count_prefix(&key) < 5 => len -= trie.remove_prefix(&key).len(),
                    2 => len -= trie.remove_range_by_order(len / 2..len / 2 + 3).len(),
                    3 => assert!(trie.prefixes_of(&key).count().max(trie.prefix_range(&key).count()) <= len),
                    4 => assert_eq!(trie.get_batch([&key; 3]).count(), 3),
                    _ => len += usize::from(trie.insert(key, Spy::new(1)).is_none()),
                }
                trie.store.engine().check();
                assert_eq!((trie.len(), trie.fold_range_by_order(..)), (len, len));
            }
        });
    }
    assert_eq!(alive(), before);
}
