//! A knowledge base, as files for the product and as worlds for the brute force.

use std::fs;
use std::path::Path;

use credalign::{Answers, ErrorKind, Inputs, QueryOptions, Result, Semantics};

use super::chase::Ontology;
use super::definitions::{Program, Worlds, tight, total_choices};
use super::generate::{Features, Generator};
use super::language::{Atom, Axiom, CLASSES, Cell, Condition, Event, OWN, PROPERTIES, Rule, X, Y, name};

#[derive(Clone, Debug, Default)]
pub struct Case {
    /// Of the first and of the second ontology.
    pub axioms: [Vec<Axiom>; 2],
    pub cells: Vec<Cell>,
    pub alternatives: Vec<Vec<(usize, f64)>>,
    pub rules: Vec<Rule>,
}

impl Case {
    /// Writes the ontologies and the rules, and names them.
    pub fn inputs(&self, folder: &Path) -> Inputs {
        let mut inputs = Inputs::new();
        for (side, stem) in ["one", "two"].into_iter().enumerate() {
            inputs = inputs.ontology(write(folder, &format!("{stem}.ofn"), self.ontology_text(side)));
        }
        if self.rules.is_empty() { inputs } else { inputs.rules(write(folder, "own.rules", self.rule_text())) }
    }

    /// As `inputs`, with a file for each matcher that has cells, in this order.
    pub fn aligned(&self, folder: &Path, matchers: [usize; 3]) -> Inputs {
        let mut inputs = self.inputs(folder);
        for matcher in matchers.into_iter().filter(|&matcher| self.cells.iter().any(|cell| cell.matcher == matcher)) {
            let cell = |&Cell { pair: (left, right, relation), measure, .. }: &Cell| {
                let (left, right, relation) = (name(left), name(right), relation.to_string().replace('<', "&lt;"));
                format!(
                    "<map><Cell><entity1 rdf:resource='http://example.org/0#{left}'/>\
                     <entity2 rdf:resource='http://example.org/1#{right}'/>\
                     <relation>{relation}</relation><measure>{measure}</measure></Cell></map>\n"
                )
            };
            let cells: String = self.cells.iter().filter(|cell| cell.matcher == matcher).map(cell).collect();
            let text = format!(
                "<rdf:RDF xmlns='http://knowledgeweb.semanticweb.org/heterogeneity/alignment#' \
                 xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'><Alignment>\n{cells}</Alignment></rdf:RDF>"
            );
            inputs = inputs.alignment(write(folder, &format!("m{matcher}.rdf"), text));
        }
        inputs
    }

    fn ontology_text(&self, side: usize) -> String {
        let classes = CLASSES[side].clone().map(|class| format!("Declaration(Class(:{})) ", name(class)));
        let properties = PROPERTIES[side].clone().map(|it| format!("Declaration(ObjectProperty(:{})) ", name(it)));
        let axioms = self.axioms[side].iter().map(|axiom| format!("\n{axiom}"));
        format!(
            "Prefix(:=<http://example.org/{side}#>) Prefix(i:=<http://example.org/data#>)\n\
             Ontology(<http://example.org/{side}> Declaration(NamedIndividual(i:a)) Declaration(NamedIndividual(i:b))\n{})",
            classes.chain(properties).chain(axioms).collect::<String>()
        )
    }

    pub fn rule_text(&self) -> String {
        let alternative = |choices: &Vec<(usize, f64)>| {
            choices.iter().map(|&(choice, p)| format!("{p}::{}", name(choice))).collect::<Vec<_>>().join("; ") + ".\n"
        };
        self.alternatives.iter().map(alternative).chain(self.rules.iter().map(|rule| format!("{rule}\n"))).collect()
    }

    /// The predicates that a query may name.
    pub fn predicates(&self) -> Vec<usize> {
        let is_used = |&own: &usize| {
            let is_it = |condition: &Condition| matches!(condition, Condition::Atom(atom) if atom.0 == own);
            self.rules.iter().any(|rule| rule.head.iter().any(|head| head.0 == own) || rule.positive.iter().any(is_it))
        };
        let entities = (0..2).filter(|&side| !self.axioms[side].is_empty());
        let entities = entities.flat_map(|side| CLASSES[side].clone().chain(PROPERTIES[side].clone()));
        entities.chain(OWN.filter(is_used)).collect()
    }

    pub fn ground_rules(&self) -> Vec<Rule> {
        self.rules.iter().flat_map(Rule::ground).collect()
    }

