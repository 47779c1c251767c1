//! The syntax that OBJ and MTL share: a keyword and its arguments, comments, and continued lines.

use std::{borrow::Cow, mem, path::Path};

use anyhow::{Result, anyhow};

use crate::geometry::Source;
use crate::geometry::limits::MAX_NUMBER;

/// Statements that end in a name, where `#` is an ordinary character.
const NAMING_KEYWORDS: [&str; 6] = ["usemtl", "newmtl", "mtllib", "map_", "bump", "norm"];

#[derive(Clone, Copy)]
pub struct Statement<'a> {
    /// Where it starts, counted from 1.
    pub line: u32,
    /// In lower case, since exporters disagree on `map_Kd` and `map_kd`.
    pub keyword: &'a str,
    pub arguments: &'a str,
}

/// Streams a file's statements to `visit`, whose errors are given the file and line.
pub fn for_each_statement(
    source: Source,
    path: &Path,
    progress: impl Fn(f64),
    mut visit: impl FnMut(Statement) -> Result<()>,
) -> Result<()> {
    let mut splitter = Splitter::default();
    let mut visit = |statement: Statement| {
        visit(statement).map_err(|error| anyhow!("{}:{}: {error}", path.display(), statement.line))
    };
    source.stream_text(path, |text, share| {
        progress(share);
        splitter.feed(text, &mut visit)
    })?;
    splitter.finish(&mut visit)
}

/// Cuts text, which may come a few lines at a time, into statements.
#[derive(Default)]
pub struct Splitter {
    lines_read: u32,
    first_line: u32,
    /// The lines so far of a statement that is continued.
    unfinished: String,
}

impl Splitter {
    pub fn feed(&mut self, text: &str, visit: &mut impl FnMut(Statement) -> Result<()>) -> Result<()> {
        // Nearly all of a large file has neither comments nor odd spaces, and is spared the search for them.
        let is_plain = text.is_ascii() && memchr::memchr3(b'#', b'\x0b', b'\x0c', text.as_bytes()).is_none();
        let unterminated = (!text.is_empty() && !text.ends_with('\n')).then_some(text.len());
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', text.as_bytes()).chain(unterminated) {
            let line = &text[mem::replace(&mut start, end + 1)..end];
            self.lines_read = self.lines_read.saturating_add(1);
            if is_plain {
                self.line(line, visit)?;
            } else {
                // Files that were joined together have byte-order marks in the middle.
                let line = without_comment(line.trim_start_matches('\u{feff}').trim());
                if ends_in_name(line) || !line.contains(|c: char| c.is_whitespace() && c != ' ') {
                    self.line(line, visit)?;
                } else {
                    self.line(&line.replace(char::is_whitespace, " "), visit)?;
                }
            }
        }
        Ok(())
    }

    /// Ends a statement that was to be continued.
    pub fn finish(&mut self, visit: &mut impl FnMut(Statement) -> Result<()>) -> Result<()> {
        let text = mem::take(&mut self.unfinished);
        if text.trim().is_empty() { Ok(()) } else { emit(text.trim(), self.first_line, visit) }
    }

    #[inline(always)]
    fn line(&mut self, line: &str, visit: &mut impl FnMut(Statement) -> Result<()>) -> Result<()> {
        // Old tools pad files with NUL, or end them with Ctrl-Z.
        let length = line.bytes().rposition(|byte| byte > b' ').map_or(0, |last| last + 1);
        let line = line[..length].trim_ascii_start();
        if line.is_empty() {
            return Ok(());
        }
        if self.unfinished.is_empty() {
            self.first_line = self.lines_read;
        }
        if let Some(continued) = line.strip_suffix('\\') {
            self.unfinished.extend([continued, " "]);
            Ok(())
        } else if self.unfinished.is_empty() {
            emit(line, self.first_line, visit)
        } else {
            self.unfinished.push_str(line);
            self.finish(visit)
        }
    }
}

#[inline(always)]
fn emit(text: &str, line: u32, visit: &mut impl FnMut(Statement) -> Result<()>) -> Result<()> {
    let (keyword, arguments) = first_word(text);
    if keyword.bytes().any(|byte| byte.is_ascii_uppercase()) {
        visit(Statement { line, keyword: &keyword.to_ascii_lowercase(), arguments })
    } else {
        visit(Statement { line, keyword, arguments })
    }
}

/// The first word, and the rest with its inner spaces kept.
#[inline]
pub fn first_word(text: &str) -> (&str, &str) {
    let end = text.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(text.len());
    (&text[..end], text[end..].trim_ascii_start())
}

/// A word's value, and a spelling that tobj reads. Takes `1,5`, from an exporter that followed its user's
/// locale, and `1.5,` from a list. Unlike tobj, refuses `nan` and `inf`.
pub fn mended_number(word: &str) -> Result<(f64, Cow<'_, str>)> {
    let mended: Cow<str> =
        if word.contains(',') { word.trim_end_matches(',').replace(',', ".").into() } else { word.into() };
    let number = mended.parse().ok().filter(|number: &f64| number.abs() <= MAX_NUMBER);
    Ok((number.ok_or_else(|| anyhow!("`{word:.40}` is not a number within ±{MAX_NUMBER:e}"))?, mended))
}

fn ends_in_name(line: &str) -> bool {
    let starts_with =
        |word: &&str| line.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    NAMING_KEYWORDS.iter().any(starts_with)
}

fn without_comment(line: &str) -> &str {
    let starts_comment = |&hash: &usize| {
        let (before, after) = (&line[..hash], &line[hash + 1..]);
        // 3ds Max writes `usemtl Material #25`, and old C libraries print NaN as `1.#QNAN`.
        if ends_in_name(line) {
            before.ends_with(char::is_whitespace) && after.chars().next().is_none_or(char::is_whitespace)
        } else {
            !before.ends_with('.')
        }
    };
    memchr::memchr_iter(b'#', line.as_bytes()).find(starts_comment).map_or(line, |hash| &line[..hash])
}
