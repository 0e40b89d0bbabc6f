//! Conflicts in alignments: found, explained, grouped and repaired, for credalign.