    /// The models of each total choice of the rules.
    pub fn worlds(&self, semantics: Semantics) -> Worlds {
        let (ontology, mut rules) = (&Ontology::new(self.axioms.concat()), self.ground_rules());
        for axiom in self.axioms.concat() {
            if let Axiom::Union(a, b, c) = axiom {
                let [a, b, c] = [a, b, c].map(|class| Atom(class, [X, 0]));
                rules.extend(Rule::new([b, c], [a]).ground());
            }
        }
        let models = |(probability, chosen)| {
            let program =
                Program { ontology, rules: rules.clone(), chosen, is_tolerant: semantics == Semantics::Tolerant };
            let is_wfs = semantics == Semantics::Wfs;
            (probability, if is_wfs { Vec::from_iter(program.well_founded()) } else { program.answer_sets() })
        };
        total_choices(&self.alternatives).into_iter().map(models).collect()
    }

    /// An open query for each predicate.
    pub fn open_queries(&self) -> Vec<String> {
        self.predicates().into_iter().map(|predicate| Atom::new(predicate, [X, Y]).to_string()).collect()
    }

    /// Asks the product each open query and some random ones, and holds the answers against the worlds.
    pub fn compare(&self, inputs: &Inputs, worlds: &Worlds, seed: u64) -> Outcome {
        let context = || format!("seed {seed}\n{}{:?}\n{:?}", self.rule_text(), self.axioms, self.cells);
        let atoms: Vec<Atom> = self.predicates().into_iter().flat_map(Atom::all).collect();
        let mut generator = Generator::new(seed, Features::default());
        let mut expected: Vec<(String, [f64; 2])> = Vec::new();
        for round in 0..6 {
            let (event, condition) = (generator.event(&atoms, 2), (round > 1).then(|| generator.event(&atoms, 1)));
            let given = condition.as_ref().map(|condition| format!(" | {condition}")).unwrap_or_default();
            expected.push((format!("{event}{given}"), tight(worlds, &event, condition.as_ref())));
        }
        let queries = expected.iter().map(|(query, _)| query.clone()).chain(self.open_queries()).collect::<Vec<_>>();
        let is_consistent = worlds.iter().all(|(_, models)| !models.is_empty());
        let answers = match ask(inputs, &queries) {
            Ok(answers) if !answers.complete => return Outcome::Incomplete,
            Ok(answers) if is_consistent => answers,
            Err(error) if !is_consistent && error.kind() == ErrorKind::Finding => return Outcome::Inconsistent,
            other => panic!("consistent: {is_consistent}, but got {:?}\n{}", other.map(drop), context()),
        };
        expected.extend(atoms.iter().map(|&atom| (atom.to_string(), tight(worlds, &Event::Atom(atom), None))));
        for (query, bounds) in &expected {
            let found = bounds_of(&answers, query);
            assert!(is_close(found, *bounds), "{query} is {found:?}, not {bounds:?}\n{}", context());
        }
        let is_uncertain = |(_, [lower, upper]): &(_, [f64; 2])| *upper > 0.0 && *lower < 1.0 - 1e-9;
        if expected[6..].iter().any(is_uncertain) { Outcome::Uncertain } else { Outcome::Certain }
    }
}

/// What a case turned out to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    /// The product said that it may have missed something, so nothing was compared.
    Incomplete,
    Inconsistent,
    /// Each atom has probability 0 or 1.
    Certain,
    Uncertain,
}

pub fn write(folder: &Path, name: &str, text: String) -> std::path::PathBuf {
    fs::write(folder.join(name), text).unwrap();
    folder.join(name)
}

pub fn ask(inputs: &Inputs, queries: &[String]) -> Result<Answers> {
    inputs.load()?.query_with(queries, &QueryOptions::new())
}

/// The text without blanks and prefixes.
pub fn plain(text: &str) -> String {
    ["one:", "two:", "i:", " "].into_iter().fold(text.to_owned(), |text, noise| text.replace(noise, ""))
}

/// The exact answer to a ground query, or to an instance of an open one.
pub fn bounds_of(answers: &Answers, query: &str) -> [f64; 2] {
    let query = plain(query);
    let found = answers.iter().find(|answer| plain(&answer.text()) == query);
    found.inspect(|answer| assert!(answer.exact)).map_or([0.0; 2], |answer| [answer.lower, answer.upper])
}

pub fn is_close(found: [f64; 2], expected: [f64; 2]) -> bool {
    found.into_iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-9)
}
