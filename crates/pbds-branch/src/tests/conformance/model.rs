//! Random operations against a sorted vector, with every invariant checked after each.

use alloc::vec::Vec;
use core::mem;
use core::ops::{Bound, RangeBounds};

use pbds_testkit::seeded::{Rng, Step, for_all};
use pbds_testkit::sized;
use pbds_testkit::spy::{Spy, alive};

use super::digest::{Checked, Digest, check_view};
use super::{SpyMap, SpyOrder};
use crate::engine::Engine;
use crate::engine::select::BranchTag;
use crate::front::map::{Entry, EntryRef};

type Model = Vec<(u32, u32)>;

const KEYS: u32 = 1201;

pub(crate) fn run<Tag: BranchTag, C: SpyOrder<Tag>, U: Checked>() {
    for_all(5, sized(400, 20), |script: Vec<Step>| {
        let before = alive();
        let mut pair = Pair::<Tag, C, U> { map: SpyMap::default(), model: Vec::new() };
        for step in script {
            pair.change(step);
            check(&pair.map, &pair.model);
            pair.query(step);
        }
        let mut entries = pair.map.into_iter();
        assert_eq!(entries.next_back().map(owned), pair.model.pop());
        assert!(entries.by_ref().take(9).map(owned).eq(pair.model.into_iter().take(9)));
        drop(entries);
        assert_eq!(alive(), before);
    });
}

pub(super) fn plain((key, value): (&Spy, &Spy)) -> (u32, u32) {
    (key.get(), value.get())
}

pub(super) fn owned((key, value): (Spy, Spy)) -> (u32, u32) {
    plain((&key, &value))
}

pub(super) fn spies((key, value): (u32, u32)) -> (Spy, Spy) {
    (Spy::new(key), Spy::new(value))
}

fn check<Tag: BranchTag, C: SpyOrder<Tag>, U: Checked>(map: &SpyMap<Tag, C, U>, model: &[(u32, u32)]) {
    map.store.engine().check();
    let mut seen = Vec::new();
    assert!(map.root().is_none_or(|root| check_view::<Tag, U>(root, &mut seen)), "metadata was left stale");
    assert_eq!((map.len(), &seen[..]), (model.len(), model));
}

/// A range around `key`, with any kinds of bounds; some are inverted.
fn bounds(key: u32, bits: u32) -> (Bound<u32>, Bound<u32>) {
    let bound = |key, kind| match kind % 7 {
        0 => Bound::Unbounded,
        1..4 => Bound::Included(key),
        _ => Bound::Excluded(key),
    };
    (bound(key, bits / 3), bound((key + bits % 211).saturating_sub(9), bits / 31))
}

fn spy_bounds((from, to): (Bound<u32>, Bound<u32>)) -> (Bound<Spy>, Bound<Spy>) {
    (from.map(Spy::new), to.map(Spy::new))
}

struct Pair<Tag: BranchTag, C, U: Checked> {
    map: SpyMap<Tag, C, U>,
    model: Model,
}

impl<Tag: BranchTag, C: SpyOrder<Tag>, U: Checked> Pair<Tag, C, U> {
    fn rank(&self, key: u32) -> usize {
        self.model.partition_point(|entry| entry.0 < key)
    }

    fn index(&self, key: u32) -> Result<usize, usize> {
        self.model.binary_search_by_key(&key, |entry| entry.0)
    }

    fn put(&mut self, (key, value): (u32, u32)) -> Option<u32> {
        match self.index(key) {
            Ok(index) => return Some(mem::replace(&mut self.model[index].1, value)),
            Err(index) => self.model.insert(index, (key, value)),
        }
        None
    }

    fn take(&mut self, index: usize) -> Option<(u32, u32)> {
        (index < self.model.len()).then(|| self.model.remove(index))
    }

