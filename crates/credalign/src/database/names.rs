//! The local names of a table's individuals, by which queries and answers go as they do in memory.

use std::collections::{HashMap, HashSet};

use credalign_model::{Diagnostic, Symbols, Value, local_name};
use credalign_sql::{Reader, Target, decode, encode, local_names};

/// The most local names that are remembered as shared. Past that, none is taken to be enough.
const MAX_SHARED: usize = 500_000;

/// What the table says of local names.
#[derive(Debug, Default)]
pub(super) struct Names {
    /// The individuals of the table that have the local name of a constant.
    pub namesakes: Vec<String>,
    shared: HashSet<String>,
    constants: HashMap<String, String>,
}

impl Names {
    /// Looks up the constants of `symbols` and, if answers are to be spelled, the local names that are not unique.
    pub fn read(reader: &mut Reader, symbols: &Symbols, target: &Target<'_>, spell: bool) -> Result<Self, Diagnostic> {
        let local = |constant| match symbols.value(constant) {
            Value::Iri(name) | Value::Name(name) => Some(local_name(name).to_owned()),
            _ => None,
        };
        let (wanted, mut names): (Vec<String>, _) = (symbols.constants().filter_map(local).collect(), Self::default());
        if spell || !wanted.is_empty() {
            reader.rows(&local_names(symbols, target, &wanted, spell), &mut |row| {
                match &row.texts[..] {
                    [_, iri] if !iri.is_empty() => names.namesakes.push(iri.clone()),
                    [local, _] if !names.overflows() => drop(names.shared.insert(local.clone())),
                    _ => {}
                }
                Ok(())
            })?;
        }
        names.namesakes.sort();
        Ok(names)
    }

    fn overflows(&self) -> bool {
        self.shared.len() > MAX_SHARED
    }

    pub fn warning(&self) -> Option<String> {
        let text =
            || format!("more than {MAX_SHARED} local names in the table are not unique, so answers have full IRIs");
        self.overflows().then(text)
    }

    /// Takes over the spelling of the program's own constants.
    pub fn adopt(&mut self, symbols: &Symbols) {
        self.constants =
            symbols.constants().map(|it| (encode(symbols.value(it)), symbols.spell_constant(it))).collect();
    }

    /// A text of the table, as a query would spell it.
    pub fn spell(&self, text: &str) -> String {
        let own = self.constants.get(text).cloned();
        own.unwrap_or_else(|| decode(text).spell(|local| !self.overflows() && !self.shared.contains(local)))
    }
}
