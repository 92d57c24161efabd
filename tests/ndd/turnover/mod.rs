//! turnover.
