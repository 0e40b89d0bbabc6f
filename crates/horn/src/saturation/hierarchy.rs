//! The subsumptions that are switched on, with cycles collapsed and idle classes skipped.
//!
//! Most classes matter only for the few triggers above them. Classes below the same triggers share a leader, which
//! points straight at these, so neither the depth of the hierarchy nor its number of paths costs anything.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::Concept;
use crate::program::Program;

/// A leader with more parents than this is not skipped.
const MOST_SKIPPED: usize = 16;

type Parents = SmallVec<[Concept; 4]>;

#[derive(Clone, Debug)]
struct Leader {
    concept: Concept,
    /// A part of [`Hierarchy::parents`]: other leaders, and the triggers on its own cycle.
    parents: Range<u32>,
    /// The other leader among its parents that is farthest from the top.
    deepest: Option<u32>,
    depth: u32,
    is_skipped: bool,
}

#[derive(Clone, Copy, Debug, Default)]
struct Visit {
    /// Its position in [`Hierarchy::visited`], counted from 1, or 0.
    number: u32,
    /// Its position in [`Hierarchy::leaders`], counted from 1, or 0.
    leader: u32,
}

/// A concept on the path of the depth-first search.
struct Frame {
    concept: Concept,
    next_link: usize,
    lowest: u32,
}

/// It grows as concepts are asked for.
#[derive(Debug)]
pub struct Hierarchy {
    visits: Vec<Visit>,
    visited: Vec<Concept>,
    leaders: Vec<Leader>,
    parents: Vec<Concept>,
    by_parents: FxHashMap<Parents, u32>,
    /// The concepts that have a leader, superclasses first.
    pub order: Vec<Concept>,
}

impl Hierarchy {
    pub fn new(concepts: usize) -> Self {
        let (visits, parents) = (vec![Visit::default(); concepts], vec![Concept::NOTHING]);
        Self {
            visits,
            visited: Vec::new(),
            leaders: Vec::new(),
            parents,
            by_parents: FxHashMap::default(),
            order: Vec::new(),
        }
    }

    pub fn clear(&mut self) {
        self.visited.drain(..).for_each(|concept| self.visits[concept.index()] = Visit::default());
        self.leaders.clear();
        self.parents.truncate(1);
        self.by_parents.clear();
        self.order.clear();
    }

    /// Concepts that lead to the same triggers as the concept's superclasses do.
    #[inline]
    pub fn parents(&mut self, concept: Concept, program: &Program, on: &[bool]) -> &[Concept] {
        let leader = self.leader(concept, program, on);
        let leader = &self.leaders[leader as usize];
        if leader.concept == concept { self.parents_of(leader) } else { std::slice::from_ref(&leader.concept) }
    }

    fn parents_of(&self, leader: &Leader) -> &[Concept] {
        &self.parents[leader.parents.start as usize..leader.parents.end as usize]
    }

    /// The number of the concept's leader. Concepts with one leader have the same consequences.
    #[inline]
    pub fn leader(&mut self, concept: Concept, program: &Program, on: &[bool]) -> u32 {
        if self.visits[concept.index()].leader == 0 {
            self.search(concept, program, on);
        }
        self.visits[concept.index()].leader - 1
    }

    pub fn leaders(&self) -> usize {
        self.leaders.len()
    }

    pub fn concept(&self, leader: u32) -> Concept {
        self.leaders[leader as usize].concept
    }

    /// The leader above this one that is likely to have the most consequences. It has a lower number.
    pub fn deepest_parent(&self, leader: u32) -> Option<u32> {
        self.leaders[leader as usize].deepest
    }

    /// Lets the leader point straight at ⊥, which must have a leader.
    pub fn mark_broken(&mut self, leader: u32) {
        self.leaders[leader as usize].parents = 0..1;
    }

    /// Tarjan's search for strongly connected components, without recursion.
    fn search(&mut self, start: Concept, program: &Program, on: &[bool]) {
        let mut open: SmallVec<[Concept; 16]> = SmallVec::new();
        let mut path: SmallVec<[Frame; 16]> = SmallVec::new();
        let mut entering = Some(start);
        loop {
            if let Some(concept) = entering.take() {
                self.visited.push(concept);
                self.visits[concept.index()].number = self.visited.len() as u32;
                open.push(concept);
                path.push(Frame { concept, next_link: 0, lowest: self.visited.len() as u32 });
            }
            let Some(frame) = path.last_mut() else { return };
            if let Some(link) = program.parents[frame.concept.index()].get(frame.next_link) {
                frame.next_link += 1;
                match self.visits[link.concept.index()] {
                    _ if !link.origin.holds(on) => {}
                    Visit { number: 0, .. } => entering = Some(link.concept),
                    Visit { number, leader: 0 } => frame.lowest = frame.lowest.min(number),
                    _ => {}
                }
                continue;
            }
            let (concept, lowest) = (frame.concept, frame.lowest);
            path.pop();
            if lowest == self.visits[concept.index()].number {
                let first = open.iter().rposition(|&member| member == concept).unwrap_or(0);
                self.collapse(&open[first..], program, on);
                open.truncate(first);
            } else if let Some(below) = path.last_mut() {
                below.lowest = below.lowest.min(lowest);
            }
        }
    }

    /// Gives a leader to the members of a cycle, all of whose other superclasses have one.
    fn collapse(&mut self, members: &[Concept], program: &Program, on: &[bool]) {
        let mut above = Parents::new();
        for link in members.iter().flat_map(|member| &program.parents[member.index()]) {
            let leader = self.visits[link.concept.index()].leader.checked_sub(1).filter(|_| link.origin.holds(on));
            match leader.map(|leader| &self.leaders[leader as usize]) {
                Some(leader) if leader.is_skipped => above.extend_from_slice(self.parents_of(leader)),
                Some(leader) => above.push(leader.concept),
                None => {}
            }
        }
        above.sort_unstable();
        above.dedup();
        let triggers: Parents = members.iter().copied().filter(|&member| program.is_trigger(member)).collect();
        let leader = match (triggers.split_first(), &above[..]) {
            (Some((&first, others)), _) => self.push_leader(first, &above, others, false),
            (None, &[only]) => self.visits[only.index()].leader - 1,
            (None, _) => self.by_parents.get(&above).copied().unwrap_or_else(|| {
                let leader = self.push_leader(members[0], &above, &[], above.len() <= MOST_SKIPPED);
                self.by_parents.insert(above, leader);
                leader
            }),
        };
        members.iter().for_each(|member| self.visits[member.index()].leader = leader + 1);
        self.order.extend(members);
    }

    fn push_leader(&mut self, concept: Concept, above: &[Concept], beside: &[Concept], is_skipped: bool) -> u32 {
        let start = self.parents.len() as u32;
        self.parents.extend(above.iter().chain(beside));
        let depth_of = |leader: u32| self.leaders[leader as usize].depth;
        let deepest = above.iter().map(|parent| self.visits[parent.index()].leader - 1).max_by_key(|&it| depth_of(it));
        let depth = deepest.map_or(0, depth_of) + (above.len() + beside.len()) as u32;
        self.leaders.push(Leader { concept, parents: start..self.parents.len() as u32, deepest, depth, is_skipped });
        self.leaders.len() as u32 - 1
    }
}
