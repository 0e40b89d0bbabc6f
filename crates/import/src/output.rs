//! Writing files so that nothing is lost.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use credalign_model::{Diagnostic, Place};

/// Writes the whole file or leaves the old one: the content goes to a temporary file, which is then renamed.
///
/// A symbolic link is followed, an existing file keeps its permissions, and a device or pipe is written directly.
pub fn write_atomically(path: &Path, content: &[u8]) -> Result<(), Diagnostic> {
    replace(path, content).map_err(|error| {
        let fault = |cause: &str| Diagnostic::new(format!("cannot write the file: {cause}"));
        let fault = match error.kind() {
            io::ErrorKind::NotFound => fault("its folder does not exist").hint("create the folder first"),
            kind => fault(&kind.to_string()),
        };
        fault.at(Place::file(path.display().to_string()))
    })
}

fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return File::options().write(true).open(path)?.write_all(content);
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut temporary = tempfile::Builder::new().prefix(".credalign").make_in(folder, |name| File::create_new(name))?;
    if let Some(old) = old {
        temporary.as_file().set_permissions(old.permissions())?;
    }
    temporary.write_all(content)?;
    temporary.as_file().sync_all()?;
    temporary.persist(path)?;
    Ok(())
}

/// Fails if writing `output` would replace one of the inputs, under whatever path.
pub fn refuse_to_overwrite<P: AsRef<Path>>(
    output: &Path,
    inputs: impl IntoIterator<Item = P>,
) -> Result<(), Diagnostic> {
    let Ok(target) = output.canonicalize() else { return Ok(()) };
    if target.is_file() && inputs.into_iter().any(|input| input.as_ref().canonicalize().is_ok_and(|i| i == target)) {
        return Err(Diagnostic::new("this file is an input, and writing the output would overwrite it")
            .at(Place::file(output.display().to_string()))
            .hint("give the output another name"));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn replaces_a_file_and_leaves_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.rdf");
        write_atomically(&path, b"old").unwrap();
        write_atomically(&path, b"new").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        let error = write_atomically(&folder.path().join("absent/out.rdf"), b"").unwrap_err();
        assert!(error.message.contains("folder does not exist"), "{error}");
    }

    #[test]
    fn an_input_is_recognised_under_another_path() {
        let folder = tempfile::tempdir().unwrap();
        let input = folder.path().join("in.rdf");
        fs::write(&input, "").unwrap();
        fs::create_dir(folder.path().join("below")).unwrap();
        assert!(refuse_to_overwrite(&folder.path().join("below/../in.rdf"), [&input]).is_err());
        assert!(refuse_to_overwrite(&folder.path().join("out.rdf"), [&input]).is_ok());
    }
}
