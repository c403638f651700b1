//! A hotel's calendar: a booking adds load to a range of nights, and is refused if any of them would be over
//! the limit. Each step takes O(log n), however long the stay.

use std::ops::Range;

use pbds::LazySequence;
use pbds::sequence::Change;
use pbds::tree::Max;

const ROOMS: i32 = 40;

struct Calendar {
    /// The rooms that are taken on each night, from today on.
    taken: LazySequence<i32, Max>,
}

impl Calendar {
    fn new(nights: usize) -> Self {
        Self { taken: std::iter::repeat_n(0, nights).collect() }
    }

    /// Books `rooms`, or changes nothing and gives the first night that would be over the limit.
    fn book(&mut self, nights: Range<usize>, rooms: i32) -> Result<(), usize> {
        self.taken.update_range(nights.clone(), Change::Add(rooms));
        let first_over = self.taken.fold_partition_point(|&peak| peak <= Some(ROOMS));
        if first_over == self.taken.len() {
            return Ok(());
        }
        self.cancel(nights, rooms);
        Err(first_over)
    }

    fn cancel(&mut self, nights: Range<usize>, rooms: i32) {
        self.taken.update_range(nights, Change::Add(-rooms));
    }

    /// The most rooms that are free on all of `nights`.
    fn free(&self, nights: Range<usize>) -> i32 {
        ROOMS - self.taken.fold_range(nights).unwrap_or(0)
    }

    /// Lets `nights` pass, and opens as many at the far end.
    fn advance(&mut self, nights: usize) {
        let past = self.taken.remove_range(..nights);
        self.taken.extend(std::iter::repeat_n(0, past.len()));
    }
}

fn main() {
    let mut calendar = Calendar::new(3650);
    let requests =
        [("crew", 0..3000, 10), ("congress", 100..107, 25), ("wedding", 98..102, 8), ("choir", 105..110, 5)];
    let answers = requests.map(|(guest, nights, rooms)| {
        let answer = calendar.book(nights.clone(), rooms);
        match answer {
            Ok(()) => println!("{guest}: {rooms} rooms for nights {nights:?}"),
            Err(night) => {
                println!("{guest}: refused, night {night} has {} free", calendar.free(night..night + 1))
            }
        }
        answer
    });
    assert_eq!(answers, [Ok(()), Ok(()), Err(100), Ok(())]);

    calendar.cancel(100..107, 25);
    calendar.advance(90);
    println!("90 nights later, without the congress: {} rooms free for nights 8..20", calendar.free(8..20));
    assert_eq!((calendar.free(8..20), calendar.book(8..12, 8)), (25, Ok(())));
}
