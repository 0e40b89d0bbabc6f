//! Small random ontologies, alignments, rules, data and queries.

use std::cell::RefCell;
use std::fs;
use std::path::Path;

use fastrand::Rng;
use regex_lite::{Captures, Regex};

use super::bench::Scenario;

/// In a pattern, `$C`, `$r` and `$d` stand for a class, an object property and a data property of one ontology, `$aC`
/// and `$bC` for those of a given one, `$i` for an individual, `$v` for a literal and `$p` for a probability.
const AXIOMS: [&str; 20] = [
    "SubClassOf($C $C)",
    "SubClassOf($C $C)",
    "SubClassOf($C $C)",
    "EquivalentClasses($C $C)",
    "ObjectPropertyDomain($r $C)",
    "ObjectPropertyRange($r $C)",
    "DataPropertyDomain($d $C)",
    "DataPropertyRange($d xsd:integer)",
    "InverseObjectProperties($r $r)",
    "SubObjectPropertyOf($r $r)",
    "SymmetricObjectProperty($r)",
    "FunctionalObjectProperty($r)",
    "DisjointClasses($C $C)",
    "SubClassOf($C ObjectSomeValuesFrom($r $C))",
    "SubClassOf(ObjectSomeValuesFrom($r $C) $C)",
    "SubClassOf($C ObjectAllValuesFrom($r $C))",
    "SubClassOf(ObjectIntersectionOf($C $C) $C)",
    "SubClassOf($C ObjectHasValue($r $i))",
    r#"SubClassOf(DataSomeValuesFrom($d DatatypeRestriction(xsd:integer xsd:minInclusive "5"^^xsd:integer)) $C)"#,
    "ClassAssertion($C $i)",
];
const CELLS: [&str; 10] = [
    "$aC,$bC,=,$p",
    "$aC,$bC,=,$p",
    "$aC,$bC,=,1",
    "$aC,$bC,<,$p",
    "$aC,$bC,<,$p",
    "$aC,$bC,>,$p",
    "$ar,$br,=,$p",
    "$ar,$br,<,$p",
    "$ad,$bd,=,$p",
    "$aC,$bC,%,$p",
];
const FACTS: [&str; 5] = ["$i a $C .", "$i a $C .", "$i $r $i .", "$i $r $i .", "$i $d $v ."];
/// One rule from each group makes a program.
const RULES: [&[&str]; 4] = [
    &[
        "p(X) :- $C(X), u.",
        "p(X) :- $r(X, Y), $C(Y).",
        "p(X) :- $d(X, V), V < 6, not u.",
        "p(X) :- $r(X, X).\np($i) :- v.",
    ],
    &["q(X) :- $C(X), not p(X).", "q(X) :- not $C(X), w.", "q(X) :- p(X), $C(X), v.", "q(X) :- DL[$C += p; $C](X)."],
    &["s(X, Y) :- $r(X, Z), $r(Y, Z), X != Y.", "s(X, Y) :- $r(X, Y), not q(Y).", "s(X, Y) :- p(X), q(Y)."],
    &[
        "",
        "",
        "",
        "$C(X) :- $r(X, Y), $C(Y), w.",
        "$C(X) :- p(X).",
        ":- p(X), q(X), $C(X).",
        "owl:sameAs($i, $i) :- v.",
    ],
];
/// Variables come in alphabetical order.
const QUERIES: [&[&str]; 5] = [
    &["a:*(X)", "b:*(X)", "b:*(X), not $C(X)", "b:*(X) | $C(X)"],
    &["a:*(X, Y)", "b:*(X, Y)", "b:*(i0)", "$r(X, _)"],
    &["q(X)", "s(X, Y)", "s(X, Y) | p(X)", "not q(X)", "q(X) ; $C(X)"],
    &["$C(X) | $C(X)", "$r(X, Y), $C(Y) | not $C(X)", "$C(X), not $r(X, _)", "$C(X) | u"],
    &["$C($i)", "$C($i), not $C($i) | $C($i) ; v", "q($i) | p($i)", "$r(_, $i)"],
];
const LITERALS: [&str; 7] = ["1", "5", "7", "300", "12", "5.5", "\"five\""];

