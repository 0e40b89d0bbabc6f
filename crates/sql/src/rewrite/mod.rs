//! From ontologies, cells and rules to a plan without recursion, which holds for any table.
//!
//! 1. The compiler of the in-memory reasoner gives plain rules ([`sources`], [`kinds`], [`goal`]).
//! 2. What depends on the choices alone becomes a label: a node of a decision diagram ([`choices`], [`clauses`]).
//! 3. Rules with one premise are closed into [`paths`] from the table to each atom of interest.
//! 4. The other rules are [`joins`], and are put in [`layers`].

mod choices;
mod clauses;
mod goal;
mod joins;
mod kinds;
mod layers;
mod obstacle;
mod paths;
mod recursion;
mod sources;

use credalign_model::{Atom, Condition, Gap, Origin, Predicate, Query, Rule, Symbols, Term};
use credalign_reason::diagram::Diagram;
use credalign_reason::{Datalog, Failure, Goal, Task, compile, stars};
use rustc_hash::FxHashMap;

use self::choices::Guards;
pub use self::goal::{FIRST_TAG, NOBODY, Roots};
pub use self::kinds::Kinds;
pub use self::layers::{Feed, Layers};
use self::obstacle::{Obstacle, Wording};
use self::paths::Paths;
pub use self::paths::pattern;
pub use self::sources::Source;
use self::sources::{Placeholders, Sources};

/// The most nodes that are made on the way to the labels.
const MAX_NODES: usize = 20_000_000;

/// All that a statement computes.
pub struct Plan {
    pub roots: Roots,
    pub layers: Layers,
    pub sources: FxHashMap<Predicate, Source>,
    pub kinds: Kinds,
    pub diagram: Diagram,
    /// The task's symbols, and more.
    pub symbols: Symbols,
    /// What the plan leaves out.
    pub gaps: Vec<Gap>,
    /// The rounds that it gives a recursion, and one of its rules.
    pub recursion: Option<(usize, String)>,
}

