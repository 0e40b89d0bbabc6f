//! Query, check, repair, merge and evaluate ontology alignments, with probabilities.
