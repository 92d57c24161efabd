//! Ranking elements against what someone typed.
