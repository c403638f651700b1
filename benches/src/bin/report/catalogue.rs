//! Which rows and plots the report has.

pub struct Family {
    pub name: &'static str,
    pub heading: &'static str,
    /// The contestants that are std's containers.
    pub std: &'static [&'static str],
    pub rows: &'static [Row],
    pub plots: &'static [Plot],
}

pub struct Row {
    pub ours: &'static str,
    pub workload: &'static str,
    pub operation: &'static str,
    pub label: &'static str,
}

const fn row(
    ours: &'static str,
    workload: &'static str,
    operation: &'static str,
    label: &'static str,
) -> Row {
    Row { ours, workload, operation, label }
}

pub struct Plot {
    pub title: &'static str,
    pub workload: &'static str,
    pub operation: &'static str,
    /// The contestants, separated by spaces. Each has a colour of its own.
    pub lines: &'static str,
}

const fn plot(
    workload: &'static str,
    operation: &'static str,
    lines: &'static str,
    title: &'static str,
) -> Plot {
    Plot { title, workload, operation, lines }
}

/// Whether the cost of a dependent load belongs beside this operation.
pub fn is_look_up(operation: &str) -> bool {
    ["find", "get", "hit", "miss", "rank", "select"].contains(&operation)
}

const TREES: &str = "TreeSet BTreeSet indexset gnu-rb";
const TABLES: &str = "GpHashMap HashMap hashbrown CcHashMap";

pub static FAMILIES: [Family; 7] = [
    Family {
        name: "tree",
        heading: "Trees",
        std: &["BTreeMap", "BTreeSet"],
        rows: &[
            row("TreeMap", "map", "insert", "insert, `u64`"),
            row("TreeMap", "map", "find", "find"),
            row("TreeMap", "map", "remove", "remove"),
            row("TreeMap", "map", "lower-bound", "lower bound"),
            row("TreeMap", "map", "range-10", "a range of ten"),
            row("TreeMap", "map", "iterate", "a `for` loop"),
            row("TreeMap", "map", "bytes", "memory"),
            row("TreeMap", "bulk", "clone", "clone"),
            row("TreeMap", "queue", "push-pop", "insert near the end, `pop_first`"),
            row("TreeMap", "tiny-maps", "bytes", "memory of a tiny map"),
            row("TreeSet", "random", "insert", "insert, `u64`"),
            row("TreeSet", "random", "rank", "rank"),
            row("TreeSet", "random", "select", "select"),
            row("TreeSet", "words", "find", "find, words"),
            row("TreeSet", "split", "split-join", "split and join"),
        ],
        plots: &[
            plot("random", "insert", TREES, "Trees: insert, random u64"),
            plot("random", "find", TREES, "Trees: find, random u64"),
            plot("random", "rank", "TreeSet RbTreeSet indexset gnu-rb", "Trees: rank of a key"),
            plot("hot-keys", "find", "TreeSet RbTreeSet SplayTreeSet", "Our trees: find, 90% on 100 keys"),
        ],
    },
    Family {
        name: "trie",
        heading: "Trie",
        std: &["BTreeSet"],
        rows: &[
            row("TrieSet", "words", "insert", "insert, words"),
            row("TrieSet", "words", "find", "find, words"),
            row("TrieSet", "words", "bytes", "memory, words"),
            row("TrieSet", "urls", "insert", "insert, URLs"),
            row("TrieSet", "urls", "find", "find, URLs"),
            row("TrieSet", "prefixes", "count-prefix", "count the words with a prefix"),
        ],
        plots: &[
            plot("words", "insert", "TrieSet BTreeSet fast_radix gnu-trie", "Tries: insert, words"),
            plot("words", "find", "TrieSet BTreeSet blart", "Tries: find, words"),
        ],
    },
    Family {
        name: "hash",
        heading: "Hash tables",
        std: &["HashMap"],
        rows: &[
            row("GpHashMap", "random", "insert", "insert, `u64`"),
            row("GpHashMap", "random", "hit", "find a present key"),
            row("GpHashMap", "random", "miss", "find an absent key"),
            row("GpHashMap", "random", "remove", "remove"),
            row("GpHashMap", "random", "iterate", "a `for` loop"),
            row("GpHashMap", "random", "bytes", "memory"),
            row("GpHashMap", "words", "hit", "find, words"),
            row("GpHashMap", "count", "count", "count through `entry`"),
            row("CcHashMap", "random", "hit", "find a present key"),
        ],
        plots: &[
            plot("random", "insert", TABLES, "Hash tables: insert, random u64"),
            plot("random", "hit", TABLES, "Hash tables: find a present key"),
        ],
    },
    Family {
        name: "heap",
        heading: "Heaps",
        std: &["std"],
        rows: &[
            row("PriorityQueue", "random", "push+pop", "push all, pop all"),
            row("PriorityQueue", "dijkstra", "dijkstra", "Dijkstra, by duplicates"),
            row("PriorityQueue", "modify", "modify-up", "raise by handle"),
            row("QuickHeap", "random", "push+pop", "push all, pop all"),
            row("QuickHeap", "hold", "hold", "pop and push at a steady size"),
            row("QuickHeap", "dijkstra", "dijkstra", "Dijkstra, by duplicates"),
            row("IndexedQueue", "dijkstra", "dijkstra", "Dijkstra, by raising"),
            row("IndexedQueue", "modify", "modify-up", "raise by id"),
            row("PairingHeap", "join", "join", "join"),
        ],
        plots: &[
            plot(
                "random",
                "push+pop",
                "QuickHeap std radix-heap PriorityQueue PairingHeap",
                "Heaps: push and pop",
            ),
            plot(
                "dijkstra",
                "dijkstra",
                "QuickHeap std IndexedQueue PairingHeap",
                "Heaps: Dijkstra, per vertex",
            ),
        ],
    },
    Family {
        name: "seq",
        heading: "Sequences, intervals and parallel work",
        std: &["Vec", "std-rayon"],
        rows: &[
            row("Sequence", "edit", "insert", "insert at a position"),
            row("Sequence", "edit", "get", "get"),
            row("Sequence", "edit", "iterate", "a `for` loop"),
            row("LazySequence", "affine", "mixed", "range affine and range sum"),
            row("LazySequence", "reverse", "mixed", "range reverse and range sum"),
            row("IntervalMap", "overlap", "query", "overlap query; the rivals are static"),
            row("IntervalMultiMap", "overlap", "query", "the same"),
            row("TreeMap-rayon", "parallel", "sum", "`par_iter().sum()`"),
            row("TreeMap-rayon", "parallel", "collect", "parallel `collect`"),
        ],
        plots: &[plot("reverse", "mixed", "LazySequence treap", "Sequences: range reverse and range sum")],
    },
    Family {
        name: "list",
        heading: "Self-organising list",
        std: &["Vec"],
        rows: &[
            row("ListMap", "skewed", "find", "skewed look-ups"),
            row("ListMap", "skewed", "bytes", "memory"),
        ],
        plots: &[plot("skewed", "find", "ListMap Vec gnu-list", "Lists: skewed look-ups")],
    },
    Family {
        name: "compile",
        heading: "Compile time",
        std: &["BTreeMap", "HashMap"],
        rows: &[
            row("TreeMap", "maps", "debug", "twelve instances, debug"),
            row("TreeMap", "maps", "release", "twelve instances, release"),
            row("GpHashMap", "maps", "debug", "twelve instances, debug"),
            row("GpHashMap", "maps", "release", "twelve instances, release"),
        ],
        plots: &[],
    },
];
