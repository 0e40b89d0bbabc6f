//! Which texts of the table are individuals, and which are literals.

use credalign_model::{Kind, OWL, Symbols};

use crate::dialect::list;
use crate::terms::TYPE;
use crate::{Dialect, Target};

const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

/// Conditions on a triple `t`. The vocabulary of RDF and OWL makes no facts, with a few exceptions.
pub struct Census {
    /// For the subject and for the object, the column and when it is an individual.
    pub individuals: [(&'static str, String); 2],
    /// When the object is a literal.
    pub literal: String,
}

impl Census {
    pub fn new(symbols: &Symbols, dialect: Dialect) -> Self {
        let reserved =
            |column: &str| list([OWL, RDFS, RDF].map(|namespace| format!("t.{column} LIKE '{namespace}%'")), " OR ");
        let relates =
            format!("(NOT ({}) OR t.predicate IN ('{OWL}sameAs', '{OWL}differentFrom'))", reserved("predicate"));
        let classifies = format!(
            "t.predicate = '{TYPE}' AND (NOT ({}) OR t.object IN ('{OWL}Thing', '{OWL}NamedIndividual'))",
            reserved("object")
        );
        let properties = symbols.predicates().filter(|&it| symbols.kind(it) == Kind::DataProperty);
        let iris = list(properties.map(|it| dialect.text(symbols.iri(it))), ", ");
        let is_value = format!("(t.object LIKE '\"%' OR t.predicate IN ({iris}))");
        Self {
            individuals: [
                ("t.subject", format!("{classifies} OR {relates}")),
                ("t.object", format!("t.predicate <> '{TYPE}' AND {relates} AND NOT {is_value}")),
            ],
            literal: format!("{relates} AND {is_value}"),
        }
    }
}

/// The SELECT of `local_name` and `iri` for each individual of the table that has one of the `wanted` local names.
/// With `shared`, it also has a row with an empty `iri` for each local name that several individuals have.
pub fn local_names(symbols: &Symbols, target: &Target<'_>, wanted: &[String], shared: bool) -> String {
    let (dialect, table) = (target.dialect, target.dialect.table(target.table));
    let (people, census) = (super::prefix(target).to_owned() + "people", Census::new(symbols, dialect));
    let all = census.individuals.map(|(column, test)| format!("SELECT {column} AS iri FROM {table} t WHERE {test}"));
    let local = dialect.after_last("iri", "#/");
    let names = wanted.iter().map(String::as_str).chain(["#"]).map(|name| dialect.text(name));
    let mut select = format!(
        "WITH {people} AS (SELECT {local} AS local_name, iri FROM ({}) u WHERE substr(iri, 1, 2) <> '_:')\n\
         SELECT DISTINCT local_name, iri FROM {people} WHERE local_name IN ({})",
        list(all, if shared { " UNION " } else { " UNION ALL " }),
        list(names, ", ")
    );
    if shared {
        select += &format!("\nUNION ALL SELECT local_name, '' FROM {people} GROUP BY local_name HAVING count(*) > 1");
    }
    select
}
