//! Compliance as it was on earlier days.
