//! The syntax that OBJ and MTL share: a keyword and its arguments, comments, and continued lines.

use std::borrow::Cow;

use anyhow::{Result, anyhow};

/// Beyond this, squared lengths come near to overflowing an `f32`.
const LARGEST_NUMBER: f32 = 1e15;

pub struct Statement {
    /// Where it starts, counted from 1.
    pub line: usize,
    /// In lower case, since exporters disagree on `map_Kd` and `map_kd`.
    pub keyword: String,
    pub arguments: String,
}

pub fn statements(text: &str) -> impl Iterator<Item = Statement> {
    let mut lines = text.lines().map(without_comment).zip(1..).filter(|(text, _)| !text.is_empty());
    std::iter::from_fn(move || {
        let (first, line) = lines.next()?;
        let mut joined = Cow::Borrowed(first);
        while joined.ends_with('\\') {
            let joined = joined.to_mut();
            joined.pop();
            joined.push(' ');
            joined.push_str(lines.next().map_or("", |(text, _)| text));
        }
        let (keyword, arguments) = first_word(&joined);
        Some(Statement { line, keyword: keyword.to_ascii_lowercase(), arguments: arguments.to_owned() })
    })
}

/// The first word, and the rest with its inner spaces kept.
pub fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}

/// Unlike `str::parse`, refuses `nan` and `inf`.
pub fn number(word: &str) -> Result<f32> {
    let number = word.parse().ok().filter(|number: &f32| number.abs() <= LARGEST_NUMBER);
    number.ok_or_else(|| anyhow!("`{word:.40}` is not a number within ±{LARGEST_NUMBER:e}"))
}

fn without_comment(line: &str) -> &str {
    // Files that were joined together have byte-order marks in the middle.
    let line = line.trim_start_matches('\u{feff}').trim();
    let starts_comment = |&hash: &usize| {
        let (before, after) = (&line[..hash], &line[hash + 1..]);
        // 3ds Max writes `usemtl Material #25`, and old C libraries print NaN as `1.#QNAN`.
        let in_name = ["usemtl", "newmtl", "mtllib", "map_kd"].iter().any(|keyword| {
            line.get(..keyword.len()).is_some_and(|start| start.eq_ignore_ascii_case(keyword))
        });
        if in_name {
            before.ends_with(char::is_whitespace) && after.chars().next().is_none_or(char::is_whitespace)
        } else {
            !before.ends_with('.')
        }
    };
    line.match_indices('#')
        .map(|(hash, _)| hash)
        .find(starts_comment)
        .map_or(line, |hash| line[..hash].trim_end())
}
