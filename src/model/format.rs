//! The version that every stored format carries.

use serde::{Deserialize, Serialize};

/// Written as `NEWEST`, and refused when it reads as anything later.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Format<const NEWEST: u32>;

impl<const NEWEST: u32> Serialize for Format<NEWEST> {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_u32(NEWEST)
    }
}

impl<'de, const NEWEST: u32> Deserialize<'de> for Format<NEWEST> {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        match u32::deserialize(from)? {
            found if found <= NEWEST => Ok(Self),
            found => Err(serde::de::Error::custom(format!(
                "a newer ndd wrote this in format {found}, and this one reads up to format \
                 {NEWEST}: upgrade ndd"
            ))),
        }
    }
}
