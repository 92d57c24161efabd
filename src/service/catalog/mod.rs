//! Requests about the catalog.

use super::Route;

pub const ROUTES: &[Route] = &[];
