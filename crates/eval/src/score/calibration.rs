//! How well measures serve as probabilities.

const BINS: usize = 10;

/// The cells whose measures fall into one tenth of [0, 1].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bin {
    /// How many there are.
    pub cells: usize,
    /// Their mean measure.
    pub measure: f64,
    /// The share of them that is right.
    pub precision: f64,
}

/// The bins that are not empty, by rising measure. Each cell is a measure and whether it is right.
pub fn bins(cells: impl IntoIterator<Item = (f64, bool)>) -> Vec<Bin> {
    let mut sums = [(0, 0.0, 0.0); BINS];
    for (measure, right) in cells {
        let (cells, measures, hits) = &mut sums[((measure * BINS as f64) as usize).min(BINS - 1)];
        *cells += 1;
        *measures += measure;
        *hits += f64::from(right);
    }
    let filled = sums.into_iter().filter(|&(cells, ..)| cells > 0);
    filled
        .map(|(cells, sum, hits)| Bin { cells, measure: sum / cells as f64, precision: hits / cells as f64 })
        .collect()
}

/// The mean squared difference between measure and truth; `None` without cells.
pub fn brier(cells: impl IntoIterator<Item = (f64, bool)>) -> Option<f64> {
    let errors = cells.into_iter().map(|(measure, right)| (measure - f64::from(right)).powi(2));
    let (count, sum) = errors.fold((0_usize, 0.0), |(count, sum), error| (count + 1, sum + error));
    (count > 0).then(|| sum / count as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    const CELLS: [(f64, bool); 3] = [(1.0, true), (0.25, false), (0.9375, false)];

    #[test]
    fn a_measure_of_one_is_in_the_last_bin() {
        let expected =
            [Bin { cells: 1, measure: 0.25, precision: 0.0 }, Bin { cells: 2, measure: 0.96875, precision: 0.5 }];
        assert_eq!(bins(CELLS), expected);
    }

    #[test]
    fn brier_is_the_mean_squared_error() {
        assert_eq!(brier(CELLS), Some((0.0625 + 0.87890625) / 3.0));
        assert_eq!(brier([]), None);
    }
}
