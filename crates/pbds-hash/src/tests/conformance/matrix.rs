//! Every combination of shipped policies. Most are chosen at run time, to keep the number of types small.

use core::cell::Cell;
use core::marker::PhantomData;

use pbds_core::Natural;
use pbds_core::allocator::Allocator;
use pbds_core::tags::{CcHashTag, GpHashTag};
use pbds_testkit::map::{Subject, conform};
use pbds_testkit::sized;
use pbds_testkit::spy::Spy;

use crate::hash::*;
use crate::store::table::Table;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Rule {
    #[default]
    Grow,
    GrowAndShrink,
    Never,
    MaxCollision,
}

/// Stands for whichever shipped policy of each kind its fields name.
#[derive(Clone, Copy, Debug, Default)]
pub struct Choice {
    pub modulo: bool,
    pub prime: bool,
    pub quadratic: bool,
    pub rule: Rule,
}

std::thread_local! {
    static CHOICE: Cell<Choice> = Cell::default();
}

impl RangeHash for Choice {
    fn slot(&self, hash: u64, slots: usize) -> usize {
        if self.modulo { Modulo.slot(hash, slots) } else { Mask.slot(hash, slots) }
    }
}

impl SizePolicy for Choice {
    fn round_up(&self, slots: usize) -> Option<usize> {
        if self.prime { Prime.round_up(slots) } else { Exponential.round_up(slots) }
    }
}

impl Probe for Choice {
    fn offset(&self, step: usize) -> usize {
        if self.quadratic { Quadratic.offset(step) } else { Linear.offset(step) }
    }

    fn falls_back(&self) -> bool {
        if self.quadratic { Quadratic.falls_back() } else { Linear.falls_back() }
    }
}

impl Choice {
    fn ask<R>(&self, question: impl FnOnce(&dyn Trigger<CcHashTag>) -> R) -> R {
        match self.rule {
            Rule::Grow => question(&LoadCheck::default()),
            Rule::GrowAndShrink => question(&LoadCheck::new(0.2, 0.5).unwrap()),
            Rule::Never => question(&Never),
            Rule::MaxCollision => question(&MaxCollision::default()),
        }
    }
}

impl<Tag> Trigger<Tag> for Choice {
    fn max_len(&self, slots: usize) -> usize {
        self.ask(|trigger| trigger.max_len(slots))
    }

    fn min_len(&self, slots: usize) -> usize {
        self.ask(|trigger| trigger.min_len(slots))
    }

    fn should_grow(&self, len: usize, slots: usize, collisions: usize) -> bool {
        self.ask(|trigger| trigger.should_grow(len, slots, collisions))
    }
}

/// A hash that repeats from run to run, so that a failure does too.
pub type Fixed = core::hash::BuildHasherDefault<Mixer>;

#[derive(Clone, Default)]
pub struct Mixer(u64);

impl core::hash::Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |state, &byte| state.rotate_left(8) ^ u64::from(byte));
    }

    fn finish(&self) -> u64 {
        pbds_testkit::seeded::mix(self.0 + 1)
    }
}

pub type Chosen<P, S> = Policies<Choice, P, Choice, Choice, S, ManualResize>;
pub type ChosenMap<Tag, P, S> = Map<Spy, Spy, Tag, Fixed, Natural, Chosen<P, S>>;

/// [`Group`] or [`Choice`].
pub trait FromChoice: Clone + 'static {
    fn of(choice: Choice) -> Self;
}

impl FromChoice for Group {
    fn of(_: Choice) -> Self {
        Self
    }
}

impl FromChoice for Choice {
    fn of(choice: Choice) -> Self {
        choice
    }
}

pub fn chosen<Tag: TableTag, P: FromChoice, S: Default>(choice: Choice) -> ChosenMap<Tag, P, S>
where
    Chosen<P, S>: PoliciesFor<Tag>,
{
    let (range_hash, size_policy, trigger, probe) = (choice, choice, choice, P::of(choice));
    let policies =
        Policies { range_hash, probe, size_policy, trigger, hashes: S::default(), resize: ManualResize };
    Map { store: Table::new(Fixed::default(), Natural, policies, Default::default()) }
}

/// Asserts that a walk meets `len` entries, and that a search leads to each where it is.
pub fn check<K: Eq, V, Tag: TableTag, H: HashFn<K>, C: PoliciesFor<Tag>, A: Allocator>(
    map: &Map<K, V, Tag, H, Natural, C, A>,
) {
    let found = map
        .keys()
        .filter(|key| map.get_key_value(*key).is_some_and(|(stored, _)| core::ptr::eq(stored, *key)));
    assert_eq!(found.count(), map.len());
}

struct Chooser<Tag, P, S>(PhantomData<(Tag, P, S)>);

impl<Tag: TableTag + 'static, P: FromChoice, S: Clone + Default + 'static> Subject for Chooser<Tag, P, S>
where
    Chosen<P, S>: PoliciesFor<Tag>,
{
    type Map = ChosenMap<Tag, P, S>;

    fn make() -> Self::Map {
        let mut map = chosen(CHOICE.get());
        if CHOICE.get().rule == Rule::Never {
            map.reserve(sized(1000, 450));
        }
        map
    }

    fn check(map: &Self::Map) {
        check(map);
    }
}

fn conform_each<S: Subject>(rules: &[Rule], quadratic: bool) {
    for &rule in rules {
        let sizes = [(false, false), (true, true), (false, true), (true, false)];
        for &(modulo, prime) in &sizes[..sized(4, 1)] {
            CHOICE.set(Choice { modulo, prime, quadratic, rule });
            std::println!("{:?}", CHOICE.get());
            conform::<S>();
        }
    }
}

const ALL: [Rule; 4] = [Rule::Grow, Rule::GrowAndShrink, Rule::Never, Rule::MaxCollision];

macro_rules! matrix {
    ($($name:ident: $Tag:ty, $P:ty, $rules:expr, $quadratic:literal;)*) => {$(
        #[test]
        fn $name() {
            conform_each::<Chooser<$Tag, $P, Rehash>>(sized($rules, &[]), $quadratic);
            conform_each::<Chooser<$Tag, $P, StoredHash>>(sized($rules, &ALL[1..2]), $quadratic);
        }
    )*};
}

matrix! {
    group: GpHashTag, Group, &ALL[..3], false;
    linear: GpHashTag, Choice, &ALL[..3], false;
    quadratic: GpHashTag, Choice, &ALL[..3], true;
    chaining: CcHashTag, Group, &ALL[..], false;
}

#[derive(Clone, Default)]
struct Clumping;

impl RangedHash<Spy> for Clumping {
    fn slot(&self, key: &Spy, _: usize) -> usize {
        // Often out of range, and the same for eight keys in a row.
        Fixed::default().hash(key) as usize % 2 + key.get() as usize / 8 * 1001
    }
}

struct Plain<Tag, H>(PhantomData<(Tag, H)>);

impl<Tag: TableTag + 'static, H: HashFn<Spy> + Clone + Default + 'static> Subject for Plain<Tag, H> {
    type Map = Map<Spy, Spy, Tag, H>;

    fn make() -> Self::Map {
        Map::default()
    }

    fn check(map: &Self::Map) {
        check(map);
    }
}

#[test]
fn default_policies() {
    conform::<Plain<GpHashTag, Fixed>>();
    conform::<Plain<CcHashTag, Fixed>>();
}

#[test]
fn ranged_hash() {
    conform::<Plain<GpHashTag, Ranged<Clumping>>>();
    conform::<Plain<CcHashTag, Ranged<Clumping>>>();
}
