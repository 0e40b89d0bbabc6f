//! Seeded random programs and queries, with awkward names, read back as themselves when they are printed.

use fastrand::Rng;

use super::spelled;
use crate::{
    Alternative, Atom, Comparison, Condition, Constant, DlAtom, DlInput, DlQuestion, Event, Kind, Literal, Ontology,
    Operator, Origin, Predicate, Program, Reach, Rule, Symbols, Term, Value, XSD, parse_query, parse_rules,
};

const PIECES: [&str; 24] = [
    "a", "b", "Book", "é", "𝔸", "1", "e5", "_", "-", ".", "not", "DL", " ", "%", "\"", "\\", "<", ">", "=", ":", ",",
    "(", "\n", "/",
];

struct Generator {
    random: Rng,
    symbols: Symbols,
    /// How many variables the statement has so far. They are numbered in the order in which they are printed.
    variables: u32,
    classes: Vec<Predicate>,
}

impl Generator {
    fn new(seed: u64) -> Self {
        let mut this = Self { random: Rng::with_seed(seed), symbols: <_>::default(), variables: 0, classes: vec![] };
        for name in ["source", "101", "my ontology.v2"] {
            let id = Some(this.symbols.add_ontology(Ontology { name: name.into(), iri: None }));
            for _ in 0..4 {
                let [class, property, individual] = [(); 3].map(|()| this.iri());
                this.classes.push(this.symbols.predicate(id, class, Kind::Class));
                // A dl-atom's input cannot tell a class from a property of the same name.
                this.symbols.predicate(id, property + "p", Kind::ObjectProperty);
                this.symbols.individual(&individual);
            }
        }
        for (name, arity) in [("m_1", 0), ("YAM-BIO_2", 0), ("Own", 1), ("http://own.org/p", 2), ("3way", 3)] {
            this.symbols.predicate(None, name, Kind::Program(arity));
        }
        for _ in 0..4 {
            let (text, datatype, number) = (this.text(), this.iri(), this.random.i32(-500..500));
            let numbers =
                [Literal::decimal(&format!("{number}.5")).unwrap(), Literal::typed("1e30", &format!("{XSD}double"))];
            let texts = [Literal::string(&text), Literal::tagged(&text, "en-GB"), Literal::typed(&text, &datatype)];
            texts.into_iter().chain(numbers).for_each(|literal| _ = this.symbols.literal(literal));
        }
        this.symbols.constant(Value::Name("own-name".into()));
        this.symbols.constant(Value::Blank("b0_1".into()));
        this
    }

    fn pick<T: Copy>(&mut self, all: &[T]) -> T {
        all[self.random.usize(..all.len())]
    }

    fn text(&mut self) -> String {
        (0..self.random.usize(1..3)).map(|_| self.pick(&PIECES)).collect()
    }

    fn iri(&mut self) -> String {
        self.pick(&["http://a.org/#", "http://b.org/", "urn:", ""]).to_owned() + &self.text()
    }

    fn several<T>(&mut self, least: usize, make: impl Fn(&mut Self) -> T) -> Vec<T> {
        (0..self.random.usize(least..4)).map(|_| make(self)).collect()
    }

    fn constant(&mut self) -> Term {
        Term::Constant(Constant(self.random.u32(..self.symbols.constants().len() as u32)))
    }

    fn term(&mut self) -> Term {
        if self.random.bool() {
            return self.constant();
        }
        let number = self.random.u32(..=self.variables);
        self.variables = self.variables.max(number + 1);
        Term::Variable(number)
    }

    fn atom(&mut self, term: fn(&mut Self) -> Term) -> Atom {
        let mut predicate = Predicate(self.random.u32(..self.symbols.predicates().len() as u32));
        if self.random.u8(..5) == 0 && self.symbols.negated(predicate).is_none() {
            predicate = self.symbols.negation(predicate);
        }
        Atom::new(predicate, (0..self.symbols.kind(predicate).arity()).map(|_| term(self)))
    }

