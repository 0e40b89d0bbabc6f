//! What a program must satisfy as a whole.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Atom, Condition, Diagnostic, Kind, Origin, Place, Predicate, Program, Symbols, local_name};

/// Checks that each atomic choice is in one alternative and in no head, and warns of predicates that nothing defines.
///
/// # Errors
/// If the choice space breaks one of those rules.
pub fn validate(program: &Program, symbols: &Symbols, warnings: &mut Vec<String>) -> Result<(), Diagnostic> {
    let own = |predicate: Predicate| matches!(symbols.kind(predicate), Kind::Program(_));
    let mut choices: FxHashMap<&Atom, Origin> = FxHashMap::default();
    let mut by_predicate: FxHashMap<Predicate, Vec<&Atom>> = FxHashMap::default();
    for alternative in &program.alternatives {
        for (choice, _) in &alternative.choices {
            if let Some(earlier) = choices.insert(choice, alternative.origin) {
                let fault = Diagnostic::new(format!("`{}` is a choice twice", symbols.spell_atom(choice)));
                let fault = fault.hint("give each choice a name of its own; a matcher's cells are MATCHER_1 and so on");
                return Err(program.locate(program.locate(fault, earlier), alternative.origin));
            }
            by_predicate.entry(choice.predicate).or_default().push(choice);
        }
    }
    let mut defined: FxHashSet<Predicate> = by_predicate.keys().copied().collect();
    for (rule, head) in program.rules.iter().flat_map(|rule| rule.head.iter().map(move |head| (rule, head))) {
        defined.insert(head.predicate);
        let fits =
            |choice: &&&Atom| head.terms.iter().zip(&choice.terms).all(|(h, c)| h.variable().is_some() || h == c);
        let candidates = by_predicate.get(&head.predicate).filter(|_| own(head.predicate));
        let candidates = candidates.filter(|_| head.variables().next().is_some() || choices.contains_key(head));
        if let Some(choice) = candidates.and_then(|candidates| candidates.iter().find(fits)) {
            let fault =
                Diagnostic::new(format!("`{}` is a choice, so no rule may derive it", symbols.spell_atom(choice)));
            return Err(
                program.locate(fault.hint("give the choice another name, and derive this atom from it"), rule.origin)
            );
        }
    }
    let mut warned = FxHashSet::default();
    for (rule, condition) in program.rules.iter().flat_map(|rule| rule.body.iter().map(move |part| (rule, part))) {
        let used: Vec<Predicate> = match condition {
            Condition::Dl(_, atom) => atom.inputs.iter().map(|input| input.predicate).collect(),
            _ => condition.atom().map(|atom| atom.predicate).into_iter().collect(),
        };
        for predicate in used.into_iter().filter(|&p| own(p) && !defined.contains(&p) && warned.insert(p)) {
            let hint = symbols.suggest(local_name(symbols.iri(predicate)), |p| !own(p) || defined.contains(&p));
            let message = format!("nothing defines `{}`, so it is never true", symbols.spell(predicate));
            let warning = program.locate(Diagnostic::new(message), rule.origin);
            warnings.push(format!("{warning}{}", hint.map(|hint| format!("; {hint}")).unwrap_or_default()));
        }
    }
    Ok(())
}

impl Program {
    /// Places the fault at the origin, if that is a line of a rule file.
    pub fn locate(&self, fault: Diagnostic, origin: Origin) -> Diagnostic {
        match origin {
            Origin::Line { file, line } => fault.at(Place::line(&self.files[file as usize], line as usize)),
            _ => fault,
        }
    }
}
