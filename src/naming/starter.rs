//! The vocabulary that a new DED begins with.

use crate::model::{Glossary, Result};

pub fn glossary() -> Result<Glossary> {
    Ok(Glossary::default())
}
