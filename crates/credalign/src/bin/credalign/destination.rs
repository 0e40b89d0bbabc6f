//! The files that `--out` and `--report` name.

use std::fs;
use std::path::{self, Path, PathBuf};

use anyhow::{Result, bail};
use credalign_import::{refuse_to_overwrite, write_atomically};

/// Refuses destinations that are inputs, folders, in no folder, or the same file. Call it before the work starts.
pub fn check<'a>(destinations: impl IntoIterator<Item = &'a PathBuf>, inputs: &[PathBuf]) -> Result<()> {
    let mut earlier = Vec::new();
    for destination in destinations {
        let (file, place) = (destination.display(), locate(destination)?);
        if place.is_dir() {
            bail!("{file}: this is a folder\n  name a file to write");
        }
        refuse_to_overwrite(destination, inputs)?;
        if earlier.contains(&place) {
            bail!("{file}: two outputs would go to this one file\n  name a file for each");
        }
        earlier.push(place);
    }
    Ok(())
}

/// The one true path of a file that need not exist yet.
fn locate(file: &Path) -> Result<PathBuf> {
    if let Ok(existing) = fs::canonicalize(file) {
        return Ok(existing);
    }
    let absolute = path::absolute(file)?;
    match (absolute.parent().map(fs::canonicalize), absolute.file_name()) {
        (Some(Ok(folder)), Some(name)) if folder.is_dir() => Ok(folder.join(name)),
        _ => bail!("{}: its folder does not exist\n  create the folder first", file.display()),
    }
}

/// Writes the whole file, or leaves what was there.
pub fn write(destination: &Path, content: &str) -> Result<()> {
    Ok(write_atomically(destination, content.as_bytes())?)
}
