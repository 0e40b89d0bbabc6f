//! Literals that no data range of the ontologies tells apart are of one kind. A sample stands for each kind.

use credalign_model::{
    Axiom, AxiomId, ClassExpression, Constant, Datatype, Kind, KnowledgeBase, Literal, Statement, Symbols, XSD,
    local_name,
};

use super::sources::{Placeholders, Source};
use crate::terms::{encode, suffix};

/// A value of each datatype but the numbers, the strings and the booleans.
const SAMPLES: [(&str, &str); 8] = [
    ("double", "0.5"),
    ("float", "0.5"),
    ("dateTime", "1901-02-03T04:05:06"),
    ("dateTimeStamp", "1901-02-03T04:05:06Z"),
    ("date", "1901-02-03"),
    ("anyURI", "urn:sample"),
    ("hexBinary", "0A0B"),
    ("base64Binary", "QUJD"),
];
/// The datatypes whose values depend on more than a literal's own datatype.
const SPELLINGS: [&str; 7] = ["normalizedString", "token", "language", "Name", "NCName", "NMTOKEN", "dateTimeStamp"];

/// How a statement finds the kind of a literal.
#[derive(Clone, Debug, Default)]
pub struct Kinds {
    /// The literals that are of no kind, because the program has facts about each.
    pub known: Vec<String>,
    /// The kind of an integer or a decimal is its suffix, and the number of these that lie below it.
    pub bounds: Vec<f64>,
    /// The kind of another literal is its suffix if that is one of these, `@` if it has a language, and else `?`.
    pub suffixes: Vec<String>,
    /// The axioms with a data range that splits a kind other than the numbers.
    pub finer: Vec<AxiomId>,
}

impl Kinds {
    /// Makes each sample and each known literal a value, so that the compiler says which data ranges hold it.
    pub fn add(kb: &mut KnowledgeBase, symbols: &mut Symbols, placeholders: &mut Placeholders) -> Self {
        let (mut kinds, mut known, mut others) = (Self::default(), Vec::new(), Vec::new());
        for (id, axiom) in kb.numbered() {
            classes(axiom).into_iter().for_each(|class| {
                ranges(class, &mut |datatype, constants| {
                    known.extend(constants.iter().filter_map(|&constant| symbols.as_literal(constant).cloned()));
                    others.extend(datatype.map(|datatype| Literal::typed("sample", &datatype.iri)));
                    kinds.finer.extend(datatype.is_some_and(|datatype| is_finer(datatype, symbols)).then_some(id));
                });
            });
        }
        if known.is_empty() && others.is_empty() {
            return kinds;
        }
        let edges = [7, 8, 15, 16, 31, 32, 63, 64].into_iter().flat_map(|bits| [-(1_i128 << bits), (1 << bits) - 1]);
        known.extend(edges.chain([0]).filter_map(|edge| Literal::decimal(&edge.to_string())));
        known.extend(["true", "false"].map(|truth| xsd(truth, "boolean")));
        kinds.bounds = known.iter().filter(|literal| is_decimal(literal)).filter_map(Literal::number).collect();
        kinds.bounds.sort_by(f64::total_cmp);
        kinds.bounds.dedup();
        let mut samples = kinds.numbers();
        let typed = SAMPLES.map(|(name, text)| xsd(text, name)).into_iter().chain([Literal::string("a sample")]);
        for sample in typed.chain(others).filter(|sample| !is_decimal(sample)) {
            if !kinds.suffixes.contains(&suffix(&sample)) {
                kinds.suffixes.push(suffix(&sample));
                samples.push((suffix(&sample), sample));
            }
        }
        samples.extend([
            ("@".into(), Literal::tagged("a sample", "en")),
            ("?".into(), Literal::typed("sample", "urn:other")),
        ]);

        let property = symbols.predicate(None, "?value", Kind::DataProperty);
        let mut assert = |literal: Literal| {
            let value = symbols.literal(literal);
            kb.axioms.push(Statement {
                axiom: Axiom::PropertyAssertion(property, value, value),
                source: kb.sources.len() as u32 - 1,
            });
            value
        };
        placeholders.0.extend(samples.into_iter().map(|(kind, sample)| (assert(sample), Source::Kind(kind))));
        let known: Vec<Constant> = known.into_iter().map(assert).collect();
        kinds.known = known.into_iter().map(|constant| encode(symbols.value(constant))).collect();
        kinds.known.sort();
        kinds.known.dedup();
        kinds
    }

    /// An integer and a decimal from between each two bounds.
    fn numbers(&self) -> Vec<(String, Literal)> {
        let outer = |bound: Option<&f64>| bound.map(|bound| 3.0 * bound);
        let bounds: Vec<f64> = outer(self.bounds.first())
            .into_iter()
            .chain(self.bounds.clone())
            .chain(outer(self.bounds.last()))
            .collect();
        let mut samples = Vec::new();
        for (below, pair) in bounds.windows(2).enumerate() {
            let middle = pair[0].midpoint(pair[1]);
            let whole = [middle.floor(), middle.ceil()].into_iter().find(|&whole| pair[0] < whole && whole < pair[1]);
            let nudge = if middle.fract() != 0.0 { "" } else { ".000000001" };
            let texts = whole.map(|whole| whole.to_string()).into_iter().chain([format!("{middle}{nudge}")]);
            samples.extend(
                texts.filter_map(|text| Literal::decimal(&text)).map(|it| (format!("{}{below}", suffix(&it)), it)),
            );
        }
        samples
    }
}

fn xsd(text: &str, name: &str) -> Literal {
    Literal::typed(text, &format!("{XSD}{name}"))
}

fn is_decimal(literal: &Literal) -> bool {
    matches!(literal.xsd_name(), Some("integer" | "decimal"))
}

fn is_finer(datatype: &Datatype, symbols: &Symbols) -> bool {
    let is_bound = |(facet, value): &(String, Constant)| {
        facet.ends_with("clusive") && symbols.as_literal(*value).is_some_and(is_decimal)
    };
    SPELLINGS.contains(&local_name(&datatype.iri)) || !datatype.facets.iter().all(is_bound)
}

fn classes(axiom: &Axiom) -> Vec<&ClassExpression> {
    match axiom {
        Axiom::SubClassOf(sub, sup) => vec![sub, sup],
        Axiom::EquivalentClasses(classes) | Axiom::DisjointClasses(classes) => classes.iter().collect(),
        Axiom::Domain(_, class)
        | Axiom::Range(_, class)
        | Axiom::HasKey(class, _)
        | Axiom::ClassAssertion(class, _) => vec![class],
        _ => Vec::new(),
    }
}

/// Shows each datatype and each enumeration in the class, with its constants.
fn ranges(class: &ClassExpression, show: &mut dyn FnMut(Option<&Datatype>, &[Constant])) {
    use ClassExpression as C;
    match class {
        C::Named(_) | C::HasSelf(_) => {}
        C::And(parts) | C::Or(parts) => parts.iter().for_each(|part| ranges(part, show)),
        C::Not(inner) | C::Some(_, inner) | C::All(_, inner) => ranges(inner, show),
        C::AtLeast(.., inner) | C::AtMost(.., inner) | C::Exactly(.., inner) => ranges(inner, show),
        C::OneOf(members) => show(None, members),
        C::HasValue(_, value) => show(None, &[*value]),
        C::Datatype(datatype) => {
            show(Some(datatype), &datatype.facets.iter().map(|&(_, value)| value).collect::<Vec<_>>())
        }
    }
}
