//! Reading the text that users write: versioned TOML for scenes and settings, and what all typed text needs.

mod characters;
mod explain;
mod mend;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use anyhow::{Result, bail, ensure};
use serde::de::DeserializeOwned;

pub use self::characters::{is_invisible, is_quote, plain, visible};
pub use self::explain::{ensure_text, excerpt};
pub use self::mend::{Syntax, mend};

/// Checks the version first, so that a newer file is called newer instead of wrong.
pub fn parse_toml<T: DeserializeOwned>(text: &str, version: i64) -> Result<T> {
    let (text, table) = well_formed(text)?;
    ensure!(!table.is_empty(), "it is empty, and must begin with `version = {version}`");
    match table.get("version") {
        Some(found) if found.as_integer() == Some(version) => {}
        Some(found) if !found.is_integer() => bail!("its version is {found}; write `version = {version}`"),
        Some(found) => bail!("its version is {found}, and this headroom reads version {version}"),
        None => bail!("it must begin with `version = {version}`"),
    }
    serde_path_to_error::deserialize(toml::Deserializer::parse(&text)?)
        .map_err(|error| explain::wrong_value(&text, error.inner(), &error.path().to_string()))
}

/// Reading from text drops the end of a list that is too long for its vector. Reading from a table does not,
/// so that is asked too. It is a warning, because earlier releases let such files pass.
pub fn surplus_numbers<T: DeserializeOwned>(text: &str) -> Option<String> {
    let error = well_formed(text).ok()?.1.try_into::<T>().err()?.to_string();
    let (_, key) = error.split_once("fewer elements in array")?;
    Some(format!("a list {} has too many numbers, and the last are ignored", key.trim()))
}

/// Only text that is not TOML is mended, so a valid file always means what the standard says.
fn well_formed(text: &str) -> Result<(Cow<'_, str>, toml::Table)> {
    if let Ok(table) = text.parse() {
        return Ok((text.into(), table));
    }
    ensure_text(text, "TOML")?;
    let mended = mend(text, Syntax::Toml);
    let table = mended.parse().map_err(|error| explain::wrong_syntax(&mended, &error))?;
    Ok((mended.into(), table))
}
