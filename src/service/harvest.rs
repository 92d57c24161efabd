//! Storing a harvest.

use super::Route;

pub const ROUTES: &[Route] = &[];
