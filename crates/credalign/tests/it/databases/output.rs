//! What is printed: statements, refusals, and answers from a database.

use std::fs;
use std::path::Path;

use super::bench::{Bench, Outcome, Scenario};
use super::{TYPE, new_table, select, urls};
use crate::support::{Run, credalign_line, root};

const SAMPLE: &str = "-o ontologies/source.owl -o ontologies/target.owl -a alignments/hmatch.rdf alignments/falcon.rdf";

#[test]
fn a_database_prints_what_memory_prints() {
    let (scratch, table) = (tempfile::tempdir().unwrap(), new_table());
    let namespace = "http://example.org/source#";
    // There is more than a page of answers, and some local names are shared or cannot stand bare.
    let triple = |number: usize| {
        let (class, start) = (["Collection", "Proceedings"][number % 2], ["a#x", "b/x", "a#X", "b/y"][number % 7 % 4]);
        format!(
            "<http://example.org/{start}{}> <{TYPE}> <{namespace}{class}> .\n",
            number / 2 * 2 + usize::from(number % 14 > 3) * (number % 2)
        )
    };
    let data = scratch.path().join("data.nt");
    let known = format!("<urn:a/pub> <{TYPE}> <{namespace}Collection> .\n");
    fs::write(&data, (0..8000).map(triple).collect::<String>() + &known).unwrap();
    let urls = urls(scratch.path());
    for url in &urls {
        credalign_line(root(), &format!("load {} --database {url} --table {table}", data.display())).exits(0);
    }
    let queries = "'Book(pub)' 'target:*(X)' 'Book(Y), not source:Collection(Y)' 'Book(pub) | Book(nobody)'";
    for options in ["", "--format json", "--format csv", "--top 3", "--min 0.4 --top 10001"] {
        let ask =
            |source: String| credalign_line(root(), &format!("query {queries} {SAMPLE} {options} {source}")).exits(0);
        let memory = ask(format!("-d {}", data.display()));
        assert!(!options.is_empty() || memory.stdout.lines().count() > 11_000);
        for url in &urls {
            let found = ask(format!("--database {url} --table {table}"));
            assert_eq!(found.stdout.lines().zip(memory.stdout.lines()).find(|(a, b)| a != b), None, "{options}");
            assert_eq!((found.stdout.len(), &found.stderr), (memory.stdout.len(), &memory.stderr));
        }
    }
}

