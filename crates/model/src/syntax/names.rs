//! What a name in a rule or a query means.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Constant, Diagnostic, Kind, OWL, OntologyId, Predicate, Query, Symbols, Value, XSD, closest, local_name};

const STANDARD_PREFIXES: [(&str, &str); 4] = [
    ("owl", OWL),
    ("xsd", XSD),
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Name<'a> {
    Bare(&'a str),
    Prefixed(&'a str, &'a str),
    /// `<iri>`, or `ontology:<iri>` where two ontologies share the IRI.
    Iri(Option<&'a str>, String),
    /// `ontology:*`
    Wildcard(&'a str),
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bare(word) => out.write_str(word),
            Self::Prefixed(prefix, local) => write!(out, "{prefix}:{local}"),
            Self::Iri(Some(prefix), iri) => write!(out, "{prefix}:<{iri}>"),
            Self::Iri(None, iri) => write!(out, "<{iri}>"),
            Self::Wildcard(prefix) => write!(out, "{prefix}:*"),
        }
    }
}

/// The names in force.
pub(super) struct Scope<'a> {
    pub symbols: &'a mut Symbols,
    /// What `#prefix` declared; a later entry hides an earlier one.
    pub prefixes: Vec<(String, String)>,
    /// A query cannot bring in a predicate, and may have a wildcard.
    pub in_query: bool,
    pub wildcard: Option<(OntologyId, usize)>,
    /// Individuals that were named here for the first time.
    pub strangers: Vec<Constant>,
    /// The namespaces of each ontology's classes and properties, once they were needed.
    namespaces: FxHashMap<OntologyId, Vec<String>>,
}

impl<'a> Scope<'a> {
    pub fn new(symbols: &'a mut Symbols, prefixes: &[(String, String)], in_query: bool) -> Self {
        Self {
            symbols,
            prefixes: prefixes.to_vec(),
            in_query,
            wildcard: None,
            strangers: Vec::new(),
            namespaces: FxHashMap::default(),
        }
    }

    /// The IRI that the name spells out, by itself or through a declared prefix.
    pub fn expand(&self, name: &Name<'_>) -> Option<String> {
        match name {
            Name::Iri(_, iri) => Some(iri.clone()),
            Name::Prefixed(prefix, local) => {
                let declared = self.prefixes.iter().rev().map(|(name, iri)| (name.as_str(), iri.as_str()));
                let standard = STANDARD_PREFIXES.into_iter().filter(|_| self.symbols.ontology_called(prefix).is_none());
                declared.chain(standard).find(|(name, _)| name == prefix).map(|(_, iri)| format!("{iri}{local}"))
            }
            Name::Bare(_) | Name::Wildcard(_) => None,
        }
    }

    fn ontology(&self, prefix: &str) -> Result<OntologyId, Diagnostic> {
        self.symbols.ontology_called(prefix).ok_or_else(|| {
            let known: Vec<String> = self.symbols.ontology_ids().map(|id| self.symbols.prefix(id)).collect();
            Diagnostic::new(format!("no ontology or prefix is called `{prefix}`")).hint(match known.as_slice() {
                [] => "load an ontology with -o, or declare the prefix with #prefix".to_owned(),
                _ => format!("the ontologies are called {}", known.join(", ")),
            })
        })
    }

    /// The loaded classes and properties that the name may mean.
    fn entities(&self, name: &Name<'_>) -> Result<Vec<Predicate>, Diagnostic> {
        let symbols = &*self.symbols;
        let (found, owner) = match (name, self.expand(name)) {
            (Name::Iri(Some(prefix), _), Some(iri)) => (symbols.find(&iri), Some(self.ontology(prefix)?)),
            (_, Some(iri)) => (symbols.find(&iri), None),
            (Name::Prefixed(prefix, local), _) => (symbols.find_local(local), Some(self.ontology(prefix)?)),
            (Name::Bare(word), _) => (symbols.find_local(word), None),
            _ => return Err(Diagnostic::new("`*` can stand only for a predicate of a query")),
        };
        let bare = matches!(name, Name::Bare(_));
        let fits = |&p: &Predicate| {
            let hidden = matches!(symbols.kind(p), Kind::Program(_)) || (bare && p.is_built_in());
            !hidden && (owner.is_none() || symbols.ontology(p) == owner)
        };
        Ok(found.iter().copied().filter(fits).collect())
    }

