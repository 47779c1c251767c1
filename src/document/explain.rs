//! Turns a parser's complaint into one line that names the place, the cause and the cure.

use anyhow::{Error, Result, anyhow, bail, ensure};

use super::characters::visible;

/// How other formats begin, once they are decoded as text.
const NOT_TEXT: [(&str, &str); 7] = [
    ("PK\u{3}\u{4}", "a ZIP archive, such as an .xlsx, .ods, .docx or .kmz file"),
    ("ÐÏ\u{11}", "an .xls or .doc file"),
    ("{\\rtf", "rich text (RTF)"),
    ("%PDF", "a PDF document"),
    ("SQLite format", "a GeoPackage or another SQLite database"),
    ("version https://git-lfs", "a Git LFS pointer, whose real file `git lfs pull` fetches"),
    ("<", "a web page or XML, such as KML or GPX"),
];

/// Serde names what it expected in Rust's terms.
const TYPES: [(&str, &str); 13] = [
    ("f32 values", "numbers"),
    ("f64 values", "numbers"),
    ("u32 values", "whole numbers"),
    ("expected f32", "expected a number"),
    ("expected f64", "expected a number"),
    ("expected u32", "expected a whole number from 0 to 4294967295"),
    ("expected usize", "expected a whole number from 0"),
    ("expected i64", "expected a whole number"),
    ("expected a sequence", "expected a list"),
    ("expected a map", "expected a table"),
    ("expected struct ", "expected a table of keys for "),
    ("type: sequence", "type: list"),
    ("type: map", "type: table"),
];

/// Says what a file really is, once it has failed to be `wanted`.
pub fn ensure_text(text: &str, wanted: &str) -> Result<()> {
    if let Some((_, what)) = NOT_TEXT.iter().find(|(start, _)| text.trim_start().starts_with(start)) {
        bail!("it is {what}; save it as plain {wanted}");
    }
    let is_binary = text.trim_end_matches(['\0', '\n']).bytes().take(256).any(|byte| byte == 0);
    ensure!(!is_binary, "it is binary or in UTF-32; save it as plain {wanted} in UTF-8");
    Ok(())
}

/// The part of `line` around the byte `column`.
pub fn excerpt(line: &str, column: usize) -> String {
    const REACH: usize = 40;
    let near = line.char_indices().filter(|(at, _)| at.abs_diff(column.min(line.len())) <= REACH);
    visible(near.map(|(_, character)| character).collect::<String>().trim_ascii())
}

pub(super) fn wrong_syntax(text: &str, error: &toml::de::Error) -> Error {
    let (number, line, column) = place(text, error);
    let value = line.split_once('=').map(|(_, value)| value.trim());
    let has_decimal_comma = |three: &[u8]| matches!(three, [b'0'..=b'9', b',', b'0'..=b'9']);
    let hint = match value {
        _ if error.message().contains("duplicate") => "; a key or a [table] can be given only once",
        None if line.trim_start().starts_with(['/', ';']) => "; a comment begins with #",
        None if line.contains(':') => "; write `key = value`",
        Some("") => "; the value is missing",
        Some(value) if ["true", "false", "yes", "no", "on", "off"].contains(&&*value.to_lowercase()) => {
            "; write true or false, in lower case"
        }
        Some(value) if !value.contains('[') && value.as_bytes().windows(3).any(has_decimal_comma) => {
            "; write a number with a decimal point and no commas, and a list in [brackets]"
        }
        Some(value) if value.starts_with(|first: char| first.is_ascii_digit() || first == '-') => {
            "; a number takes no unit, and a list goes in [brackets]"
        }
        _ => "",
    };
    anyhow!("line {number}: {}, at `{}`{hint}", message(error), excerpt(line, column))
}

pub(super) fn wrong_value(text: &str, error: &toml::de::Error, key: &str) -> Error {
    let (number, line, _) = place(text, error);
    let message = TYPES.iter().fold(message(error), |message, (rust, plain)| message.replace(rust, plain));
    let (header, name) = (line.trim(), line.trim().trim_matches(['[', ']']));
    let hint = match header.as_bytes() {
        _ if !message.starts_with("invalid type: table") && !message.starts_with("invalid type: list") => {
            None
        }
        [b'[', b'[', .., b']'] => Some(format!("; write [{name}], with single brackets")),
        [b'[', .., b']'] if message.ends_with("a list") => Some(format!("; write [[{name}]]")),
        _ => None,
    };
    anyhow!("line {number}: {message} (at `{}`){}", visible(key), hint.unwrap_or_default())
}

fn message(error: &toml::de::Error) -> String {
    visible(&error.message().trim().replace('\n', "; "))
}

/// The number of the line, the line, and the byte in it.
fn place<'a>(text: &'a str, error: &toml::de::Error) -> (usize, &'a str, usize) {
    let before = &text.as_bytes()[..error.span().map_or(0, |span| span.start.min(text.len()))];
    let start = memchr::memrchr(b'\n', before).map_or(0, |end| end + 1);
    let line = text[start..].lines().next().unwrap_or_default();
    (memchr::memchr_iter(b'\n', before).count() + 1, line, before.len() - start)
}
