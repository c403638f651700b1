//! Holds this target's functions and the portable ones to the answers of plain loops.

use super::{native, portable};

/// Every byte, or a spread of them that Miri has time for.
fn bytes() -> impl Iterator<Item = u8> {
    (0..=u8::MAX).step_by(if cfg!(miri) { 51 } else { 1 })
}

#[test]
fn equal_lanes_finds_exactly_the_equal_bytes() {
    for (stored, sought) in bytes().flat_map(|stored| bytes().map(move |sought| (stored, sought))) {
        let lanes = core::array::from_fn(|lane| if lane % 3 == 0 { stored } else { stored ^ lane as u8 });
        let expected = (0..16).map(|lane| u32::from(lanes[lane] == sought) << lane).sum();
        let repeated = u32::from_ne_bytes([sought; 4]);
        assert_eq!(native::equal_lanes(lanes, repeated), expected);
        assert_eq!(portable::equal_lanes(lanes, repeated), expected);
    }
}

#[test]
fn count_up_to_stops_at_the_first_greater_byte() {
    for round in bytes() {
        let mut lanes: [u8; 32] = core::array::from_fn(|lane| (lane as u8).wrapping_mul(round | 1) ^ round);
        lanes[..usize::from(round) % 33].sort_unstable();
        for limit in bytes() {
            let expected = lanes.iter().take_while(|&&lane| lane <= limit).count();
            assert_eq!(native::count_up_to(&lanes, limit), expected);
            assert_eq!(portable::count_up_to(&lanes, limit), expected);
        }
    }
}

#[test]
fn count_at_most_counts_the_words_up_to_the_limit() {
    let words = [0, 1, 7, 7, 255, 1 << 16, (1 << 31) - 2, (1 << 31) - 1];
    for (skipped, limit) in (0..8).flat_map(|skipped| words.map(|limit| (skipped, limit))) {
        let words = words.map(|word| word.max(words[skipped]));
        let expected = words.iter().filter(|&&word| word <= limit).count();
        assert_eq!(native::count_at_most(&words, limit), expected);
        assert_eq!(portable::count_at_most(&words, limit), expected);
    }
}
