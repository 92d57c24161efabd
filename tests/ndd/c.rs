//! Reading c.
