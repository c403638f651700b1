//! A function from a key straight to a slot, which knows the size of the table.

use std::cell::Cell;

use pbds::CcHashSet;
use pbds::hash::{Prime, RangedHash};

/// Reads a DNA strand as a number in base 4, but only as far as the table's size can tell strands apart.
#[derive(Default)]
struct Leading {
    letters_read: Cell<usize>,
}

impl RangedHash<String> for Leading {
    fn slot(&self, strand: &String, slots: usize) -> usize {
        let needed = slots.ilog(4) as usize + 1;
        self.letters_read.set(needed);
        let digit = |letter| "ACGT".find(letter).unwrap_or(0);
        strand.chars().take(needed).fold(0, |number, letter| number * 4 + digit(letter)) % slots
    }
}

fn strand(number: usize) -> String {
    (0..200).map(|at| ['A', 'C', 'G', 'T'][number >> (at % 5 * 2) & 3]).collect()
}

fn main() {
    let mut strands = CcHashSet::builder().ranged_hash(Leading::default()).size_policy(Prime).build();
    for (count, letters) in [(8, 2), (1024, 6)] {
        strands.extend((0..count).map(strand));
        assert!(strands.contains(&strand(count - 1)) && strands.len() == count);

        let read = strands.ranged_hash().letters_read.get();
        println!("reading {read} of 200 letters: {}", strands.stats());
        assert_eq!(read, letters);
    }
}