    fn change(&mut self, Step { kind, a, b }: Step) {
        let (key, order) = (a % KEYS, a as usize % (self.model.len() + 2));
        let run = (0..b % sized(157, 23)).map(|step| ((key + step * (1 + b % 5)) % KEYS, b ^ step));
        match kind % 32 {
            0 => {
                let old = self.map.checked_insert(Spy::new(key), Spy::new(b)).expect("there is memory");
                assert_eq!(old.map(|value| value.get()), self.put((key, b)));
            }
            1 | 2 => {
                assert_eq!(self.map.insert(Spy::new(key), Spy::new(b)).map(|v| v.get()), self.put((key, b)))
            }
            3..6 => {
                self.map.extend(run.clone().map(spies));
                run.for_each(|entry| _ = self.put(entry));
            }
            7 => {
                let (mut other, mut last): (SpyMap<Tag, C, U>, _) = (run.map(spies).collect(), None);
                for (key, value) in other.iter().map(plain) {
                    self.put((key, self.index(key).map_or(value, |at| (self.model[at].1 / 2) ^ value ^ key)));
                }
                self.map.append_with(&mut other, |key, ours, theirs| {
                    assert!(last.replace(key.get()) < Some(key.get()));
                    *ours = Spy::new((ours.get() / 2) ^ theirs.get() ^ key.get());
                });
                check(&other, &[]);
            }
            6 => {
                let mut other: SpyMap<Tag, C, U> = run.clone().map(spies).collect();
                self.map.append(&mut other);
                check(&other, &[]);
                run.for_each(|entry| _ = self.put(entry));
            }
            8..11 => {
                for (key, _) in run {
                    let want = self.index(key).ok().and_then(|index| self.take(index));
                    assert_eq!(self.map.remove_entry(&Spy::new(key)).map(owned), want);
                }
            }
            11 | 12 => assert_eq!(self.map.remove_by_order(order).map(owned), self.take(order)),
            13 => {
                assert_eq!(self.map.pop_first().map(owned), self.take(0));
                assert_eq!(self.map.pop_last().map(owned), self.model.pop());
            }
            14 | 15 => {
                let key = self.model.get(order).map_or(key, |entry| entry.0);
                let old = self.map.update(&Spy::new(key), |value| mem::replace(value, Spy::new(b)).get());
                assert_eq!(old, self.index(key).ok().and_then(|_| self.put((key, b))));
            }
            17 => {
                let spy = Spy::new(self.model.get(order).filter(|_| b % 2 == 0).map_or(key, |entry| entry.0));
                let entry = self.map.entry_ref(&spy).and_modify(|value| *value = Spy::new(9));
                let is_new =
                    matches!(entry, EntryRef::Vacant(_)) && entry.insert_entry(Spy::new(9)).key() == &spy;
                assert_eq!(is_new, self.put((spy.get(), 9)).is_none());
            }
            16 => match self.map.entry(Spy::new(key)) {
                Entry::Vacant(entry) => {
                    assert_eq!(entry.insert_entry(Spy::new(b)).insert(Spy::new(7)).get(), b);
                    assert_eq!(self.put((key, 7)), None);
                }
                Entry::Occupied(entry) => {
                    assert_eq!(Some(owned(entry.remove_entry())), self.take(self.rank(key)))
                }
            },
            18 | 19 => {
                let want = self.index(key).ok().map(|index| self.model[index]);
                assert_eq!(self.map.find(&Spy::new(key)).map(plain), want);
            }
            20..26 => self.split_and_join(key, order, b),
            26 => {
                let range = bounds(key, b | 8);
                let want: Model = self.model.extract_if(.., |entry| range.contains(&entry.0)).collect();
                check(&self.map.remove_range(spy_bounds(range)), &want);
            }
            27 => {
                let keeps = |key: u32| !(key ^ b).is_multiple_of(2 + b % 40);
                self.model.retain_mut(|(key, value)| (*value ^= 1, keeps(*key)).1);
                self.map.retain(|key, value| (*value = Spy::new(value.get() ^ 1), keeps(key.get())).1);
            }
            28 => {
                let (range, most) = (bounds(key, b), b as usize % 23);
                let visit =
                    |entry: &mut (u32, u32)| range.contains(&entry.0) && (entry.1 = 3, entry.0 % 4 < 3).1;
                let got = self
                    .map
                    .extract_if(spy_bounds(range), |key, value| (*value = Spy::new(3), key.get() % 4 < 3).1);
                assert!(got.take(most).map(owned).eq(self.model.extract_if(.., visit).take(most)));
            }
            29 | 30 => self.edit_by_cursor(key, b),
            _ => self.map = self.map.clone(),
        }
    }

    fn split_and_join(&mut self, key: u32, order: usize, bits: u32) {
        let (mut high, cut) = match bits % 3 {
            0 => (self.map.split_off(&Spy::new(key)), self.rank(key)),
            1 => (self.map.split_after(&Spy::new(key)), self.rank(key + 1)),
            _ => (self.map.split_at(order), order.min(self.model.len())),
        };
        check(&self.map, &self.model[..cut]);
        check(&high, &self.model[cut..]);
        if let Some(&last) = self.model.get(cut.wrapping_sub(1)) {
            let mut touching: SpyMap<Tag, C, U> = [last, (KEYS, 0)].map(spies).into_iter().collect();
            assert!(self.map.join(&mut touching).is_err() && touching.len() == 2);
        }
        if bits & 8 == 0 {
            mem::swap(&mut self.map, &mut high);
        }
        self.map.join(&mut high).expect("the halves of a split do not overlap");
        check(&high, &[]);
    }

