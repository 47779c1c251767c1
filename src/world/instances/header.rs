//! Finds the line of a CSV file that names its columns, and the separator that it uses.

use anyhow::{Result, bail, ensure};

use crate::document::{excerpt, is_quote};

/// A title and an export's details may stand above the header.
const MAX_LINES_ABOVE: usize = 100;
const SEPARATORS: [u8; 5] = *b";\t,| ";
/// The units that the columns have anyway.
const UNITS: [&str; 11] =
    ["m", "metres", "meters", "metre", "meter", "°", "deg", "degree", "degrees", "factor", "-"];

pub struct Header {
    /// Counted from 0.
    pub line: usize,
    pub separator: u8,
    pub names: Vec<String>,
}

impl Header {
    pub fn find(text: &str, required: &[&str]) -> Result<Self> {
        let lines = || text.lines().enumerate().filter(|(_, line)| !line.trim().is_empty());
        let declared = lines().next().and_then(|(_, line)| declared_separator(line));
        let in_line = |(line, content): (usize, &str)| {
            declared.into_iter().chain(SEPARATORS).find_map(|separator| {
                let row =
                    reader(&with_one_separator(content, separator), separator).records().next()?.ok()?;
                let names: Vec<_> = row.iter().map(column_name).collect();
                let is_header = required.iter().all(|wanted| names.iter().any(|name| name == wanted));
                // A title such as "x and z of the trees" has words between spaces too.
                let next = || lines().find(|(next, _)| *next > line).map_or("", |(_, content)| content);
                let fits = separator != b' ' || next().split_whitespace().count() == names.len();
                (is_header && fits).then_some(Self { line, separator, names })
            })
        };
        // NumPy writes its header as a comment.
        let (comments, others): (Vec<_>, Vec<_>) =
            lines().take(MAX_LINES_ABOVE).partition(|(_, line)| line.starts_with('#'));
        if let Some(header) = others.iter().chain(&comments).copied().find_map(in_line) {
            return Ok(header);
        }
        ensure!(!others.is_empty(), "it is empty");
        bail!(
            "its first line must name the columns, with {} among them, but it is '{}'",
            required.join(" and "),
            excerpt(others.iter().map(|line| line.1).find(|line| !is_markup(line)).unwrap_or_default(), 0)
        )
    }
}

/// A line that is meant for a program: Excel's `sep=;`, a comment, or the fence around a block of code.
pub fn is_markup(line: &str) -> bool {
    declared_separator(line).is_some() || line.starts_with('#') || line.starts_with("```")
}

pub fn is_unit(cell: &str) -> bool {
    UNITS.iter().any(|unit| cell.trim_matches(['(', ')', '[', ']', ' ']).eq_ignore_ascii_case(unit))
}

/// In lower case, and without its unit.
pub fn column_name(cell: &str) -> String {
    let name = unquoted(cell.trim_start_matches('#'));
    let bare = name.split_once(['(', '[']).filter(|(_, unit)| is_unit(unit));
    bare.map_or(name, |(name, _)| name.trim()).to_lowercase()
}

/// The parser leaves quotation marks that are curly, or that follow a space.
pub fn unquoted(cell: &str) -> &str {
    cell.trim_matches(|character: char| character.is_whitespace() || is_quote(character))
}

/// Columns that are lined up with spaces have any number of them between two cells.
pub fn with_one_separator(text: &str, separator: u8) -> std::borrow::Cow<'_, str> {
    if separator != b' ' {
        return text.into();
    }
    let cells = |line: &str| line.trim_start_matches("# ").split_whitespace().collect::<Vec<_>>().join(" ");
    let first =
        |(index, line): (usize, &str)| if index > 0 && is_markup(line) { "".into() } else { cells(line) };
    text.lines().enumerate().map(first).collect::<Vec<_>>().join("\n").into()
}

pub fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
}

fn declared_separator(line: &str) -> Option<u8> {
    let (key, value) = line.trim_start_matches('"').split_once('=')?;
    value.bytes().next().filter(|mark| {
        key.trim().eq_ignore_ascii_case("sep") && !mark.is_ascii_alphanumeric() && mark.is_ascii()
    })
}
