//! A file with its support file, as it travels in a request and as the service reads it.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use sha2::{Digest, Sha256};

use crate::ifd::{Document, Ifd};
use crate::model::{IfdPath, ReadSettings, Result, Support};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Content {
    #[serde(serialize_with = "to_base64", deserialize_with = "from_base64")]
    pub bytes: Vec<u8>,
    pub support: Support,
}

impl Content {
    /// As it would be read at a place. `None` is a file that is not source.
    pub fn document(&self, ifd: &Ifd, place: &IfdPath) -> Result<Option<Document>> {
        let (path, support) = (ifd.on_disk(place), Ok(self.support.clone()));
        Document::assemble(
            Some(ifd),
            path,
            Some(place.clone()),
            &ReadSettings::default(),
            self.bytes.clone(),
            support,
        )
    }

    pub fn digest(&self) -> String {
        Sha256::digest(&self.bytes).iter().map(|byte| format!("{byte:02x}")).collect()
    }
}

fn to_base64<S: Serializer>(bytes: &[u8], to: S) -> Result<S::Ok, S::Error> {
    to.serialize_str(&STANDARD.encode(bytes))
}

fn from_base64<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<u8>, D::Error> {
    STANDARD.decode(String::deserialize(from)?).map_err(serde::de::Error::custom)
}
