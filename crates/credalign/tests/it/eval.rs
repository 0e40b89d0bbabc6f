//! `eval`, and `check --conservativity`.

use crate::track::{Track, counts, find, items};

/// Writes cells such as `A = X 0.9` as CSV. The first entity is in `http://a#`, the second in `http://b#`.
fn write(track: &Track, file: &str, cells: &[&str]) {
    let row = |cell: &&str| {
        let [first, relation, second, measure] = cell.split(' ').collect::<Vec<_>>()[..] else { panic!("{cell}") };
        format!("http://a#{first},http://b#{second},{relation},{measure}\n")
    };
    track.write(file, format!("entity1,entity2,relation,measure\n{}", cells.iter().map(row).collect::<String>()));
}

fn scored() -> Track {
    let track = Track::new();
    write(&track, "reference.csv", &["A = A 1", "B = B 1", "C = C 1", "D < D 1", "E ? E 1"]);
    write(&track, "m.csv", &["A = A 0.9", "B = B 0.8", "C = X 0.3", "Y = Y 0.2", "E = E 0.5", "Z < A 0.1"]);
    track
}

#[test]
fn cells_are_right_wrong_missed_or_ignored() {
    let track = scored();
    let result = &track.json("eval m.csv --reference reference.csv")["results"][0];
    assert_eq!((counts(result), &result["ignored"]), ([2, 3, 2], &1.into()));
    let firsts = |list: &str| items(&result[list]).iter().map(|it| it["name1"].as_str().unwrap()).collect::<String>();
    assert_eq!(["right", "wrong", "missed"].map(firsts), ["AB", "CYZ", "CD"]);
    let csv = track.run("eval m.csv --reference reference.csv --list missed --format csv").exits(0).stdout;
    assert!(csv.lines().count() == 3 && csv.contains("m.csv,missed,http://a#D,<,http://b#D,1"), "{csv}");
}

#[test]
fn the_best_threshold_gives_its_f1_when_it_is_applied() {
    let track = scored();
    let best = &track.json("eval m.csv --reference reference.csv")["results"][0]["best_threshold"];
    assert_eq!((&best["threshold"], counts(best)), (&0.8.into(), [2, 0, 2]));
    assert_eq!(track.json("eval m.csv --reference reference.csv --threshold 0.8")["results"][0]["f1"], best["f1"]);
}

#[test]
fn options_narrow_what_is_scored() {
    let track = scored();
    let expected = [
        ("--partial", [2, 2, 2]),
        ("--partial=source", [2, 1, 2]),
        ("--partial=target", [2, 1, 2]),
        ("--only-equivalences", [2, 2, 1]),
    ];
    for (option, expected) in expected {
        let result = track.json(&format!("eval {option} --reference reference.csv m.csv"));
        assert_eq!(counts(&result["results"][0]), expected, "{option}");
    }
    assert_eq!(counts(&track.json("eval --reference reference.csv --format json m.csv --partial")["results"][0])[1], 2);
}

#[test]
fn recall_plus_counts_what_the_baseline_misses() {
    let track = scored();
    write(&track, "baseline.csv", &["A = A 1", "C = C 1"]);
    let result = track.json("eval m.csv --reference reference.csv --baseline baseline.csv");
    assert_eq!(result["results"][0]["recall_plus"], 0.5);
}

#[test]
fn a_list_in_csv_keeps_the_relation_as_it_is() {
    let run = scored().run("eval m.csv --reference reference.csv --list right --format csv").exits(0);
    assert!(run.stdout.contains(",=,"), "{}", run.stdout);
}

#[test]
fn with_ontologies_the_kinds_add_up_to_the_whole() {
    let line = "eval runs/structure-library-press.rdf --reference references/library-press.rdf \
                -o ontologies/library.owl -o ontologies/press.owl";
    let result = &Track::new().json(line)["results"][0];
    let [classes, properties] = ["classes", "properties"].map(|kind| counts(find(&result["kinds"], &[("kind", kind)])));
    assert!(classes[0] > 0 && properties[0] > 0);
    assert_eq!([0, 1, 2].map(|at| classes[at] + properties[at]), counts(result));
}

#[test]
fn a_missing_reference_is_named() {
    let run = scored().run("eval m.csv --reference absent.rdf").exits(2);
    assert!(run.stderr.contains("absent.rdf"), "{}", run.stderr);
}

#[test]
fn check_lists_conservativity_violations_on_request() {
    let track = Track::new();
    track.write("a.ofn", "Prefix(:=<http://a#>) Ontology(SubClassOf(:Novel :Book) Declaration(Class(:Text)))");
    track.write("b.ofn", "Prefix(:=<http://b#>) Ontology(SubClassOf(:Volume :Work))");
    write(&track, "m.csv", &["Book = Volume 1", "Text = Work 1"]);
    let line = "check -o a.ofn -o b.ofn -a m.csv";
    assert!(track.json(line).get("conservativity").is_none());
    let found = &track.json(&format!("{line} --conservativity"))["conservativity"];
    let [root, inherited] = items(&found["violations"]) else { panic!("{found}") };
    assert!(root["subclass"] == "http://a#Book" && root["superclass"] == "http://a#Text", "{root}");
    assert!(inherited["subclass"] == "http://a#Novel" && inherited["inherited"] == true, "{inherited}");
    assert!(found["complete"] == true && items(&root["cells"]).len() == 2);
    let text = track.run(&format!("{line} --conservativity")).exits(0).stdout;
    assert!(text.contains("a:Book becomes a subclass of a:Text\n    a:Book = b:Volume\n"), "{text}");
}
