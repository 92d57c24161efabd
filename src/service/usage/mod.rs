//! Requests about where things are used.

use super::Route;

pub const ROUTES: &[Route] = &[];
