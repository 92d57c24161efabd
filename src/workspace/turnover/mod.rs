//! File commands, check-out and check-in.
