//! Text in aligned columns.

#[derive(Clone, Copy)]
pub enum Align {
    Left,
    Right,
}

/// A longer cell is kept whole, but the others are not padded to match it.
const WIDEST: usize = 120;

/// Every row has a cell for each column.
pub fn table<const N: usize>(alignments: [Align; N], rows: &[[String; N]]) -> String {
    let widths: [usize; N] = std::array::from_fn(|at| {
        rows.iter().map(|row| row[at].chars().count()).max().unwrap_or(0).min(WIDEST)
    });
    let line = |row: &[String; N]| {
        let cells =
            row.iter().zip(alignments).zip(widths).map(|((cell, alignment), width)| match alignment {
                Align::Left => format!("{cell:<width$}"),
                Align::Right => format!("{cell:>width$}"),
            });
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}
