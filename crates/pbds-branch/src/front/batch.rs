//! Answers a stream of keys a batch at a time.

use core::iter::Fuse;

use arrayvec::ArrayVec;

use crate::engine::BATCH;

/// The answers to `keys`, in order. `fill` is given a batch of keys, and as many default answers.
pub fn batched<'k, Q: ?Sized + 'k, T: Copy + Default>(
    keys: impl IntoIterator<Item = &'k Q>,
    fill: impl FnMut(&[&Q], &mut [T]),
) -> impl Iterator<Item = T> {
    Batched { keys: keys.into_iter().fuse(), fill, answers: [T::default(); BATCH], waiting: 0..0 }
}

struct Batched<I, F, T> {
    keys: Fuse<I>,
    fill: F,
    answers: [T; BATCH],
    waiting: core::ops::Range<usize>,
}

impl<'k, Q: ?Sized + 'k, I, F, T> Iterator for Batched<I, F, T>
where
    I: Iterator<Item = &'k Q>,
    F: FnMut(&[&Q], &mut [T]),
    T: Copy + Default,
{
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        if self.waiting.is_empty() {
            let keys: ArrayVec<&Q, BATCH> = self.keys.by_ref().take(BATCH).collect();
            self.answers = [T::default(); BATCH];
            (self.fill)(&keys, &mut self.answers[..keys.len()]);
            self.waiting = 0..keys.len();
        }
        self.waiting.next().map(|lane| self.answers[lane])
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let ((least, most), waiting) = (self.keys.size_hint(), self.waiting.len());
        (least.saturating_add(waiting), most.and_then(|most| most.checked_add(waiting)))
    }
}
