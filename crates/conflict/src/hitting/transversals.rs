//! All minimal hitting sets, by the MMCS algorithm of Murakami and Uno.

use super::cover::Cover;
use super::instance::{Choice, Instance};
use crate::family::Set;

/// The steps that the search may take for each hitting set that is asked for, besides a few passes over the rows.
const STEPS_PER_SET: u64 = 3000;
const PASSES: u64 = 100;

/// One row that the search must hit, in each of several ways.
struct Frame {
    row: usize,
    ways: Set,
    tried: usize,
}

/// All minimal hitting sets; `None` if there are more than `most` or they take long to list.
pub(super) fn enumerate(instance: &Instance, most: usize) -> Option<Vec<Choice>> {
    let mut cover = Cover::new(instance);
    let mut is_allowed = vec![true; instance.names.len()];
    let mut steps = STEPS_PER_SET * most as u64 + PASSES * instance.entries();
    let (mut found, mut stack) = (Vec::new(), Vec::<Frame>::new());
    loop {
        if cover.is_minimal() {
            let start = stack.last().map_or(0, |frame| frame.row);
            let missed = (start..instance.rows.len()).find(|&row| !cover.is_hit(row));
            steps = steps.checked_sub((missed.unwrap_or(instance.rows.len()) - start) as u64)?;
            match missed {
                Some(row) => {
                    let mut ways = instance.rows[row].elements.clone();
                    ways.retain(|element| std::mem::take(&mut is_allowed[*element as usize]));
                    stack.push(Frame { row, ways, tried: 0 });
                }
                None if found.len() == most => return None,
                None => found.push(cover.choice()),
            }
        }
        let Some(element) = next_way(&mut stack, &mut cover, &mut is_allowed) else { return Some(found) };
        steps = steps.checked_sub(cover.columns.of(element).len() as u64)?;
        cover.add(element);
    }
}

/// Takes back the latest choices until one has an alternative, and gives that.
fn next_way(stack: &mut Vec<Frame>, cover: &mut Cover<'_>, is_allowed: &mut [bool]) -> Option<u32> {
    loop {
        let frame = stack.last_mut()?;
        if let Some(&last) = frame.ways[..frame.tried].last() {
            cover.remove(last);
            is_allowed[last as usize] = true;
        }
        if let Some(&element) = frame.ways.get(frame.tried) {
            frame.tried += 1;
            return Some(element);
        }
        stack.pop();
    }
}
