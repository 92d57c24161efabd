//! The catalog: typed entries and their relationships.
