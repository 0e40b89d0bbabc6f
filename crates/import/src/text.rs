//! From the bytes of a file to its text: gzip, byte order marks and encodings.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::ops::Range;
use std::path::Path;

use credalign_model::{Diagnostic, Place};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;

/// The most bytes that a file may hold, after gzip.
const SIZE_LIMIT: u64 = 4 << 30;
/// Past `FREE_SIZE` bytes, gzip may expand a file this many times. N-Triples reach about 40.
const RATIO_LIMIT: u64 = 250;
const FREE_SIZE: u64 = 64 << 20;
/// How many bytes at the start tell what a file is.
const HEAD: usize = 1024;

/// Reads a file as text, whatever its encoding and whether or not it is compressed with gzip.
///
/// A byte order mark decides the encoding, or else an XML declaration. What is not UTF-8 and does not say what it
/// is counts as Windows-1252, with a warning. The text has no byte order mark, and an XML declaration in it says UTF-8.
///
/// # Errors
/// The file is missing, empty, too large, a web page or not text.
pub fn read_text(path: &Path, warnings: &mut Vec<String>) -> Result<String, Diagnostic> {
    let file = path.display().to_string();
    let mut notes = Vec::new();
    let text = read_bytes(path).and_then(|bytes| decode(bytes, &mut notes)).and_then(refuse_other_content);
    warnings.extend(notes.iter().map(|note| format!("{file}: {note}")));
    text.map_err(|fault| fault.at(Place::file(file)))
}

fn read_bytes(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    if path.is_dir() {
        return Err(Diagnostic::new("this is a folder, not a file").hint("name a file in it"));
    }
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    let bytes = if size > SIZE_LIMIT { None } else { read_at_most(file, size, SIZE_LIMIT).map_err(unreadable)? };
    let bytes = bytes.ok_or_else(|| Diagnostic::new("the file is larger than the limit of 4 GiB"))?;
    if bytes.starts_with(&[0x1f, 0x8b]) { gunzip(&bytes) } else { Ok(bytes) }
}

fn gunzip(packed: &[u8]) -> Result<Vec<u8>, Diagnostic> {
    let size = packed.len() as u64;
    let limit = (size * RATIO_LIMIT).clamp(FREE_SIZE, SIZE_LIMIT);
    match read_at_most(MultiGzDecoder::new(packed), size, limit) {
        Ok(Some(bytes)) => Ok(bytes),
        Ok(None) => Err(Diagnostic::new(format!("the gzip data expands past the limit of {} MiB", limit >> 20))
            .hint("if you trust the file, unpack it first")),
        Err(error) => Err(Diagnostic::new(format!("the gzip data is damaged or cut off: {error}"))
            .hint("download or compress the file again")),
    }
}

fn read_at_most(source: impl Read, expected: u64, limit: u64) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::with_capacity(usize::try_from(expected + 1).unwrap_or(0));
    let count = source.take(limit + 1).read_to_end(&mut bytes)?;
    Ok((count as u64 <= limit).then_some(bytes))
}

fn unreadable(error: io::Error) -> Diagnostic {
    match error.kind() {
        ErrorKind::NotFound => Diagnostic::new("no such file").hint("check the path; only files on disk are read"),
        _ => Diagnostic::new(format!("the file cannot be read: {error}")),
    }
}

fn decode(bytes: Vec<u8>, notes: &mut Vec<String>) -> Result<String, Diagnostic> {
    let mut text = match Encoding::for_bom(&bytes).or_else(|| Some((unmarked_utf_16(&bytes)?, 0))) {
        Some((encoding, mark)) if encoding != UTF_8 => transcode(&bytes[mark..], encoding, notes),
        Some((_, mark)) => decode_bytewise(bytes[mark..].to_vec(), notes)?,
        None => decode_bytewise(bytes, notes)?,
    };
    refuse_binary(text.as_bytes())?;
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    if let Some(label) = declared_label(text.as_bytes()) {
        text.replace_range(label, "UTF-8");
    }
    Ok(text)
}

/// Decodes an encoding that agrees with ASCII.
fn decode_bytewise(bytes: Vec<u8>, notes: &mut Vec<String>) -> Result<String, Diagnostic> {
    refuse_binary(&bytes)?;
    let label = declared_label(&bytes).map(|label| String::from_utf8_lossy(&bytes[label]).into_owned());
    let declared = label.as_ref().and_then(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    let declared = declared.filter(|&encoding| ![UTF_8, UTF_16LE, UTF_16BE].contains(&encoding));
    match (String::from_utf8(bytes), declared) {
        (Ok(text), None) => Ok(text),
        (Ok(text), Some(encoding)) if !encoding.is_single_byte() => Ok(transcode(text.as_bytes(), encoding, notes)),
        (Ok(text), Some(_)) => {
            if !text.is_ascii() {
                notes.push(format!("declares {} but is UTF-8; read as UTF-8", label.unwrap_or_default()));
            }
            Ok(text)
        }
        (Err(error), Some(encoding)) => Ok(transcode(error.as_bytes(), encoding, notes)),
        (Err(error), None) => {
            let line = memchr::memchr_iter(b'\n', &error.as_bytes()[..error.utf8_error().valid_up_to()]).count() + 1;
            notes.push(format!("line {line} is not UTF-8; read as Windows-1252 (if names look wrong, save as UTF-8)"));
            Ok(mend_with_windows_1252(error.as_bytes()))
        }
    }
}

/// Keeps the lines that are UTF-8, since files that were joined or edited often mix the two.
fn mend_with_windows_1252(bytes: &[u8]) -> String {
    let decode =
        |line| str::from_utf8(line).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(line).0, Into::into);
    bytes.split_inclusive(|&byte| byte == b'\n').map(decode).collect()
}

