//! Ranks and positions stay right through a join and a split, each of which takes O(log n).

use pbds::{JoinError, SplayTreeSet};

fn main() -> Result<(), JoinError> {
    let mut tickets: SplayTreeSet<u32> = (100..200).collect();
    let mut later: SplayTreeSet<u32> = (500..800).collect();
    println!("apart, ticket 650 has {} before it", later.order_of_key(&650));
    assert_eq!(later.order_of_key(&650), 150);

    tickets.join(&mut later)?;
    println!("joined, it has {} before it", tickets.order_of_key(&650));
    assert_eq!(tickets.order_of_key(&650), 250);
    assert_eq!(tickets.find_by_order(100), Some(&500));
    assert_eq!(later.find_by_order(0), None);

    let upper_half = tickets.split_at(tickets.len() / 2);
    println!("in the upper half, it has {} before it", upper_half.order_of_key(&650));
    assert_eq!((tickets.len(), upper_half.len()), (200, 200));
    assert_eq!(upper_half.order_of_key(&650), 50);
    assert_eq!(upper_half.find_by_order(0), Some(&600));
    Ok(())
}