    /// The one class or property with this name, and with this arity if one is given.
    pub fn entity(&self, name: &Name<'_>, arity: Option<usize>) -> Result<Predicate, Diagnostic> {
        let (symbols, all) = (&*self.symbols, self.entities(name)?);
        let fitting: Vec<Predicate> =
            all.iter().copied().filter(|&p| arity.is_none_or(|arity| symbols.kind(p).arity() == arity)).collect();
        match (fitting.as_slice(), all.first()) {
            (&[only], _) => Ok(only),
            // One IRI that an ontology uses for both kinds of property cannot be told apart by any spelling.
            (&[a, b], _) if symbols.ontology(a) == symbols.ontology(b) && symbols.iri(a) == symbols.iri(b) => Ok(a),
            ([], None) => Err(self.unknown(name)),
            ([], Some(&other)) => Err(self.wrong_arity(other)),
            _ => {
                let names: Vec<String> = fitting.iter().map(|&p| symbols.spell(p)).collect();
                Err(Diagnostic::new(format!("`{name}` is ambiguous")).hint(format!("write {}", names.join(" or "))))
            }
        }
    }

    pub fn predicate(&mut self, name: &Name<'_>, arity: usize, negated: bool) -> Result<Predicate, Diagnostic> {
        let predicate = match name {
            Name::Wildcard(prefix) if self.in_query && !negated => return self.wildcard(prefix, arity),
            Name::Bare(word) if arity == 0 || self.entities(name)?.is_empty() => self.own(name, word, arity)?,
            _ => match self.expand(name) {
                Some(iri) if self.entities(name)?.is_empty() && !iri.starts_with(OWL) => self.own(name, &iri, arity)?,
                _ => self.entity(name, Some(arity))?,
            },
        };
        Ok(if negated { self.symbols.negation(predicate) } else { predicate })
    }

    /// A predicate of the program itself.
    fn own(&mut self, name: &Name<'_>, key: &str, arity: usize) -> Result<Predicate, Diagnostic> {
        let kind = Kind::Program(arity as u8);
        let known = self.symbols.find(key);
        if self.in_query && !known.iter().any(|&p| self.symbols.kind(p) == kind) {
            let other = known.first().copied().or(self.entities(name)?.first().copied());
            return Err(other.map_or_else(|| self.unknown(name), |other| self.wrong_arity(other)));
        }
        Ok(self.symbols.predicate(None, key, kind))
    }

    fn wildcard(&mut self, prefix: &str, arity: usize) -> Result<Predicate, Diagnostic> {
        let wildcard = (self.ontology(prefix)?, arity);
        if !matches!(arity, 1 | 2) {
            return Err(Diagnostic::new("`*` takes one argument for classes, or two for properties"));
        }
        if *self.wildcard.get_or_insert(wildcard) != wildcard {
            return Err(Diagnostic::new("every `*` in a query stands for the same class or property"));
        }
        Ok(Query::WILDCARD)
    }

    fn wrong_arity(&self, predicate: Predicate) -> Diagnostic {
        let takes = match self.symbols.kind(predicate).arity() {
            1 => "one argument".to_owned(),
            count => format!("{count} arguments"),
        };
        Diagnostic::new(format!("`{}` takes {takes}", self.symbols.spell(predicate)))
    }

    fn unknown(&self, name: &Name<'_>) -> Diagnostic {
        let word = match name {
            Name::Bare(word) | Name::Prefixed(_, word) | Name::Wildcard(word) => word,
            Name::Iri(_, iri) => local_name(iri),
        };
        let hint = self.symbols.suggest(word, |_| true);
        let hint = hint.unwrap_or_else(|| "load the ontology with -o or the rule file with -r that has it".into());
        Diagnostic::new(format!("no class or property is called `{name}`")).hint(hint)
    }

