//! Classes of cargo, such as food, and which of them may share a bin.

use std::ops::{BitAnd, BitOr, BitOrAssign};

use crate::error::{Result, require};
use crate::limits;

/// A search over one bin's items is split by class into no more than so many cases. Real cargo needs a
/// handful, but their number can double with each pair of classes.
const MOST_CASES: usize = 16;

/// Some of the classes that the rules name, with a bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ClassSet(u64);

/// What the rules say about an item. The default is that of an item which no rule names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Class {
    /// Its class, if it has one.
    pub own: ClassSet,
    pub apart_from: ClassSet,
}

/// The loads of one bin that have all the `required` classes, and none of the `excluded` ones.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ClassCase {
    pub required: ClassSet,
    pub excluded: ClassSet,
}

/// The classes that an instance's rules name.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ClassRules {
    /// Sorted, so that the order of a file's keys does not matter.
    names: Vec<String>,
    classes: Vec<Class>,
    pub apart: Vec<[String; 2]>,
}

impl ClassSet {
    pub(crate) const NONE: Self = Self(0);

    pub(crate) fn of(position: usize) -> Self {
        Self(1 << position)
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(crate) fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub(crate) fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    pub(crate) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl BitOr for ClassSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for ClassSet {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for ClassSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl FromIterator<Self> for ClassSet {
    fn from_iter<I: IntoIterator<Item = Self>>(sets: I) -> Self {
        sets.into_iter().fold(Self::NONE, Self::bitor)
    }
}

impl ClassCase {
    /// Cases of which each load from items of these `classes` falls in just one. Unless they would be too
    /// many, the classes that a case leaves may all travel together.
    pub(crate) fn split(classes: impl Iterator<Item = Class>) -> Vec<Self> {
        let mut classes: Vec<Class> = classes.filter(|it| !it.apart_from.is_empty()).collect();
        classes.sort_unstable();
        classes.dedup();
        let present: ClassSet = classes.iter().map(|class| class.own).collect();
        let (mut cases, mut next) = (vec![Self::default()], 0);
        while let Some(&case) = cases.get(next).filter(|_| cases.len() < MOST_CASES) {
            let left = present.without(case.excluded);
            let clashes = |class: &&Class| (class.apart_from & left).len();
            let worst = classes.iter().filter(|it| it.own.is_within(left)).max_by_key(clashes);
            match worst.filter(|class| clashes(class) > 0) {
                Some(class) => {
                    cases[next].excluded |= class.own;
                    let (required, excluded) =
                        (case.required | class.own, case.excluded | class.apart_from);
                    cases.push(Self { required, excluded });
                }
                None => next += 1,
            }
        }
        cases
    }
}

impl ClassRules {
    pub(super) fn new<'a>(
        apart: Vec<[String; 2]>,
        refused: impl Iterator<Item = &'a String>,
    ) -> Result<Self> {
        for (index, [first, second]) in apart.iter().enumerate() {
            let place = format!("apart[{index}]");
            require!(!first.is_empty() && !second.is_empty(), place, "\"\" is no class; name two");
            require!(first != second, place, "the class {first:?} cannot be apart from itself");
        }
        let mut names: Vec<String> =
            apart.iter().flatten().cloned().chain(refused.cloned()).collect();
        names.sort_unstable();
        names.dedup();
        let (count, limit) = (names.len(), limits::CLASSES);
        let place = if apart.is_empty() { "bins" } else { "apart" };
        require!(
            count <= limit,
            place,
            "the rules name {count} classes, past the limit of {limit}"
        );
        let classes = (0..count).map(|it| Class { own: ClassSet::of(it), ..Class::default() });
        let mut rules = Self { names, classes: classes.collect(), apart: Vec::new() };
        for pair in &apart {
            let both = rules.set_of(pair);
            for class in rules.classes.iter_mut().filter(|class| class.own.is_within(both)) {
                class.apart_from |= both.without(class.own);
            }
        }
        Ok(Self { apart, ..rules })
    }

    pub(crate) fn class(&self, name: &str) -> Class {
        let position = self.names.binary_search_by(|known| known.as_str().cmp(name));
        position.map_or(Class::default(), |position| self.classes[position])
    }

    pub(super) fn set_of(&self, names: &[String]) -> ClassSet {
        names.iter().map(|name| self.class(name).own).collect()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, Class)> {
        self.names.iter().map(String::as_str).zip(self.classes.iter().copied())
    }
}
