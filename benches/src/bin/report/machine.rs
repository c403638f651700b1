//! The kind of machine, and the versions of the compilers and the peers.

use std::env::consts::{ARCH, OS};
use std::fs;
use std::process::Command;

use pbds_benches::Error;

use crate::checkout;

const PEERS: &str = "ac-library-rs blart brie-tree coitrees dary_heap embed-btree fast_radix_trie hashbrown imbl \
                     indexset iset orx-priority-queue radix-heap rust-lapper";

fn first_line_of(program: &str, argument: &str) -> Option<String> {
    let output = Command::new(program).arg(argument).output().ok()?;
    Some(String::from_utf8_lossy(&output.stdout).lines().next()?.to_owned())
}

/// The processor and its caches, where Linux tells them.
fn processor() -> Option<String> {
    let information = fs::read_to_string("/proc/cpuinfo").ok()?;
    let model = information.lines().find(|line| line.starts_with("model name"))?.split_once(": ")?.1;
    let cache = |index: u8| {
        let read =
            |name| fs::read_to_string(format!("/sys/devices/system/cpu/cpu0/cache/index{index}/{name}")).ok();
        Some(format!(", L{} {}", read("level")?.trim(), read("size")?.trim().replace('K', " KiB")))
    };
    let kind = if information.contains(" hypervisor") { "a virtual machine on " } else { "" };
    Some(format!("{kind}{model}{}", [2, 3].into_iter().filter_map(cache).collect::<String>()))
}

/// Items of a Markdown list.
pub fn describe() -> Result<String, Error> {
    let lock = fs::read_to_string(checkout().join("Cargo.lock"))?;
    // The lock file lists the versions of a crate in order, and the benchmarks take the newest.
    let version = |name: &str| {
        let (_, rest) = lock.rsplit_once(&format!("name = \"{name}\"\nversion = \""))?;
        Some(format!("{name} {}", rest.split_once('"')?.0))
    };
    let peers: Vec<String> = PEERS.split(' ').filter_map(version).collect();
    let gnu = first_line_of("g++", "-dumpfullversion").map(|version| format!("g++ {version} with `-O3`"));
    Ok(format!(
        "- **Machine:** {}; {} cores; {ARCH} {OS}.\n\
         - **Compilers:** {} with Cargo's default release profile; {}. No LTO and no `target-cpu`.\n\
         - **Crates:** {}.\n",
        processor().unwrap_or_else(|| "an unknown processor".to_owned()),
        std::thread::available_parallelism()?,
        first_line_of("rustc", "--version").ok_or("rustc is not on the path")?,
        gnu.as_deref().unwrap_or("no g++, so GNU pb_ds was left out"),
        peers.join(", "),
    ))
}
