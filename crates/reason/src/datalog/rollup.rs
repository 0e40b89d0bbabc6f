//! Rules that have the shape of a cell, read as the axioms that they came from.

use credalign_model::{Atom, Axiom, ClassExpression, Condition, Kind, Predicate, Role, Rule, Symbols, Term};

use super::guards::is_guard;

/// The axiom that the rule states, and the guards under which it does; `None` if it has another shape.
pub(super) fn axiom(rule: &Rule, symbols: &Symbols) -> Option<(Axiom, Vec<Condition>)> {
    let (guards, rest): (Vec<_>, Vec<_>) = rule.body.iter().cloned().partition(is_guard);
    let mut body: Vec<&Atom> = rest.iter().map(Condition::positive).collect::<Option<_>>()?;
    let is_entity =
        |atom: &Atom| !matches!(symbols.kind(atom.predicate), Kind::Program(_)) && atom.predicate != Predicate::SAME_AS;
    if body.is_empty() || rule.head.len() > 1 || !body.iter().copied().chain(&rule.head).all(is_entity) {
        return None;
    }
    let head = rule.head.first();
    let axiom = match (head.map(|head| (head.predicate, &head.terms[..])), &body[..]) {
        (Some((sup, &[x @ Term::Variable(_), y @ Term::Variable(_)])), _) if x != y => match path(&mut body, x, y)?[..]
        {
            [sub] => Axiom::SubPropertyOf(sub, sup.into()),
            ref chain => Axiom::PropertyChain(chain.into(), sup.into()),
        },
        (None, [r, s]) if r.terms == s.terms && r.variables().count() == 2 && r.terms[0] != r.terms[1] => {
            return Some((Axiom::DisjointProperties([r.predicate.into(), s.predicate.into()].into()), guards));
        }
        (head, _) => {
            let (root, sup) = match head {
                Some((class, &[x])) => (x, class.into()),
                Some((property, &[x, Term::Constant(value)])) => (x, ClassExpression::HasValue(property.into(), value)),
                Some(_) => return None,
                None => (body[0].terms[0], ClassExpression::NOTHING),
            };
            root.variable()?;
            Axiom::SubClassOf(tree(&mut body, root, &mut vec![root])?, sup)
        }
    };
    body.is_empty().then_some((axiom, guards))
}

/// Takes out an atom that leads away from `from`, and returns its role and its other end.
fn step(body: &mut Vec<&Atom>, from: Term) -> Option<(Role, Term)> {
    let atom = body.remove(body.iter().position(|atom| atom.terms.len() == 2 && atom.terms.contains(&from))?);
    let inverse = atom.terms[0] != from;
    Some((Role { property: atom.predicate, inverse }, atom.terms[usize::from(!inverse)]))
}

fn path(body: &mut Vec<&Atom>, from: Term, to: Term) -> Option<Vec<Role>> {
    let (mut roles, mut stops) = (Vec::new(), vec![from]);
    while stops.last() != Some(&to) {
        let (role, next) =
            step(body, *stops.last()?).filter(|(_, next)| next.variable().is_some() && !stops.contains(next))?;
        roles.push(role);
        stops.push(next);
    }
    Some(roles)
}

/// Takes out the atoms that hang on `root`, as a class expression; `None` if they form a cycle.
fn tree(body: &mut Vec<&Atom>, root: Term, visited: &mut Vec<Term>) -> Option<ClassExpression> {
    let classes = body.extract_if(.., |atom| atom.terms[..] == [root]);
    let mut parts: Vec<ClassExpression> = classes.map(|atom| atom.predicate.into()).collect();
    while let Some((role, next)) = step(body, root) {
        parts.push(match next {
            Term::Constant(value) => ClassExpression::HasValue(role, value),
            _ if next == root => ClassExpression::HasSelf(role),
            _ if visited.contains(&next) => return None,
            _ => {
                visited.push(next);
                ClassExpression::Some(role, Box::new(tree(body, next, visited)?))
            }
        });
    }
    Some(if parts.len() > 1 {
        ClassExpression::And(parts.into())
    } else {
        parts.pop().unwrap_or(ClassExpression::THING)
    })
}
