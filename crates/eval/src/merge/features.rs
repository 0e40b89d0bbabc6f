//! The evidence about a correspondence. Stored models depend on these definitions: add features, but change none.

use credalign_model::{ClassExpression, Correspondence, KnowledgeBase, Predicate, PropertyExpression, Relation, Side};
use rustc_hash::FxHashMap;

use super::hierarchy::Hierarchy;
use super::lexicon::{Lexicon, Name, Word, difference, union};

/// Names that differ in more words than this are no rewording of each other.
const LONGEST_REWORDING: usize = 8;

/// A kind of evidence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Feature {
    /// Always 1.
    Bias,
    /// The logarithm of the share of trust behind it.
    Support,
    /// How high its matchers rank it among their own cells.
    Confidence,
    /// The strongest other partner that matchers chose for either entity instead, as a share of the support of both.
    Rival,
    /// It relates properties.
    Property,
    /// Its relation is not `=`.
    Unequal,
    /// The preferred names have the same words.
    SameName,
    /// How much of the closest two names is shared, or explained by the other entity's neighbours.
    SimilarName,
    /// No name is shared, but one is a part of another.
    PartialName,
    /// How many of the two entities share a name with some other entity across.
    Namesake,
    /// How well supported the other correspondences are whose names differ by the same words.
    Rewording,
    /// How alike the names of the entities above, and of domains and ranges, are.
    Context,
    /// The support of the best correspondence between the entities' neighbours.
    Neighbours,
    /// The support of the best correspondence between the entities below.
    Below,
    /// Only one of the entities has children.
    Lopsided,
    /// One over the number of words in the shorter of the preferred names.
    ShortName,
    /// How alike the words are spelled in which the preferred names differ.
    Spelling,
}

/// Each feature with its name in a model file and its weight when there is no model.
pub(super) const FEATURES: [(Feature, &str, f64); 17] = [
    (Feature::Bias, "bias", -0.1),
    (Feature::Support, "support", 1.7),
    (Feature::Confidence, "confidence", 0.4),
    (Feature::Rival, "rival", -2.2),
    (Feature::Property, "property", -1.6),
    (Feature::Unequal, "unequal", -2.6),
    (Feature::SameName, "same_name", 0.6),
    (Feature::SimilarName, "similar_name", 2.1),
    (Feature::PartialName, "partial_name", -0.1),
    (Feature::Namesake, "namesake", -0.4),
    (Feature::Rewording, "rewording", 1.9),
    (Feature::Context, "context", 1.4),
    (Feature::Neighbours, "neighbours", 0.5),
    (Feature::Below, "below", -0.1),
    (Feature::Lopsided, "lopsided", -1.1),
    (Feature::ShortName, "short_name", 1.2),
    (Feature::Spelling, "spelling", 1.6),
];

/// A number for each feature, in the order of [`FEATURES`].
pub(super) type Features = [f64; FEATURES.len()];

/// What the ontologies say of their entities.
pub(super) struct Background<'a> {
    kb: &'a KnowledgeBase,
    lexicon: Lexicon,
    hierarchy: Hierarchy,
}

impl<'a> Background<'a> {
    pub(super) fn new(kb: &'a KnowledgeBase) -> Self {
        let (lexicon, hierarchy) = rayon::join(|| Lexicon::new(kb), || Hierarchy::new(kb));
        Self { kb, lexicon, hierarchy }
    }

    /// Whether the entities have a name in common.
    pub(super) fn share_a_name(&self, pair: [Predicate; 2]) -> bool {
        self.name_pairs(pair).any(|[first, second]| first == second)
    }

    /// The features that the ontologies alone decide.
    pub(super) fn describe(&self, pair @ [left, right]: [Predicate; 2]) -> [(Feature, f64); 8] {
        let lexicon = &self.lexicon;
        let [first, second] = pair.map(|entity| self.context(entity));
        let overlaps = self.name_pairs(pair).map(|names| (lexicon.overlap(names[0], names[1]), names));
        let closest = overlaps.reduce(|best, next| if next.0 > best.0 { next } else { best });
        let nested = |[a, b]: [&Name; 2]| difference(a, b).is_empty() || difference(b, a).is_empty();
        let namesake = |entity, partner| f64::from(lexicon.has_namesake(&self.kb.symbols, entity, partner));
        let has_children = |entity| self.hierarchy.of(entity).has_children;
        let preferred = pair.map(|entity| &lexicon.names(entity)[0]);
        [
            (Feature::SameName, f64::from(preferred[0] == preferred[1])),
            (Feature::ShortName, 1.0 / preferred[0].len().min(preferred[1].len()).max(1) as f64),
            (Feature::Spelling, lexicon.spelling(preferred)),
            (Feature::SimilarName, closest.map_or(0.0, |(_, names)| lexicon.explained(names, [&first, &second]))),
            (Feature::PartialName, f64::from(!self.share_a_name(pair) && self.name_pairs(pair).any(nested))),
            (Feature::Namesake, namesake(left, right) + namesake(right, left)),
            (Feature::Context, lexicon.overlap(&first, &second)),
            (Feature::Lopsided, f64::from(has_children(left) != has_children(right))),
        ]
    }