#[test]
fn quotes_backslashes_and_semicolons_stay_data() {
    let scratch = tempfile::tempdir().unwrap();
    let write = |name: &str, text: String| fs::write(scratch.path().join(name), text).unwrap();
    let (class, odd) = ("<http://example.org/o#it's;--$(x)%>", r#""a'); \"b\" \\' -- ${c} /* é\n$$ \\""#);
    let individual = r"<http://example.org/o'neil;\u005C\u0022x>";
    write(
        "o.ttl",
        format!(
            "{class} <http://www.w3.org/2000/01/rdf-schema#subClassOf> <http://example.org/o#C> .\n<http://example.org/o#says> a <http://www.w3.org/2002/07/owl#DatatypeProperty> ."
        ),
    );
    write("data.ttl", format!("{individual} a {class} ; <http://example.org/o#says> {odd}, \"\\\\\", \"'\" ."));
    write(
        "own.rules",
        format!("0.5::u.\nheard(X, {odd}) :- says(X, {odd}), u.\nheard(X, Y) :- says(X, Y), C(X), Y != {odd}."),
    );
    let scenario = Scenario {
        folder: scratch.path().to_owned(),
        options: ["-o", "o.ttl", "-r", "own.rules"].map(String::from).into(),
        sql_options: Vec::new(),
        data: vec!["data.ttl".into()],
        queries: vec!["heard(X, Y)".into(), format!("says({individual}, {odd}), C({individual})")],
    };
    let (mut bench, memory) = (Bench::new(), scenario.in_memory().exits(0));
    assert_eq!(memory.json()["answers"][3]["lower"], 1.0);
    assert_eq!(bench.compare(&scenario, &memory, &[Some(0), Some(1)]), Outcome::Same(4));
    bench.finish();

    let table = format!("{} \"x\"; --'", new_table());
    for url in urls(scratch.path()) {
        let database = format!("--database {url} --table {}", shlex::try_quote(&table).unwrap());
        credalign_line(scratch.path(), &format!("load data.ttl {database}")).exits(0);
        let run = credalign_line(scratch.path(), &format!("query 'C(X)' -o o.ttl {database} --format json")).exits(0);
        assert_eq!(run.json()["answers"][0]["bindings"]["X"], individual);
    }
}

fn sql(folder: &Path, rules: &str, line: &str) -> Run {
    fs::write(folder.join("own.rules"), rules).unwrap();
    credalign_line(folder, &format!("sql {line} -r own.rules"))
}

#[test]
fn a_refusal_names_the_rule_or_the_axiom() {
    let scratch = tempfile::tempdir().unwrap();
    let axiom = "Prefix(:=<urn:o#>) Ontology(Declaration(ObjectProperty(:partOf)) TransitiveObjectProperty(:partOf))";
    fs::write(scratch.path().join("o.ofn"), axiom).unwrap();
    let refusals = [
        ("% None.", "'partOf(X, Y)' -o o.ofn", "o:partOf is transitive"),
        ("far(X, Y) :- <urn:e>(X, Y).\nfar(X, Z) :- far(X, Y), <urn:e>(Y, Z).", "'far(X, Y)'", "own.rules:2"),
        ("p(X) :- <urn:c>(X), not q(X).\nq(X) :- <urn:c>(X), not p(X).", "'p(X)'", "through `not`"),
        ("p(X) | q(X) :- <urn:c>(X).", "'p(X)' --semantics answer-sets", "a disjunction"),
    ];
    for (rules, line, cause) in refusals {
        let run = sql(scratch.path(), rules, line).exits(2);
        assert!(run.stderr.contains("cannot be rewritten") && run.stderr.contains(cause), "{}", run.stderr);
    }
}

#[test]
fn a_depth_is_exact_or_an_error() {
    let scratch = tempfile::tempdir().unwrap();
    let rules = "0.5::u. 0.8::v.\nfar(X, Y) :- <urn:e>(X, Y), u.\nfar(X, Z) :- far(X, Y), <urn:e>(Y, Z), v.";
    fs::write(scratch.path().join("own.rules"), rules).unwrap();
    let ring = (0..3).map(|at| format!("<urn:n{at}> <urn:e> <urn:n{}> .\n", (at + 1) % 3));
    fs::write(scratch.path().join("ring.nt"), ring.collect::<String>()).unwrap();
    let mut bench = Bench::new();
    for (depth, outcome) in [("1", Outcome::TooDeep), ("2", Outcome::Same(9))] {
        let scenario = Scenario {
            folder: scratch.path().to_owned(),
            options: vec!["-r".into(), "own.rules".into()],
            sql_options: vec!["--depth", depth],
            data: vec!["ring.nt".into()],
            queries: vec!["far(X, Y)".into()],
        };
        assert_eq!(bench.compare(&scenario, &scenario.in_memory(), &[Some(0)]), outcome);
    }
    bench.finish();
}

#[test]
fn a_statement_grows_with_the_diagram() {
    let scratch = tempfile::tempdir().unwrap();
    let size = |rungs: usize| {
        let rung =
            |n: usize| format!("0.9::l{n}. 0.8::r{n}. c{0}(X) :- c{n}(X), l{n}. c{0}(X) :- c{n}(X), r{n}.\n", n + 1);
        let rules = "c0(X) :- <urn:c>(X).\n".to_owned() + &(0..rungs).map(rung).collect::<String>();
        sql(scratch.path(), &rules, &format!("'c{rungs}(X)'")).exits(0).stdout.len()
    };
    assert!(size(400) < 3 * size(200));
}

#[test]
fn a_clash_names_its_individual() {
    let (scratch, table) = (tempfile::tempdir().unwrap(), new_table());
    let member = |name, class| format!("<urn:{name}> <{TYPE}> <http://example.org/{class}> .\n");
    let data =
        [member("fine", "source#Collection"), member("both", "source#Collection"), member("both", "target#Book")];
    let file = scratch.path().join("data.nt");
    fs::write(&file, data.concat()).unwrap();
    for (url, dialect) in urls(scratch.path()).iter().zip(["sqlite", "postgres"]) {
        credalign_line(root(), &format!("load {} --database {url} --table {table}", file.display())).exits(0);
        let run =
            credalign_line(root(), &format!("query 'Book(X)' {SAMPLE} --database {url} --table {table}")).exits(1);
        assert!(run.stdout.is_empty() && run.stderr.contains("urn:both: ") && run.stderr.contains("disjoint"));
        let sql = credalign_line(root(), &format!("sql --consistency --dialect {dialect} --table {table} {SAMPLE}"));
        let rows = select(url, &table, &sql.exits(0).stdout).unwrap();
        assert_eq!(rows.iter().map(|row| &row.texts[0]).collect::<Vec<_>>(), ["urn:both"]);
    }
}