/// The plan of a query or, without one, of the search for clashes.
///
/// A recursion gets `depth` rounds, or is refused if there is none.
pub fn plan(task: &Task<'_>, query: Option<&Query>, depth: Option<usize>) -> Result<Plan, Failure> {
    let (mut kb, mut symbols) = (task.kb.clone(), task.symbols.clone());
    // What is added to the axioms is data, from no ontology.
    kb.sources.push(credalign_model::Source { file: "the table".into(), ontology: None });
    let mut placeholders = Placeholders::add(&mut kb, &mut symbols);
    let kinds = Kinds::add(&mut kb, &mut symbols, &mut placeholders);
    let stars: Vec<_> = query.into_iter().flat_map(|query| stars(query, &symbols)).flatten().collect();
    let asked = query.into_iter().flat_map(Query::atoms).map(|atom| atom.predicate).filter(|&it| it != Query::WILDCARD);
    let disjunction = task.semantics.has_answer_sets();
    // Under answer sets, a guess in any rule bears on every answer.
    let constraints = query.is_none() || disjunction;
    let goal = Goal {
        predicates: Some(asked.chain(stars.clone()).collect()),
        constraints,
        semantics: task.semantics,
        disjunction,
        ..Goal::default()
    };
    let mut datalog = compile(&kb, &symbols, task.program, &goal);

    let wording = Wording { kb: &kb, symbols: &symbols, program: task.program };
    let mut limits = Vec::new();
    let is_finer = |origin: &Origin| matches!(origin, Origin::Axiom(id) if kinds.finer.contains(id));
    if let Some(rule) =
        datalog.rules.iter().find(|rule| !kinds.finer.is_empty() && datalog.sources(rule.origin).iter().any(is_finer))
    {
        if query.is_some() {
            return Err(wording.refuse(&datalog, Obstacle::Facet(rule.clone())));
        }
        limits.push(format!(
            "the table's literals are not tested against data ranges, because of {}",
            wording.reason(&datalog, rule)
        ));
        datalog.facts.retain(|fact| !matches!(placeholders.0.get(&fact.subject), Some(Source::Kind(_))));
    }

    let mut sources = Sources::default();
    sources.feed(&mut datalog, &placeholders, task.symbols);
    let mut roots = match query {
        Some(query) => {
            goal::of_query(query, stars.into_iter().map(|it| (it, symbols.iri(it).to_string())).collect(), &mut datalog)
        }
        None => goal::of_constraints(&mut datalog, |datalog, rule| wording.reason(datalog, rule)),
    };
    let is_beyond = datalog.rules.iter().flat_map(|rule| &rule.head).any(|head| head.predicate == datalog.beyond);
    limits.extend(
        is_beyond.then(|| "an axiom that names an individual is not applied to unnamed individuals".to_owned()),
    );
    let (mut diagram, rounds) = (Diagram::new(MAX_NODES, task.budget), depth.unwrap_or(1));
    let arranged = arrange(&mut datalog, &mut roots, (rounds, query.is_some()), &mut sources, &symbols, &mut diagram);
    let layers = arranged.map_err(|obstacle| wording.refuse(&datalog, obstacle))?;
    let recursive: Vec<Rule> = layers.cut.iter().map(|&join| layers.joins[join].rule.clone()).collect();
    let recursion = recursive.first().map(|rule| (rounds, wording.reason(&datalog, rule)));
    if recursion.is_some() && depth.is_none() {
        return Err(wording.refuse(&datalog, Obstacle::Recursion(recursive)));
    }
    if let Some((_, reason)) = recursion.as_ref().filter(|_| query.is_none()) {
        limits.push(format!("the search for clashes stops at --depth {rounds} in the recursion of: {reason}"));
    }
    // What the compiler says of the samples is not about the user's input.
    let is_real = |gap: &Gap| !matches!(gap, Gap::Limit(text) if text.contains("`sample`"));
    let gaps = datalog.gaps.into_iter().filter(is_real).chain(limits.into_iter().map(Gap::Limit)).collect();
    Ok(Plan { roots, layers, sources: sources.by_predicate, kinds, diagram, symbols, gaps, recursion })
}

/// The layers for the roots. A recursion gets `depth` rounds and, if it `is_tested`, one more root.
fn arrange(
    datalog: &mut Datalog,
    roots: &mut Roots,
    (depth, is_tested): (usize, bool),
    sources: &mut Sources,
    symbols: &Symbols,
    diagram: &mut Diagram,
) -> Result<Layers, Obstacle> {
    if !datalog.selectable.is_empty() {
        return Err(Obstacle::Defeasible);
    }
    if let Some(rule) = datalog.rules.iter().find(|rule| rule.head.len() > 1) {
        return Err(Obstacle::Disjunction(rule.clone()));
    }
    let unit = sources.atom(&Source::Unit, datalog);
    let guards = Guards::new(datalog, &roots.all().map(|root| root.predicate).collect::<Vec<_>>(), diagram)?;
    let clauses = clauses::of(datalog, &guards, &unit, symbols, diagram)?;
    let mut paths = Paths::default();
    let mut joins = joins::separate(clauses, &mut paths, datalog, diagram)?;
    for root in roots.all().filter(|root| guards.has(root.predicate)) {
        paths.add(&unit, root, guards.label(&[Condition::Holds(root.clone())], diagram)?);
    }
    // The tests may need joins of further cycles.
    let mut tested = Vec::new();
    loop {
        let layers = Layers::new(joins, &Vec::from_iter(roots.all().cloned()), depth, sources, &mut paths, diagram)?;
        let new: Vec<usize> = layers.cut.iter().copied().filter(|join| is_tested && !tested.contains(join)).collect();
        if new.is_empty() {
            return Ok(layers);
        }
        let deeper = roots.deeper.get_or_insert_with(|| Atom::new(datalog.fresh(), [Term::X]));
        joins = layers.joins;
        for join in new {
            joins.extend(recursion::tests(&joins[join], deeper, &mut paths, datalog));
            tested.push(join);
        }
    }
}
