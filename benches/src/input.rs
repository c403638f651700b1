//! A workload's input, and the file that carries it to each contestant.
//!
//! The file holds a count of rounds, then each round's five lists in the order of [`Round`]'s fields. A list
//! is a count and its items, a number is eight bytes in the machine's order, and a text is a list of bytes.

use std::ffi::CString;
use std::io::{self, Read};

use crate::Error;

/// An encoded input, or the reason why the workload has to be skipped.
pub type Input = Result<Vec<u8>, Error>;

/// The data for one container. A small size gets many rounds, all different, so that the branch predictor
/// cannot learn them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Round<K> {
    /// What to insert, in order.
    pub keys: Vec<K>,
    /// Keys to look up that are present.
    pub hits: Vec<K>,
    /// Other queries: absent keys, prefixes or bounds.
    pub probes: Vec<K>,
    /// What to remove, in order.
    pub victims: Vec<K>,
    /// Positions, values or arcs.
    pub numbers: Vec<u64>,
}

/// A key as a contestant holds it.
pub trait Key: Clone {
    /// Appends the key to an input file.
    fn write(&self, file: &mut Vec<u8>);

    /// Reads the next key.
    ///
    /// # Errors
    /// If the file ends early or holds another kind of key.
    fn read(file: &mut impl Read) -> io::Result<Self>;

    /// What the key adds to a checksum.
    fn digest(&self) -> u64;
}

impl Key for u64 {
    fn write(&self, file: &mut Vec<u8>) {
        file.extend(self.to_ne_bytes());
    }

    fn read(file: &mut impl Read) -> io::Result<Self> {
        let mut bytes = [0; 8];
        file.read_exact(&mut bytes)?;
        Ok(Self::from_ne_bytes(bytes))
    }

    #[inline]
    fn digest(&self) -> u64 {
        *self
    }
}

impl Key for String {
    fn write(&self, file: &mut Vec<u8>) {
        write_text(self.as_bytes(), file);
    }

    fn read(file: &mut impl Read) -> io::Result<Self> {
        Self::from_utf8(read_text(file)?).map_err(io::Error::other)
    }

    #[inline]
    fn digest(&self) -> u64 {
        self.len() as u64
    }
}

impl Key for CString {
    fn write(&self, file: &mut Vec<u8>) {
        write_text(self.as_bytes(), file);
    }

    fn read(file: &mut impl Read) -> io::Result<Self> {
        Ok(Self::new(read_text(file)?)?)
    }

    #[inline]
    fn digest(&self) -> u64 {
        self.as_bytes().len() as u64
    }
}

fn write_text(text: &[u8], file: &mut Vec<u8>) {
    (text.len() as u64).write(file);
    file.extend(text);
}

fn read_text(file: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut text = vec![0; u64::read(file)? as usize];
    file.read_exact(&mut text)?;
    Ok(text)
}

fn write_list<K: Key>(list: &[K], file: &mut Vec<u8>) {
    (list.len() as u64).write(file);
    list.iter().for_each(|key| key.write(file));
}

/// Allocates once: freeing a large block would move glibc's threshold for `mmap` before the contest starts.
fn read_list<T, R: Read>(file: &mut R, read: impl Fn(&mut R) -> io::Result<T>) -> io::Result<Vec<T>> {
    let count = u64::read(file)? as usize;
    let mut list = Vec::with_capacity(count);
    for _ in 0..count {
        list.push(read(file)?);
    }
    Ok(list)
}

/// The input file for `rounds`.
pub fn encode<K: Key>(rounds: &[Round<K>]) -> Vec<u8> {
    let mut file = Vec::new();
    (rounds.len() as u64).write(&mut file);
    for round in rounds {
        for list in [&round.keys, &round.hits, &round.probes, &round.victims] {
            write_list(list, &mut file);
        }
        write_list(&round.numbers, &mut file);
    }
    file
}

pub(crate) fn decode<K: Key>(file: &mut impl Read) -> io::Result<Vec<Round<K>>> {
    read_list(file, |file| {
        Ok(Round {
            keys: read_list(file, K::read)?,
            hits: read_list(file, K::read)?,
            probes: read_list(file, K::read)?,
            victims: read_list(file, K::read)?,
            numbers: read_list(file, u64::read)?,
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounds_survive_the_file() {
        let texts = |list: &[&str]| list.iter().map(|&text| text.to_owned()).collect();
        let round = Round {
            keys: texts(&["", "né"]),
            hits: texts(&["a"]),
            probes: texts(&["b"]),
            victims: texts(&["c"]),
            numbers: vec![7, u64::MAX],
        };
        let rounds = [round, Round::default()];
        let file = encode(&rounds);
        assert_eq!(decode::<String>(&mut &file[..]).unwrap(), rounds);
        assert!(decode::<String>(&mut &file[..file.len() - 1]).is_err());
    }
}
