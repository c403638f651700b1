//! Seeded keys, and the rounds that most workloads make of them.

use crate::{Error, MILLION, Round};

/// Debian's `wamerican-insane`.
const WORD_LIST: &str = "/usr/share/dict/american-english-insane";

/// How many words a full-sized text workload takes.
pub const WORDS: usize = 660_000;

/// The sizes of a plot over words.
pub const WORD_DECADES: [usize; 5] = [100, 1_000, 10_000, 100_000, WORDS];

/// A stream of random numbers that is the same in every run. No number comes twice.
#[derive(Debug, Default)]
pub struct Rng(u64);

impl Rng {
    /// The next 64 bits: a counter, put through steps that can each be undone.
    pub fn bits(&mut self) -> u64 {
        self.0 += 1;
        (0..3).fold(self.0, |bits, _| {
            let product = bits.wrapping_mul(0xd6e8_feb8_6659_fd93);
            product ^ (product >> 32)
        })
    }

    /// A number in `0..bound`, or 0 if that is empty.
    pub fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.bits()) * u128::from(bound)) >> 64) as u64
    }

    /// One of `items`.
    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len() as u64) as usize]
    }

    /// Moves `count` of `items`, in random order, to the front, and returns them.
    pub fn draw<'a, T>(&mut self, items: &'a mut [T], count: usize) -> &'a [T] {
        for at in 0..count {
            items.swap(at, at + self.below((items.len() - at) as u64) as usize);
        }
        &items[..count]
    }
}

/// `count` different random numbers.
pub fn random(rng: &mut Rng, count: usize) -> Vec<u64> {
    (0..count).map(|_| rng.bits()).collect()
}

/// `count` different random numbers, the smallest first.
pub fn ascending(rng: &mut Rng, count: usize) -> Vec<u64> {
    let mut keys = random(rng, count);
    keys.sort_unstable();
    keys
}

/// `count` different random numbers, the largest first.
pub fn descending(rng: &mut Rng, count: usize) -> Vec<u64> {
    ascending(rng, count).into_iter().rev().collect()
}

/// A source of different English words in random order.
///
/// # Errors
/// If the word list is not installed, or has fewer than `size` words.
pub fn words(size: usize) -> Result<impl FnMut(&mut Rng, usize) -> Vec<String>, Error> {
    let text = std::fs::read_to_string(WORD_LIST)
        .map_err(|error| format!("{WORD_LIST}: {error}; install the package wamerican-insane"))?;
    let mut words: Vec<String> = text.lines().map(str::to_owned).collect();
    if words.len() < size {
        return Err(format!("{WORD_LIST} has only {} words", words.len()).into());
    }
    Ok(move |rng: &mut Rng, count: usize| rng.draw(&mut words, count).to_vec())
}

/// As many rounds of `size` as make about `effort` elements, and at least one.
pub fn rounds<K>(size: usize, effort: usize, mut round: impl FnMut(&mut Rng) -> Round<K>) -> Vec<Round<K>> {
    let mut rng = Rng::default();
    (0..(effort / size).max(1)).map(|_| round(&mut rng)).collect()
}

/// [`rounds`] with keys from `source` and nothing else.
pub fn keys_only<K: Default>(
    size: usize,
    effort: usize,
    mut source: impl FnMut(&mut Rng, usize) -> Vec<K>,
) -> Vec<Round<K>> {
    rounds(size, effort, |rng| Round { keys: source(rng, size), ..Round::default() })
}

/// [`rounds`] with keys from `source`, about `effort` random hits and positions in all, and as victims,
/// in random order, all the keys up to a million and `effort` of them beyond.
pub fn keyed<K: Clone>(
    size: usize,
    effort: usize,
    mut source: impl FnMut(&mut Rng, usize) -> Vec<K>,
) -> Vec<Round<K>> {
    let queries = size.min(effort);
    rounds(size, effort, |rng| {
        let keys = source(rng, size);
        Round {
            hits: (0..queries).map(|_| rng.pick(&keys).clone()).collect(),
            probes: Vec::new(),
            victims: rng.draw(&mut keys.clone(), if size <= MILLION { size } else { queries }).to_vec(),
            numbers: (0..queries).map(|_| rng.below(size as u64)).collect(),
            keys,
        }
    })
}
