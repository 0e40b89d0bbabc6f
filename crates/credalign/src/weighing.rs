//! `--model`: applying a learned model when the inputs are loaded.

use credalign_eval::{Model, calibrate};
use credalign_import::read_text;
use credalign_model::{Diagnostic, KnowledgeBase, Mapping};

use crate::Inputs;

/// What the user said about how to weigh the matchers.
#[derive(Clone, Debug)]
pub(crate) struct Weighing {
    /// The model, with the mapping as it was before the model changed its measures.
    pub learned: Option<(Model, Mapping)>,
    pub trust_is_given: bool,
}

impl Weighing {
    /// Reads the inputs' model, if they have one, and puts its probabilities in the place of the measures.
    pub(crate) fn apply(
        inputs: &Inputs,
        kb: &KnowledgeBase,
        mapping: &mut Mapping,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Diagnostic> {
        let mut weighing = Self { learned: None, trust_is_given: !inputs.trust.is_empty() };
        if let Some(path) = &inputs.model {
            let file = path.display().to_string();
            let model = Model::from_json(&read_text(path, warnings)?, &file)?;
            warnings.extend(unseen(&model, &mapping.matchers).map(|warning| format!("{file}: {warning}")));
            let raw = mapping.clone();
            calibrate(&model, kb, mapping);
            weighing.learned = Some((model, raw));
        }
        Ok(weighing)
    }

    /// The model's trust in each matcher, unless there is no model or the user gave trust.
    pub(crate) fn learned_trust(&self) -> Option<Vec<f64>> {
        let (model, mapping) = self.learned.as_ref().filter(|_| !self.trust_is_given)?;
        Some(model.trust(&mapping.matchers))
    }
}

fn unseen(model: &Model, matchers: &[String]) -> Option<String> {
    let unseen: Vec<&str> = matchers.iter().map(|name| &**name).filter(|name| model.profile(name).is_none()).collect();
    let known: Vec<&str> = model.matchers().map(|(name, _)| name).collect();
    let consequence = if unseen.len() == matchers.len() {
        "so the default weights serve"
    } else {
        "which gets average trust and no weight of its own"
    };
    (!unseen.is_empty()).then(|| {
        let (unseen, known) = (unseen.join(" or "), known.join(", "));
        format!("the model has not seen the matcher {unseen}, {consequence}; it knows {known} (name one with -a MATCHER=FILE)")
    })
}
