//! Requests that change production.

use super::Route;

pub const ROUTES: &[Route] = &[];
