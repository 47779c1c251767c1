//! The characters that word processors, web pages and input methods put in place of ASCII.

/// Zero-width spaces, direction marks, byte-order marks, soft hyphens and stray control codes.
pub fn is_invisible(character: char) -> bool {
    (character.is_control() && !matches!(character, '\t' | '\n'))
        || matches!(character, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
        || matches!(character, '\u{2060}'..='\u{2069}' | '\u{feff}')
}

pub fn is_quote(character: char) -> bool {
    matches!(plain(character), Some('"' | '\''))
}

/// The ASCII character that it stands for, or itself. `None` if it is invisible.
pub fn plain(character: char) -> Option<char> {
    /// From a full-width form down to its ASCII one.
    const FULL_WIDTH: u32 = 0xfee0;
    match character {
        ' '..='~' | '\t' | '\n' => Some(character),
        '“' | '”' | '„' | '‟' | '«' | '»' | '″' => Some('"'),
        '‘' | '’' | '‚' | '‛' | '′' => Some('\''),
        '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{fe63}' => Some('-'),
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(character) - FULL_WIDTH),
        _ if is_invisible(character) => None,
        _ if character.is_whitespace() => Some(' '),
        _ => Some(character),
    }
}

/// Spells out what a reader of a message could not see, such as `<U+200B>`.
pub fn visible(text: &str) -> String {
    let spelt = |character: char| match character {
        ' ' | '\t' => " ".into(),
        _ if character.is_whitespace() || is_invisible(character) => {
            format!("<U+{:04X}>", u32::from(character))
        }
        _ => character.to_string(),
    };
    text.chars().map(spelt).collect()
}