fn transcode(bytes: &[u8], encoding: &'static Encoding, notes: &mut Vec<String>) -> String {
    let (text, faulty) = encoding.decode_without_bom_handling(bytes);
    if faulty {
        notes.push(format!("some bytes are not {}; each is read as \u{fffd}", encoding.name()));
    }
    text.into_owned()
}

/// Every format starts with ASCII, which in UTF-16 has a zero in every other byte.
fn unmarked_utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// Where the XML declaration names an encoding.
fn declared_label(bytes: &[u8]) -> Option<Range<usize>> {
    let head = &bytes[..bytes.len().min(HEAD)];
    if !head.trim_ascii_start().starts_with(b"<?xml") {
        return None;
    }
    let declaration = &head[..memchr::memmem::find(head, b"?>")?];
    let key = memchr::memmem::find(declaration, b"encoding")?;
    let mut quotes = memchr::memchr2_iter(b'"', b'\'', &declaration[key..]).map(|at| key + at);
    Some(quotes.next()? + 1..quotes.next()?)
}

fn refuse_binary(bytes: &[u8]) -> Result<(), Diagnostic> {
    let unpack = "unpack it first; of the compressed formats, only gzip is read";
    let (what, hint) = match bytes {
        [b'P', b'K', 3, 4, ..] => ("a zip archive or a workbook", "unpack it, or save the sheet as CSV"),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => ("an Office document", "save the sheet as CSV"),
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => ("compressed with bzip2", unpack),
        [0xfd, b'7', b'z', b'X', b'Z', ..] => ("compressed with xz", unpack),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => ("compressed with zstd", unpack),
        [b'%', b'P', b'D', b'F', b'-', b'0'..=b'9', ..] => ("a PDF document", "check that it is the file you meant"),
        _ if bytes[..bytes.len().min(HEAD)].contains(&0) => ("binary data", "check that it is the file you meant"),
        _ => return Ok(()),
    };
    Err(Diagnostic::new(format!("the file is {what}, not text")).hint(hint))
}

fn refuse_other_content(text: String) -> Result<String, Diagnostic> {
    let start = text.trim_start();
    if start.is_empty() {
        Err(Diagnostic::new("the file is empty"))
    } else if is_web_page(start) {
        Err(Diagnostic::new("the file is an HTML page").hint("download the raw file, not the page that shows it"))
    } else if start.starts_with("version https://git-lfs.") {
        Err(Diagnostic::new("the file is a Git LFS pointer").hint("fetch its content with `git lfs pull`"))
    } else {
        Ok(text)
    }
}

fn is_web_page(mut start: &str) -> bool {
    while let Some((_, close)) = [("<?", "?>"), ("<!--", "-->")].iter().find(|(open, _)| start.starts_with(open)) {
        start = start.split_once(close).map_or("", |(_, rest)| rest.trim_start());
    }
    let opens_with = |tag: &str| start.get(..tag.len()).is_some_and(|head| head.eq_ignore_ascii_case(tag));
    ["<!doctype html", "<html>", "<html ", "<html\n", "<html\r"].into_iter().any(opens_with)
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use flate2::{Compression, write::GzEncoder};

    use super::*;

    fn read(bytes: &[u8]) -> (Result<String, Diagnostic>, Vec<String>) {
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.write_all(bytes).unwrap();
        let mut warnings = Vec::new();
        (read_text(file.path(), &mut warnings), warnings)
    }

    fn gzip(bytes: &[u8]) -> Vec<u8> {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        let document = |label| format!("<?xml version='1.0' encoding='{label}'?><café/>");
        let wide = |text: String, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
        let forms = [
            format!("\u{feff}{}", document("utf-8")).into_bytes(),
            document("utf-16").into_bytes(),
            wide(format!("\u{feff}{}", document("UTF-16")), u16::to_le_bytes),
            wide(document("UTF-16"), u16::to_be_bytes),
            WINDOWS_1252.encode(&document("iso-8859-1")).0.into_owned(),
            encoding_rs::GBK.encode(&document("GBK")).0.into_owned(),
            gzip(document("UTF-8").as_bytes()),
        ];
        for bytes in forms {
            assert_eq!(read(&bytes), (Ok(document("UTF-8")), vec![]));
        }
    }

    #[test]
    fn a_guessed_encoding_is_a_warning() {
        let (text, warnings) = read(b"na\xc3\xafve\ncaf\xe9");
        assert_eq!(text.unwrap(), "naïve\ncafé");
        assert!(warnings[0].contains("line 2 is not UTF-8"));
        let (text, warnings) = read("<?xml version='1.0' encoding='latin1'?>é".as_bytes());
        assert!(text.unwrap().ends_with(">é") && warnings[0].contains("declares latin1"));
    }

    #[test]
    fn what_is_no_input_is_named() {
        let faults: [(&[u8], &str); 6] = [
            (b"\xef\xbb\xbf \n", "empty"),
            (b"<!-- saved -->\n<!DOCTYPE HTML><html>", "HTML"),
            (b"PK\x03\x04", "zip"),
            (b"\x7fELF\x02\x01\0\0", "binary"),
            (&gzip(b"cut off")[..15], "damaged"),
            (&gzip(&[b' '; 1 << 20]).repeat(400), "limit"),
        ];
        for (bytes, cause) in faults {
            assert!(read(bytes).0.unwrap_err().message.contains(cause), "{cause}");
        }
        let missing = read_text(Path::new("absent.owl"), &mut Vec::new()).unwrap_err();
        assert!(missing.to_string().starts_with("absent.owl: no such file"));
    }
}
