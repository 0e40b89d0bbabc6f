//! Tight answers (Lukasiewicz, Predoiu and Stuckenschmidt, Theorem 4 and Definition 2).

use credalign_model::Event;

use super::Question;
use crate::Stop;
use crate::diagram::{Diagram, Mass, Node};
use crate::models::Models;

/// An interval of probabilities. An impossible condition gives lower 1 and upper 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The lower bound.
    pub lower: f64,
    /// The upper bound.
    pub upper: f64,
    /// Whether it is the tight answer. If not, it contains that.
    pub exact: bool,
}

/// The four sums of the definition, or bounds on them.
#[derive(Clone, Copy, Debug)]
pub struct Tally {
    /// The mass in which the condition and the event surely hold (a) and possibly do (b), and in which the condition
    /// and the opposite of the event surely hold (c) and possibly do (d).
    masses: [Mass; 4],
    exact: bool,
}

impl Tally {
    /// What is known before any work.
    pub const UNKNOWN: Self = Self { masses: [Mass::ZERO, Mass::ONE, Mass::ZERO, Mass::ONE], exact: false };

    /// The sets of total choices that the four sums are taken over, and whether they are tight.
    pub fn sets(models: &mut Models<'_>, question: &Question) -> Result<([Node; 4], bool), Stop> {
        let ((pro, pro_is_tight), (contra, contra_is_tight)) = match &question.condition {
            None => models.label(&question.event).map(|(label, is_tight)| ((label, is_tight), (!label, is_tight)))?,
            Some(condition) => {
                let mut given = |event| models.label(&Event::And(vec![condition.clone(), event]));
                (given(question.event.clone())?, given(Event::Not(Box::new(question.event.clone())))?)
            }
        };
        Ok(([pro.sure, pro.possible, contra.sure, contra.possible], pro_is_tight && contra_is_tight))
    }

    pub fn count(diagram: &mut Diagram, (sets, exact): ([Node; 4], bool)) -> Self {
        Self { masses: sets.map(|set| diagram.mass(set)), exact }
    }

    /// Keeps the better of each two bounds.
    pub fn tighten(&mut self, other: Self) {
        for (position, (known, new)) in self.masses.iter_mut().zip(other.masses).enumerate() {
            if other.exact || (!self.exact && (new > *known) == (position % 2 == 0)) {
                *known = new;
            }
        }
        self.exact |= other.exact;
    }

    pub fn bounds(&self) -> Bounds {
        let [a, b, c, d] = self.masses;
        let (lower, upper) = match (b == Mass::ZERO, d == Mass::ZERO) {
            (true, true) => (1.0, 0.0),
            (true, false) => (0.0, 0.0),
            (false, true) => (1.0, 1.0),
            (false, false) => (rounded(a.share(d)), rounded(b.share(c)).max(f64::MIN_POSITIVE)),
        };
        Bounds { lower, upper, exact: self.exact }
    }
}

/// The probability to twelve significant digits, so that equal answers tie whatever the order of their sums.
pub fn rounded(probability: f64) -> f64 {
    let scale = 10_f64.powf(11.0 - probability.log10().floor());
    if scale <= 1e22 {
        (probability * scale).round() / scale
    } else {
        format!("{probability:.11e}").parse().unwrap_or(probability)
    }
}
