//! Numbers each matcher's cells, and gathers the matchers' votes for each correspondence.

use credalign_model::{Alignment, Correspondence, Mapping, Side, Vote};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Entry, Reason};

/// Builds the mapping, and marks the entries that are duplicates, denied or below the threshold.
pub(super) fn unite(entries: &mut [Entry<'_>], alignments: &[Alignment], threshold: f64) -> Mapping {
    let mut matchers: Vec<String> = alignments.iter().map(|alignment| alignment.matcher.clone()).collect();
    matchers.sort();
    matchers.dedup();
    turn_mirror_images(entries);
    apply_denials(entries);
    entries.sort_by(|a, b| {
        (identity(a).cmp(&identity(b)).then_with(|| a.matcher.cmp(b.matcher)))
            .then_with(|| b.cell.measure.total_cmp(&a.cell.measure))
            .then_with(|| a.cell.metadata.cmp(&b.cell.metadata))
            .then_with(|| alignments[a.alignment].file.cmp(&alignments[b.alignment].file))
    });
    let mut numbers = vec![0; matchers.len()];
    let mut correspondences = Vec::new();
    for same in entries.chunk_by_mut(|a, b| identity(a) == identity(b)) {
        let mut united = None;
        for copies in same.chunk_by_mut(|a, b| a.matcher == b.matcher) {
            let [entry, duplicates @ ..] = copies else { continue };
            duplicates.iter_mut().for_each(|copy| copy.skipped = copy.skipped.or(Some(Reason::Duplicate)));
            let matcher = matchers.partition_point(|name| name.as_str() < entry.matcher);
            numbers[matcher] += 1;
            entry.skipped = entry.skipped.or((entry.cell.measure < threshold).then_some(Reason::BelowThreshold));
            if entry.skipped.is_none() {
                add_vote(&mut united, entry, Vote { matcher, number: numbers[matcher], measure: entry.cell.measure });
            }
        }
        correspondences.extend(united);
    }
    Mapping { matchers, correspondences }
}

fn identity<'a>(entry: &'a Entry<'_>) -> impl Ord + use<'a> {
    (entry.cell.key(), &entry.sides)
}

fn add_vote(united: &mut Option<Correspondence>, entry: &Entry<'_>, vote: Vote) {
    let Some((left, right)) = &entry.sides else { return };
    let united = united.get_or_insert_with(|| Correspondence {
        left: left.clone(),
        right: right.clone(),
        relation: entry.cell.relation.clone(),
        votes: Vec::new(),
        cell: entry.cell.clone(),
    });
    united.votes.push(vote);
    united.cell.measure = united.measure();
    for note in &entry.cell.metadata {
        if !united.cell.metadata.contains(note) {
            united.cell.metadata.push(note.clone());
        }
    }
}

/// Where the ontologies leave the direction open and cells stand both ways round, the lesser entity comes first.
fn turn_mirror_images(entries: &mut [Entry<'_>]) {
    let open = entries.iter().filter(|entry| !entry.oriented);
    let pairs: FxHashSet<(Side, Side)> = open.filter_map(|entry| entry.sides.clone()).collect();
    for entry in entries.iter_mut().filter(|entry| !entry.oriented && entry.cell.entity1 > entry.cell.entity2) {
        let mirrored = entry.sides.clone().map(|(left, right)| (right, left));
        if mirrored.as_ref().is_some_and(|pair| pairs.contains(pair)) {
            entry.cell.turn();
            entry.sides = mirrored;
        }
    }
}

/// A matcher's denial cancels its own cell, unless it has more confidence in the cell.
fn apply_denials(entries: &mut [Entry<'_>]) {
    let mut denials: FxHashMap<_, f64> = FxHashMap::default();
    for entry in entries.iter() {
        if let Some(relation) = entry.cell.relation.denied() {
            let measure = denials.entry((entry.matcher, entry.sides.clone(), relation.to_owned())).or_default();
            *measure = measure.max(entry.cell.measure);
        }
    }
    for entry in entries.iter_mut().filter(|entry| !denials.is_empty() && entry.skipped.is_none()) {
        let denial = denials.get(&(entry.matcher, entry.sides.clone(), entry.cell.relation.to_string()));
        entry.skipped = denial.filter(|&&measure| measure >= entry.cell.measure).map(|_| Reason::Denied);
    }
}
