//! The board: every question about it is one or two calls on a `TreeSet`, in O(log n).

use std::cmp::Ordering;

use pbds::{TreeMap, TreeSet};

use crate::score::Score;

/// A player's place. The best comes first, and of equal scores the player who joined first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Standing {
    pub score: Score,
    player: usize,
}

impl Standing {
    /// A key that no player with this score comes after.
    pub fn last_with(score: Score) -> Self {
        Self { score, player: usize::MAX }
    }
}

impl Ord for Standing {
    fn cmp(&self, other: &Self) -> Ordering {
        (other.score, self.player).cmp(&(self.score, other.player))
    }
}

impl PartialOrd for Standing {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Players are numbered from 0 as they join.
#[derive(Debug, Default)]
pub struct Board {
    pub standings: TreeSet<Standing>,
    numbers: TreeMap<String, usize>,
    names: Vec<String>,
    scores: Vec<Score>,
}

impl Board {
    /// Sets a player's score, and adds the player if the name is new.
    pub fn record(&mut self, name: String, score: Score) {
        let player = *self.numbers.entry(name).or_insert_with_key(|name| {
            self.names.push(name.clone());
            self.scores.push(score);
            self.names.len() - 1
        });
        self.change(player, score);
    }

    /// Moves a player to a new score.
    pub fn change(&mut self, player: usize, score: Score) {
        let old = std::mem::replace(&mut self.scores[player], score);
        self.standings.remove(&Standing { score: old, player });
        self.standings.insert(Standing { score, player });
    }

    pub fn standing_of(&self, name: &str) -> Option<Standing> {
        self.numbers.get(name).map(|&player| Standing { score: self.scores[player], player })
    }

    pub fn name(&self, standing: Standing) -> &str {
        &self.names[standing.player]
    }

    /// One more than the number of better scores, so that players who tie share a rank.
    pub fn rank(&self, standing: Standing) -> usize {
        self.standings.order_of_key(&Standing { player: 0, ..standing }) + 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ties_share_a_rank_and_a_later_score_replaces_the_earlier() {
        let mut board = Board::default();
        for (name, score) in [("ann", 9), ("bob", 5), ("cy", 7), ("di", 7), ("ann", 1)] {
            board.record(name.to_owned(), Score::from(score));
        }
        let ranks: Vec<_> =
            board.standings.iter().map(|&place| (board.rank(place), board.name(place))).collect();
        assert_eq!(ranks, [(1, "cy"), (1, "di"), (3, "bob"), (4, "ann")]);
    }
}
