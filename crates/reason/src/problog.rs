//! The program with the ontologies, the data and the queries, in the syntax of ProbLog 2.
//!
//! Every name is quoted, so none can clash with a built-in. Constraints are left out: they derive nothing.

use std::collections::BTreeSet;
use std::fmt::Write;

use credalign_model::{
    Atom, Comparison, Condition, Constant, Diagnostic, Event, Gap, Predicate, Query, Rule, Symbols, Term,
};
use rustc_hash::FxHashSet;

use crate::answer::{named_variables, predicates, stars};
use crate::ground::distribution;
use crate::{Datalog, Failure, Task};

impl Task<'_> {
    /// The text of the ProbLog program, and what it leaves out. With queries, it has only what they depend on.
    ///
    /// # Errors
    /// If the program or a query needs what ProbLog lacks.
    pub fn to_problog(&self, queries: &[Query]) -> Result<(String, Vec<Gap>), Failure> {
        let asked = (!queries.is_empty()).then(|| predicates(queries, self.symbols));
        let datalog = Task { is_consistent: true, ..*self }.datalog(asked)?;
        let refuse =
            |what: &str, hint: &str| Err(Failure::Input(Diagnostic::new(format!("ProbLog has no {what}")).hint(hint)));
        if !datalog.selectable.is_empty() {
            return refuse("defeasible rules", "use --conflicts trust or repair");
        } else if datalog.rules.iter().any(|rule| rule.head.len() > 1) {
            return refuse("disjunction without probabilities", "use --semantics wfs, or --to native");
        }
        let condition = queries.first().and_then(|query| query.condition.as_ref());
        let is_open = |atom: &&Atom| atom.variables().next().is_some() || atom.predicate == Query::WILDCARD;
        if queries.iter().any(|query| query.condition.as_ref() != condition)
            || condition.is_some_and(|it| it.atoms().iter().any(is_open))
        {
            return refuse(
                "condition but one, without variables, for all queries",
                "export each conditional query on its own",
            );
        }
        let mut writer = Writer {
            datalog: &datalog,
            symbols: self.symbols,
            text: String::new(),
            used: BTreeSet::new(),
            compares: false,
        };
        writer.program();
        queries.iter().for_each(|query| writer.query(query));
        if let Some(condition) = condition {
            let body = writer.event(condition, None);
            writer.line(format_args!("given :- {body}.\nevidence(given)."));
        }
        writer.definitions();
        Ok((writer.text, datalog.gaps))
    }
}

struct Writer<'a> {
    datalog: &'a Datalog,
    symbols: &'a Symbols,
    text: String,
    /// The predicates that were written, with their arities.
    used: BTreeSet<(Predicate, usize)>,
    /// Whether a comparison needs the table of constants.
    compares: bool,
}

/// ProbLog does not undo escapes, so what would end the quotes is percent-encoded.
fn quoted(name: &str) -> String {
    let escape = |c: char| {
        if matches!(c, '\'' | '\\' | '%') || c.is_control() { format!("%{:02X}", u32::from(c)) } else { c.into() }
    };
    format!("'{}'", name.chars().map(escape).collect::<String>())
}

fn applied(name: String, arguments: impl Iterator<Item = String>) -> String {
    let arguments = arguments.collect::<Vec<_>>().join(", ");
    if arguments.is_empty() { name } else { format!("{name}({arguments})") }
}

