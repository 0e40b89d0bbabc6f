//! From the trust that the user gave to one probability for each matcher.

use credalign_model::{Diagnostic, closest};

use super::names::identifier;

/// The trust of each matcher. Those not named share what is left of 1; then all are scaled to sum to 1.
pub(super) fn distribute(given: &[(String, f64)], matchers: &[String]) -> Result<Vec<f64>, Diagnostic> {
    let mut named = vec![None; matchers.len()];
    for (name, probability) in given {
        if !(0.0..=1.0).contains(probability) {
            return Err(Diagnostic::new(format!("the trust of `{name}` is {probability}, not between 0 and 1")));
        }
        named[position(name, matchers)?] = Some(*probability);
    }
    // Rounding must not hand a crumb to the others: in a group of their own it would be renormalised.
    let left = Some(1.0 - named.iter().flatten().sum::<f64>()).filter(|&left| left > 1e-9).unwrap_or(0.0);
    let share = left / named.iter().filter(|trust| trust.is_none()).count().max(1) as f64;
    let trust: Vec<f64> = named.iter().map(|trust| trust.unwrap_or(share)).collect();
    let total: f64 = trust.iter().sum();
    Ok(trust.iter().map(|&trust| if total > 0.0 { trust / total } else { 1.0 / matchers.len() as f64 }).collect())
}

fn position(name: &str, matchers: &[String]) -> Result<usize, Diagnostic> {
    let wanted = identifier(name);
    let exact = matchers.iter().position(|matcher| *matcher == wanted);
    exact.or_else(|| matchers.iter().position(|matcher| matcher.eq_ignore_ascii_case(&wanted))).ok_or_else(|| {
        let near = closest(name, matchers.iter().map(|matcher| (matcher.as_str(), matcher.as_str())));
        Diagnostic::new(format!("trust is given for `{name}`, but no matcher is called that")).hint(match &near[..] {
            [] if matchers.is_empty() => "no alignment is loaded; add one with -a FILE".to_owned(),
            [] => format!("the matchers are {}", matchers.join(", ")),
            _ => format!("did you mean {}?", near.join(" or ")),
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn trust(given: &[(&str, f64)]) -> Result<Vec<f64>, Diagnostic> {
        let given: Vec<_> = given.iter().map(|&(name, trust)| (name.to_owned(), trust)).collect();
        distribute(&given, &["falcon".into(), "hmatch".into(), "lily".into()])
    }

    #[test]
    fn the_others_share_what_is_left() {
        assert_eq!(trust(&[("HMatch", 0.5)]).unwrap(), [0.25, 0.5, 0.25]);
        assert_eq!(trust(&[]).unwrap(), [1.0 / 3.0; 3]);
    }

    #[test]
    fn trust_is_renormalised() {
        assert_eq!(trust(&[("falcon", 1.0), ("lily", 1.0)]).unwrap(), [0.5, 0.0, 0.5]);
        assert_eq!(trust(&[("falcon", 0.0), ("hmatch", 0.0), ("lily", 0.0)]).unwrap(), [1.0 / 3.0; 3]);
    }

    #[test]
    fn mistakes_are_explained() {
        assert_eq!(trust(&[("falkon", 0.5)]).unwrap_err().hint.unwrap(), "did you mean falcon?");
        assert!(trust(&[("lily", f64::NAN)]).unwrap_err().message.contains("not between 0 and 1"));
    }
}
