//! The models of all total choices, under any semantics.
//!
//! The well-founded labels settle what they can. Answer sets narrow what is left undefined, and the maximal selections
//! of defeasible cells range over the result.

mod residual;
mod sat;
mod selections;
mod solver;
mod stable;
mod unfounded;

use credalign_model::{Budget, Event};

use self::selections::Selections;
use self::stable::Stable;
use crate::diagram::{Node, World};
use crate::ground::{AtomId, RuleId};
use crate::label::{Cone, Effort, Label, Labels, Owner};
use crate::{Semantics, Stop};

/// Why a world has no model.
#[derive(Clone, Debug)]
pub enum Cause {
    /// The body of this constraint is true.
    Constraint(RuleId),
    /// These rules leave no answer set.
    NoAnswerSet(Vec<RuleId>),
}

/// Whether every total choice has a model.
#[derive(Debug)]
pub enum Consistency {
    Proved,
    /// The labels are too rough to tell.
    Unknown,
    Refuted(World, Cause),
}

pub struct Models<'a> {
    pub labels: Labels<'a>,
    pub consistency: Consistency,
    semantics: Semantics,
    stable: Option<Stable>,
    selections: Selections,
}

impl<'a> Models<'a> {
    /// Labels the cone and checks its constraints. Labels of limited width are not narrowed any further.
    pub fn new(cone: &'a Cone<'a>, semantics: Semantics, effort: Effort, budget: &Budget) -> Result<Self, Stop> {
        let labels = Labels::new(cone, effort, budget)?;
        let is_open = semantics.has_answer_sets() && labels.labels.iter().any(|label| !label.is_settled());
        let stable = (is_open && effort.width.is_none()).then(|| Stable::new(&labels, budget));
        let mut models =
            Self { labels, consistency: Consistency::Proved, semantics, stable, selections: Selections::default() };
        models.check(is_open)?;
        Ok(models)
    }

    fn check(&mut self, is_open: bool) -> Result<(), Stop> {
        let (labels, mut clashes) = (&mut self.labels, Vec::new());
        let cone = labels.cone;
        let mut may_fail = is_open && cone.clauses.iter().any(|clause| cone.loops_through_negation(clause));
        for constraint in cone.constraints() {
            let body = labels.body(constraint)?;
            clashes.extend((body.sure != Node::FALSE).then_some((body.sure, Cause::Constraint(constraint.id))));
            may_fail |= body.possible != Node::FALSE && (is_open || !labels.is_exact);
        }
        let has_picks = labels.owners.iter().any(|owner| matches!(owner, Owner::Pick(_)));
        match &mut self.stable {
            Some(_) if !clashes.is_empty() && !has_picks => {}
            Some(stable) => clashes.extend(
                stable.failures(labels)?.into_iter().map(|(worlds, rules)| (worlds, Cause::NoAnswerSet(rules))),
            ),
            None if may_fail => self.consistency = Consistency::Unknown,
            None => {}
        }
        let hopeless;
        (self.selections, hopeless) = Selections::new(labels, clashes.iter().map(|&(worlds, _)| worlds))?;
        if hopeless == Node::FALSE {
            return Ok(());
        }
        // A clash that needs no defeasible cell says most.
        let picks =
            labels.owners.iter().filter_map(|owner| if let Owner::Pick(pick) = owner { Some(*pick) } else { None });
        let unpicked: Vec<Node> = picks.map(|pick| !labels.labels[pick as usize].sure).chain([hopeless]).collect();
        for within in [labels.diagram.all(unpicked)?, hopeless] {
            for (worlds, cause) in &clashes {
                let worlds = labels.diagram.and(*worlds, within)?;
                if let Some(world) = labels.diagram.likely_world(worlds) {
                    self.consistency = Consistency::Refuted(world, cause.clone());
                    return Ok(());
                }
            }
        }
        Err(Stop)
    }

    /// The total choices in whose models the event always holds, and those in which it may; and whether that is tight.
    pub fn label(&mut self, event: &Event<AtomId>) -> Result<(Label, bool), Stop> {
        let mut label = self.labels.event(event)?;
        let is_tight = match &mut self.stable {
            _ if label.is_settled() => true,
            None => self.labels.is_exact && !self.semantics.has_answer_sets(),
            Some(stable) => {
                let (opposite, mut refutable) = (Event::Not(Box::new(event.clone())), !label.sure);
                let some = stable.narrow(&mut self.labels, event, label.sure, &mut label.possible);
                let all = stable.narrow(&mut self.labels, &opposite, !label.possible, &mut refutable);
                label.sure = !refutable;
                some.and(all).is_ok()
            }
        };
        Ok((self.selections.across(&mut self.labels, label)?, is_tight))
    }

    /// Shows the true atoms of the cone in each model of a program without choices, until `more` declines. Says whether
    /// it got through.
    pub fn enumerate(&mut self, more: &mut impl FnMut(Vec<AtomId>) -> bool) -> Result<bool, Stop> {
        let labels = &mut self.labels;
        let mut open = labels.diagram.all(self.selections.maximal.iter().copied())?;
        while let Some(world) = labels.diagram.likely_world(open) {
            let holds = |&atom: &AtomId| labels.diagram.contains(labels.atom(atom).sure, &world);
            let goes_on = match &self.stable {
                Some(stable) => stable.enumerate(labels, &world, more)?,
                None => more(labels.cone.atoms.iter().copied().filter(holds).collect()),
            };
            if !goes_on {
                return Ok(false);
            }
            let picks = labels.owners.iter().filter_map(|owner| {
                if let Owner::Pick(pick) = owner { Some(labels.labels[*pick as usize].sure) } else { None }
            });
            let picks: Vec<Node> = picks.map(|pick| pick.signed(labels.diagram.contains(pick, &world))).collect();
            let selection = labels.diagram.all(picks)?;
            open = labels.diagram.and(open, !selection)?;
        }
        Ok(true)
    }
}
