//! A complete reasoner for OWL 2 DL that names what each clash used, for credalign.
