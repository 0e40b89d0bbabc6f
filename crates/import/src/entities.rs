//! The entities of a DOCTYPE. External ones are never opened.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

/// How deep entities may refer to entities.
const MAX_DEPTH: usize = 16;
/// Entities may expand to this many bytes, plus [`MAX_GROWTH`] times the size of the file.
const FREE_BYTES: usize = 1 << 20;
const MAX_GROWTH: usize = 20;
const MAX_NAME: usize = 128;

pub(crate) struct Entities<'a> {
    /// Each entity's text; none for an external one.
    declared: FxHashMap<&'a str, Option<&'a str>>,
    bytes_left: usize,
}

impl<'a> Entities<'a> {
    pub(crate) fn new(file_size: usize) -> Self {
        Self { declared: FxHashMap::default(), bytes_left: FREE_BYTES + file_size.saturating_mul(MAX_GROWTH) }
    }

    pub(crate) fn declare(&mut self, doctype: &'a str) {
        let mut rest = doctype;
        while let Some((_, markup)) = rest.split_once("<!") {
            rest = markup;
            if let Some(comment) = markup.strip_prefix("--") {
                rest = comment.split_once("-->").map_or("", |(_, after)| after);
            } else if let Some(declaration) = markup.strip_prefix("ENTITY") {
                let Some((name, value)) = declaration.trim_start().split_once(char::is_whitespace) else { break };
                let value = value.trim_start();
                let quoted = ['"', '\''].into_iter().find_map(|quote| value.strip_prefix(quote)?.split_once(quote));
                self.declared.entry(name).or_insert(quoted.map(|(text, _)| text));
                rest = quoted.map_or(value, |(_, after)| after);
            }
        }
    }

    /// Replaces references. An `&` that starts none stands for itself.
    pub(crate) fn expand(&mut self, text: &'a str) -> Result<Cow<'a, str>, String> {
        if !text.contains('&') {
            return Ok(text.into());
        }
        let mut expanded = String::new();
        self.expand_into(text, 0, &mut expanded)?;
        Ok(expanded.into())
    }

    fn expand_into(&mut self, mut text: &str, depth: usize, out: &mut String) -> Result<(), String> {
        while let Some((before, after)) = text.split_once('&') {
            out.push_str(before);
            let name = after.bytes().take(MAX_NAME).position(|byte| byte == b';').map_or("", |end| &after[..end]);
            if let Some(character) = character(name) {
                out.push(character);
            } else if let Some(&value) = self.declared.get(name) {
                let value = value.ok_or_else(|| format!("`&{name};` is an external entity, which is never opened"))?;
                if depth == MAX_DEPTH || value.len() >= self.bytes_left {
                    return Err(format!("`&{name};` passes the limit on entity expansion"));
                }
                self.bytes_left -= value.len() + 1;
                self.expand_into(value, depth + 1, out)?;
            } else {
                out.push('&');
                text = after;
                continue;
            }
            text = &after[name.len() + 1..];
        }
        out.push_str(text);
        Ok(())
    }
}

fn character(name: &str) -> Option<char> {
    match name {
        "lt" => Some('<'),
        "gt" => Some('>'),
        "amp" => Some('&'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        _ => char::from_u32(match name.strip_prefix("#x") {
            Some(digits) => u32::from_str_radix(digits, 16).ok()?,
            None => name.strip_prefix('#')?.parse().ok()?,
        }),
    }
}
