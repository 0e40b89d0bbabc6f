//! OBO 1.2 and 1.4, with the meaning that the OBO 1.4 specification gives them in OWL.

mod ids;
mod stanza;

use credalign_model::Diagnostic;
use rustc_hash::FxHashSet;

use self::ids::{Ids, ontology_iri};
use self::stanza::{Clause, Stanza, unescape};
use super::{Input, Syntax, functional};
use crate::ontology::graph::{Graph, Term};
use crate::ontology::vocabulary as v;

pub fn parse(input: &Input, graph: &mut Graph) -> Result<(), Diagnostic> {
    let stanzas = stanza::stanzas(input)?;
    let relations =
        |tag| stanzas.iter().filter(|stanza| stanza.is(tag)).flat_map(|stanza| stanza.values("id")).collect();
    let mut reader = Reader {
        input,
        graph,
        ids: Ids::new(&stanzas),
        metadata: relations("is_metadata_tag"),
        class_level: relations("is_class_level"),
    };
    reader.header(&stanzas[0]);
    reader.owl_axioms(&stanzas[0])?;
    stanzas[1..].iter().try_for_each(|stanza| reader.stanza(stanza))
}

struct Reader<'a> {
    input: &'a Input<'a>,
    graph: &'a mut Graph,
    ids: Ids<'a>,
    /// The relations that are annotations.
    metadata: FxHashSet<&'a str>,
    /// The relations that hold between classes, not between their members.
    class_level: FxHashSet<&'a str>,
}

