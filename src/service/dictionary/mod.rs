//! Requests about words, classes, elements, groups, waivers and messages.

use super::Route;

pub const ROUTES: &[Route] = &[];