    fn edit_by_cursor(&mut self, key: u32, stream: u32) {
        let (mut rng, mut at, model) = (Rng::new(stream.into()), self.rank(key), &mut self.model);
        let mut cursor = self.map.lower_bound_mut(Bound::Included(&Spy::new(key)));
        for _ in 0..sized(40, 8) {
            let (prev, next) = (model.get(at.wrapping_sub(1)).copied(), model.get(at).copied());
            assert_eq!((cursor.peek_prev().map(plain), cursor.peek_next().map(plain)), (prev, next));
            match rng.below(8) {
                0..3 => at += usize::from(cursor.next().is_some()),
                3 | 4 => at -= usize::from(cursor.prev().is_some()),
                5 => assert_eq!(cursor.remove_next().map(owned), next.map(|_| model.remove(at))),
                6 => assert_eq!(cursor.remove_prev().map(owned), prev.map(|_| (at -= 1, model.remove(at)).1)),
                _ => assert_eq!(
                    cursor.update_next(|value| *value = Spy::new(5)),
                    next.map(|_| model[at].1 = 5)
                ),
            }
            assert_eq!(cursor.as_cursor().order(), at);
        }
    }

    fn query(&self, Step { a, b, .. }: Step) {
        let Self { map, model } = self;
        let (key, order) = (b % KEYS, b as usize % (model.len() + 2));
        let at = |index: usize| model.get(index).copied();
        assert_eq!(map.order_of_key(&Spy::new(key)), self.rank(key));
        assert_eq!(map.find_by_order(order).map(plain), at(order));
        assert_eq!(map.floor(&Spy::new(key)).map(plain), at(self.rank(key + 1).wrapping_sub(1)));
        assert_eq!(map.ceiling(&Spy::new(key)).map(plain), at(self.rank(key)));
        let keys: Vec<_> = (0..a % sized(41, 4)).map(|step| Spy::new(key + step * 7)).collect();
        assert!(map.order_of_key_batch(&keys).eq(keys.iter().map(|key| self.rank(key.get()))));

        let range = bounds(key, a);
        let inside: Model = model.iter().copied().filter(|entry| range.contains(&entry.0)).collect();
        let (mut got, mut want, mut rng) =
            (map.range(spy_bounds(range)), inside.iter().copied(), Rng::new(a.into()));
        assert_eq!(
            got.clone().fold(0, |count, entry| count + usize::from(plain(entry) == inside[count])),
            inside.len()
        );
        while got.len() + want.len() > 0 {
            let (got, want) = match rng.below(12) {
                0 => (got.nth(5), want.nth(5)),
                1 => (got.nth_back(1), want.nth_back(1)),
                2..7 => (got.next(), want.next()),
                _ => (got.next_back(), want.next_back()),
            };
            assert_eq!(got.map(plain), want);
        }

        if let Some(digest) = U::digest(&map.fold_range(spy_bounds(range))) {
            assert_eq!(digest, Digest::of(inside));
            let fits =
                |metadata: &U::Metadata| U::digest(metadata).is_some_and(|digest| digest.count <= order);
            assert_eq!(map.fold_partition_point(fits), order.min(model.len()));
        }
    }
}

/// Holds every `&mut V` at once, taken from both ends, and writes through each.
pub(crate) fn lends_each_value_once<Tag: BranchTag, C: SpyOrder<Tag>>() {
    let (len, inner) = sized((500, 20..480), (50, 4..46));
    let mut map: SpyMap<Tag, C> = (0..len).map(|key| spies((key, 0))).collect();
    let mut range = map.range_mut(Spy::new(inner.start)..Spy::new(inner.end));
    let mut lent: Vec<_> = (0..len * 2 / 5)
        .map_while(|turn| if turn % 3 == 0 { range.next_back() } else { range.next() })
        .collect();
    range.for_each(|entry| lent.push(entry));
    lent.into_iter().for_each(|(key, value)| *value = Spy::new(value.get() + key.get()));
    map.values_mut().for_each(|value| *value = Spy::new(value.get() + 1));
    let want: Model = (0..len).map(|key| (key, if inner.contains(&key) { key + 1 } else { 1 })).collect();
    check(&map, &want);
}