impl Reader<'_> {
    fn header(&mut self, header: &Stanza) {
        let ontology = match header.values("ontology").next() {
            Some(name) => self.graph.named(&ontology_iri(name, self.input.base)),
            None => self.graph.blank(),
        };
        self.graph.add(ontology, v::TYPE, v::ONTOLOGY);
        for name in header.values("import") {
            let import = self.graph.named(&ontology_iri(name, self.input.base));
            self.graph.add(ontology, v::IMPORTS, import);
        }
        for naming in v::NAMING {
            self.graph.add(naming, v::TYPE, v::ANNOTATION_PROPERTY);
        }
    }

    /// What OBO cannot say stands in its header, as a whole ontology in functional syntax.
    fn owl_axioms(&mut self, header: &Stanza) -> Result<(), Diagnostic> {
        for clause in header.clauses.iter().filter(|clause| clause.tag == "owl-axioms") {
            // The value may hold a `!` that starts no comment.
            let line = self.input.text[clause.start..].split(['\n', '\r']).next().unwrap_or("");
            let text = &unescape(line.split_once(':').map_or("", |(_, value)| value));
            functional::parse(&Input { text, syntax: Syntax::Functional, ..*self.input }, self.graph).map_err(
                |fault| self.input.malformed(format!("in `owl-axioms`, {}", fault.message), Some(clause.start)),
            )?;
        }
        Ok(())
    }

    fn stanza(&mut self, stanza: &Stanza) -> Result<(), Diagnostic> {
        let class = match stanza.kind {
            "Term" => v::CLASS,
            "Typedef" if stanza.is("is_metadata_tag") => v::ANNOTATION_PROPERTY,
            "Typedef" => v::OBJECT_PROPERTY,
            "Instance" => v::NAMED_INDIVIDUAL,
            _ => return Err(self.input.malformed("a stanza is a Term, a Typedef or an Instance", Some(stanza.start))),
        };
        let mut ids = stanza.values("id");
        let (Some(id), None) = (ids.next(), ids.next()) else {
            return Err(self.input.malformed("a stanza must have one id", Some(stanza.start)));
        };
        let entity = self.named(id);
        self.graph.add(entity, v::TYPE, class);
        for clause in &stanza.clauses {
            self.label(entity, clause);
            let words: Vec<&str> = clause.value.split_whitespace().take(3).collect();
            let read = match class {
                v::CLASS => self.term_clause(entity, clause, &words),
                v::OBJECT_PROPERTY => self.typedef_clause(entity, clause.tag, &words),
                v::NAMED_INDIVIDUAL => self.instance_clause(entity, clause.tag, &words),
                _ => Some(()),
            };
            read.ok_or_else(|| self.misfit(clause))?;
        }
        if class == v::CLASS {
            self.definition(entity, stanza, "intersection_of", v::INTERSECTION_OF)?;
            self.definition(entity, stanza, "union_of", v::UNION_OF)?;
        }
        Ok(())
    }

    fn label(&mut self, entity: Term, clause: &Clause) {
        let (predicate, text) = if clause.tag == "name" {
            (v::LABEL, unescape(clause.value))
        } else if clause.tag.ends_with("synonym")
            && let Some((text, scope)) = clause.quoted()
        {
            let is_exact = clause.tag == "exact_synonym" || scope.trim_start().starts_with("EXACT");
            (if is_exact { v::EXACT_SYNONYM } else { v::RELATED_SYNONYM }, text)
        } else {
            return;
        };
        let text = self.graph.tagged(&text.replace('\n', " "), "");
        self.graph.add(entity, predicate, text);
    }

    fn term_clause(&mut self, term: Term, clause: &Clause, words: &[&str]) -> Option<()> {
        let predicate = match (clause.tag, words) {
            ("relationship", [relation, ..]) if self.metadata.contains(relation) => return Some(()),
            ("is_a", [_]) | ("relationship", [_, _]) => v::SUB_CLASS_OF,
            ("equivalent_to", [_]) => v::EQUIVALENT_CLASS,
            ("disjoint_from", [_]) => v::DISJOINT_WITH,
            ("is_a" | "relationship" | "equivalent_to" | "disjoint_from", _) => return None,
            _ => return Some(()),
        };
        let subject = match (clause.qualifier("gci_relation"), clause.qualifier("gci_filler")) {
            (Some(relation), Some(filler)) => {
                let parts = [(v::ON_PROPERTY, self.named(relation)), (v::SOME_VALUES_FROM, self.named(filler))];
                let context = self.graph.add_blank(&parts);
                self.combine(v::INTERSECTION_OF, &[term, context])
            }
            _ => term,
        };
        let object = self.class(clause)?;
        self.graph.add(subject, predicate, object);
        Some(())
    }

    /// All clauses with this tag define the term together.
    fn definition(&mut self, term: Term, stanza: &Stanza, tag: &str, constructor: Term) -> Result<(), Diagnostic> {
        let clauses = stanza.clauses.iter().filter(|clause| clause.tag == tag);
        let parts = clauses.map(|clause| self.class(clause).ok_or_else(|| self.misfit(clause)));
        let parts = parts.collect::<Result<Vec<_>, _>>()?;
        if !parts.is_empty() {
            let definition = self.combine(constructor, &parts);
            self.graph.add(term, v::EQUIVALENT_CLASS, definition);
        }
        Ok(())
    }

    /// The class that a clause names, or that it gives by a relation, a target and qualifiers.
    fn class(&mut self, clause: &Clause) -> Option<Term> {
        let (name, target) = match *clause.value.split_whitespace().collect::<Vec<_>>() {
            [class] => return Some(self.named(class)),
            [relation, target] => (relation, target),
            _ => return None,
        };
        let (on, target) = ((v::ON_PROPERTY, self.named(name)), self.named(target));
        let mut parts = Vec::new();
        for (qualifier, bound) in [("cardinality", v::EXACTLY), ("minCardinality", v::MIN), ("maxCardinality", v::MAX)]
        {
            if let Some(count) = clause.qualifier(qualifier) {
                let count = self.graph.tagged(count, "");
                parts.push(self.graph.add_blank(&[on, (bound, count), (v::ON_CLASS, target)]));
            }
        }
        if clause.qualifier("all_only") == Some("true") {
            parts.push(self.graph.add_blank(&[on, (v::ALL_VALUES_FROM, target)]));
        }
        if parts.is_empty() || clause.qualifier("all_some") == Some("true") {
            let constructor = if self.class_level.contains(name) { v::HAS_VALUE } else { v::SOME_VALUES_FROM };
            parts.push(self.graph.add_blank(&[on, (constructor, target)]));
        }
        Some(self.combine(v::INTERSECTION_OF, &parts))
    }

    fn combine(&mut self, constructor: Term, parts: &[Term]) -> Term {
        if let [only] = parts {
            return *only;
        }
        let list = self.graph.add_list(parts);
        self.graph.add_blank(&[(constructor, list)])
    }

    fn typedef_clause(&mut self, relation: Term, tag: &str, words: &[&str]) -> Option<()> {
        let (predicate, characteristic) = match tag {
            "is_a" => (v::SUB_PROPERTY_OF, None),
            "equivalent_to" => (v::EQUIVALENT_PROPERTY, None),
            "disjoint_from" => (v::PROPERTY_DISJOINT_WITH, None),
            "inverse_of" => (v::INVERSE_OF, None),
            "domain" => (v::DOMAIN, None),
            "range" => (v::RANGE, None),
            "transitive_over" | "holds_over_chain" | "equivalent_to_chain" => (v::PROPERTY_CHAIN, None),
            "is_transitive" => (v::TYPE, Some(v::TRANSITIVE)),
            "is_symmetric" => (v::TYPE, Some(v::SYMMETRIC)),
            "is_asymmetric" => (v::TYPE, Some(v::ASYMMETRIC)),
            "is_reflexive" => (v::TYPE, Some(v::REFLEXIVE)),
            "is_functional" => (v::TYPE, Some(v::FUNCTIONAL)),
            "is_inverse_functional" => (v::TYPE, Some(v::INVERSE_FUNCTIONAL)),
            _ => return Some(()),
        };
        let object = match (predicate, words) {
            (v::TYPE, ["false"]) => return Some(()),
            (v::TYPE, _) => characteristic.filter(|_| words == ["true"])?,
            (v::PROPERTY_CHAIN, _) => {
                let chain = match (tag, words) {
                    ("transitive_over", [second]) => [relation, self.named(second)],
                    (_, [first, second]) => [self.named(first), self.named(second)],
                    _ => return None,
                };
                self.graph.add_list(&chain)
            }
            (_, [target]) => self.named(target),
            _ => return None,
        };
        self.graph.add(relation, predicate, object);
        Some(())
    }

    fn instance_clause(&mut self, individual: Term, tag: &str, words: &[&str]) -> Option<()> {
        let (predicate, object) = match (tag, words) {
            ("instance_of", [class]) => (v::TYPE, class),
            ("relationship" | "property_value", [relation, target]) if !target.starts_with('"') => {
                (self.named(relation), target)
            }
            ("instance_of" | "relationship", _) => return None,
            _ => return Some(()),
        };
        let object = self.named(object);
        self.graph.add(individual, predicate, object);
        Some(())
    }

    fn named(&mut self, id: &str) -> Term {
        self.graph.named(&self.ids.iri(id))
    }

    fn misfit(&self, clause: &Clause) -> Diagnostic {
        self.input.malformed(format!("this value does not fit `{}`", clause.tag), Some(clause.start))
    }
}
