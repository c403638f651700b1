//! Dijkstra's algorithm on a DIMACS graph, once with an `IndexedQueue` and once with a `QuickHeap`.
//! `--help` says how to give it a graph of your own.

mod dimacs;
mod graph;

use std::error::Error;
use std::ffi::OsStr;
use std::io::{self, BufWriter, Read, Write};
use std::process::ExitCode;
use std::time::Instant;
use std::{env, fs};

use pbds::{IndexedQueue, Natural, QuickHeap, Reversed};

use crate::graph::Graph;

const USAGE: &str = "\
Usage: shortest_paths [FILE [SOURCE [TARGET]]]

Finds the distances from vertex SOURCE, or from vertex 1, in the DIMACS `.gr` graph in FILE, or on standard
input if FILE is `-`. With a TARGET, it prints that distance too. With no FILE, it makes a seeded graph.

  c a comment
  p sp VERTICES ARCS
  a FROM TO LENGTH      one line for each arc; vertices count from 1";

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

/// Fewer than 2³² lengths of 64 bits cannot add up to its maximum, which marks a vertex that is not reached.
type Distance = u128;

/// Keeps one entry for each vertex, and raises it when a shorter way turns up.
fn by_promotion(graph: &Graph, source: usize) -> Vec<Distance> {
    let mut settled = vec![Distance::MAX; graph.len()];
    let mut frontier = IndexedQueue::with_capacity_and_cmp(graph.len(), Reversed(Natural));
    frontier.push(source, 0);
    while let Some((vertex, distance)) = frontier.pop() {
        settled[vertex] = distance;
        for (head, length) in graph.arcs_from(vertex).filter(|&(head, _)| settled[head] == Distance::MAX) {
            frontier.promote(head, distance + Distance::from(length));
        }
    }
    settled
}

/// Pushes a vertex again when a shorter way turns up, and skips the outdated entries.
fn by_duplicates(graph: &Graph, source: usize) -> Vec<Distance> {
    let mut best = vec![Distance::MAX; graph.len()];
    let mut frontier = QuickHeap::with_cmp(Reversed(Natural));
    best[source] = 0;
    frontier.push((0, source));
    while let Some((distance, vertex)) = frontier.pop() {
        if distance > best[vertex] {
            continue;
        }
        for (head, length) in graph.arcs_from(vertex) {
            let offer = distance + Distance::from(length);
            if offer < best[head] {
                best[head] = offer;
                frontier.push((offer, head));
            }
        }
    }
    best
}

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let out = &mut BufWriter::new(io::stdout().lock());
    let outcome = match &arguments[..] {
        [] => show(out, &Graph::seeded(200_000, 5), None, None),
        [flag, ..] if flag == "--help" || flag == "-h" => writeln!(out, "{USAGE}").map_err(Into::into),
        [file, ends @ ..] if ends.len() <= 2 => {
            let end = |at: usize| ends.get(at).map(AsRef::as_ref);
            load(file).and_then(|graph| show(out, &graph, end(0), end(1)))
        }
        _ => Err(format!("too many arguments\n\n{USAGE}").into()),
    };
    match outcome.and_then(|()| Ok(out.flush()?)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("shortest_paths: {error}");
            ExitCode::FAILURE
        }
    }
}

fn load(file: &OsStr) -> Result<Graph> {
    let name = if file == "-" { "standard input".into() } else { file.to_string_lossy() };
    let mut bytes = Vec::new();
    let read = if file == "-" {
        io::stdin().read_to_end(&mut bytes)
    } else {
        fs::File::open(file).and_then(|mut file| file.read_to_end(&mut bytes))
    };
    read.map_err(|error| format!("cannot read {name}: {error}"))?;
    Ok(dimacs::read(&bytes).map_err(|fault| format!("{name}, {fault}"))?)
}

fn show(out: &mut impl Write, graph: &Graph, source: Option<&OsStr>, target: Option<&OsStr>) -> Result {
    let vertex = |word: &OsStr| dimacs::vertex(&word.to_string_lossy(), graph.vertices);
    let (source, target) = (source.map_or(Ok(1), vertex)?, target.map(vertex).transpose()?);

    // A vertex that no arc touches has no index, and reaches only itself.
    let mut reached = vec![(source, 0)];
    if let Some(start) = graph.index_of(source) {
        let timed = |name: &str, search: fn(&Graph, usize) -> Vec<Distance>| {
            let clock = Instant::now();
            let distances = search(graph, start);
            // On standard error, so that the same graph always prints the same output.
            eprintln!("{name}: {:.1?}", clock.elapsed());
            distances
        };
        let distances = timed("IndexedQueue", by_promotion);
        assert!(distances == timed("QuickHeap", by_duplicates), "the two queues disagree");
        reached = graph.numbers().zip(distances).filter(|&(_, distance)| distance < Distance::MAX).collect();
    }

    writeln!(out, "Vertices: {}. Arcs: {}.", graph.vertices, graph.arc_count())?;
    let farthest = reached.iter().max_by_key(|&&(_, distance)| distance);
    let (last, longest) = farthest.ok_or("the source is lost")?;
    writeln!(out, "Vertex {source} reaches {}. The farthest is {last}, at {longest}.", reached.len())?;
    if let Some(target) = target {
        match reached.iter().find(|&&(number, _)| number == target) {
            Some((_, distance)) => writeln!(out, "The distance to {target} is {distance}.")?,
            None => writeln!(out, "There is no path to {target}.")?,
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn printed(text: &str, source: &str, target: &str) -> String {
        let (mut out, graph) = (Vec::new(), dimacs::read(text.as_bytes()).unwrap());
        show(&mut out, &graph, Some(source.as_ref()), Some(target.as_ref())).unwrap();
        String::from_utf8(out).unwrap().lines().skip(1).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn the_shorter_of_two_ways_wins() {
        let text = "p sp 5 5\na 1 2 9\na 1 3 2\na 3 2 3\na 2 4 1\na 4 4 0\n";
        assert_eq!(
            printed(text, "1", "2"),
            "Vertex 1 reaches 4. The farthest is 4, at 6. The distance to 2 is 5."
        );
        assert_eq!(
            printed(text, "5", "1"),
            "Vertex 5 reaches 1. The farthest is 5, at 0. There is no path to 1."
        );
    }

    #[test]
    fn huge_lengths_add_up_and_unused_vertices_cost_nothing() {
        let text = format!("p sp 4000000000 2\na 1 4000000000 {0}\na 4000000000 7 {0}\n", u64::MAX);
        assert!(printed(&text, "1", "7").ends_with("The distance to 7 is 36893488147419103230."));
    }
}
