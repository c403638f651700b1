//! The contestants from std, blart, fast_radix_trie and GNU.

use std::collections::BTreeSet;
use std::ffi::CString;

use fast_radix_trie::StringRadixSet;
use pbds_benches::{Key, Suite};

use crate::scripts::{Branch, Prefixed, Trie, basic, branch, prefixes};

/// blart refuses a key that is a prefix of another, so its keys end with a NUL.
type BlartText = blart::TreeMap<CString, ()>;
type BlartNumbers = blart::TreeMap<[u8; 8], ()>;

pub fn enter(suite: &mut Suite) {
    for name in ["words", "urls", "dna"] {
        let text = suite.workload(name);
        text.peer("BTreeSet", basic::<BTreeSet<String>>)
            .peer("blart", basic::<BlartText>)
            .peer("fast_radix", basic::<StringRadixSet>)
            .gnu("gnu-trie", "basic");
    }
    let queries = suite.workload("prefixes");
    queries.peer("BTreeSet", branch::<BTreeSet<String>>).peer("blart", prefixes::<BlartText>);
    queries.gnu("gnu-trie", "prefixes");
    suite.workload("integers").peer("BTreeSet", basic::<BTreeSet<u64>>).peer("blart", basic::<BlartNumbers>);
}

impl<K: Key + Ord> Trie for BTreeSet<K> {
    type Key = K;
    fn add(&mut self, key: &K) -> bool {
        self.insert(key.clone())
    }
    fn has(&self, key: &K) -> bool {
        self.contains(key)
    }
    fn delete(&mut self, key: &K) -> bool {
        self.remove(key)
    }
    fn digests(&self) -> impl Iterator<Item = u64> {
        self.iter().map(K::digest)
    }
}

impl Prefixed for BTreeSet<String> {
    fn count_prefix(&self, prefix: &String) -> usize {
        self.range::<String, _>(prefix..).take_while(|key| key.starts_with(prefix)).count()
    }
}

impl Branch for BTreeSet<String> {
    fn rank(&self, key: &String) -> usize {
        self.range::<String, _>(..key).count()
    }
    fn split_join(&mut self, key: &String) -> usize {
        let mut upper = self.split_off(key);
        let moved = upper.len();
        self.append(&mut upper);
        moved
    }
}

impl Trie for BlartText {
    type Key = CString;
    fn add(&mut self, key: &CString) -> bool {
        self.insert(key.clone(), ()).is_none()
    }
    fn has(&self, key: &CString) -> bool {
        self.contains_key(key)
    }
    fn delete(&mut self, key: &CString) -> bool {
        self.remove(key).is_some()
    }
    fn digests(&self) -> impl Iterator<Item = u64> {
        self.keys().map(Key::digest)
    }
}

impl Prefixed for BlartText {
    fn count_prefix(&self, prefix: &CString) -> usize {
        self.prefix(prefix.as_bytes()).count()
    }
}

impl Trie for BlartNumbers {
    type Key = u64;
    fn add(&mut self, key: &u64) -> bool {
        self.insert(key.to_be_bytes(), ()).is_none()
    }
    fn has(&self, key: &u64) -> bool {
        self.contains_key(&key.to_be_bytes())
    }
    fn delete(&mut self, key: &u64) -> bool {
        self.remove(&key.to_be_bytes()).is_some()
    }
    fn digests(&self) -> impl Iterator<Item = u64> {
        self.keys().copied().map(u64::from_be_bytes)
    }
}

impl Trie for StringRadixSet {
    type Key = String;
    fn add(&mut self, key: &String) -> bool {
        self.insert(key)
    }
    fn has(&self, key: &String) -> bool {
        self.contains(key)
    }
    fn delete(&mut self, key: &String) -> bool {
        self.remove(key)
    }
    fn digests(&self) -> impl Iterator<Item = u64> {
        self.iter().map(|key| key.digest())
    }
}
