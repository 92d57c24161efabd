//! Reading sql.