    fn name_pairs(&self, [left, right]: [Predicate; 2]) -> impl Iterator<Item = [&Name; 2]> {
        let seconds = self.lexicon.names(right);
        self.lexicon.names(left).iter().flat_map(move |first| seconds.iter().map(move |second| [first, second]))
    }

    fn context(&self, entity: Predicate) -> Name {
        let neighbours = self.hierarchy.of(entity);
        union(neighbours.above.iter().chain(neighbours.ends.iter().flatten()).map(|&p| &self.lexicon.names(p)[0]))
    }

    /// Each way to pair a word that only the left name has with one that only the right has; `None` is no word.
    fn rewordings(&self, pair: [Predicate; 2]) -> Vec<[Option<Word>; 2]> {
        let [first, second] = pair.map(|entity| &self.lexicon.names(entity)[0]);
        let own = [difference(first, second), difference(second, first)];
        if !(1..=LONGEST_REWORDING).contains(&(own[0].len() + own[1].len())) {
            return Vec::new();
        }
        let [lefts, rights] =
            own.map(|words| if words.is_empty() { vec![None] } else { words.into_iter().map(Some).collect() });
        lefts.iter().flat_map(|&left| rights.iter().map(move |&right| [left, right])).collect()
    }
}

/// What the other correspondences say about one.
pub(super) struct Company<'a> {
    background: &'a Background<'a>,
    /// For each left entity its partners, with their support.
    partners: FxHashMap<Predicate, Vec<(Predicate, f64)>>,
    /// For each rewording the summed standing and the number of the correspondences that have it.
    rewordings: FxHashMap<[Option<Word>; 2], (f64, f64)>,
}

impl<'a> Company<'a> {
    /// Each item is a pair of entities, its support, and its standing: its support if no rival has more, else 0.
    pub(super) fn new(background: &'a Background<'a>, all: impl Iterator<Item = ([Predicate; 2], f64, f64)>) -> Self {
        let mut company = Self { background, partners: FxHashMap::default(), rewordings: FxHashMap::default() };
        for (pair, support, standing) in all {
            company.partners.entry(pair[0]).or_default().push((pair[1], support));
            for rewording in background.rewordings(pair) {
                let (sum, count) = company.rewordings.entry(rewording).or_default();
                *sum += standing;
                *count += 1.0;
            }
        }
        company
    }

    /// The features of a pair that was given to `new` with this standing.
    pub(super) fn describe(&self, pair: [Predicate; 2], standing: f64) -> [(Feature, f64); 3] {
        let hierarchy = &self.background.hierarchy;
        let [left, right] = pair.map(|entity| hierarchy.of(entity));
        let widely = |left, right| self.link(&hierarchy.widened(left), &hierarchy.widened(right));
        let ends = (widely(&left.ends[0], &right.ends[0]) + widely(&left.ends[1], &right.ends[1])) / 2.0;
        let below = self.link(&left.below, &right.below);
        let rewordings = self.background.rewordings(pair).into_iter().map(|rewording| self.rewordings[&rewording]);
        [
            (Feature::Rewording, rewordings.map(|(sum, count)| (sum - standing) / count).fold(0.0, f64::max)),
            (Feature::Neighbours, widely(&left.above, &right.above).max(below).max(ends)),
            (Feature::Below, below),
        ]
    }

    /// The best support of a correspondence between one of `lefts` and one of the sorted `rights`.
    fn link(&self, lefts: &[Predicate], rights: &[Predicate]) -> f64 {
        let partners = lefts.iter().filter_map(|left| self.partners.get(left)).flatten();
        partners
            .filter(|(right, _)| rights.binary_search(right).is_ok())
            .map(|&(_, support)| support)
            .fold(0.0, f64::max)
    }
}

/// The features that the correspondence's own form decides.
pub(super) fn form(correspondence: &Correspondence) -> [(Feature, f64); 3] {
    [
        (Feature::Bias, 1.0),
        (Feature::Property, f64::from(matches!(correspondence.left, Side::Property(_)))),
        (Feature::Unequal, f64::from(correspondence.relation != Relation::Equivalent)),
    ]
}

/// The two sides, if both are named classes or properties.
pub(super) fn named(correspondence: &Correspondence) -> Option<[Predicate; 2]> {
    let name = |side: &Side| match side {
        Side::Class(ClassExpression::Named(class)) => Some(*class),
        Side::Property(PropertyExpression::Role(role)) => Some(role.property),
        _ => None,
    };
    Some([name(&correspondence.left)?, name(&correspondence.right)?])
}
