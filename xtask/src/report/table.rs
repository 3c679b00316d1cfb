//! Tables, as Markdown and as CSV, and the numbers in their cells.

use std::fmt::Display;
use std::path::Path;

use anyhow::{Result, ensure};

/// The cells of one row, from values of any types that print.
macro_rules! row {
    ($($cell:expr),+ $(,)?) => { vec![$($cell.to_string()),+] };
}
pub(crate) use row;

pub(crate) struct Table {
    /// The header, then the body.
    rows: Vec<Vec<String>>,
}

impl Table {
    pub(crate) fn new(header: &[impl ToString]) -> Self {
        Self { rows: vec![header.iter().map(ToString::to_string).collect()] }
    }

    /// The table in the CSV file at `path`.
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_path(path)?;
        let rows: Vec<_> = reader.deserialize().collect::<Result<_, _>>()?;
        ensure!(!rows.is_empty(), "it is empty");
        Ok(Self { rows })
    }

    pub(crate) fn push(&mut self, row: Vec<String>) {
        assert_eq!(row.len(), self.rows[0].len(), "{row:?} does not fit {:?}", self.rows[0]);
        self.rows.push(row);
    }

    pub(crate) fn markdown(&self) -> String {
        let line = |row: &Vec<String>| {
            let cells = row.iter().map(|cell| cell.replace('|', "\\|").replace('*', "\\*"));
            format!("| {} |\n", joined(cells, " | "))
        };
        let rule = vec!["---".to_string(); self.rows[0].len()];
        [&self.rows[0], &rule].into_iter().chain(&self.rows[1..]).map(line).collect()
    }

    /// The same cells, but [`grouped`] numbers lose their commas.
    pub(crate) fn csv(&self) -> Result<Vec<u8>> {
        let plain = |cell: &String| {
            let number =
                cell.trim_start_matches("≥ ").chars().all(|c| matches!(c, '0'..='9' | ','));
            if number { cell.replace(',', "") } else { cell.clone() }
        };
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in &self.rows {
            writer.write_record(row.iter().map(plain))?;
        }
        Ok(writer.into_inner()?)
    }
}

/// A measured value to three significant digits, or to a whole number if that has more. A value
/// that is not a number, as the mean of nothing is, prints as a dash.
pub(crate) fn figure(value: f64) -> String {
    if !value.is_finite() {
        return "–".into();
    }
    if value == 0.0 {
        return "0".into();
    }
    let magnitude = value.abs().log10().floor();
    format!("{value:.*}", (2.0 - magnitude).max(0.0) as usize)
}

/// A count, with its digits in groups of three.
pub(crate) fn grouped(count: u64) -> String {
    match count / 1000 {
        0 => count.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), count % 1000),
    }
}

pub(crate) fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_forms_hold_the_same_cells() {
        let mut table = Table::new(&["|Q|", "chain"]);
        table.push(row![grouped(1_047_080), "1, 2"]);
        assert_eq!(table.markdown(), "| \\|Q\\| | chain |\n| --- | --- |\n| 1,047,080 | 1, 2 |\n");
        assert_eq!(table.csv().unwrap(), b"|Q|,chain\n1047080,\"1, 2\"\n");
    }

    #[test]
    fn figures_keep_three_digits() {
        let figures = [0.0, 0.001_234, 1.0, 25.26, 3581.6, -2.5, f64::NAN].map(figure);
        assert_eq!(figures, ["0", "0.00123", "1.00", "25.3", "3582", "-2.50", "–"]);
    }
}
