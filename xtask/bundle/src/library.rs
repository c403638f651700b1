//! The crates' modules, and the names in them. A crate is read when a path first leads into it.

mod cfg;
mod collect;
mod resolve;

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::path::PathBuf;
use std::rc::Rc;

pub use cfg::Cfg;

use crate::macros::Macro;
use crate::program::{Id, Program};

/// A crate, as Cargo builds it.
pub struct Crate {
    pub name: String,
    pub manifest: PathBuf,
    pub source: PathBuf,
    pub cfg: Cfg,
}

pub struct Library {
    pub crates: Vec<Crate>,
    pub program: Program,
    /// What could not be read or expanded. It matters only if the bundle then fails to compile.
    pub troubles: Vec<String>,
    roots: HashMap<usize, ModuleId>,
    modules: Vec<Module>,
    /// Items that nothing has named yet.
    unused: HashMap<Id, (syn::Item, Place)>,
    /// Items that are named, and `impl` blocks, that have not become units yet.
    wanted: VecDeque<(Id, syn::Item, Place)>,
    variants: HashMap<Id, Vec<String>>,
}

pub type ModuleId = usize;

#[derive(Default)]
struct Module {
    origin: usize,
    parent: Option<ModuleId>,
    /// A block with items in it, which also sees its parent's names.
    is_block: bool,
    names: BTreeMap<String, Vec<(Binding, Visibility)>>,
    globs: Vec<(Vec<String>, Visibility)>,
    /// Its place in the program's scopes, once that is known.
    scope: Option<usize>,
}

#[derive(Clone)]
enum Binding {
    Defined(Namespace, Meaning),
    Imported(Vec<String>),
}

#[derive(Clone, Copy, PartialEq)]
enum Visibility {
    Private,
    Restricted,
    Public,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Namespace {
    Type,
    Value,
    Macro,
}

/// What a path names.
#[derive(Clone)]
pub enum Meaning {
    Module(ModuleId),
    /// An item, and the segments after it.
    Item(Id, Vec<String>),
    /// A path that starts with `std`.
    Std(Vec<String>),
    Macro(Rc<Macro>),
}

/// Where some code stands.
#[derive(Clone)]
pub struct Place {
    pub module: ModuleId,
    /// The macros defined above it, the latest last.
    macros: Rc<Vec<(String, Rc<Macro>)>>,
    /// Where the files of its modules are.
    directory: Rc<PathBuf>,
}

impl Library {
    pub fn new(crates: Vec<Crate>) -> Self {
        Self {
            crates,
            program: Program::default(),
            troubles: Vec::new(),
            roots: HashMap::new(),
            modules: Vec::new(),
            unused: HashMap::new(),
            wanted: VecDeque::new(),
            variants: HashMap::new(),
        }
    }

    pub fn want(&mut self, id: Id) {
        self.wanted.extend(self.unused.remove(&id).map(|(item, place)| (id, item, place)));
    }

    pub fn next_wanted(&mut self) -> Option<(Id, syn::Item, Place)> {
        self.wanted.pop_front()
    }

    pub fn cfg(&self, place: &Place) -> &Cfg {
        &self.crates[self.modules[place.module].origin].cfg
    }
}

/// A path's names. A leading `::` is an empty one.
pub fn segments(path: &syn::Path) -> Vec<String> {
    let names = path.segments.iter().map(|segment| segment.ident.to_string());
    path.leading_colon.map(|_| String::new()).into_iter().chain(names).collect()
}

/// The one macro of std's whose calls define items that the libraries name.
pub fn is_thread_local(call: &syn::Macro) -> bool {
    call.path.segments.last().is_some_and(|last| last.ident == "thread_local")
}
