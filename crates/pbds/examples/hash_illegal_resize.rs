//! A size that is too small for the entries is refused, and the table is intact.

use pbds::{GpHashMap, ResizeError};

fn main() {
    let mut squares = GpHashMap::builder().manual_resize().build();
    squares.extend((0..1000).map(|n| (n, n * n)));
    let slots = squares.slot_count();

    let error = squares.resize(200).expect_err("1000 entries do not fit");
    println!("{error}");
    assert_eq!(error, ResizeError::TooSmall { slots: 200, len: 1000 });

    println!("the table is as it was: {}", squares.stats());
    assert!(squares.slot_count() == slots && (0..1000).all(|n| squares[&n] == n * n));
}
