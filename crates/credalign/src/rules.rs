//! The generated program as text.

use credalign_model::{Budget, Program, Reach, Rule};
use credalign_reason::{Asking, Task};
use serde::Serialize;

use crate::program::Prepared;
use crate::{Problem, Result};

/// A program, as the text of a file.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Rules {
    /// The text.
    pub text: String,
    /// Whether no conflict can have been missed.
    pub complete: bool,
    /// The axioms and cells that were not used, or only in part.
    pub ignored: Vec<String>,
    /// What was odd.
    pub warnings: Vec<String>,
}

impl Problem {
    /// The choices and rules that the cells become. Given back as a rule file, in place of the alignments, they give
    /// the same answers.
    ///
    /// # Errors
    ///
    /// If a rule file is wrong, or the ontologies, the data and the rule files are inconsistent without any cell.
    pub fn rules(&self) -> Result<Rules> {
        let budget = self.budget();
        let prepared = self.prepare(&budget, false)?;
        prepared.check_own_rules(self, &budget)?;
        let Prepared { symbols, program, generated: (rules, alternatives), .. } = &prepared;
        let mut lines = vec![format!("#version {}.", credalign_model::FORMAT_VERSION)];
        lines.extend(match prepared.reach {
            Reach::Named => None,
            Reach::Unnamed => Some("#unnamed.".to_owned()),
            Reach::Defeasible => Some("#defeasible.".to_owned()),
        });
        lines.extend(
            program.alternatives[..*alternatives].iter().map(|alternative| symbols.spell_alternative(alternative)),
        );
        lines.extend(program.rules[..*rules].iter().map(|rule: &Rule| symbols.spell_rule(rule)));
        Ok(prepared.with_text(lines.join("\n") + "\n"))
    }

    /// The whole program in the syntax of ProbLog 2: the cells, the rule files, the Horn axioms, the data and the
    /// queries. If there are queries, what they do not depend on is left out.
    ///
    /// # Errors
    ///
    /// As [`rules`](Self::rules), and if the program or a query needs what ProbLog lacks.
    pub fn problog(&self, queries: impl IntoIterator<Item: AsRef<str>>) -> Result<Rules> {
        let budget = self.budget();
        let mut prepared = self.prepare(&budget, false)?;
        let (queries, task) = (prepared.parse(queries)?, prepared.task(self, &budget));
        // ProbLog has no constraints, so they are checked here.
        let checked =
            task.answer(&[], &Asking::default()).and_then(|checked| Ok((checked, task.to_problog(&queries)?)));
        let (checked, (text, gaps)) = checked.map_err(|failure| prepared.error(self, failure))?;
        prepared.add_gaps(self, &[checked.gaps, gaps].concat());
        Ok(prepared.with_text(text))
    }
}

impl Prepared {
    /// Fails if the rule files clash with the ontologies, the data or each other when no cell has a rule.
    pub(crate) fn check_own_rules(&self, problem: &Problem, budget: &Budget) -> Result<()> {
        let is_own = |rule: &&Rule| !matches!(rule.origin, credalign_model::Origin::Cell { .. });
        if problem.rule_texts.is_empty() {
            return Ok(());
        }
        let program =
            &Program { rules: self.program.rules.iter().filter(is_own).cloned().collect(), ..self.program.clone() };
        let checked = Task { program, ..self.task(problem, budget) }.answer(&[], &Asking::default());
        checked.map(drop).map_err(|failure| self.error(problem, failure))
    }

    fn with_text(self, text: String) -> Rules {
        Rules { text, complete: self.complete, ignored: self.ignored, warnings: self.warnings }
    }
}
