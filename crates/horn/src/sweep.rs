//! Finds all broken classes in one walk down the hierarchy, and then a clash for each.

use std::collections::VecDeque;

use credalign_model::{Gap, Switch};
use rustc_hash::FxHashMap;

use crate::program::Link;
use crate::saturation::{Engine, Hierarchy};
use crate::table::Table;
use crate::{Concept, Origin};

/// After this many facts, a class below a broken one takes over its clash instead of looking for a shorter one.
const WORK_FOR_OWN_CLASHES: u64 = 1_000_000;
/// Of the classes that are left then, a sample gets this many facts for each.
const WORK_FOR_SAMPLE: u64 = 8;

fn hierarchy(engine: &mut Engine) -> &mut Hierarchy {
    engine.rules.hierarchy.as_mut().expect("the engine decides")
}

/// The broken ones among the classes, superclasses first.
pub fn broken(engine: &mut Engine, classes: &[Concept]) -> Result<Vec<Concept>, Gap> {
    let rules = &mut engine.rules;
    let tree = rules.hierarchy.as_mut().expect("the engine decides");
    // Broken leaders will point at ⊥, so it needs a leader too.
    tree.leader(Concept::NOTHING, &rules.program, &rules.on);
    let leaders: Vec<u32> = classes.iter().map(|&class| tree.leader(class, &rules.program, &rules.on)).collect();
    let is_broken = walk(engine, &leaders)?;
    let mut wanted = vec![false; engine.rules.program.size()];
    classes.iter().zip(leaders).for_each(|(class, leader)| wanted[class.index()] = is_broken[leader as usize]);
    Ok(hierarchy(engine).order.iter().copied().filter(|class| wanted[class.index()]).collect())
}

/// Says of each of the leaders whether it is broken.
///
/// Each is added to the saturated facts of its deepest parent and taken back afterwards, so it costs only what is new.
fn walk(engine: &mut Engine, leaders: &[u32]) -> Result<Vec<bool>, Gap> {
    let tree = hierarchy(engine);
    let top = tree.leaders();
    let mut on_path = vec![false; top];
    for &leader in leaders {
        let mut next = Some(leader);
        while let Some(leader) = next.filter(|&leader| !std::mem::replace(&mut on_path[leader as usize], true)) {
            next = tree.deepest_parent(leader);
        }
    }
    let parent = |leader: u32| tree.deepest_parent(leader).map_or(top, |parent| parent as usize);
    let below = Table::new(top + 1, (0..top as u32).filter(|&it| on_path[it as usize]).map(|it| (parent(it), it)));
    engine.start(&[Concept::THING])?;
    let visit = |engine: &Engine, row: usize| {
        let facts = Some(engine.root.facts().len()).filter(|_| !engine.root.has(Concept::NOTHING));
        below[row].iter().rev().map(move |&leader| (leader, facts))
    };
    let mut pending: Vec<(u32, Option<usize>)> = visit(engine, top).collect();
    let mut is_broken = vec![false; top];
    while let Some((leader, facts_above)) = pending.pop() {
        if let Some(length) = facts_above {
            engine.root.truncate(length, &engine.rules.program);
            let concept = hierarchy(engine).concept(leader);
            engine.extend(concept)?;
        }
        // Below a broken leader nothing is taken back, so the root stays in ⊥.
        if engine.root.has(Concept::NOTHING) {
            is_broken[leader as usize] = true;
            hierarchy(engine).mark_broken(leader);
        }
        pending.extend(visit(engine, leader as usize));
    }
    Ok(is_broken)
}

/// The switches of one clash for each of some concepts.
#[derive(Default)]
pub struct Explanations(pub FxHashMap<Concept, Vec<Switch>>);

impl Explanations {
    /// Explains broken classes, which come superclasses first.
    pub fn extend(&mut self, engine: &mut Engine, broken: &[Concept]) -> Result<(), Gap> {
        let limit = engine.rules.work + WORK_FOR_OWN_CLASHES;
        let mut rest = broken;
        while let [class, others @ ..] = rest
            && engine.rules.work < limit
        {
            match self.of_only_parent(engine, *class) {
                Some(switches) => drop(self.0.insert(*class, switches)),
                None => self.explain(engine, *class)?,
            }
            rest = others;
        }
        if !rest.is_empty() {
            let mut explained = broken[..broken.len() - rest.len()].to_vec();
            explained.extend(self.sample(engine, rest)?);
            self.hand_down(engine, &explained);
        }
        for &class in rest {
            if !self.0.contains_key(&class) {
                self.explain(engine, class)?;
                self.hand_down(engine, &[class]);
            }
        }
        Ok(())
    }

    /// Explains classes from all over the list, and gives those. Where wrong cells join everything into one cycle, all
    /// would otherwise take over the same few clashes, and a repair would need a sweep for each few conflicts.
    fn sample(&mut self, engine: &mut Engine, classes: &[Concept]) -> Result<Vec<Concept>, Gap> {
        let limit = engine.rules.work + WORK_FOR_SAMPLE * classes.len() as u64;
        let (span, mut sample) = (classes.len().next_power_of_two().max(2), Vec::new());
        let spread = (0..span).map(|at| at.reverse_bits() >> (usize::BITS - span.ilog2()));
        for &class in spread.filter_map(|at| classes.get(at)) {
            if engine.rules.work >= limit {
                break;
            }
            self.explain(engine, class)?;
            sample.push(class);
        }
        Ok(sample)
    }

    fn explain(&mut self, engine: &mut Engine, class: Concept) -> Result<(), Gap> {
        engine.start(&[Concept::THING, class])?;
        let reason = engine.clash().expect("the class is broken");
        self.0.insert(class, reason.switches.into_vec());
        Ok(())
    }

    fn of_only_parent(&self, engine: &Engine, class: Concept) -> Option<Vec<Switch>> {
        let program = &engine.rules.program;
        let mut links = program.parents[class.index()].iter().filter(|link| link.origin.holds(&engine.rules.on));
        let link = links.next().filter(|_| links.next().is_none() && !program.is_trigger(class))?;
        Some(with_origin(self.0.get(&link.concept)?, link.origin))
    }

    /// Gives their clashes to all unexplained concepts below these, along the fewest switches.
    fn hand_down(&mut self, engine: &Engine, explained: &[Concept]) {
        let (program, on) = (&engine.rules.program, &engine.rules.on);
        let mut pending: VecDeque<(Concept, Link)> = VecDeque::new();
        let offer = |pending: &mut VecDeque<_>, parent: Concept| {
            for &link in program.children[parent.index()].iter().filter(|link| link.origin.holds(on)) {
                match link.origin {
                    Origin::Switch(_) => pending.push_back((parent, link)),
                    _ => pending.push_front((parent, link)),
                }
            }
        };
        explained.iter().for_each(|&class| offer(&mut pending, class));
        while let Some((parent, link)) = pending.pop_front() {
            if !self.0.contains_key(&link.concept) {
                self.0.insert(link.concept, with_origin(&self.0[&parent], link.origin));
                offer(&mut pending, link.concept);
            }
        }
    }
}

fn with_origin(switches: &[Switch], origin: Origin) -> Vec<Switch> {
    let mut switches = switches.to_vec();
    if let Origin::Switch(switch) = origin
        && let Err(position) = switches.binary_search(&switch)
    {
        switches.insert(position, switch);
    }
    switches
}
