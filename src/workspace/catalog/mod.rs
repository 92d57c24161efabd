//! The catalog, and the published site.
