//! Packages the crates, and proves that a program elsewhere can depend on each.

use std::path::Path;
use std::{env, fs, process};

use crate::Result;
use crate::workspace::{Run, cargo, command, families, libraries, root, scratch_package, selecting};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// `package`
pub fn run() -> Result {
    let outside = env::temp_dir().join(format!("pbds-package-{}", process::id()));
    fs::create_dir(&outside)?;
    let outcome = use_from(&outside);
    fs::remove_dir_all(&outside)?;
    outcome
}

fn use_from(outside: &Path) -> Result {
    // Cargo verifies against a registry in the target directory and caches that by version, so a directory
    // used before would verify against the code of that time.
    let mut package = cargo("package --locked --allow-dirty --all-features --target-dir");
    package.arg(outside).args(selecting(&libraries()?)).run()?;

    let mut patches = String::from("[patch.crates-io]\n");
    for library in libraries()? {
        let name = format!("{library}-{VERSION}");
        command("tar", "-xzf")
            .arg(outside.join(format!("package/{name}.crate")))
            .current_dir(outside)
            .run()?;
        patches += &format!("{library} = {{ path = {:?} }}\n", outside.join(name));
    }
    let commit = command("git", "rev-parse HEAD").read()?;
    let git = format!("git = {:?}, rev = {:?}", format!("file://{}", root().display()), commit.trim());
    let sources =
        [("the last commit", git, ""), ("the packages", format!("version = {VERSION:?}"), &patches)];

    let families = families()?;
    let alone = families.iter().map(|family| (format!("pbds-{family}"), std::slice::from_ref(family)));
    for (library, programs) in alone.chain([("pbds".to_owned(), &families[..])]) {
        for (origin, source, patches) in &sources {
            // The programs name the crate `library`, so that each serves its family's crate and the facade.
            let manifest =
                format!("[dependencies]\nlibrary = {{ package = {library:?}, {source} }}\n\n{patches}");
            for program in programs {
                let directory = outside.join("consumer");
                scratch_package(&directory, &manifest)?;
                let code = fs::read(root().join(format!("xtask/consumers/{program}.rs")))?;
                fs::write(directory.join("src/main.rs"), code)?;
                // Its messages show only on failure: it warns of each patch that the program has no use for.
                let output = cargo("run --quiet").current_dir(directory).output()?;
                if !output.status.success() {
                    let messages = String::from_utf8_lossy(&output.stderr);
                    return Err(format!("{program}.rs failed on {library} from {origin}:\n{messages}").into());
                }
                print!("{library} from {origin}: {}", String::from_utf8_lossy(&output.stdout));
            }
        }
    }
    Ok(())
}
