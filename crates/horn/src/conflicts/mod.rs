//! Lists all minimal conflicts, by a saturation that labels each fact with the sets of switches that imply it.
//!
//! Sets are taken up by size. One that breaks a class or the data is a conflict, and from then on no set that contains
//! it is followed anywhere. So only coherent sets spread, which keeps labels short even if nearly all classes are broken.

mod ground;
mod inheritance;
mod label;
mod rules;
mod search;

use credalign_model::{Budget, Clash, Findings, Gap, Predicate};

use self::search::Search;
use crate::Horn;
use crate::saturation::{Engine, Mode};

impl Horn {
    /// Each set of switches, among those that are on, that breaks one of `classes` or the data and has no proper subset
    /// that does. Each comes with one subject that it breaks; the smallest come first.
    ///
    /// A class that is broken with no switch does not count. If the theory has no model with no switch, the one
    /// conflict is empty. The limits on the work do not depend on the machine. If one is passed, there is a gap, and
    /// the sets still break their subjects but need not be minimal.
    pub fn minimal_conflicts(&mut self, classes: &[Predicate], on: &[bool], budget: &Budget) -> Findings {
        let (program, mut on, mut clashes) = (self.program.clone(), on.to_vec(), Vec::new());
        loop {
            let mut search = Search::new(&program, &on);
            let mut outcome = self.begin(&mut search, classes, &on, budget).and_then(|()| search.run(1, budget));
            // Without the switches that conflict alone, less may be broken, and so a new search has less to follow.
            let alone = search.conflicts.entries();
            let is_last = outcome.is_err() || alone.is_empty() || alone.iter().any(|entry| entry.set.is_empty());
            if is_last {
                outcome = outcome.and_then(|()| search.run(usize::MAX, budget));
            }
            let found = search.conflicts.into_minimal().into_iter();
            clashes.extend(found.map(|entry| Clash { subject: entry.note, switches: entry.set.into_vec() }));
            if is_last {
                return Findings { clashes, gaps: Vec::from_iter(outcome.err()) };
            }
            clashes.iter().flat_map(|clash| &clash.switches).for_each(|&switch| on[switch as usize] = false);
        }
    }

    /// Gives the search what is broken with all the switches, since nothing else can be broken with fewer.
    fn begin(
        &mut self,
        search: &mut Search<'_>,
        classes: &[Predicate],
        on: &[bool],
        budget: &Budget,
    ) -> Result<(), Gap> {
        search.watch(&self.broken(classes, on, budget)?);
        if !self.is_consistent(on, budget)? {
            let mut engine = Engine::new(&self.program, Mode::Exhaust);
            engine.prepare(on, budget);
            search.watch_data(&mut engine)?;
        }
        Ok(())
    }
}
