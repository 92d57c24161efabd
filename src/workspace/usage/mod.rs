//! Compiling, where-used, impact and reports.
