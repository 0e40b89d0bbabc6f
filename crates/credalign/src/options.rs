//! The options that take one of a few words.

/// Defines an enum whose variants are read, printed and serialised as the words of the command line.
macro_rules! words {
    ($(#[$meta:meta])* $name:ident { $($(#[$variant_meta:meta])* $variant:ident = $word:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_meta])* #[serde(rename = $word)] $variant,)+
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                out.pad(match self {
                    $(Self::$variant => $word,)+
                })
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::Error;

            fn from_str(word: &str) -> $crate::Result<Self> {
                match word {
                    $($word => Ok(Self::$variant),)+
                    _ => Err($crate::options::unknown_word(word, &[$($word),+])),
                }
            }
        }
    };
}

pub(crate) use words;

pub(crate) fn unknown_word(word: &str, known: &[&str]) -> crate::Error {
    crate::Error::input(credalign_model::Diagnostic::new(format!("`{word}` is not one of {}", known.join(", "))))
}

words! {
    /// Which way the rules of a cell run.
    #[derive(Default)]
    Direction {
        /// Both ways.
        #[default]
        Both = "both",
        /// Only from an earlier ontology to a later one.
        Forward = "forward",
        /// Only from a later ontology to an earlier one.
        Backward = "backward",
    }
}

impl Direction {
    pub(crate) fn to_model(self) -> credalign_model::Direction {
        match self {
            Self::Both => credalign_model::Direction::Both,
            Self::Forward => credalign_model::Direction::Forward,
            Self::Backward => credalign_model::Direction::Backward,
        }
    }
}

words! {
    /// What a program means.
    #[derive(Default)]
    Semantics {
        /// The well-founded model, with the Horn axioms of the ontologies.
        #[default]
        Wfs = "wfs",
        /// Answer sets, with disjunction in rule heads and in the ontologies.
        AnswerSets = "answer-sets",
        /// Answer sets, with each rule switched off whose dl-atom has an input that clashes with the ontologies.
        Tolerant = "tolerant",
    }
}

words! {
    /// What happens to conflicting cells when a query is answered.
    #[derive(Default)]
    Conflicts {
        /// In each group of conflicts one matcher speaks, with its trust as probability.
        #[default]
        Trust = "trust",
        /// The optimal repair is applied first.
        Repair = "repair",
        /// Rules run forward, and apply to each individual unless that makes the result inconsistent.
        Defeasible = "defeasible",
        /// Nothing: an inconsistency is an error.
        Keep = "keep",
    }
}

words! {
    /// How deep conflicts are sought.
    Logic {
        /// With the axioms that can be read as Horn rules.
        Horn = "horn",
        /// With all of OWL 2 DL.
        Full = "full",
    }
}

/// The options that outlive loading.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Options {
    pub direction: Direction,
    pub semantics: Semantics,
    pub conflicts: Conflicts,
    pub unnamed: bool,
    /// None leaves the choice to the operation.
    pub logic: Option<Logic>,
}
