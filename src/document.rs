//! Reading the versioned TOML files that users write: scenes and settings.

use anyhow::{Result, anyhow, bail};
use serde::de::DeserializeOwned;

/// Checks the version first, so that a newer file is called newer instead of wrong.
pub fn parse_toml<T: DeserializeOwned>(text: &str, version: i64) -> Result<T> {
    let in_one_line = |error: toml::de::Error| {
        let line =
            error.span().map_or(1, |span| text.bytes().take(span.start).filter(|&b| b == b'\n').count() + 1);
        anyhow!("line {line}: {}", error.message().trim().replace('\n', "; "))
    };
    let table: toml::Table = toml::from_str(text).map_err(in_one_line)?;
    match table.get("version") {
        Some(found) if found.as_integer() == Some(version) => toml::from_str(text).map_err(in_one_line),
        Some(found) if !found.is_integer() => bail!("its version is {found}; write `version = {version}`"),
        Some(found) => bail!("its version is {found}, and this headroom reads version {version}"),
        None => bail!("it must begin with `version = {version}`"),
    }
}

/// Reading from text drops the end of a list that is too long for its vector. Reading from a table does not,
/// so that is asked too. It is a warning, because earlier releases let such files pass.
pub fn surplus_numbers<T: DeserializeOwned>(text: &str) -> Option<String> {
    let error = toml::from_str::<toml::Table>(text).ok()?.try_into::<T>().err()?.to_string();
    let (_, key) = error.split_once("fewer elements in array")?;
    Some(format!("a list {} has too many numbers, and the last are ignored", key.trim()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn error_of(text: &str) -> String {
        parse_toml::<toml::Table>(text, 1).unwrap_err().to_string()
    }

    #[test]
    fn a_missing_or_unknown_version_is_refused() {
        assert_eq!(error_of("a = 1"), "it must begin with `version = 1`");
        assert_eq!(error_of("version = 99"), "its version is 99, and this headroom reads version 1");
    }

    #[test]
    fn a_syntax_error_is_one_line_with_its_place() {
        let error = error_of("version = 1\n\nbroken");
        assert!(error.starts_with("line 3: ") && !error.contains('\n'), "{error}");
    }
}
