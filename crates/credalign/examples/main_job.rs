//! The main job: ask a question across two ontologies, then find the conflicts and repair them.
//!
//! Run it in the root of the checkout: `cargo run --example main_job`

use credalign::{Inputs, RepairOptions};

fn main() -> credalign::Result<()> {
    let inputs = Inputs::new().ontology("ontologies/source.owl").ontology("ontologies/target.owl");
    let inputs = inputs.alignment("alignments/hmatch.rdf").alignment("alignments/falcon.rdf");
    let problem = inputs.data("ontologies/data.owl").trust("hmatch", 0.55).load()?;
    for answer in problem.query("Book(pub)")?.iter() {
        println!("{} has probability {:.3}", answer.text(), answer.lower);
    }
    for change in problem.repair(&RepairOptions::new())?.removed {
        println!("the repair removes {}", change.cell.text());
    }
    Ok(())
}
