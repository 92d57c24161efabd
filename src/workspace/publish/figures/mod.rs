//! The site's pictures. Each takes plain data and gives markup; colours come from the style sheet.

pub mod byte_map;
pub mod charts;
pub mod diagram;
mod layers;
mod tracks;
