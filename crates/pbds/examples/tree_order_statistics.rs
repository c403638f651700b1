//! Ranks and positions on a leaderboard. Every tree has them, with no policy to switch on.

use pbds::{Natural, Reversed, TreeSet};

fn main() {
    let mut scores = TreeSet::with_cmp(Reversed(Natural));
    scores.extend([310, 870, 455, 920, 640]);
    println!("best first: {scores:?}");

    // From a position to its key. Positions start at 0.
    println!("second place: {:?}", scores.find_by_order(1));
    assert_eq!(scores.find_by_order(1), Some(&870));
    assert_eq!(scores.find_by_order(5), None);

    // From a key to the number of keys before it. The key need not be there.
    for (score, ahead) in [(920, 0), (640, 2), (500, 3), (0, 5)] {
        println!("{} scores beat {score}", scores.order_of_key(&score));
        assert_eq!(scores.order_of_key(&score), ahead);
    }

    // Both follow every change.
    assert_eq!(scores.remove_by_order(0), Some(920));
    scores.insert(700);
    let podium: Vec<u32> = scores.range_by_order(0..3).copied().collect();
    println!("the podium without 920 and with 700: {podium:?}");
    assert_eq!(podium, [870, 700, 640]);
    assert_eq!(scores.order_of_key(&500), 3);
}
