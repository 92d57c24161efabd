//! Reports for a manager.
