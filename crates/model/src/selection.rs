//! How conflicting cells take turns under `--conflicts trust`.

/// Which correspondences apply, and under which alternative. Correspondences are positions in a `Mapping`.
///
/// One that is neither dropped nor in a group keeps its plain probability.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Selection {
    /// The correspondences that give no rule.
    pub dropped: Vec<usize>,
    /// The groups of conflicts, in the order of their first correspondences.
    pub groups: Vec<Group>,
}

/// Correspondences that conflicts connect. In each total choice, one member speaks for the group.
#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    /// The correspondences, sorted.
    pub correspondences: Vec<usize>,
    /// The matchers that have a cell among them.
    pub members: Vec<Member>,
}

/// One matcher's part in a group.
#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    /// The matcher, as a position in `Mapping::matchers`.
    pub matcher: usize,
    /// Its renormalised trust.
    pub probability: f64,
    /// Its maximal conflict-free subsets; just one if it does not conflict with itself.
    pub subsets: Vec<Subset>,
}

/// Cells of one matcher that may hold together.
#[derive(Clone, Debug, PartialEq)]
pub struct Subset {
    /// The correspondences, sorted.
    pub correspondences: Vec<usize>,
    /// Its share of the summed measures of the matcher's subsets.
    pub probability: f64,
}
