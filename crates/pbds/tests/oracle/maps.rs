//! The trees, the trie, the hash tables and the list.

use pbds::traits::MapContainer;
use pbds_testkit::seeded::Rng;

use crate::{STEPS, Transcript};

/// What every map is asked. Adding is the most frequent, so that the maps grow to a few hundred keys.
const BASIC: [&str; 8] = ["add", "add", "add", "add", "add", "find", "find", "erase"];

fn show<'a>(entry: Option<(&'a String, &'a u64)>) -> String {
    entry.map_or_else(|| "none".to_owned(), |(key, value)| format!("{key}={value}"))
}

fn show_all<'a>(entries: impl IntoIterator<Item = (&'a String, &'a u64)>) -> String {
    entries.into_iter().map(|entry| show(Some(entry)) + " ").collect()
}

/// Short words of three letters, so that many are prefixes of others.
fn random_key(rng: &mut Rng) -> String {
    (0..=rng.below(7)).map(|_| ['a', 'b', 'c'][rng.below(3) as usize]).collect()
}

/// Plays [`BASIC`] and `more` operations. `own` answers those that the shared trait does not have.
fn play<M: MapContainer<Key = String, Value = u64> + Default>(
    more: &[&str],
    own: impl Fn(&mut M, &str, &String, u64) -> Option<String>,
) -> Transcript {
    let (mut map, mut rng, mut transcript) = (M::default(), Rng::new(0), Transcript::default());
    let operations = [&BASIC, more].concat();
    for step in 1..=STEPS {
        let operation = match step % 200 {
            0 => "sorted",
            100 => "erase_if",
            _ => operations[rng.below(operations.len() as u32) as usize],
        };
        let (key, number) = (random_key(&mut rng), u64::from(rng.below(map.len() as u32 + 3)));
        let answer = own(&mut map, operation, &key, number).unwrap_or_else(|| match operation {
            "add" => {
                let absent =
                    own(&mut map, "find", &key, 0).map_or(map.get(&key).is_none(), |found| found == "none");
                u8::from(absent && map.insert(key.clone(), number).is_none()).to_string()
            }
            "find" => show(map.get(&key).map(|value| (&key, value))),
            "erase" => u8::from(map.remove(&key).is_some()).to_string(),
            "erase_if" => map.erase_if(|_, value| value % 16 == number % 16).to_string(),
            "entries" => show_all(map.iter()),
            "sorted" => show_all(map.iter().collect::<std::collections::BTreeMap<_, _>>()),
            _ => unreachable!("{operation}"),
        });
        transcript.record(operation, &key, number, answer);
    }
    transcript
}

#[cfg(feature = "branch")]
macro_rules! branch_tests {
    ($($test:ident: $map:ident against $gnu:literal;)*) => {$(
        #[test]
        fn $test() {
            let more = ["rank", "select", "ceiling", "split", "join", "entries"];
            let transcript = play::<pbds::$map<String, u64>>(&more, |map, operation, key, number| {
                Some(match operation {
                    "find" => show(map.find(key).map(|(key, value)| (key, &*value))),
                    "rank" => map.order_of_key(key).to_string(),
                    "select" => show(map.find_by_order(number as usize)),
                    "ceiling" => show(map.ceiling(key)),
                    "split" => {
                        let mut upper = map.split_after(key);
                        let sizes = format!("{} {}", map.len(), upper.len());
                        map.join(&mut upper).unwrap();
                        sizes
                    }
                    "join" => match map.join(&mut [(key.clone(), number)].into()) {
                        Ok(()) => map.len().to_string(),
                        Err(_) => "refused".to_owned(),
                    },
                    _ => return None,
                })
            });
            transcript.compare(stringify!($map), $gnu);
        }
    )*};
}

#[cfg(feature = "branch")]
branch_tests! {
    b_tree: TreeMap against "rb";
    red_black_tree: RbTreeMap against "rb";
    splay_tree: SplayTreeMap against "splay";
    ordered_vector: OvTreeMap against "ov";
    trie: TrieMap against "trie";
}

#[cfg(feature = "branch")]
#[test]
fn prefix_search() {
    let transcript = play::<pbds::TrieMap<String, u64>>(&["prefix"], |trie, operation, key, _| {
        (operation == "prefix").then(|| show_all(trie.prefix_range(key)))
    });
    transcript.compare("TrieMap", "prefixes");
}

#[cfg(feature = "hash")]
#[test]
fn hash_tables() {
    play::<pbds::GpHashMap<String, u64>>(&[], |_, _, _, _| None).compare("GpHashMap", "gp");
    play::<pbds::CcHashMap<String, u64>>(&[], |_, _, _, _| None).compare("CcHashMap", "cc");
}

/// The entries are compared in the list's own order, which shows every move to the front.
#[cfg(feature = "list")]
#[test]
fn list() {
    let transcript = play::<pbds::ListMap<String, u64>>(&["entries"], |list, operation, key, _| {
        (operation == "find").then(|| show(list.find(key).map(|value| (key, &*value))))
    });
    transcript.compare("ListMap", "list");
}