    pub fn individual(&mut self, name: &Name<'_>) -> Result<Constant, Diagnostic> {
        let value = match (name, self.expand(name)) {
            (_, Some(iri)) => Value::Iri(iri.into()),
            (Name::Prefixed("_", label), _) => Value::Blank((*label).into()),
            (Name::Prefixed(prefix, local), _) => {
                let ontology = self.ontology(prefix)?;
                Value::Iri(self.individual_of(ontology, local)?.into())
            }
            (Name::Bare(word), _) => match self.loaded_individuals(word).as_slice() {
                [] => Value::Name((*word).into()),
                [only] => return Ok(*only),
                several => {
                    let mut names: Vec<String> = several.iter().map(|&c| self.symbols.spell_constant(c)).collect();
                    names.sort();
                    let hint = format!("write {}", names.join(" or "));
                    return Err(Diagnostic::new(format!("`{word}` is ambiguous")).hint(hint));
                }
            },
            _ => return Err(Diagnostic::new("`*` can stand only for a predicate of a query")),
        };
        let known = self.symbols.constants().len();
        let constant = self.symbols.constant(value);
        self.strangers.extend((constant.index() == known).then_some(constant));
        Ok(constant)
    }

    /// What a bare name may mean. It keeps its meaning throughout a file, whatever IRIs the file spells out in between.
    fn loaded_individuals(&self, word: &str) -> Vec<Constant> {
        let is_loaded = |&constant: &Constant| self.strangers.first().is_none_or(|&first| constant < first);
        match self.symbols.find_name(word) {
            Some(own) => vec![own],
            None => self.symbols.find_local_individuals(word).iter().copied().filter(is_loaded).collect(),
        }
    }

    /// The IRI of `ontology:local`: a loaded individual in the ontology's namespace, else the only one of that name.
    fn individual_of(&mut self, ontology: OntologyId, local: &str) -> Result<String, Diagnostic> {
        let symbols = &*self.symbols;
        let namespaces = self.namespaces.entry(ontology).or_insert_with(|| {
            let owned = symbols.predicates().filter(|&p| symbols.ontology(p) == Some(ontology)).map(|p| symbols.iri(p));
            let mut seen = FxHashSet::default();
            let namespaces = owned.map(|iri| &iri[..iri.len() - local_name(iri).len()]);
            namespaces.filter(|&namespace| seen.insert(namespace)).map(str::to_owned).collect()
        });
        let mut iris = namespaces.iter().map(|namespace| format!("{namespace}{local}"));
        let only = match symbols.find_local_individuals(local) {
            &[only] if self.strangers.first().is_none_or(|&first| only < first) => {
                symbols.value(only).iri().map(str::to_owned)
            }
            _ => None,
        };
        let loaded = iris.clone().find(|iri| symbols.find_individual(iri).is_some());
        let missing = || Diagnostic::new(format!("no individual is called `{local}`")).hint("write its full <iri>");
        loaded.or(only).or_else(|| iris.next()).ok_or_else(missing)
    }
}

impl Symbols {
    fn ontology_ids(&self) -> impl Iterator<Item = OntologyId> + use<> {
        (0..self.ontologies.len() as u16).map(OntologyId)
    }

    fn ontology_called(&self, prefix: &str) -> Option<OntologyId> {
        let lower = prefix.to_lowercase();
        self.ontology_ids().find(|&id| self.prefix(id).to_lowercase() == lower)
    }

    /// "did you mean …?", if some predicate that `offer` accepts is spelled almost like the word.
    pub(super) fn suggest(&self, word: &str, offer: impl Fn(Predicate) -> bool) -> Option<String> {
        let offered = self.predicates().filter(|&p| self.negated(p).is_none() && offer(p));
        let near = closest(word, offered.map(|p| (local_name(self.iri(p)), p)));
        let names: Vec<String> = near.into_iter().map(|p| self.spell(p)).collect();
        (!names.is_empty()).then(|| format!("did you mean {}?", names.join(" or ")))
    }
}
