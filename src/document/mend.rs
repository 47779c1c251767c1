//! Undoes what typing and pasting do to TOML and JSON. Strings keep their characters, and lines their numbers.

use super::characters::plain;

#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    Toml,
    Json,
}

pub fn mend(text: &str, syntax: Syntax) -> String {
    let (mut mended, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        rest = match (plain(first), syntax) {
            // A comment, or the fence around a block of code in a chat or a README.
            (Some('#'), Syntax::Toml) => from_line_end(rest),
            (Some('/'), Syntax::Json) if after.starts_with('/') => from_line_end(rest),
            (Some('`'), _) if after.starts_with("``") => from_line_end(rest),
            (Some('/'), Syntax::Json) if after.starts_with('*') => {
                let (comment, after) = after.split_once("*/").unwrap_or((after, ""));
                mended.extend(comment.matches('\n'));
                after
            }
            (Some(_), Syntax::Toml) if rest.starts_with("\"\"\"") || rest.starts_with("'''") => {
                let (string, after) = rest.split_at(long_string_length(rest));
                mended.push_str(string);
                after
            }
            (Some(quote @ ('"' | '\'')), _) => copy_string(after, [first, quote], syntax, &mut mended),
            (Some(bracket @ (']' | '}')), Syntax::Json) => {
                if mended.trim_end().ends_with(',') {
                    mended.remove(mended.trim_end().len() - 1);
                }
                mended.push(bracket);
                after
            }
            (other, _) => {
                mended.extend(other);
                after
            }
        };
    }
    mended
}

fn from_line_end(text: &str) -> &str {
    &text[text.find('\n').unwrap_or(text.len())..]
}

/// Of the TOML string in triple quotes that `text` begins with.
fn long_string_length(text: &str) -> usize {
    let (bytes, mut at) = (text.as_bytes(), 3);
    while at < bytes.len() && !bytes[at..].starts_with(&bytes[..3]) {
        at += if bytes[at] == b'\\' && bytes[0] == b'"' { 2 } else { 1 };
    }
    let at = at.min(bytes.len());
    at + bytes[at..].iter().take_while(|&&byte| byte == bytes[0]).count()
}

/// `text` follows a quotation mark, which was `typed` and stands for `quote`. Returns what follows the string.
fn copy_string<'a>(text: &'a str, [typed, quote]: [char; 2], syntax: Syntax, mended: &mut String) -> &'a str {
    let find = |closes: &dyn Fn(char) -> bool, has_escapes: bool| {
        let mut is_escaped = false;
        text.char_indices().take_while(|&(_, next)| next != '\n').find(|&(_, next)| {
            let is_end = !is_escaped && closes(next);
            is_escaped = has_escapes && !is_escaped && next == '\\';
            is_end
        })
    };
    let is_alike = |next| plain(next) == Some(quote);
    let end = (typed == quote).then(|| find(&|next| next == quote, quote == '"')).flatten();
    // The last try is for a folder's name that ends in a backslash.
    let end = end.or_else(|| find(&is_alike, quote == '"')).or_else(|| find(&is_alike, false));
    let Some((length, last)) = end else {
        let after = from_line_end(text);
        mended.push(quote);
        mended.push_str(&text[..text.len() - after.len()]);
        return after;
    };
    let content = &text[..length];
    match (quote, syntax) {
        ('\'', Syntax::Json) => mended.push_str(&serde_json::Value::from(content).to_string()),
        // A Windows path.
        ('"', _) if content.contains('\\') && !has_valid_escapes(content, syntax) => {
            mended.push_str(&serde_json::Value::from(content.replace("\\\\", "\\")).to_string());
        }
        _ => mended.push_str(&format!("{quote}{content}{quote}")),
    }
    &text[length + last.len_utf8()..]
}

fn has_valid_escapes(content: &str, syntax: Syntax) -> bool {
    let string = format!("\"{content}\"");
    match syntax {
        Syntax::Toml => format!("key = {string}").parse::<toml::Table>().is_ok(),
        Syntax::Json => serde_json::from_str::<String>(&string).is_ok(),
    }
}
