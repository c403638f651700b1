//! What a prefix query means when `Bytes` spells its type otherwise than the keys'.
//!
//! `5` is an `i32` whatever the keys are, and `'t'` is four symbols, so comparing the two spellings would give
//! a wrong answer without a word. The rules are on the page of [`Bytes`](super::access::Bytes).

use core::any::type_name;

use super::access::{Form, KeyAccess};

/// Which of the two a query asks to be the start of the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    Query,
    Key,
}

/// The symbols that stand for a query.
#[derive(Clone, Copy, Debug)]
pub enum Reading {
    /// Its own.
    Plain,
    /// The first so many of these.
    Respelt([u8; 16], usize),
    /// It is a number that no key can be.
    OutOfRange,
}

impl Reading {
    /// # Panics
    /// If the query could mean two things.
    #[inline(always)]
    pub fn of<K, P: ?Sized, X: KeyAccess<K> + KeyAccess<P>>(access: &X, query: &P, start: Start) -> Self {
        let forms = (KeyAccess::<K>::__form(access), KeyAccess::<P>::__form(access));
        match forms {
            (Form::Foreign, _) | (_, Form::Foreign | Form::Bytes) | (Form::Bytes, Form::Text) => Self::Plain,
            (ours, theirs) if ours == theirs => Self::Plain,
            _ => {
                // No number has more symbols than this, nor more digits than a text is checked for.
                let (mut head, len) = ([0; 16], KeyAccess::<P>::len(access, query).min(16));
                (0..len).for_each(|at| head[at] = KeyAccess::<P>::symbol(access, query, at));
                Self::across(forms, &head[..len], start)
                    .unwrap_or_else(|| refuse(type_name::<K>(), type_name::<P>()))
            }
        }
    }

    /// How to read a query that starts with `symbols`, or `None` if that is unclear.
    fn across((key, query): (Form, Form), symbols: &[u8], start: Start) -> Option<Self> {
        let plain_if = |is_clear: bool| is_clear.then_some(Self::Plain);
        let bits = symbols.iter().fold(0, |bits, &symbol| bits << 8 | u128::from(symbol));
        let (Some(ours), theirs) = (Number::of(key), Number::of(query)) else {
            return match query {
                Form::Char => {
                    let mut utf8 = [0; 16];
                    let len = char::from_u32(bits as u32)?.encode_utf8(&mut utf8).len();
                    Some(Self::Respelt(utf8, len))
                }
                Form::Integer { is_signed, width } => {
                    plain_if(!is_signed && (key == Form::Bytes || width == 1 || symbols[0] != 0))
                }
                _ => Some(Self::Plain),
            };
        };
        let Some(theirs) = theirs else {
            let digits = symbols.strip_prefix(b"-").unwrap_or(symbols);
            return plain_if(match key {
                Form::Char => symbols.first().is_none_or(|&first| first == 0),
                _ => digits.is_empty() || !digits.iter().all(u8::is_ascii_digit),
            });
        };

        let can_be_part = match start {
            Start::Query => theirs.width < ours.width,
            Start::Key => ours.width < theirs.width,
        };
        let may_be_literal = theirs.is_signed && theirs.width == size_of::<i32>();
        let by_value = || Some(ours.respell(theirs, bits));
        match (can_be_part && query != Form::Char, ours.is_signed == theirs.is_signed) {
            (false, _) => by_value(),
            // The first byte of every `char` is zero.
            (true, true) => plain_if(!(may_be_literal || key == Form::Char && theirs.width == 1)),
            (true, false) if may_be_literal => by_value(),
            (true, false) => None,
        }
    }
}

/// An integer type. A value is spelt as its distance from the least one.
#[derive(Clone, Copy)]
struct Number {
    is_signed: bool,
    width: usize,
}

impl Number {
    fn of(form: Form) -> Option<Self> {
        match form {
            Form::Integer { is_signed, width } => Some(Self { is_signed, width }),
            Form::Char => Some(Self { is_signed: false, width: size_of::<u32>() }),
            _ => None,
        }
    }

    /// The spelling of zero.
    fn zero(self) -> u128 {
        u128::from(self.is_signed) << (8 * self.width - 1)
    }

    /// This type's spelling of the value that `other` spells as `bits`.
    fn respell(self, other: Self, bits: u128) -> Reading {
        let ours = match bits.checked_sub(other.zero()) {
            Some(above) => self.zero().checked_add(above),
            None => self.zero().checked_sub(other.zero() - bits),
        };
        let unused = 128 - 8 * self.width as u32;
        match ours.filter(|bits| bits.leading_zeros() >= unused) {
            Some(bits) => Reading::Respelt((bits << unused).to_be_bytes(), self.width),
            None => Reading::OutOfRange,
        }
    }
}

#[cold]
fn refuse(key: &str, query: &str) -> ! {
    panic!(
        "a prefix query of type `{query}` is ambiguous on keys of type `{key}`: give it the keys' type, or give bytes"
    )
}
