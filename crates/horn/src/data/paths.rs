//! Chains of edges between named individuals.
//!
//! Automata carry every ∀ restriction along paths, and OWL 2 DL allows nothing else to look at a path. But a cell can
//! make a transitive property functional, and then the edges that paths imply must be drawn.

use credalign_model::{Gap, Role};

use super::rules::{Found, MOST_PAIRS, Star};
use super::saturate::{Claim, Network};
use crate::saturation::{Cause, Inference};
use crate::{Concept, Origin};

/// r₁ ∘ … ∘ rₙ ⊑ s, for n > 1
#[derive(Debug)]
pub struct Chain {
    /// The concepts by which an edge shows that it has r₁⁻, r₂, …, rₙ.
    pub vias: Vec<Concept>,
    pub implied: Role,
    pub origin: Origin,
}

impl Network {
    /// ```text
    ///  r₁ ∘ … ∘ rₖ(a, b)    rₖ₊₁(b, c)       r₁ ∘ … ∘ rₙ(a, c)
    /// ─────────────────────────────────     ───────────────────
    ///       r₁ ∘ … ∘ rₖ₊₁(a, c)                   s(a, c)
    /// ```
    pub(super) fn extend_paths(&self, star: &Star, on: &[bool], found: &mut Found) -> Result<(), Gap> {
        let mut count = 0;
        for (number, chain) in (0..).zip(&self.program.data.chains).filter(|(_, chain)| chain.origin.holds(on)) {
            let longer = self.known[star.centre as usize].paths.iter().filter(|path| path.1 == number);
            let longer = longer.map(|&(a, _, steps)| (a, steps, Claim::Path(a, star.centre, number, steps)));
            for (a, steps, path) in star.neighbours(chain.vias[0]).map(|(a, edge)| (a, 1, edge)).chain(longer) {
                for (c, edge) in star.neighbours(chain.vias[steps as usize]) {
                    count += 1;
                    found.push(if steps as usize + 1 == chain.vias.len() {
                        Inference::new(Claim::Related(a, chain.implied, c), Cause::Clause(chain.origin), [path, edge])
                    } else {
                        Inference::plain(Claim::Path(a, c, number, steps + 1), [path, edge])
                    });
                }
                if count > MOST_PAIRS {
                    return Err(Gap::Limit("too many paths lead through one individual".into()));
                }
            }
        }
        Ok(())
    }
}