    fn class(&mut self) -> Predicate {
        self.classes[self.random.usize(..self.classes.len())]
    }

    fn dl_atom(&mut self) -> DlAtom {
        let mut inputs = self.several(0, |this| {
            let operator = this.pick(&[Operator::Add, Operator::Deny, Operator::Confine]);
            DlInput { entity: this.class(), operator, predicate: this.class() }
        });
        inputs.sort();
        match self.random.u8(..3) {
            0 => DlAtom { inputs, question: DlQuestion::Inclusion(self.class(), self.class()), terms: vec![] },
            1 => DlAtom { inputs, question: DlQuestion::Member(self.class()), terms: vec![self.term()] },
            _ => DlAtom { inputs, question: DlQuestion::NonMember(self.class()), terms: vec![self.term()] },
        }
    }

    fn condition(&mut self) -> Condition {
        use Comparison::{Equal, Less, LessOrEqual, Unequal};
        match self.random.u8(..4) {
            0 => Condition::Holds(self.atom(Self::term)),
            1 => Condition::Not(self.atom(Self::term)),
            2 => Condition::Compare(self.term(), self.pick(&[Equal, Unequal, Less, LessOrEqual]), self.term()),
            _ => Condition::Dl(self.random.bool(), Box::new(self.dl_atom())),
        }
    }

    /// Two alternatives and four rules, each with the line that it is printed on.
    fn program(&mut self) -> Program {
        let mut program = Program::default();
        for line in 1..=6 {
            let origin = Origin::Line { file: 0, line };
            self.variables = 0;
            if line <= 2 {
                let choices = self.several(1, |this| (this.atom(Self::constant), this.random.f64().powi(9) / 3.0));
                program.alternatives.push(Alternative { choices, origin });
            } else {
                let head = self.several(0, |this| this.atom(Self::term));
                let body = self.several(usize::from(head.is_empty()), Self::condition);
                program.rules.push(Rule { head: head.into(), body, origin, reach: Reach::Named });
            }
        }
        program
    }

    /// An event and its text.
    fn event(&mut self, depth: u8) -> (Event, String) {
        let choice = if depth == 0 { 0 } else { self.random.u8(..4) };
        if choice == 0 {
            let atom = self.atom(Self::term);
            return (Event::Atom(atom.clone()), self.symbols.spell_atom(&atom));
        }
        let (mut parts, texts): (Vec<_>, Vec<_>) = (0..choice).map(|_| self.event(depth - 1)).unzip();
        match choice {
            1 => (Event::Not(Box::new(parts.remove(0))), format!("not {}", texts[0])),
            2 => (Event::And(parts), format!("({})", texts.join(","))),
            _ => (Event::Or(parts), format!("({})", texts.join(";"))),
        }
    }
}

#[test]
fn printed_programs_read_back() {
    for seed in 0..2000 {
        let mut generator = Generator::new(seed);
        let (program, mut again) = (generator.program(), Program::default());
        let text = spelled(&program, &generator.symbols).join("\n");
        parse_rules(&mut again, &mut generator.symbols, "printed", &text)
            .unwrap_or_else(|fault| panic!("{seed}: {fault}"));
        assert_eq!((again.rules, again.alternatives), (program.rules, program.alternatives), "{seed}:\n{text}");
    }
}

#[test]
fn printed_queries_read_back() {
    for seed in 0..2000 {
        let mut generator = Generator::new(seed);
        let ((event, asked), (condition, given)) = (generator.event(3), generator.event(1));
        let text = format!("{asked}|{given}");
        let again = parse_query(&text, &mut generator.symbols, &Program::default(), &mut Vec::new());
        let again = again.unwrap_or_else(|fault| panic!("{seed}: {fault}"));
        assert_eq!((again.event, again.condition), (event, Some(condition)), "{seed}: {text}");
    }
}
