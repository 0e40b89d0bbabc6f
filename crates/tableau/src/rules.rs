//! A theory in the form that the search works with.
//!
//! A rule's `origin` is the axiom or switch that it came from; a rule that only defines an atom has none.

use credalign_model::{Constant, DataRange, Gap, Predicate, Role};
use smallvec::SmallVec;

use crate::reason::Reason;

/// Something that can be said of one node. A named class has the number of its predicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Atom(pub u32);

impl Atom {
    /// Holds of every individual.
    pub const THING: Self = Self(Predicate::THING.0);
    /// Holds of nothing.
    pub const NOTHING: Self = Self(Predicate::NOTHING.0);
    /// Holds of every data value. Like the next, it borrows a number that no class has.
    pub const LITERAL: Self = Self(Predicate::TOP_DATA.0);
    /// Holds of the individuals that have a name.
    pub const NAMED: Self = Self(Predicate::SAME_AS.0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What an atom demands of a node, apart from the clauses that it triggers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    /// Nothing: it is a named class, or stands for a class expression.
    Plain,
    /// ⊥
    Nothing,
    /// ≥n r.A
    AtLeast(u32, Role, Atom),
    /// ≤n r.A, with n ≥ 1
    AtMost(u32, Role, Atom),
    /// ∀r.A, over single edges
    All(Role, Atom),
    /// {a}
    Nominal(Constant),
    /// ∃r.Self
    Loop(Role),
    /// A data range, as a position in [`Rules::ranges`].
    Range(u32),
}

/// A₁ ⊓ … ⊓ Aₘ ⊑ B₁ ⊔ … ⊔ Bₙ, with m ≥ 1. The heads that are cheapest to satisfy come first.
#[derive(Debug)]
pub struct Clause {
    pub body: SmallVec<[Atom; 4]>,
    pub heads: SmallVec<[Atom; 4]>,
    pub origin: Reason,
}

/// All that follows from one atom.
#[derive(Debug)]
pub struct AtomRules {
    pub meaning: Meaning,
    /// Whether an at-most restriction counts the neighbours that have it.
    pub counted: bool,
    /// The atoms that it implies alone, each with the origin.
    pub implies: SmallVec<[(Atom, Reason); 2]>,
    /// The other clauses with it in their body, as positions in [`Rules::clauses`], each with one more atom of the body
    /// if there is one.
    pub triggers: SmallVec<[(u32, Atom); 2]>,
}

impl From<Meaning> for AtomRules {
    fn from(meaning: Meaning) -> Self {
        Self { meaning, counted: false, implies: SmallVec::new(), triggers: SmallVec::new() }
    }
}

/// All that follows from an edge with one role.
#[derive(Clone, Debug, Default)]
pub struct RoleRules {
    pub is_data: bool,
    /// The roles that it implies, each with the origin.
    pub implies: Vec<(Role, Reason)>,
    /// The roles that it is disjoint with, each with the origin.
    pub excludes: Vec<(Role, Reason)>,
    /// The atom for ∃r.⊤.
    pub source: Option<Atom>,
    /// The atom for ∃r.Self.
    pub looped: Option<Atom>,
}

/// Two nodes differ if they have tags of the same family with different numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tag {
    pub family: u32,
    pub number: u32,
}

/// A fact about individuals.
#[derive(Clone, Copy, Debug)]
pub enum Assertion {
    Member(Constant, Atom),
    Edge(Constant, Role, Constant),
    Same(Constant, Constant),
    Tagged(Constant, Tag),
}

/// Nodes with the atom that agree on these roles are the same.
#[derive(Debug)]
pub struct Key {
    pub class: Atom,
    pub roles: Box<[Role]>,
    pub origin: Reason,
}

/// A compiled theory.
#[derive(Debug, Default)]
pub struct Rules {
    /// By [`Atom::index`].
    pub atoms: Vec<AtomRules>,
    /// By [`Role::index`].
    pub roles: Vec<RoleRules>,
    pub clauses: Vec<Clause>,
    pub ranges: Vec<DataRange>,
    pub keys: Vec<Key>,
    /// The assertions with their origins, in groups that cannot affect each other. Nominals and keys leave one.
    pub islands: Vec<Vec<(Assertion, Reason)>>,
    /// For each constant that is a name, its tag under the unique name assumption.
    pub names: Vec<Option<Tag>>,
    /// The number of families of tags that names and assertions use.
    pub families: u32,
    pub gaps: Vec<Gap>,
}

impl Rules {
    pub fn meaning(&self, atom: Atom) -> Meaning {
        self.atoms[atom.index()].meaning
    }

    pub fn role(&self, role: Role) -> &RoleRules {
        &self.roles[role.index()]
    }
}
