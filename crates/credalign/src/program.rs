//! From the cells and the rule files to the program that is reasoned about.

use credalign_conflict::Options as Search;
use credalign_model::{
    Budget, Diagnostic, Direction as Way, Gap, Mapping, Predicate, Program, Reach, Selection, Symbols, parse_rules,
    validate,
};
use credalign_reason::{Task, program_of};

use crate::{Conflicts, Direction, Error, Logic, Problem, Result, Semantics};

/// The program of a problem, with what is known of its completeness.
#[derive(Clone)]
pub(crate) struct Prepared {
    /// The problem's symbols, and those of the program.
    pub symbols: Symbols,
    /// The generated rules and alternatives come first.
    pub program: Program,
    /// How many rules and alternatives were generated.
    pub generated: (usize, usize),
    pub reach: Reach,
    /// Whether the conflict search missed nothing.
    pub complete: bool,
    pub ignored: Vec<String>,
    pub warnings: Vec<String>,
    /// Whether the conflict search proved that every total choice is consistent.
    is_consistent: bool,
    /// Some classes that it found satisfiable without any cell.
    satisfiable: Vec<Predicate>,
}

impl Problem {
    /// Deals with the conflicts as the options say, turns the cells into rules, and reads the rule files.
    pub(crate) fn prepare(&self, budget: &Budget, ignore_data: bool) -> Result<Prepared> {
        self.generate(budget, ignore_data)?.with_rule_files(self)
    }

    /// The program without the rule files.
    pub(crate) fn generate(&self, budget: &Budget, ignore_data: bool) -> Result<Prepared> {
        let (options, mut direction) = (self.options, self.options.direction.to_model());
        let mut reach = if options.unnamed { Reach::Unnamed } else { Reach::Named };
        if options.conflicts == Conflicts::Defeasible {
            if options.direction == Direction::Backward {
                let fault = Diagnostic::new("defeasible rules run forward only");
                return Err(Error::input(fault.hint("leave out --direction backward, and swap the two -o options")));
            }
            (direction, reach) = (Way::Forward, Reach::Defeasible);
        }
        // Half of the time is kept for the answers.
        let budget = budget.remaining().map_or_else(|| budget.clone(), |left| budget.within(left / 2));
        let logic = if options.semantics == Semantics::Wfs { Logic::Horn } else { Logic::Full };
        let (resolves, no_cells) =
            (matches!(options.conflicts, Conflicts::Trust | Conflicts::Repair), Mapping::default());
        let search = Search { ignore_data, ..self.search_options(logic, &budget) };
        let (finder, mut symbols) = rayon::join(
            || self.finder_for(if resolves { &self.mapping } else { &no_cells }, search),
            || self.kb.symbols.clone(),
        );
        let mut finder = finder?;
        let selection = match options.conflicts {
            Conflicts::Trust => finder.selection(&self.trust),
            Conflicts::Repair => {
                Selection { dropped: finder.repair(&[]).map_err(Error::finding)?.removed, groups: Vec::new() }
            }
            Conflicts::Defeasible | Conflicts::Keep => Selection::default(),
        };
        let mut warnings = [self.warnings.clone(), finder.warnings()].concat();
        let program = program_of(&self.mapping, &selection, direction, reach, &mut symbols, &mut warnings);
        let generated = (program.rules.len(), program.alternatives.len());
        let complete = finder.is_complete();
        // Under answer sets, constraints also decide among the cases of a union.
        let is_consistent = resolves && complete && self.rule_texts.is_empty() && options.semantics == Semantics::Wfs;
        Ok(Prepared {
            symbols,
            program,
            generated,
            reach,
            complete,
            ignored: finder.ignored(),
            warnings,
            is_consistent,
            satisfiable: finder.satisfiable_targets().to_vec(),
        })
    }
}

impl Prepared {
    pub fn with_rule_files(mut self, problem: &Problem) -> Result<Self> {
        for file in &problem.rule_texts {
            parse_rules(&mut self.program, &mut self.symbols, &file.file, &file.text).map_err(Error::input)?;
        }
        if !problem.rule_texts.is_empty() {
            validate(&self.program, &self.symbols, &mut self.warnings).map_err(Error::input)?;
        }
        Ok(self)
    }

    pub fn task<'a>(&'a self, problem: &'a Problem, budget: &'a Budget) -> Task<'a> {
        let semantics = match problem.options.semantics {
            Semantics::Wfs => credalign_reason::Semantics::WellFounded,
            Semantics::AnswerSets => credalign_reason::Semantics::AnswerSets,
            Semantics::Tolerant => credalign_reason::Semantics::Tolerant,
        };
        Task {
            kb: &problem.kb,
            symbols: &self.symbols,
            program: &self.program,
            semantics,
            is_consistent: self.is_consistent,
            satisfiable: &self.satisfiable,
            budget,
        }
    }

    /// Records what reasoning with the program left out.
    pub fn add_gaps(&mut self, problem: &Problem, gaps: &[Gap]) {
        self.complete &= gaps.is_empty();
        let mut known: std::collections::HashSet<String> = self.ignored.iter().chain(&self.warnings).cloned().collect();
        for gap in gaps {
            let (list, text) = match *gap {
                Gap::Axiom(id) => (&mut self.ignored, problem.kb.axiom(id).sentence(&self.symbols)),
                _ => (&mut self.warnings, gap.to_string()),
            };
            list.extend(known.insert(text.clone()).then_some(text));
        }
    }
}
