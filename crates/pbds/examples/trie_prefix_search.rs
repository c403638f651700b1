//! Completion: the keys that start with a prefix, and the keys that a text starts with.

use pbds::TrieSet;

fn main() {
    let commands =
        TrieSet::from(["add", "am", "branch", "check", "checkout", "cherry", "cherry-pick", "clone"]);

    let cases: [(&str, &[&str]); 4] = [
        ("a", &["add", "am"]),
        ("che", &["check", "checkout", "cherry", "cherry-pick"]),
        ("cherry-", &["cherry-pick"]),
        ("d", &[]),
    ];
    for (typed, expected) in cases {
        let completions: Vec<&str> = commands.prefix_range(typed).copied().collect();
        println!("{typed:8} has {} completions: {completions:?}", commands.count_prefix(typed));
        assert_eq!(completions, expected);
        assert_eq!(commands.count_prefix(typed), expected.len());
    }

    let starts: Vec<&str> = commands.prefixes_of("checkout-index").copied().collect();
    println!("checkout-index starts with {starts:?}");
    assert_eq!(starts, ["check", "checkout"]);
}
