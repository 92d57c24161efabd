//! Searching the elements.

use super::Route;

pub const ROUTES: &[Route] = &[];
