//! A trie over a four-letter alphabet, whose keys hold two bits a base.

use pbds::TrieSet;
use pbds::trie::KeyAccess;

const BASES: &str = "ACGT";

/// Up to 32 bases, the first in the top two bits.
#[derive(Clone, Copy)]
struct Strand {
    bits: u64,
    len: usize,
}

/// Spells strands and text alike, so that either can be a prefix. Case does not matter.
struct Dna;

impl KeyAccess<Strand> for Dna {
    fn len(&self, strand: &Strand) -> usize {
        strand.len
    }

    fn symbol(&self, strand: &Strand, at: usize) -> u8 {
        (strand.bits >> (62 - 2 * at)) as u8 & 3
    }
}

impl KeyAccess<str> for Dna {
    fn len(&self, text: &str) -> usize {
        text.len()
    }

    fn symbol(&self, text: &str, at: usize) -> u8 {
        BASES.find(char::from(text.as_bytes()[at].to_ascii_uppercase())).expect("a base is A, C, G or T")
            as u8
    }
}

fn pack(text: &str) -> Strand {
    assert!(text.len() <= 32, "a strand holds 32 bases");
    let bits = (0..text.len()).map(|at| u64::from(Dna.symbol(text, at)) << (62 - 2 * at)).sum();
    Strand { bits, len: text.len() }
}

fn unpack(strand: &Strand) -> String {
    (0..strand.len).map(|at| char::from(BASES.as_bytes()[usize::from(Dna.symbol(strand, at))])).collect()
}

fn main() {
    let mut reads = TrieSet::with_access(Dna);
    reads.extend(["GATTACA", "gattaca", "GAT", "ACGT", "GATC", "TTAGGG"].map(pack));

    let all: Vec<String> = reads.iter().map(unpack).collect();
    println!("distinct reads: {all:?}");
    assert_eq!(all, ["ACGT", "GAT", "GATC", "GATTACA", "TTAGGG"]);
    assert!(reads.contains(&pack("ACGT")) && !reads.contains(&pack("ACG")));

    println!("{} start with GAT", reads.count_prefix("gat"));
    assert_eq!(reads.count_prefix("gat"), 3);

    let longest = reads.longest_prefix_of("GATTACATTAG").map(unpack);
    println!("the longest that GATTACATTAG starts with: {longest:?}");
    assert_eq!(longest.as_deref(), Some("GATTACA"));
}
