//! Runs the code in the README and the manual as doc tests. Add each page that has Rust in it.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    readme: "../README.md",
    contests: "contests.md",
    ecosystem: "ecosystem.md",
    hash: "hash.md",
    heaps: "heaps.md",
    intervals: "intervals.md",
    list: "list.md",
    migrating: "migrating.md",
    sequences: "sequences.md",
    trees: "trees.md",
    trie: "trie.md",
    tutorial: "tutorial.md",
}
