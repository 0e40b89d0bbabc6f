//! The model file: JSON with a version.

use std::collections::BTreeMap;

use credalign_model::{Diagnostic, Place};
use serde::{Deserialize, Serialize};

use super::features::FEATURES;
use super::{Model, Policy, Profile};

const FORMAT: &str = "credalign-model";
const VERSION: u64 = 1;

/// No fit gives a weight near this, and sums of such weights cannot overflow.
const LARGEST_WEIGHT: f64 = 1e6;

#[derive(Deserialize)]
struct Header {
    format: String,
    version: u64,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    format: String,
    version: u64,
    min: f64,
    one_to_one: bool,
    features: BTreeMap<String, f64>,
    matchers: BTreeMap<String, Profile>,
}

impl Model {
    /// The text of its file. A model that was not learned has no policy, and stores one that takes everything.
    pub fn to_json(&self) -> String {
        let Policy { min, one_to_one } = self.policy.unwrap_or(Policy { min: 0.0, one_to_one: false });
        let features = FEATURES.iter().map(|(_, name, _)| name.to_string()).zip(self.weights).collect();
        let matchers = self.matchers.clone();
        let stored = Stored { format: FORMAT.into(), version: VERSION, min, one_to_one, features, matchers };
        serde_json::to_string_pretty(&stored).expect("names and numbers have a form in JSON") + "\n"
    }

    /// Reads the text of a model file. A feature that it does not list has the weight 0.
    pub fn from_json(text: &str, file: &str) -> Result<Self, Diagnostic> {
        let fault =
            |message: String| Diagnostic::new(message).at(Place::file(file)).hint("`credalign learn` writes models");
        let malformed = |error: serde_json::Error| {
            let message = error.to_string();
            let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
            fault(format!("this is not a model: {cause}")).at(Place::line(file, error.line().max(1)))
        };
        let Header { format, version } = serde_json::from_str(text).map_err(malformed)?;
        if format != FORMAT {
            return Err(fault(format!("this is not a model: its format is `{format}`, not `{FORMAT}`")));
        }
        if version != VERSION {
            let message = format!("the model has version {version}, and this release reads version {VERSION}");
            return Err(fault(message).hint("use a later release of credalign, or run `credalign learn` again"));
        }
        let mut stored: Stored = serde_json::from_str(text).map_err(malformed)?;
        stored.check().map_err(fault)?;
        let weights = FEATURES.map(|(_, name, _)| stored.features.remove(name).unwrap_or(0.0));
        if let Some(name) = stored.features.keys().next() {
            return Err(fault(format!("the model has a feature `{name}`, which this release does not know")));
        }
        let policy = Some(Policy { min: stored.min, one_to_one: stored.one_to_one });
        Ok(Self { weights, matchers: stored.matchers, policy })
    }
}

impl Stored {
    /// Finds the numbers that an edit has put out of range.
    fn check(&self) -> Result<(), String> {
        let within = |name: &str, value: f64, low: f64, high: f64| {
            let fits = (low..=high).contains(&value);
            fits.then_some(()).ok_or_else(|| format!("`{name}` is {value}, but must be between {low} and {high}"))
        };
        let weight = |name: &str, value| within(name, value, -LARGEST_WEIGHT, LARGEST_WEIGHT);
        within("min", self.min, 0.0, 1.0)?;
        self.features.iter().try_for_each(|(name, &value)| weight(name, value))?;
        self.matchers.iter().try_for_each(|(name, &Profile { trust, mean_measure, vote_rate, alone, together })| {
            for (field, value) in [("trust", trust), ("mean_measure", mean_measure), ("vote_rate", vote_rate)] {
                within(&format!("{name}.{field}"), value, 0.0, 1.0)?;
            }
            alone.into_iter().chain(together).try_for_each(|value| weight(name, value))
        })
    }
}
