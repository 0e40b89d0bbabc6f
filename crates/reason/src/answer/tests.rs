//! Trimmed and partial labels against exact ones.

use credalign_model::{Budget, KnowledgeBase, Program, parse_query, parse_rules};
use fastrand::Rng;

use super::Tally;
use super::questions::Matcher;
use crate::ground::{Binding, Folding, Twins, ground};
use crate::label::{Cone, Effort};
use crate::models::{Consistency, Models};
use crate::{Semantics, Task, on_deep_stack};

/// Rules over `a0` to `a7`, with cycles and negation, each under one or two of twelve choices.
fn random_rules(rng: &mut Rng, disjunction: bool) -> String {
    let mut text: String = (0..12).map(|choice| format!("0.{}::c{choice}.\n", rng.u8(1..10))).collect();
    for rule in 0..20 {
        let mut body: Vec<String> = (0..rng.u8(1..3)).map(|_| format!("c{}", rng.u8(0..12))).collect();
        for _ in 0..rng.u8(0..3) {
            body.push(format!("{}a{}", if rng.u8(0..5) == 0 { "not " } else { "" }, rng.u8(0..8)));
        }
        let other = if disjunction && rule % 5 == 0 { format!(" | a{}", rng.u8(0..8)) } else { String::new() };
        text += &format!("a{}{other} :- {}.\n", rule % 8, body.join(", "));
    }
    text
}

#[test]
fn rough_labels_give_intervals_that_contain_the_tight_ones() {
    let (kb, budget, mut wider) = (&KnowledgeBase::default(), &Budget::default(), 0);
    for seed in 0..200 {
        let (text, mut symbols, mut program) =
            (random_rules(&mut Rng::with_seed(seed), seed % 2 == 1), kb.symbols.clone(), Program::default());
        parse_rules(&mut program, &mut symbols, "random", &text).unwrap();
        let query = ["a0", "a0, not a1", "a0 | a1", "a2 ; a3 | not a4"][seed as usize / 2 % 4];
        let query = &parse_query(query, &mut symbols, &program, &mut Vec::new()).unwrap();
        let (symbols, semantics) = (&symbols, [Semantics::WellFounded, Semantics::AnswerSets][seed as usize % 2]);
        let task = Task { kb, symbols, program: &program, semantics, is_consistent: false, satisfiable: &[], budget };
        let ground = &ground(&task.datalog(None).unwrap(), symbols, &Twins::default(), Folding::Fold, budget).unwrap();
        let question = Matcher { ground, symbols, query, star: None }.question(Binding::new());
        let cone = Cone::new(ground, 0..ground.atoms.count() as u32, &[]);
        let tally = |cone: &Cone<'_>, width| {
            let mut models = Models::new(cone, semantics, Effort { nodes: 1 << 20, width }, budget).unwrap();
            if matches!(models.consistency, Consistency::Refuted(..)) {
                return None;
            }
            let sets = Tally::sets(&mut models, &question).unwrap();
            Some(Tally::count(&mut models.labels.diagram, sets))
        };
        let Some(tight) = on_deep_stack(|| tally(&cone, None)).map(|tally| tally.bounds()) else { continue };
        let mut known = Tally::UNKNOWN;
        for width in [1, 2, 4, 8, 16] {
            known.tighten(tally(&cone, Some(width)).unwrap());
            known.tighten(tally(&Cone::nearest(ground, question.atoms(), width), Some(64)).unwrap());
            let rough = known.bounds();
            let (below, above) = (tight.lower - rough.lower, rough.upper - tight.upper);
            assert!(below > -1e-9 && above > -1e-9, "seed {seed}, width {width}: {rough:?} for {tight:?}");
            assert!(!rough.exact || below + above < 1e-9, "seed {seed}, width {width}: {rough:?} for {tight:?}");
            wider += usize::from(below + above > 1e-9 && rough.upper - rough.lower < 1.0);
        }
    }
    assert!(wider > 200, "only {wider} intervals were trimmed to some purpose");
}
