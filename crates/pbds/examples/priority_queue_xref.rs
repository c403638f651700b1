//! A job queue whose jobs can be found by name: a map holds the handles.

use std::collections::HashMap;

use pbds::PriorityQueue;
use pbds::heap::Handle;

#[derive(Default)]
struct Jobs {
    queue: PriorityQueue<(u32, &'static str)>,
    handles: HashMap<&'static str, Handle>,
}

impl Jobs {
    /// Adds the job, or changes its urgency.
    fn schedule(&mut self, name: &'static str, urgency: u32) {
        if let Some(&handle) = self.handles.get(name) {
            self.queue.modify(handle, (urgency, name)).expect("the map holds only waiting jobs");
        } else {
            self.handles.insert(name, self.queue.push_with_handle((urgency, name)));
        }
    }

    /// Returns whether the job was waiting.
    fn cancel(&mut self, name: &str) -> bool {
        self.handles.remove(name).and_then(|handle| self.queue.remove(handle)).is_some()
    }

    fn take_next(&mut self) -> Option<&'static str> {
        let (_, name) = self.queue.pop()?;
        self.handles.remove(name);
        Some(name)
    }
}

fn main() {
    let mut jobs = Jobs::default();
    for (name, urgency) in [("backup", 1), ("deploy", 5), ("index", 3), ("report", 4)] {
        jobs.schedule(name, urgency);
    }
    jobs.schedule("backup", 9);
    jobs.schedule("report", 2);
    assert!(jobs.cancel("deploy") && !jobs.cancel("deploy"));

    let order: Vec<&str> = std::iter::from_fn(|| jobs.take_next()).collect();
    println!("the jobs run in the order {order:?}");
    assert_eq!(order, ["backup", "index", "report"]);
}