struct Filler(RefCell<Rng>, Regex);

impl Filler {
    fn pick<'a>(&self, items: &[&'a str]) -> &'a str {
        self.0.borrow_mut().choice(items).unwrap()
    }

    /// So many of the patterns, one a line. The entities are those of `side`, or of either ontology for each line.
    fn lines(&self, patterns: &[&str], count: usize, side: Option<&str>) -> String {
        let line = |_| {
            let (pattern, side) = (self.pick(patterns), side.unwrap_or_else(|| self.pick(&["a", "b"])));
            let number = |below| self.0.borrow_mut().usize(..below);
            let fill = |hole: &Captures<'_>| {
                let side = hole.get(1).map_or(side, |given| given.as_str());
                match &hole[2] {
                    "i" => format!("<http://example.org/data#i{}>", number(6)),
                    "v" => self.pick(&LITERALS).to_owned(),
                    "p" => format!("0.{}", 10 + number(90)),
                    "C" => format!("<http://example.org/{side}#C{}>", number(6)),
                    "r" => format!("<http://example.org/{side}#r{}>", number(3)),
                    _ => format!("<http://example.org/{side}#d>"),
                }
            };
            self.1.replace_all(pattern, fill).into_owned()
        };
        (0..count).map(line).collect::<Vec<_>>().join("\n")
    }
}

/// Writes the files of one scenario into the folder.
pub fn scenario(seed: u64, folder: &Path) -> Scenario {
    let filler = Filler(Rng::with_seed(seed).into(), Regex::new(r"\$([ab])?([Crdivp])").unwrap());
    let write = |name: &str, text: String| fs::write(folder.join(name), text + "\n").unwrap();
    for side in ["a", "b"] {
        let classes = (0..6).map(|number| format!("Declaration(Class(:C{number}))\n"));
        let properties = (0..3).map(|number| format!("Declaration(ObjectProperty(:r{number}))\n"));
        let (declared, axioms): (String, _) =
            (classes.chain(properties).collect(), filler.lines(&AXIOMS, 5, Some(side)));
        let prefixes =
            format!("Prefix(:=<http://example.org/{side}#>)\nPrefix(xsd:=<http://www.w3.org/2001/XMLSchema#>)");
        write(
            &format!("{side}.ofn"),
            format!("{prefixes}\nOntology({declared}Declaration(DataProperty(:d))\n{axioms})"),
        );
    }
    for matcher in ["m.csv", "n.csv"] {
        let cells = filler.lines(&CELLS, 4, None).replace("<h", "h").replace(">,h", ",h");
        let cells = Regex::new(r"(\w)>").unwrap().replace_all(&cells, "$1").into_owned();
        write(matcher, format!("entity1,entity2,relation,measure\n{cells}"));
    }
    write("data.ttl", filler.lines(&FACTS, 9, None));
    let rules = RULES.map(|group| filler.lines(group, 1, None)).join("\n");
    write("own.rules", format!("0.3::u.\n0.25::v; 0.6::w.\n{rules}"));

    let options = format!(
        "-o a.ofn -o b.ofn -a m.csv n.csv -r own.rules --trust m=0.7 --conflicts {} --direction {} {}",
        filler.pick(&["trust", "trust", "repair", "keep"]),
        filler.pick(&["both", "both", "both", "forward", "backward"]),
        filler.pick(&["", "", "", "--unnamed"]),
    );
    Scenario {
        folder: folder.to_owned(),
        options: shlex::split(&options).unwrap(),
        sql_options: if seed % 4 == 3 { vec!["--depth", filler.pick(&["1", "2"])] } else { Vec::new() },
        data: vec!["data.ttl".into()],
        queries: QUERIES.map(|group| filler.lines(group, 1, None)).into(),
    }
}
