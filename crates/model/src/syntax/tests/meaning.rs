//! What each form of the syntax stands for.

use super::{program, query, spelled, symbols};
use crate::{Event, Origin, Program, Reach, parse_query, parse_rules, validate};

#[test]
fn each_statement_is_read_as_its_plain_spelling() {
    let cases = [
        ("0.62 :: hmatch_1 . % a comment", "0.62::hmatch_1."),
        ("5.5e-1::YAM-BIO_1;0.45::2024_1.", "0.55::YAM-BIO_1; 0.45::2024_1."),
        ("Novel(Who):-SOURCE:Book(Who),not Late(Who).", "101:Novel(X) :- source:Book(X), not Late(X)."),
        ("a:-b.", "a :- b."),
        ("pc(X)|-pc(X) :- q(X, _, _).", "pc(X) | -pc(X) :- q(X, Y, Z)."),
        (":- p(X), X\\=Y, X>=-01.50, a<X.", ":- p(X), X != Y, -1.5 <= X, a < X."),
        ("p(pub, 101:ann, source:new).", "p(<http://d.org/pub>, <http://b.org/ann>, <http://a.org/#new>)."),
        ("#prefix x: <http://a.org/#> . x:Book(x:1).", "source:Book(<http://a.org/#1>)."),
        ("101:<http://c.org/Work>(a).", "101:Work(a)."),
        (r#"p("\u00e9\"\uD83D\uDE00"@EN, "+7"^^xsd:int, 1e3)."#, r#"p("é\"😀"@en, 7, "1000"^^xsd:double)."#),
        (
            "p(X) :- DL[Novel ?= q, Thesis += -q; -Novel](X).",
            "p(X) :- DL[source:Thesis += -q, 101:Novel ?= q; -101:Novel](X).",
        ),
        ("a :- not DL[source:Book<=Novel],1>0.", "a :- not DL[source:Book <= 101:Novel], 0 < 1."),
        ("owl:sameAs(a, b) :- LogMap_3.", "owl:sameAs(a, b) :- LogMap_3."),
    ];
    for (text, plain) in cases {
        let symbols = &mut symbols();
        let program = program(text, symbols).unwrap_or_else(|fault| panic!("{fault}"));
        assert_eq!(spelled(&program, symbols), [plain]);
    }
}

#[test]
fn a_bare_name_means_the_same_throughout() {
    for text in ["p(bob). q(<http://e.org/bob>). r(bob).", "q(<http://e.org/bob>). p(bob). r(bob)."] {
        let symbols = &mut symbols();
        let program = program(text, symbols).unwrap();
        assert!(["p(bob).", "r(bob)."].iter().all(|fact| spelled(&program, symbols).contains(&(*fact).to_owned())));
        let asked = parse_query("r(bob)", symbols, &program, &mut Vec::new()).unwrap();
        assert_eq!(asked.event, Event::Atom(program.rules[2].head[0].clone()));
    }
}

#[test]
fn a_rule_knows_its_line_and_a_directive_holds_for_its_whole_file() {
    let (symbols, mut program) = (&mut symbols(), Program::default());
    parse_rules(&mut program, symbols, "first", "a.").unwrap();
    parse_rules(&mut program, symbols, "second", "% b.\r\n\r\nc :-\n a.\n#unnamed. d.").unwrap();
    let found: Vec<_> = program.rules.iter().map(|rule| (rule.origin, rule.reach)).collect();
    let at = |file, line| Origin::Line { file, line };
    assert_eq!(found, [(at(0, 1), Reach::Named), (at(1, 3), Reach::Unnamed), (at(1, 5), Reach::Unnamed)]);
}

#[test]
fn not_binds_tightest_then_and_then_or_then_given() {
    let symbols = &mut symbols();
    let [a, b, c] = ["a", "b", "c"].map(|name| query(name, symbols).unwrap().event);
    let asked = query("not a, b; c | not (a; b).", symbols).unwrap();
    let not = |event| Event::Not(Box::new(event));
    assert_eq!(asked.event, Event::Or(vec![Event::And(vec![not(a.clone()), b.clone()]), c]));
    assert_eq!(asked.condition, Some(not(Event::Or(vec![a, b]))));
}

#[test]
fn a_query_names_its_variables() {
    let asked = query("101:*(Who, _), p(Who) | Novel(ex:pub), p(_)", &mut symbols()).unwrap();
    assert_eq!(
        (asked.variables.join(" "), asked.wildcard.map(|(id, arity)| (id.0, arity))),
        ("Who _ _".into(), Some((1, 2)))
    );
}

#[test]
fn likely_slips_are_warnings() {
    let (symbols, mut warnings) = (&mut symbols(), Vec::new());
    let program = program("\np(X) :- Thesys(X).", symbols).unwrap();
    validate(&program, symbols, &mut warnings).unwrap();
    parse_query("p(pubs)", symbols, &program, &mut warnings).unwrap();
    let undefined = "my.rules:2: nothing defines `Thesys`, so it is never true; did you mean source:Thesis?";
    assert_eq!(warnings, [undefined, "no input names the individual `pubs`; did you mean pub?"]);
}