impl Writer<'_> {
    fn line(&mut self, line: std::fmt::Arguments<'_>) {
        let _ = writeln!(self.text, "{line}");
    }

    fn term(&self, term: Term) -> String {
        match term {
            Term::Variable(number) => format!("V{number}"),
            Term::Constant(constant) if constant.index() >= self.symbols.constants().len() => {
                format!("unnamed{}", constant.0)
            }
            Term::Constant(constant) => quoted(&self.symbols.spell_constant(constant)),
        }
    }

    fn atom(&mut self, atom: &Atom) -> String {
        self.used.insert((atom.predicate, atom.terms.len()));
        let is_named =
            atom.predicate.index() < self.symbols.predicates().len() && !self.symbols.is_hidden(atom.predicate);
        let name =
            if is_named { quoted(&self.symbols.spell(atom.predicate)) } else { format!("aux{}", atom.predicate.0) };
        applied(name, atom.terms.iter().map(|&term| self.term(term)))
    }

    fn fact(&mut self, predicate: Predicate, constants: impl IntoIterator<Item = Constant>) {
        let atom = self.atom(&Atom::new(predicate, constants.into_iter().map(Term::Constant)));
        self.line(format_args!("{atom}."));
    }

    fn program(&mut self) {
        let datalog = self.datalog;
        for alternative in &datalog.alternatives {
            let choices = alternative.choices.iter().zip(distribution(alternative));
            let choices: Vec<String> = choices.map(|((choice, _), p)| format!("{p}::{}", self.atom(choice))).collect();
            self.line(format_args!("{}.", choices.join("; ")));
        }
        datalog.facts.iter().for_each(|fact| self.fact(fact.predicate, fact.constants()));
        datalog.rules.iter().for_each(|rule| self.rule(rule));
    }

    fn rule(&mut self, rule: &Rule) {
        let Some(head) = rule.head.first().map(|head| self.atom(head)) else { return };
        let mut body: Vec<&Condition> = rule.body.iter().collect();
        body.sort_by_key(|condition| condition.positive().is_none());
        let body: Vec<String> = body.into_iter().map(|condition| self.condition(condition)).collect();
        self.line(format_args!("{head}{}{}.", if body.is_empty() { "" } else { " :- " }, body.join(", ")));
    }

    fn condition(&mut self, condition: &Condition) -> String {
        let &Condition::Compare(a, comparison, b) = condition else {
            let sign = if condition.positive().is_some() { "" } else { "\\+ " };
            return condition.atom().map(|atom| format!("{sign}{}", self.atom(atom))).unwrap_or_default();
        };
        let (a, b) = (self.term(a), self.term(b));
        self.compares |= !matches!(comparison, Comparison::Equal | Comparison::Unequal);
        match comparison {
            Comparison::Equal => format!("{a} == {b}"),
            Comparison::Unequal => format!("{a} \\== {b}"),
            Comparison::Less => format!("less({a}, {b})"),
            Comparison::LessOrEqual => format!("at_most({a}, {b})"),
            Comparison::Differ => format!("differ({a}, {b})"),
            Comparison::Namesakes => format!("{a} \\== {b}, \\+ differ({a}, {b})"),
        }
    }

    fn event(&mut self, event: &Event, star: Option<Predicate>) -> String {
        let mut join = |parts: &[Event], sign: &str| {
            format!("({})", parts.iter().map(|part| self.event(part, star)).collect::<Vec<_>>().join(sign))
        };
        match event {
            Event::And(parts) => join(parts, ", "),
            Event::Or(parts) => join(parts, "; "),
            Event::Not(inner) => format!("\\+ {}", self.event(inner, star)),
            Event::Atom(atom) => self.atom(&Atom {
                predicate: star.filter(|_| atom.predicate == Query::WILDCARD).unwrap_or(atom.predicate),
                ..atom.clone()
            }),
        }
    }

    /// A lone atom is asked as it is. Any other query gets a predicate that its text names.
    fn query(&mut self, query: &Query) {
        let variables = || named_variables(query).map(|number| Term::Variable(number as u32));
        let is_atom = matches!(query.event, Event::Atom(_));
        if is_atom && query.wildcard.is_none() && variables().count() == query.variables.len() {
            let atom = self.event(&query.event, None);
            return self.line(format_args!("query({atom})."));
        }
        let name = quoted(&format!("?- {}", query.text));
        let head = |this: &Self, star: Option<String>| {
            applied(name.clone(), star.into_iter().chain(variables().map(|term| this.term(term))))
        };
        for star in stars(query, self.symbols) {
            let mut body: Vec<String> =
                variables().filter(|_| !is_atom).map(|term| self.atom(&Atom::new(self.datalog.any, [term]))).collect();
            body.push(self.event(&query.event, star));
            let head = head(self, star.map(|star| quoted(&self.symbols.spell(star))));
            self.line(format_args!("{head} :- {}.", body.join(", ")));
        }
        let head = head(self, query.wildcard.map(|_| "Star".to_owned()));
        self.line(format_args!("query({head})."));
    }

    /// Facts for the predicates that hold by themselves, and a failing clause for those that nothing defines.
    fn definitions(&mut self) {
        let (datalog, symbols) = (self.datalog, self.symbols);
        for constant in symbols.constants() {
            for sort in
                [datalog.any, if symbols.as_literal(constant).is_some() { datalog.literal } else { Predicate::THING }]
            {
                if self.used.contains(&(sort, 1)) {
                    self.fact(sort, [constant]);
                }
            }
        }
        let choices =
            datalog.alternatives.iter().flat_map(|alternative| &alternative.choices).map(|(choice, _)| choice);
        let heads = datalog.rules.iter().flat_map(|rule| &rule.head).chain(choices).map(|atom| atom.predicate);
        let defined: FxHashSet<Predicate> = heads.chain(datalog.facts.iter().map(|fact| fact.predicate)).collect();
        for (predicate, arity) in self.used.clone().into_iter().filter(|(predicate, _)| !defined.contains(predicate)) {
            let atom = self.atom(&Atom::new(predicate, (0..arity as u32).map(Term::Variable)));
            self.line(format_args!("{atom} :- fail."));
        }
        if self.compares {
            self.comparisons();
        }
    }

    /// Literals that compare share a sort and have ranks. Names that may mean one individual share a representative.
    fn comparisons(&mut self) {
        let (datalog, symbols) = (self.datalog, self.symbols);
        let sort = |constant| {
            symbols.as_literal(constant).map(|it| if it.number().is_some() { "number" } else { &*it.datatype })
        };
        let less = |a, b| datalog.compare(symbols, a, Comparison::Less, b);
        let mut literals: Vec<Constant> =
            symbols.constants().filter(|&c| datalog.compare(symbols, c, Comparison::LessOrEqual, c)).collect();
        literals.sort_by(|&a, &b| sort(a).cmp(&sort(b)).then(less(b, a).cmp(&less(a, b))));
        for (rank, equals) in
            literals.chunk_by(|&a, &b| datalog.compare(symbols, b, Comparison::LessOrEqual, a)).enumerate()
        {
            for &literal in equals {
                let (name, sort) = (self.term(Term::Constant(literal)), quoted(sort(literal).unwrap_or_default()));
                self.line(format_args!("rank({name}, {sort}, {rank})."));
            }
        }
        for (constant, representative) in
            symbols.constants().filter_map(|c| Some((c, datalog.representative(symbols, c)?)))
        {
            let name = self.term(Term::Constant(constant));
            self.line(format_args!("representative({name}, {}).", representative.0));
        }
        self.text.push_str(
            "rank(_, _, _) :- fail.\nrepresentative(_, _) :- fail.\n\
             less(A, B) :- rank(A, Sort, I), rank(B, Sort, J), I < J.\n\
             at_most(A, B) :- rank(A, Sort, I), rank(B, Sort, J), I =< J.\n\
             differ(A, B) :- representative(A, I), representative(B, J), I \\== J.\n",
        );
    }
}
