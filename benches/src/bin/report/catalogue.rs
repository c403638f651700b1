//! Which plots the report has.

pub struct Family {
    pub name: &'static str,
    pub heading: &'static str,
    pub plots: &'static [Plot],
}

pub struct Plot {
    pub title: &'static str,
    pub workload: &'static str,
    pub operation: &'static str,
    /// The contestants. Those in one string share a colour: ours, and its counterpart in GNU.
    pub lines: &'static [&'static str],
}

const fn plot(
    workload: &'static str,
    operation: &'static str,
    lines: &'static [&'static str],
    title: &'static str,
) -> Plot {
    Plot { title, workload, operation, lines }
}

/// Whether the cost of a dependent load belongs beside this operation.
pub fn is_look_up(operation: &str) -> bool {
    ["find", "get", "hit", "miss", "rank", "select"].contains(&operation)
}

const TREES: &[&str] = &["TreeSet", "BTreeSet", "indexset", "RbTreeSet gnu-rb", "SplayTreeSet gnu-splay"];
const MULTIMAPS: &[&str] = &["TreeMultiMap", "BTreeMap-of-Vec", "", "gnu-rb-of-lists gnu-rb-of-cc"];
const TRIES: &[&str] = &["TrieSet", "BTreeSet", "blart", "gnu-trie"];
const TABLES: &[&str] = &["GpHashMap gnu-gp", "HashMap", "hashbrown", "CcHashMap gnu-cc"];
const HEAPS: &[&str] = &[
    "PriorityQueue",
    "std",
    "PriorityQueue-handles orx",
    "PairingHeap gnu-pairing",
    "BinomialHeap gnu-binomial",
    "RcBinomialHeap gnu-rc-binomial",
    "ThinHeap gnu-thin",
];
const LISTS: &[&str] = &["ListMap", "Vec", "", "gnu-list"];

pub static FAMILIES: [Family; 5] = [
    Family {
        name: "tree",
        heading: "Trees",
        plots: &[
            plot("random", "insert", TREES, "Trees: insert, random u64"),
            plot("random", "find", TREES, "Trees: find, random u64"),
            plot("random", "rank", TREES, "Trees: rank of a key"),
            plot("random", "select", TREES, "Trees: the k-th key"),
            plot("random", "remove", TREES, "Trees: remove, random u64"),
            plot("random", "bytes", TREES, "Trees: memory, random u64"),
            plot("words", "insert", TREES, "Trees: insert, words"),
            plot("words", "find", TREES, "Trees: find, words"),
            plot("hot-keys", "find", TREES, "Trees: find, 90% on 100 keys"),
            plot("split", "split-join", TREES, "Trees: split and join"),
            plot("multimap-few", "insert", MULTIMAPS, "Multimaps: insert, 3 values a key"),
            plot("multimap-many", "insert", MULTIMAPS, "Multimaps: insert, 100 values a key"),
            plot("multimap-few", "find", MULTIMAPS, "Multimaps: read a key's 3 values"),
            plot("multimap-many", "find", MULTIMAPS, "Multimaps: read a key's 100 values"),
            plot("multimap-few", "bytes", MULTIMAPS, "Multimaps: memory, 3 values a key"),
            plot("multimap-many", "bytes", MULTIMAPS, "Multimaps: memory, 100 values a key"),
        ],
    },
    Family {
        name: "trie",
        heading: "Trie",
        plots: &[
            plot("words", "insert", TRIES, "Tries: insert, words"),
            plot("words", "find", TRIES, "Tries: find, words"),
            plot("prefixes", "count-prefix", TRIES, "Tries: count the words with a prefix"),
            plot("words", "bytes", TRIES, "Tries: memory, words"),
        ],
    },
    Family {
        name: "hash",
        heading: "Hash tables",
        plots: &[
            plot("random", "insert", TABLES, "Hash tables: insert, random u64"),
            plot("random", "remove", TABLES, "Hash tables: remove, random u64"),
            plot("random", "hit", TABLES, "Hash tables: find a present key"),
            plot("random", "miss", TABLES, "Hash tables: find an absent key"),
            plot("skewed", "insert", TABLES, "Hash tables: insert, skewed keys"),
            plot("skewed", "hit", TABLES, "Hash tables: find, skewed keys"),
            plot("words", "insert", TABLES, "Hash tables: insert, words"),
            plot("words", "hit", TABLES, "Hash tables: find, words"),
            plot("random", "bytes", TABLES, "Hash tables: memory, u64 to u64"),
            plot("random", "bytes-emptied", TABLES, "Hash tables: memory after removing all"),
        ],
    },
    Family {
        name: "heap",
        heading: "Heaps",
        plots: &[
            plot("random", "push", HEAPS, "Heaps: push, random u64"),
            plot("random", "push+pop", HEAPS, "Heaps: push and pop, random u64"),
            plot("dijkstra", "dijkstra", HEAPS, "Heaps: Dijkstra's algorithm, per vertex"),
            plot("join", "join", HEAPS, "Heaps: join two halves"),
            plot("modify", "modify-up", HEAPS, "Heaps: modify upward"),
            plot("modify", "modify-down", HEAPS, "Heaps: modify downward"),
            plot("random", "bytes", HEAPS, "Heaps: memory, u64"),
            plot("random", "bytes-emptied", HEAPS, "Heaps: memory after popping all"),
        ],
    },
    Family {
        name: "list",
        heading: "Self-organising list",
        plots: &[
            plot("skewed", "find", LISTS, "Lists: skewed look-ups"),
            plot("skewed", "bytes", LISTS, "Lists: memory, u64 to u64"),
        ],
    },
];
