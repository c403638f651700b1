//! The priority queues. GNU's binary heap loses track of its handles, so its pairing heap stands in for it.

use pbds::heap::Handle;
use pbds_testkit::seeded::Rng;

use crate::{STEPS, Transcript};

const OPERATIONS: [&str; 9] = ["push", "push", "push", "push", "pop", "modify", "modify", "erase", "split"];

macro_rules! heap_tests {
    ($($test:ident: $heap:ident against $gnu:literal;)*) => {$(
        #[test]
        fn $test() {
            let (mut heap, mut rng, mut transcript) = (pbds::$heap::new(), Rng::new(0), Transcript::default());
            let mut live: Vec<(usize, Handle)> = Vec::new();
            for step in 1..=STEPS {
                live.retain(|&(_, handle)| heap.get(handle).is_some());
                assert_eq!(live.len(), heap.len());
                let operation = match step % 200 {
                    _ if live.is_empty() => "push",
                    0 => "erase_if",
                    _ => OPERATIONS[rng.below(OPERATIONS.len() as u32) as usize],
                };
                // No two priorities are equal, so both heaps pop the same element.
                let number = rng.bits();
                let matches = |priority: &u64| priority % 16 == number % 16;
                if operation == "push" {
                    live.push((step, heap.push_with_handle(number)));
                }
                let at = if operation == "push" { live.len() - 1 } else { rng.below(live.len() as u32) as usize };
                let (name, handle) = live[at];
                let answer = match operation {
                    "push" => String::new(),
                    "pop" => heap.pop().map(|_| String::new()).unwrap(),
                    "modify" => heap.modify(handle, number).unwrap().to_string(),
                    "erase" => heap.remove(handle).unwrap().to_string(),
                    "erase_if" => heap.erase_if(matches).to_string(),
                    _ => {
                        let mut other = heap.split_by(matches);
                        let moved = other.len();
                        heap.join(&mut other);
                        moved.to_string()
                    }
                };
                let answer = format!("{answer} {} {}", heap.len(), heap.peek().unwrap_or(&0));
                transcript.record(operation, &name.to_string(), number, answer);
            }
            transcript.compare(stringify!($heap), $gnu);
        }
    )*};
}

heap_tests! {
    four_ary: PriorityQueue against "pairing";
    binary: BinaryHeap against "pairing";
    pairing: PairingHeap against "pairing";
    binomial: BinomialHeap against "binomial";
    redundant_counter: RcBinomialHeap against "rc_binomial";
    thin: ThinHeap against "thin";
}
