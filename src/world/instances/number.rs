//! Numbers as spreadsheets write them, with either decimal mark and with separators between thousands.

use std::borrow::Cow;

use anyhow::{Result, anyhow, bail};

const MARKS: [char; 2] = ['.', ','];

/// What a table's other cells say about one such as `1,234`. Each array follows `MARKS`.
#[derive(Default)]
pub struct Notation {
    is_decimal: [bool; 2],
    groups_thousands: [bool; 2],
    /// What to take if no cell says.
    assumes_decimal_comma: bool,
}

impl Notation {
    pub fn new(assumes_decimal_comma: bool) -> Self {
        Self { assumes_decimal_comma, ..Self::default() }
    }

    pub fn learn(&mut self, cell: &str) {
        if doubtful_mark(cell).is_some() {
            return;
        }
        let decimal = MARKS.into_iter().find(|&mark| parse(cell, mark).is_some());
        for (index, mark) in MARKS.into_iter().enumerate().filter(|(_, mark)| cell.contains(*mark)) {
            self.is_decimal[index] |= decimal == Some(mark);
            self.groups_thousands[index] |= decimal.is_some_and(|decimal| decimal != mark);
        }
    }

    /// An error completes a sentence about the cell.
    pub fn read(&self, cell: &str) -> Result<f64> {
        let number = match doubtful_mark(cell) {
            None => MARKS.into_iter().find_map(|mark| parse(cell, mark)),
            Some(own) if self.is_decimal[own] => parse(cell, MARKS[own]),
            Some(own) if self.groups_thousands[own] => parse(cell, MARKS[1 - own]),
            Some(own) if !self.is_decimal[1 - own] && (own == 0 || self.assumes_decimal_comma) => {
                parse(cell, MARKS[own])
            }
            Some(_) => {
                bail!("may be a fraction or thousands; use one decimal mark, and no thousands separator")
            }
        };
        number.ok_or_else(|| anyhow!("is no number"))
    }
}

/// The index of the mark in a cell such as `1.234` or `-12,500`, which reads both ways.
fn doubtful_mark(cell: &str) -> Option<usize> {
    let digits = cell.trim_start_matches(['-', '+']);
    let index = MARKS.iter().position(|&mark| digits.contains(mark))?;
    (digits.len() <= 7 && is_grouped(digits, &[MARKS[index]])).then_some(index)
}

fn is_grouped(digits: &str, separators: &[char]) -> bool {
    let is_group = |(index, group): (usize, &str)| {
        let fits = if index == 0 { (1..=3).contains(&group.len()) } else { group.len() == 3 };
        fits && group.bytes().all(|byte| byte.is_ascii_digit())
    };
    !digits.starts_with('0') && digits.split(separators).enumerate().all(is_group)
}

fn parse(cell: &str, decimal: char) -> Option<f64> {
    let separators = [if decimal == '.' { ',' } else { '.' }, ' ', '\''];
    let whole = cell.split(decimal).next()?;
    let mut plain = Cow::Borrowed(cell);
    if whole.contains(separators) {
        is_grouped(whole.trim_start_matches(['-', '+']), &separators).then_some(())?;
        plain = (whole.replace(separators, "") + &cell[whole.len()..]).into();
    }
    if decimal == ',' { plain.replace(',', ".").parse().ok() } else { plain.parse().ok() }
}
