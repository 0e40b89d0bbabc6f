//! Cells as probabilistic rules (Lukasiewicz, Predoiu and Stuckenschmidt, section 7).

mod shapes;

use credalign_model::{
    Alternative, Atom, Condition, Direction, Group, Half, Kind, Mapping, Origin, Program, Reach, Relation, Rule,
    Selection, Side, Symbols,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::answer::rounded;

/// The program that the cells stand for. Each half of a cell that no rule can express gets a warning.
pub fn program_of(
    mapping: &Mapping,
    selection: &Selection,
    direction: Direction,
    reach: Reach,
    symbols: &mut Symbols,
    warnings: &mut Vec<String>,
) -> Program {
    let mut maker = Maker { mapping, symbols, program: Program::default(), taken: FxHashSet::default() };
    let dropped: FxHashSet<usize> = selection.dropped.iter().copied().collect();
    let choices = maker.cell_choices(&dropped);
    let mut turns = FxHashMap::default();
    for (group, number) in selection.groups.iter().zip(1..) {
        maker.take_turns(group, number, &mut turns);
    }
    let mut inexpressible = Vec::new();
    for (index, correspondence) in mapping.correspondences.iter().enumerate() {
        for &half in correspondence.halves(direction) {
            let (shapes, exact) = shapes::rules(correspondence, half, maker.symbols);
            if !exact && !dropped.contains(&index) {
                let (sub, sup) = (&correspondence.cell.entity1, &correspondence.cell.entity2);
                let (sub, sup) = if half == Half::Backward { (sup, sub) } else { (sub, sup) };
                inexpressible.push(format!("from {} to {}", sub.short(), sup.short()));
            }
            for (position, vote) in correspondence.votes.iter().enumerate() {
                let Some(choice) = choices.get(&(index, position)) else { continue };
                let turn = match turns.get(&(index, vote.matcher)) {
                    Some(None) => continue,
                    Some(Some(turn)) => turn.as_slice(),
                    None => &[],
                };
                for mut rule in shapes.iter().cloned() {
                    rule.body.extend([choice].into_iter().chain(turn).cloned().map(Condition::Holds));
                    rule.origin = Origin::Cell { correspondence: index as u32, vote: position as u32 };
                    rule.reach = reach;
                    maker.program.rules.push(rule);
                }
            }
        }
    }
    warnings.extend(inexpressible.into_iter().map(|what| format!("no rule can express in full the direction {what}")));
    maker.program
}

/// For a correspondence and a matcher in a group: the atoms that say it is its turn, or `None` if it never is.
type Turns = FxHashMap<(usize, usize), Option<Vec<Atom>>>;

struct Maker<'a> {
    mapping: &'a Mapping,
    symbols: &'a mut Symbols,
    program: Program,
    taken: FxHashSet<String>,
}

impl Maker<'_> {
    /// An atom with this name, lengthened if two matchers' names would make it twice.
    fn atom(&mut self, name: &str) -> Atom {
        let mut name = Symbols::word(name);
        while !self.taken.insert(name.clone()) {
            name.push('_');
        }
        Atom::new(self.symbols.predicate(None, name, Kind::Program(0)), [])
    }

    /// One choice for each cell, by matcher and number.
    fn cell_choices(&mut self, dropped: &FxHashSet<usize>) -> FxHashMap<(usize, usize), Atom> {
        let mapping = self.mapping;
        let mut cells = Vec::new();
        for (index, correspondence) in mapping.correspondences.iter().enumerate() {
            // A cell between individuals keeps their names from clashing even when it never holds.
            let relates =
                matches!(correspondence.left, Side::Individual(_)) && correspondence.relation != Relation::Disjoint;
            if relates || !dropped.contains(&index) {
                cells.extend(correspondence.votes.iter().enumerate().map(|(position, vote)| (vote, index, position)));
            }
        }
        cells.sort_by_key(|(vote, ..)| (vote.matcher, vote.number));
        let mut choices = FxHashMap::default();
        for (vote, index, position) in cells {
            let choice = self.atom(&format!("{}_{}", mapping.matchers[vote.matcher], vote.number));
            let probability = if dropped.contains(&index) { 0.0 } else { vote.measure };
            let origin = Origin::Cell { correspondence: index as u32, vote: position as u32 };
            self.program.alternatives.push(Alternative { choices: vec![(choice.clone(), probability)], origin });
            choices.insert((index, position), choice);
        }
        choices
    }

    /// The group's alternative over matchers, and within it each matcher's alternative over its subsets.
    fn take_turns(&mut self, group: &Group, number: usize, turns: &mut Turns) {
        let mut speakers = Vec::new();
        for member in &group.members {
            let name = format!("sel_{}_{number}", self.mapping.matchers[member.matcher]);
            let speaker = self.atom(&name);
            let mut parts = Vec::new();
            if member.subsets.len() > 1 {
                parts.extend((1..=member.subsets.len()).map(|part| self.atom(&format!("{name}_{part}"))));
                let choices =
                    parts.iter().cloned().zip(member.subsets.iter().map(|subset| rounded(subset.probability)));
                self.program.alternatives.push(Alternative { choices: choices.collect(), origin: Origin::Logic });
            }
            let mut unions: FxHashMap<Vec<usize>, Atom> = FxHashMap::default();
            for &index in &group.correspondences {
                let holds = |&part: &usize| member.subsets[part].correspondences.binary_search(&index).is_ok();
                let within: Vec<usize> = (0..member.subsets.len()).filter(holds).collect();
                let turn = match within.as_slice() {
                    [] => None,
                    all if all.len() == member.subsets.len() => Some(vec![speaker.clone()]),
                    &[only] => Some(vec![speaker.clone(), parts[only].clone()]),
                    _ => {
                        let name = format!("{name}_any{}", unions.len() + 1);
                        let union = unions.entry(within).or_insert_with_key(|within| self.union(&name, within, &parts));
                        Some(vec![speaker.clone(), union.clone()])
                    }
                };
                turns.insert((index, member.matcher), turn);
            }
            speakers.push((speaker, rounded(member.probability)));
        }
        self.program.alternatives.push(Alternative { choices: speakers, origin: Origin::Logic });
    }

    /// An atom that holds when one of some subsets is chosen.
    fn union(&mut self, name: &str, within: &[usize], parts: &[Atom]) -> Atom {
        let union = self.atom(name);
        let rule = |&part: &usize| Rule::new([union.clone()], [parts[part].clone()], Origin::Logic);
        self.program.rules.extend(within.iter().map(rule));
        union
    }
}
