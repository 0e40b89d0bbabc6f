//! What a reference says of alignments.

use credalign_eval::{Category, Comparison, Counts, Coverage, Reference, Scope};
use credalign_model::{Cell, Kind, Relation, Symbols};

use crate::pair::{cell, equal};

fn counts(reference: &[Cell], run: &[Cell], scope: Scope) -> [usize; 3] {
    let Counts { right, wrong, missed } = Reference::new(reference, &Symbols::default(), scope).judge(run).counts();
    [right, wrong, missed]
}

#[test]
fn a_neutral_cell_covers_every_relation() {
    let reference = [equal("A", "A"), equal("B", "B"), cell("C", Relation::Neutral, "C", 1.0)];
    let run = [equal("A", "A"), cell("B", Relation::Below, "B", 1.0), cell("C", Relation::Above, "C", 1.0)];
    assert_eq!(counts(&reference, &run, Scope::default()), [1, 1, 1]);
}

#[test]
fn a_partial_reference_judges_only_the_entities_that_it_covers() {
    let run = [equal("A", "X"), equal("X", "A"), equal("Y", "A"), equal("X", "Y")];
    let wrong = |coverage| counts(&[equal("A", "A")], &run, Scope { coverage, ..Scope::default() })[1];
    assert_eq!([Coverage::Complete, Coverage::Named, Coverage::Sources, Coverage::Targets].map(wrong), [4, 3, 1, 2]);
}

#[test]
fn cells_out_of_scope_count_on_neither_side() {
    let same = Cell::new("http://c#S", "http://c#S", Relation::Equivalent, 1.0);
    let (reference, run) = ([cell("A", Relation::Below, "A", 1.0)], [same, cell("B", Relation::Above, "B", 1.0)]);
    assert_eq!(counts(&reference, &run, Scope { only_equivalences: true, ..Scope::default() }), [0, 1, 0]);
    assert_eq!(counts(&reference, &run, Scope { skip_identical: true, ..Scope::default() }), [0, 1, 1]);
}

#[test]
fn categories_split_the_counts_and_individuals_match_either_way_round() {
    let mut symbols = Symbols::default();
    for side in ["a", "b"] {
        symbols.predicate(None, format!("http://{side}#C"), Kind::Class);
        symbols.predicate(None, format!("http://{side}#p"), Kind::DataProperty);
        symbols.individual(&format!("http://{side}#i"));
    }
    let mut turned = equal("i", "i");
    turned.turn();
    let (cells, run) =
        ([equal("C", "C"), equal("p", "p"), equal("i", "i")], [equal("C", "C"), equal("C", "p"), turned]);
    let reference = Reference::new(&cells, &symbols, Scope::default());
    let of = |category| reference.judge(&run).counts_of(category, &reference);
    assert_eq!(of(Category::Classes), Counts { right: 1, wrong: 0, missed: 0 });
    assert_eq!(of(Category::Properties), Counts { right: 0, wrong: 0, missed: 1 });
    assert_eq!(of(Category::Individuals), Counts { right: 1, wrong: 0, missed: 0 });
    assert_eq!(of(Category::Unknown), Counts { right: 0, wrong: 1, missed: 0 });
}

#[test]
fn two_alignments_are_compared_where_they_differ() {
    let (cells, symbols) = ([equal("A", "A"), equal("B", "B"), equal("C", "C")], Symbols::default());
    let reference = Reference::new(&cells, &symbols, Scope::default());
    let first = [equal("A", "A"), equal("B", "B"), equal("X", "X"), equal("Y", "Y")];
    let second = [equal("A", "A"), equal("X", "X"), equal("Z", "Z")];
    let [first, second, all] = [&first[..], &second, &cells].map(|run| reference.judge(run));
    assert_eq!(Comparison::of([(&first, &second)]), Comparison { first_better: 2, second_better: 1 });
    assert_eq!((first.recall_plus(&second), first.recall_plus(&all)), (Some(0.5), None));
}

#[test]
fn no_threshold_beats_the_best() {
    let (mut random, symbols) = (fastrand::Rng::with_seed(2), Symbols::default());
    for _ in 0..300 {
        let mut draw = || -> Vec<Cell> {
            let levels = (0..12).map(|name| (name.to_string(), random.u8(..10))).filter(|(_, level)| *level < 6);
            levels.map(|(name, level)| cell(&name, Relation::Equivalent, &name, f64::from(level) / 5.0)).collect()
        };
        let (cells, run) = (draw(), draw());
        let reference = Reference::new(&cells, &symbols, Scope::default());
        let above = |threshold: f64| reference.judge(run.iter().filter(|cell| cell.measure >= threshold)).counts();
        let Some((threshold, best)) = reference.judge(&run).best_threshold() else { continue };
        assert_eq!(above(threshold), best);
        assert!(run.iter().all(|cell| above(cell.measure).f1() <= best.f1()));
    }
}
