//! What the searches have left out or left open.

use credalign_model::Gap;

use crate::reasoners::Reasoners;
use crate::{Finder, Part};

/// A warning names at most so many classes or cells.
const NAMED: usize = 5;

impl Finder<'_> {
    /// Whether every axiom and cell was used, and no limit has cut a search short.
    pub fn is_complete(&self) -> bool {
        self.limits.is_empty() && self.has_decided_all()
    }

    /// Whether the reasoners used every axiom and cell, and answered every question.
    pub fn has_decided_all(&self) -> bool {
        let Reasoners { kb, switches, .. } = &self.reasoners;
        self.reasoners.gaps().is_empty() && switches.beyond_owl.is_empty() && kb.unread.is_empty()
    }

    /// The axioms and cells that were not used, or only in part.
    pub fn ignored(&self) -> Vec<String> {
        let Reasoners { kb, switches, .. } = &self.reasoners;
        let (mut ignored, mut cells) = (Vec::new(), switches.beyond_owl.clone());
        for gap in self.reasoners.gaps() {
            match gap {
                Gap::Axiom(id) => ignored.push(kb.axiom(id).sentence(&kb.symbols)),
                Gap::Switch(switch) => cells.push(switches.correspondence(switch)),
                Gap::Stopped | Gap::Limit(_) => {}
            }
        }
        cells.sort_unstable();
        cells.dedup();
        let cell = |correspondence| format!("the cell {}", self.cell_text(Part { correspondence, half: None }));
        ignored.into_iter().chain(cells.into_iter().map(cell)).chain(kb.unread.iter().cloned()).collect()
    }

    /// What the user should know of the searches so far, other than what [`Self::ignored`] lists.
    pub fn warnings(&self) -> Vec<String> {
        let gaps = self.reasoners.gaps().into_iter().filter(|gap| matches!(gap, Gap::Stopped | Gap::Limit(_)));
        let limits = gaps.map(|gap| gap.to_string()).chain(self.limits.iter().cloned());
        self.broken_from_the_start().into_iter().chain(limits).chain(self.notes.iter().cloned()).collect()
    }

    fn broken_from_the_start(&self) -> Option<String> {
        let symbols = &self.reasoners.kb.symbols;
        let broken: Vec<_> = symbols.classes().filter(|it| self.was_satisfiable[it.index()] == Some(false)).collect();
        let names = some_of(&broken, |&class| symbols.prefixed(class))?;
        Some(format!("unsatisfiable without any alignment, and so not counted: {names}"))
    }

    /// Notes why a result may be incomplete.
    pub(crate) fn limit(&mut self, text: String) {
        if !self.limits.contains(&text) {
            self.limits.push(text);
        }
    }
}

/// The names of the first few items and the number of the others, if there are any items.
pub fn some_of<T>(items: &[T], name: impl Fn(&T) -> String) -> Option<String> {
    let names = items.iter().take(NAMED).map(name).collect::<Vec<_>>().join(", ");
    match items.len() {
        0 => None,
        1..=NAMED => Some(names),
        all => Some(format!("{names} and {} more", all - NAMED)),
    }
}
