//! A directed graph whose memory follows its arcs, however many vertices a file claims.

use pbds::GpHashMap;

/// An arc between two vertices, by their numbers in the file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arc {
    pub from: u32,
    pub to: u32,
    pub length: u64,
}

/// The vertices that some arc touches have indices from 0, which the queues use.
#[derive(Debug, PartialEq)]
pub struct Graph {
    /// How many there are in all.
    pub vertices: u32,
    /// The number of the vertex at each index, in rising order.
    numbers: Vec<u32>,
    /// Where the arcs that leave each index start, and where the last ones end.
    starts: Vec<usize>,
    heads: Vec<(u32, u64)>,
}

impl Graph {
    pub fn new(vertices: u32, mut arcs: Vec<Arc>) -> Self {
        let mut numbers: Vec<u32> = arcs.iter().flat_map(|arc| [arc.from, arc.to]).collect();
        numbers.sort_unstable();
        numbers.dedup();
        arcs.sort_by_key(|arc| arc.from);
        let starts = numbers.iter().map(|&number| arcs.partition_point(|arc| arc.from < number));
        let starts = starts.chain([arcs.len()]).collect();
        let indices: GpHashMap<u32, u32> = numbers.iter().copied().zip(0..).collect();
        let heads = arcs.iter().map(|arc| (indices[&arc.to], arc.length)).collect();
        Self { vertices, numbers, starts, heads }
    }

    /// The same random graph every time, with `degree` arcs from each vertex.
    pub fn seeded(vertices: u32, degree: usize) -> Self {
        let mut state = 1_u64;
        let mut up_to = |most: u32| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (state >> 33) as u32 % most + 1
        };
        let tails = (1..=vertices).flat_map(|from| std::iter::repeat_n(from, degree));
        Self::new(
            vertices,
            tails.map(|from| Arc { from, to: up_to(vertices), length: up_to(1000).into() }).collect(),
        )
    }

    /// The number of indices.
    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    pub fn arc_count(&self) -> usize {
        self.heads.len()
    }

    pub fn index_of(&self, number: u32) -> Option<usize> {
        self.numbers.binary_search(&number).ok()
    }

    /// The number of the vertex at each index.
    pub fn numbers(&self) -> impl Iterator<Item = u32> {
        self.numbers.iter().copied()
    }

    /// The head's index and the length of each arc that leaves `index`.
    pub fn arcs_from(&self, index: usize) -> impl Iterator<Item = (usize, u64)> {
        self.heads[self.starts[index]..self.starts[index + 1]]
            .iter()
            .map(|&(head, length)| (head as usize, length))
    }
}
