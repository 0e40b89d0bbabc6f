//! The baseline of the benchmarks: parses RDF/XML files with oxrdfio, one after the other, and does nothing else.

use std::error::Error;

use oxrdfio::{RdfFormat, RdfParser};

fn main() -> Result<(), Box<dyn Error>> {
    for path in std::env::args().skip(1) {
        let bytes = std::fs::read(&path)?;
        let mut triples = RdfParser::from_format(RdfFormat::RdfXml).for_slice(&bytes);
        println!("{path}: {} triples", triples.try_fold(0_u64, |count, triple| triple.map(|_| count + 1))?);
    }
    Ok(())
}
