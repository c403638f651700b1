//! The comment that says whose code is in the bundle.

use std::collections::BTreeSet;
use std::fs;

use crate::Result;
use crate::job::Job;
use crate::prune::Live;
use crate::toolchain;

pub fn credits(job: &Job, live: &Live) -> Result<String> {
    let units = job.program.units.iter().zip(live).filter(|(_, is_live)| **is_live);
    let origins: BTreeSet<&str> = units.map(|(unit, _)| job.crates[unit.origin].name.as_str()).collect();
    let mut text =
        "// The rest is library code, cut down and shortened by `cargo xtask bundle`:\n".to_owned();
    for name in ["pbds"].into_iter().chain(origins.into_iter().filter(|name| !name.starts_with("pbds"))) {
        let manifest = &job.crates.iter().find(|known| known.name == name).ok_or("pbds is missing")?.manifest;
        let package = toolchain::package(manifest)?;
        let field = |pointer: &str| package.pointer(pointer).and_then(|value| value.as_str());
        let mut licences = ["LICENSE-MIT", "LICENSE"]
            .iter()
            .filter_map(|file| fs::read_to_string(manifest.with_file_name(file)).ok());
        let notice = licences
            .find_map(|text| text.lines().find(|line| line.starts_with("Copyright")).map(str::to_owned));
        let owner = notice.or(field("/authors/0").map(|author| format!("by {author}")));
        let title = format!("{} {}", field("/name").unwrap_or(name), field("/version").unwrap_or_default());
        let parts = [Some(title.as_str()), field("/license"), owner.as_deref(), field("/repository")];
        text += &format!("// {}\n", parts.into_iter().flatten().collect::<Vec<_>>().join(", "));
    }
    Ok(text)
}
