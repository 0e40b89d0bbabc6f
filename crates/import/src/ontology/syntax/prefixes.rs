//! The prefixes of abbreviated IRIs in functional syntax and OWL/XML.

use rustc_hash::FxHashMap;

use super::check_namespace;
use crate::ontology::graph::{Graph, Term};
use crate::ontology::vocabulary as v;

pub struct Prefixes {
    namespaces: FxHashMap<String, String>,
    buffer: String,
}

impl Prefixes {
    /// Those of the standards, which need no declaration.
    pub fn standard() -> Self {
        let namespaces = v::PREFIXES.iter().map(|&(prefix, namespace)| (prefix.into(), namespace.into())).collect();
        Self { namespaces, buffer: String::new() }
    }

    pub fn declare(&mut self, prefix: &str, namespace: &str) -> Result<(), String> {
        self.namespaces.insert(prefix.trim_end_matches(':').into(), check_namespace(namespace)?.into());
        Ok(())
    }

    /// The term for `prefix:local`. A name with no colon has the empty prefix.
    pub fn expand(&mut self, name: &str, graph: &mut Graph) -> Result<Term, String> {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let namespace = self.namespaces.get(prefix).ok_or_else(|| format!("the prefix `{prefix}:` is not declared"))?;
        self.buffer.clear();
        self.buffer.push_str(namespace);
        self.buffer.extend(local.split('\\'));
        Ok(graph.named(&self.buffer))
    }
}
