//! Reads named columns of numbers from a CSV file, as people and spreadsheets save it.

use anyhow::{Context, Result, anyhow, bail, ensure};
use csv::StringRecord;

use super::header::{self, Header, column_name, is_markup, is_unit, unquoted};
use super::number::Notation;
use crate::document::{ensure_text, is_quote, plain};

/// A column's name, and its value where it is left out. One without such a value is required.
pub type Column = (&'static str, Option<f64>);

/// The labels of the row that a spreadsheet adds below its data.
const TOTALS: [&str; 4] = ["total", "totals", "grand total", "sum"];

struct Sheet<'a, const N: usize> {
    header: Header,
    columns: [Column; N],
    /// Where each of the columns is in a row.
    places: [Option<usize>; N],
    /// From the header on.
    text: &'a str,
}

/// Hands each row's numbers to `take`, in the order of `columns`.
pub fn read_rows<const N: usize>(
    text: &str,
    columns: [Column; N],
    warn: &mut dyn FnMut(String),
    take: &mut dyn FnMut([f64; N]) -> Result<()>,
) -> Result<()> {
    // Punctuation in a cell's text must not become a separator, or a quotation mark that opens a cell.
    let has_separators = text.contains([',', ';', '\t', '|']);
    let tidy = |character| match character {
        '，' | '；' | '｜' if has_separators => Some(character),
        _ if is_quote(character) && character != '"' => Some('\''),
        _ => plain(character),
    };
    let required: Vec<_> =
        columns.iter().filter(|column| column.1.is_none()).map(|column| column.0).collect();
    let tidied: String = text.chars().filter_map(tidy).collect();
    let header =
        Header::find(&tidied, &required).or_else(|error| ensure_text(text, "CSV").and(Err(error)))?;

    let above = || tidied.split_inclusive('\n').take(header.line);
    if above().any(|line| line.contains(char::is_alphanumeric) && !is_markup(line)) {
        warn(format!(
            "ignoring what is above the names of the columns, which are on line {}",
            header.line + 1
        ));
    }
    for name in header.names.iter().filter(|name| !name.is_empty()) {
        if columns.iter().all(|column| column.0 != name) {
            warn(format!("ignoring the column '{name:.40}'"));
        } else if header.names.iter().filter(|other| *other == name).count() > 1 {
            bail!("it has two columns named {name}");
        }
    }
    let places = columns.map(|(wanted, _)| header.names.iter().position(|name| name == wanted));
    let text = header::with_one_separator(&tidied[above().map(str::len).sum()..], header.separator);
    Sheet { header, columns, places, text: &text }.read(warn, take)
}

impl<const N: usize> Sheet<'_, N> {
    fn read(&self, warn: &mut dyn FnMut(String), take: &mut dyn FnMut([f64; N]) -> Result<()>) -> Result<()> {
        // Spreadsheets that write a decimal comma separate with something else.
        let (mut notation, mut last_line) = (Notation::new(self.header.separator != b','), None);
        self.each_row(&mut |row, line| {
            self.cells(row).into_iter().flatten().for_each(|cell| notation.learn(cell));
            last_line = Some(line);
            Ok(())
        })?;
        if last_line.is_none() {
            warn("it has no rows".into());
        }
        let (mut first_gap, mut has_begun) = (None, false);
        self.each_row(&mut |row, line| {
            let is_first = !std::mem::replace(&mut has_begun, true);
            if Some(line) == last_line && TOTALS.contains(&column_name(&row[0]).trim_end_matches(':')) {
                warn(format!("ignoring line {line}, which sums up the others"));
                return Ok(());
            }
            match self.numbers(row, &notation) {
                Ok(numbers) => {
                    if self.cells(row).contains(&Some("")) {
                        first_gap.get_or_insert(line);
                    }
                    take(numbers)
                }
                Err(_) if self.is_remark(row) || (is_first && self.is_units(row)) => Ok(()),
                Err(error) => Err(error),
            }
        })?;
        if let Some(line) = first_gap {
            warn(format!("empty cells take their column's default; the first is on line {line}"));
        }
        Ok(())
    }

    /// Visits the rows below the header that hold anything, each with the number of its line.
    fn each_row(&self, visit: &mut dyn FnMut(&StringRecord, usize) -> Result<()>) -> Result<()> {
        let (mut reader, mut row) = (header::reader(self.text, self.header.separator), StringRecord::new());
        reader.read_record(&mut row)?;
        while reader.read_record(&mut row)? {
            let (start, line) = row.position().map_or((0, 0), |at| (at.byte() as usize, at.line() as usize));
            let written = &self.text.as_bytes()[start..reader.position().byte() as usize];
            let line = self.header.line + line + written.iter().take_while(|&&byte| byte == b'\n').count();
            let swallows_rows = row.as_slice().trim_end().contains('\n')
                && memchr::memchr_iter(b'"', written).count() % 2 == 1;
            ensure!(!swallows_rows, "line {line}: a quotation mark is never closed");
            if row.iter().any(|cell| !unquoted(cell).is_empty()) {
                visit(&row, line).with_context(|| format!("line {line}"))?;
            }
        }
        Ok(())
    }

    /// `None` for a column that the table does not have.
    fn cells<'a>(&self, row: &'a StringRecord) -> [Option<&'a str>; N] {
        self.places.map(|place| place.map(|place| unquoted(row.get(place).unwrap_or_default())))
    }

    fn numbers(&self, row: &StringRecord, notation: &Notation) -> Result<[f64; N]> {
        let named = self.header.names.len();
        ensure!(
            row.iter().skip(named).all(|cell| cell.trim().is_empty()),
            "it has {} cells, and there are {named} columns; a decimal comma needs quotes, or semicolons between cells",
            row.len()
        );
        let mut numbers = [0.0; N];
        for ((number, cell), (name, default)) in numbers.iter_mut().zip(self.cells(row)).zip(self.columns) {
            *number = match cell.unwrap_or_default() {
                "" => default.ok_or_else(|| anyhow!("{name} is empty"))?,
                cell => (notation.read(cell.trim_end_matches('°')))
                    .map_err(|why| anyhow!("{name} is '{cell:.40}', which {why}"))?,
            };
        }
        Ok(numbers)
    }

    fn is_units(&self, row: &StringRecord) -> bool {
        let cells = self.cells(row).map(Option::unwrap_or_default);
        cells.into_iter().any(is_unit) && cells.into_iter().all(|cell| cell.is_empty() || is_unit(cell))
    }

    /// A comment, or the header again where two files were joined.
    fn is_remark(&self, row: &StringRecord) -> bool {
        let first = row[0].trim();
        // A spreadsheet's errors, such as #N/A and #DIV/0!, begin as comments do, and so may a row's label.
        let is_error = first == "#N/A" || (first.ends_with(['!', '?']) && !first.contains(' '));
        let is_label = !self.places.contains(&Some(0)) || first.starts_with("##");
        let has_numbers = self.cells(row).iter().flatten().any(|cell| cell.parse::<f64>().is_ok());
        (is_markup(first) && !is_error && !(is_label && has_numbers))
            || row.iter().map(column_name).eq(self.header.names.iter().cloned())
    }
}
