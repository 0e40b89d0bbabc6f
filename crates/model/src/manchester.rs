//! Axioms as text that a person can check, close to Manchester syntax.

use crate::{Axiom, Characteristic, ClassExpression, Constant, Predicate, Role, Symbols, Value, local_name};

impl Symbols {
    /// The predicate with its ontology's prefix, such as `target:Book`.
    pub fn prefixed(&self, predicate: Predicate) -> String {
        let local = local_name(self.iri(predicate));
        match self.ontology(predicate) {
            Some(id) => format!("{}:{local}", self.ontologies[usize::from(id.0)].name),
            None if predicate.is_built_in() => format!("owl:{local}"),
            None => local.to_owned(),
        }
    }

    /// The constant in short: a local name, a number or a quoted string.
    pub fn short(&self, constant: Constant) -> String {
        match self.value(constant) {
            Value::Iri(iri) if local_name(iri).is_empty() => format!("<{iri}>"),
            Value::Iri(name) | Value::Name(name) => local_name(name).to_owned(),
            Value::Blank(label) => format!("_:{label}"),
            Value::Literal(literal) if literal.number().is_some() => literal.lexical.to_string(),
            Value::Literal(literal) => format!("{:?}", literal.lexical),
        }
    }
}

type Namer<'a> = &'a dyn Fn(Predicate) -> String;

impl Role {
    /// The role as text, with `name` spelling its property.
    pub fn text(self, name: Namer<'_>) -> String {
        if self.inverse { format!("inverse {}", name(self.property)) } else { name(self.property) }
    }
}

impl ClassExpression {
    /// The expression as text, with `name` spelling its classes and properties.
    pub fn text(&self, symbols: &Symbols, name: Namer<'_>) -> String {
        let inner = |class: &Self| class.operand(symbols, name);
        let join = |parts: &[Self], word: &str| parts.iter().map(inner).collect::<Vec<_>>().join(word);
        let count = |role: &Role, word: &str, n: &u32, filler: &Self| match filler {
            Self::Named(Predicate::THING) => format!("{} {word} {n}", role.text(name)),
            _ => format!("{} {word} {n} {}", role.text(name), inner(filler)),
        };
        match self {
            Self::Named(class) => name(*class),
            Self::And(parts) => join(parts, " and "),
            Self::Or(parts) => join(parts, " or "),
            Self::Not(class) => format!("not {}", inner(class)),
            Self::Some(role, filler) => format!("{} some {}", role.text(name), inner(filler)),
            Self::All(role, filler) => format!("{} only {}", role.text(name), inner(filler)),
            Self::AtLeast(n, role, filler) => count(role, "min", n, filler),
            Self::AtMost(n, role, filler) => count(role, "max", n, filler),
            Self::Exactly(n, role, filler) => count(role, "exactly", n, filler),
            Self::OneOf(members) => {
                format!("{{{}}}", members.iter().map(|&c| symbols.short(c)).collect::<Vec<_>>().join(", "))
            }
            Self::HasValue(role, value) => format!("{} value {}", role.text(name), symbols.short(*value)),
            Self::HasSelf(role) => format!("{} Self", role.text(name)),
            Self::Datatype(datatype) => {
                let facets =
                    datatype.facets.iter().map(|(facet, value)| format!("[{facet} {}]", symbols.short(*value)));
                let prefix = if datatype.iri.starts_with(crate::XSD) { "xsd:" } else { "" };
                format!("{prefix}{}{}", local_name(&datatype.iri), facets.collect::<String>())
            }
        }
    }

    fn operand(&self, symbols: &Symbols, name: Namer<'_>) -> String {
        match self {
            Self::Named(_) | Self::OneOf(_) | Self::Datatype(_) => self.text(symbols, name),
            _ => format!("({})", self.text(symbols, name)),
        }
    }
}

impl Axiom {
    /// The axiom as a sentence with prefixed names.
    pub fn sentence(&self, symbols: &Symbols) -> String {
        self.text(symbols, &|predicate| symbols.prefixed(predicate))
    }

    /// The axiom as a sentence, with `name` spelling its classes and properties.
    pub fn text(&self, symbols: &Symbols, name: Namer<'_>) -> String {
        let class = |class: &ClassExpression| class.operand(symbols, name);
        let roles = |roles: &[Role]| roles.iter().map(|role| role.text(name)).collect::<Vec<_>>();
        let individuals = |all: &[Constant]| list(all.iter().map(|&c| symbols.short(c)).collect());
        match self {
            Self::SubClassOf(sub, sup) => format!("{} is a subclass of {}", class(sub), class(sup)),
            Self::EquivalentClasses(all) => format!("{} are equivalent", list(all.iter().map(class).collect())),
            Self::DisjointClasses(all) => format!("{} are disjoint", list(all.iter().map(class).collect())),
            Self::SubPropertyOf(sub, sup) => format!("{} is a subproperty of {}", sub.text(name), sup.text(name)),
            Self::PropertyChain(chain, sup) => format!("{} implies {}", roles(chain).join(" then "), sup.text(name)),
            Self::EquivalentProperties(all) => format!("{} are equivalent", list(roles(all))),
            Self::DisjointProperties(all) => format!("{} are disjoint", list(roles(all))),
            Self::InverseProperties(r, s) => format!("{} is the inverse of {}", r.text(name), s.text(name)),
            Self::Domain(role, domain) => format!("{} has domain {}", role.text(name), class(domain)),
            Self::Range(role, range) => format!("{} has range {}", role.text(name), class(range)),
            Self::Characteristic(role, Characteristic::InverseFunctional) => {
                format!("{} is inverse functional", role.text(name))
            }
            Self::Characteristic(role, what) => {
                format!("{} is {}", role.text(name), format!("{what:?}").to_lowercase())
            }
            Self::HasKey(keyed, key) => format!("{} has the key {}", class(keyed), list(roles(key))),
            Self::ClassAssertion(of, member) => format!("{} is a {}", symbols.short(*member), class(of)),
            Self::PropertyAssertion(p, a, b) => format!("{}({}, {})", name(*p), symbols.short(*a), symbols.short(*b)),
            Self::NegativePropertyAssertion(p, a, b) => {
                format!("not {}({}, {})", name(*p), symbols.short(*a), symbols.short(*b))
            }
            Self::SameIndividual(all) => format!("{} are the same individual", individuals(all)),
            Self::DifferentIndividuals(all) => format!("{} are different individuals", individuals(all)),
        }
    }
}

fn list(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}
