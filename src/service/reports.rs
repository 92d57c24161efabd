//! Requests about the trend of compliance.

use super::Route;

pub const ROUTES: &[Route] = &[];
