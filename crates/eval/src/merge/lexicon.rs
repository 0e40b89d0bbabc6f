//! The names of entities, as sets of words.

use credalign_model::{KnowledgeBase, Predicate, Symbols, local_name};
use rustc_hash::FxHashMap;

/// Words that say nothing about what is meant.
const FILLERS: [&str; 8] = ["a", "an", "and", "has", "is", "of", "s", "the"];

/// An interned word.
pub(super) type Word = u32;

/// Distinct words, sorted.
pub(super) type Name = Vec<Word>;

/// The names of all classes and properties.
#[derive(Debug, Default)]
pub(super) struct Lexicon {
    /// For each predicate its names, the preferred one first.
    names: Vec<Vec<Name>>,
    bearers: FxHashMap<Name, Vec<Predicate>>,
    /// For each word its inverse document frequency.
    rarity: Vec<f64>,
    /// For each word its letters.
    texts: Vec<String>,
}

impl Lexicon {
    pub(super) fn new(kb: &KnowledgeBase) -> Self {
        let mut texts: Vec<Vec<&str>> = vec![Vec::new(); kb.symbols.predicates().len()];
        kb.labels.iter().for_each(|(predicate, label)| texts[predicate.index()].push(label));
        let mut lexicon = Self::default();
        let mut interned = FxHashMap::default();
        for (predicate, mut texts) in kb.symbols.predicates().zip(texts) {
            let local = local_name(kb.symbols.iri(predicate));
            if texts.is_empty() || !is_code(local) {
                texts.insert(0, local);
            }
            let names: Vec<Name> = texts.into_iter().map(|text| name(text, &mut interned)).collect();
            names.iter().for_each(|name| lexicon.bearers.entry(name.clone()).or_default().push(predicate));
            lexicon.names.push(names);
        }
        let mut users = vec![0.0; interned.len()];
        for names in &lexicon.names {
            union(names).into_iter().for_each(|word| users[word as usize] += 1.0);
        }
        lexicon.rarity = users.into_iter().map(|users: f64| (lexicon.names.len() as f64 / users).ln_1p()).collect();
        lexicon.texts = vec![String::new(); interned.len()];
        interned.into_iter().for_each(|(text, word)| lexicon.texts[word as usize] = text);
        lexicon
    }

    /// The predicate's names, the preferred one first; at least one.
    pub(super) fn names(&self, predicate: Predicate) -> &[Name] {
        &self.names[predicate.index()]
    }

    /// Whether `entity` shares a name with a peer of `partner`: another entity of its ontology and kind.
    pub(super) fn has_namesake(&self, symbols: &Symbols, entity: Predicate, partner: Predicate) -> bool {
        let place = |predicate| (symbols.ontology(predicate), symbols.kind(predicate).arity());
        let mut bearers = self.names(entity).iter().flat_map(|name| &self.bearers[name]);
        bearers.any(|&other| other != partner && place(other) == place(partner))
    }

    /// The share of all the words, each weighted by its rarity, that both names have.
    pub(super) fn overlap(&self, first: &Name, second: &Name) -> f64 {
        self.explained([first, second], [&Name::new(), &Name::new()])
    }

    /// As `overlap`, but a word that only one name has also counts if the other's context has it.
    pub(super) fn explained(&self, [first, second]: [&Name; 2], contexts: [&Name; 2]) -> f64 {
        let firsts = first.iter().map(|word| (word, has(second, *word) || has(contexts[1], *word)));
        let seconds = second.iter().filter(|word| !has(first, **word)).map(|word| (word, has(contexts[0], *word)));
        let (part, whole) = firsts.chain(seconds).fold((0.0, 0.0), |(part, whole), (&word, counts)| {
            let rarity = self.rarity[word as usize];
            (part + f64::from(counts) * rarity, whole + rarity)
        });
        if whole > 0.0 { part / whole } else { 0.0 }
    }

    /// Dice's overlap of the runs of three letters in the words that only one name has. 0 if either has no such word.
    pub(super) fn spelling(&self, [first, second]: [&Name; 2]) -> f64 {
        let [left, right] = [difference(first, second), difference(second, first)]
            .map(|own| distinct(own.into_iter().flat_map(|word| trigrams(&self.texts[word as usize])).collect()));
        let shared = left.iter().filter(|trigram| right.binary_search(trigram).is_ok()).count();
        2.0 * shared as f64 / (left.len() + right.len()).max(1) as f64
    }
}

/// The runs of three letters in the word, with a space before and after it.
fn trigrams(word: &str) -> Vec<[char; 3]> {
    let letters: Vec<char> = [' '].into_iter().chain(word.chars()).chain([' ']).collect();
    letters.windows(3).map(|three| [three[0], three[1], three[2]]).collect()
}

fn has(name: &Name, word: Word) -> bool {
    name.binary_search(&word).is_ok()
}

/// The words that only the first name has.
pub(super) fn difference(first: &Name, second: &Name) -> Name {
    first.iter().copied().filter(|&word| !has(second, word)).collect()
}

/// The words of all the names.
pub(super) fn union<'a>(names: impl IntoIterator<Item = &'a Name>) -> Name {
    distinct(names.into_iter().flatten().copied().collect())
}

/// The items, sorted and each once.
pub(super) fn distinct<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}

/// Whether a local name is an accession number, such as `C12220`.
fn is_code(local: &str) -> bool {
    local.as_bytes().windows(3).any(|three| three.iter().all(u8::is_ascii_digit))
}

fn name(text: &str, interned: &mut FxHashMap<String, Word>) -> Name {
    let intern = |word| {
        let next = interned.len() as Word;
        *interned.entry(word).or_insert(next)
    };
    distinct(words(text).into_iter().map(intern).collect())
}

/// The words of a label or a camel-case name, in lower case and singular, without fillers unless they are all it has.
fn words(text: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut last = ' ';
    for letter in text.chars() {
        let continues = last.is_alphanumeric()
            && last.is_numeric() == letter.is_numeric()
            && !(last.is_lowercase() && letter.is_uppercase());
        match words.last_mut() {
            _ if !letter.is_alphanumeric() => {}
            Some(word) if continues => word.extend(letter.to_lowercase()),
            _ => words.push(letter.to_lowercase().collect()),
        }
        last = letter;
    }
    if words.iter().any(|word| !FILLERS.contains(&word.as_str())) {
        words.retain(|word| !FILLERS.contains(&word.as_str()));
    }
    for word in words.iter_mut().filter(|word| word.len() > 3 && word.ends_with('s') && !word.ends_with("ss")) {
        word.pop();
    }
    words
}

#[cfg(test)]
mod tests {
    use super::words;

    #[test]
    fn names_split_at_case_digits_and_punctuation() {
        assert_eq!(words("hasCo-authors"), ["co", "author"]);
        assert_eq!(words("CA1_Field of the Gyrus"), ["ca", "1", "field", "gyru"]);
        assert_eq!(words("ÉcoleClass"), ["école", "class"]);
        assert_eq!(words("has"), ["has"]);
        assert!(words("--").is_empty());
    }
}
