//! Sorting more records than fit in memory.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

/// How many bytes are sorted in memory at a time.
const RUN_BYTES: usize = 16 << 20;

/// Takes records, and writes them in sorted runs to a temporary file that has no name.
#[derive(Debug)]
pub struct Sorter {
    run_bytes: usize,
    /// Only so many of the least records are wanted.
    wanted: usize,
    bytes: Vec<u8>,
    records: Vec<Range<usize>>,
    written: Sorted,
}

/// The records of a [`Sorter`], which can be read any number of times.
#[derive(Debug)]
pub struct Sorted {
    file: Mutex<File>,
    runs: Vec<Range<u64>>,
    len: usize,
}

impl Sorter {
    /// A sorter that keeps the `wanted` least records.
    ///
    /// # Errors
    /// No temporary file can be made.
    pub fn new(wanted: usize) -> io::Result<Self> {
        let written = Sorted { file: tempfile::tempfile()?.into(), runs: Vec::new(), len: 0 };
        Ok(Self { run_bytes: RUN_BYTES, wanted, bytes: Vec::new(), records: Vec::new(), written })
    }

    /// Adds a record.
    ///
    /// # Errors
    /// The temporary file cannot be written.
    pub fn push(&mut self, record: &[u8]) -> io::Result<()> {
        self.records.push(self.bytes.len()..self.bytes.len() + record.len());
        self.bytes.extend_from_slice(record);
        if self.bytes.len() >= self.run_bytes { self.write_run() } else { Ok(()) }
    }

    /// Ends the adding.
    ///
    /// # Errors
    /// The temporary file cannot be written.
    pub fn finish(mut self) -> io::Result<Sorted> {
        self.write_run().map(|()| self.written)
    }

    fn write_run(&mut self) -> io::Result<()> {
        self.records.sort_unstable_by_key(|record| &self.bytes[record.clone()]);
        self.records.truncate(self.wanted);
        self.written.len = self.wanted.min(self.written.len + self.records.len());
        let mut out = BufWriter::new(self.written.file.get_mut().unwrap_or_else(PoisonError::into_inner));
        let start = out.stream_position()?;
        for record in self.records.drain(..) {
            out.write_all(&u32::try_from(record.len()).map_err(io::Error::other)?.to_le_bytes())?;
            out.write_all(&self.bytes[record])?;
        }
        // Seeking flushes.
        self.written.runs.push(start..out.seek(SeekFrom::End(0))?);
        self.bytes.clear();
        Ok(())
    }
}

impl Sorted {
    /// The records, in the order of their bytes.
    pub fn records(&self) -> impl Iterator<Item = io::Result<Vec<u8>>> {
        let open = |range: &Range<u64>| BufReader::new(Run { file: &self.file, left: range.clone() });
        let (mut runs, mut heads): (Vec<_>, _) = (self.runs.iter().map(open).collect(), BinaryHeap::new());
        (0..self.len).map(move |number| {
            for (at, run) in runs.iter_mut().enumerate().take_while(|_| number == 0) {
                heads.extend(read_record(run)?.map(|record| Reverse((record, at))));
            }
            let mut least = heads.peek_mut().ok_or(io::ErrorKind::UnexpectedEof)?;
            Ok(match read_record(&mut runs[least.0.1])? {
                Some(next) => std::mem::replace(&mut least.0.0, next),
                None => PeekMut::pop(least).0.0,
            })
        })
    }
}

/// A part of the file.
struct Run<'a> {
    file: &'a Mutex<File>,
    left: Range<u64>,
}

impl Read for Run<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(self.left.start))?;
        let count = Read::by_ref(&mut *file).take(self.left.end - self.left.start).read(buffer)?;
        self.left.start += count as u64;
        Ok(count)
    }
}

fn read_record(run: &mut BufReader<Run<'_>>) -> io::Result<Option<Vec<u8>>> {
    if run.buffer().is_empty() && run.get_ref().left.is_empty() {
        return Ok(None);
    }
    let mut length = [0; 4];
    run.read_exact(&mut length)?;
    let mut record = vec![0; u32::from_le_bytes(length) as usize];
    run.read_exact(&mut record).map(|()| Some(record))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_merge_into_the_least_records() {
        let mut random = fastrand::Rng::with_seed(1);
        for (count, wanted, run_bytes) in [(0, 5, 9), (3000, usize::MAX, 200), (3000, 40, 500), (9000, 8000, 20_000)] {
            let mut record = || (0..random.usize(..12)).map(|_| random.u8(..4)).collect();
            let mut records: Vec<Vec<u8>> = (0..count).map(|_| record()).collect();
            let mut sorter = Sorter { run_bytes, ..Sorter::new(wanted).unwrap() };
            records.iter().for_each(|record| sorter.push(record).unwrap());
            records.sort();
            records.truncate(wanted);
            assert_eq!(sorter.finish().unwrap().records().map(Result::unwrap).collect::<Vec<_>>(), records);
        }
    }
}
