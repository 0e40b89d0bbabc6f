//! Why a program cannot be rewritten, in the user's words.

use credalign_model::{Condition, Diagnostic, KnowledgeBase, Origin, Predicate, Program, Rule, Symbols};
use credalign_reason::{Datalog, Failure, Stop};

use crate::dialect::list;

/// How many axioms and rules a message names.
const SHOWN: usize = 3;

pub enum Obstacle {
    /// The rules feed each other without a bound.
    Recursion(Vec<Rule>),
    /// The rule's head depends on itself through `not`.
    Negation(Rule),
    Disjunction(Rule),
    /// The rule needs a data range that a statement cannot test.
    Facet(Rule),
    Defeasible,
    Stopped,
}

impl From<Stop> for Obstacle {
    fn from(Stop: Stop) -> Self {
        Self::Stopped
    }
}

pub struct Wording<'a> {
    pub kb: &'a KnowledgeBase,
    pub symbols: &'a Symbols,
    pub program: &'a Program,
}

impl Wording<'_> {
    pub fn refuse(&self, datalog: &Datalog, obstacle: Obstacle) -> Failure {
        let or_depth = if matches!(obstacle, Obstacle::Recursion(_)) {
            "; --depth N follows N rounds, and fails on data that needs more"
        } else {
            ""
        };
        let (what, rules) = match obstacle {
            Obstacle::Recursion(rules) => ("a recursion whose depth depends on the data", rules),
            Obstacle::Negation(rule) => ("a recursion through `not`", vec![rule]),
            Obstacle::Disjunction(rule) => ("a disjunction", vec![rule]),
            Obstacle::Facet(rule) => ("a data range with a facet other than a bound on numbers", vec![rule]),
            Obstacle::Defeasible => {
                ("defeasible cells, which apply to each individual as far as consistency allows", Vec::new())
            }
            Obstacle::Stopped => {
                let fault = Diagnostic::new("the rewriting into SQL passed its limit of time or size");
                return Failure::Limit(
                    fault.hint("ask for fewer classes, or use fewer cells with --threshold or --direction"),
                );
            }
        };
        let mut reasons: Vec<String> = rules.iter().map(|rule| format!("\n  {}", self.reason(datalog, rule))).collect();
        reasons.sort();
        reasons.dedup();
        let fault = Diagnostic::new(format!(
            "this cannot be rewritten into SQL: it needs {what}{}",
            list(reasons.iter().take(SHOWN), "")
        ));
        Failure::Input(fault.hint(format!("`credalign query` with the data in -d files can answer it{or_depth}")))
    }

    /// The axioms or the line of a rule file behind a rule, or else the names in it.
    pub fn reason(&self, datalog: &Datalog, rule: &Rule) -> String {
        let sources: Vec<String> =
            datalog.sources(rule.origin).into_iter().filter_map(|origin| self.origin(origin)).take(SHOWN).collect();
        if !sources.is_empty() {
            return sources.join("; ");
        }
        let atoms = rule.head.iter().chain(rule.body.iter().filter_map(Condition::atom));
        let is_named = |predicate: &Predicate| predicate.index() < self.symbols.predicates().len();
        let mut names: Vec<String> =
            atoms.map(|atom| atom.predicate).filter(is_named).map(|it| self.symbols.spell(it)).collect();
        names.dedup();
        if names.is_empty() {
            "a class expression in the ontologies".into()
        } else {
            format!("what is said of {}", names.join(" and "))
        }
    }

    fn origin(&self, origin: Origin) -> Option<String> {
        match origin {
            Origin::Axiom(id) => Some(self.kb.axiom(id).sentence(self.symbols)),
            Origin::Line { file, line } => {
                let rule = self.program.rules.iter().find(|rule| rule.origin == origin)?;
                Some(format!("{}:{line}: {}", self.program.files[file as usize], self.symbols.spell_rule(rule)))
            }
            Origin::Cell { .. } => {
                self.program.rules.iter().find(|rule| rule.origin == origin).map(|rule| self.symbols.spell_rule(rule))
            }
            Origin::Several(_) | Origin::Logic => None,
        }
    }
}
