//! The measured lengths, in `heuristic/lengths.csv`, and the table of `heuristic.md`.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::Exponent;
use super::records::Records;
use crate::report::{Table, grouped, row};

pub(super) const PAGE: &str = "heuristic.md";
const LENGTHS: &str = "heuristic/lengths.csv";
/// Everything after this line of the page is generated.
const MARKER: &str = "<!-- `cargo xtask exponents` writes the rest of this page. -->\n";

#[derive(Clone, Default, Deserialize, Serialize)]
struct Measured {
    name: String,
    default: Option<usize>,
    long: Option<usize>,
    long_seconds: Option<u64>,
}

pub(super) struct Comparison {
    docs: PathBuf,
    /// The page, up to its marker.
    prose: String,
    measured: BTreeMap<String, Measured>,
}

impl Comparison {
    /// The comparison that stands in the folder `docs`.
    pub(super) fn read(docs: PathBuf) -> Result<Self> {
        let read = |file| {
            let path = docs.join(file);
            fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))
        };
        let (page, lengths) = (read(PAGE)?, read(LENGTHS)?);
        let (prose, _) =
            page.split_once(MARKER).with_context(|| format!("{PAGE} lacks the line {MARKER}"))?;
        let mut measured = BTreeMap::new();
        for row in csv::Reader::from_reader(lengths.as_bytes()).deserialize() {
            let row: Measured = row.with_context(|| format!("cannot read {LENGTHS}"))?;
            measured.insert(row.name.clone(), row);
        }
        Ok(Self { docs, prose: prose.into(), measured })
    }

    /// Replaces the long column if `seconds` gives its time limit, or else the default column.
    pub(super) fn set(&mut self, exponents: &[Exponent], lengths: &[usize], seconds: Option<u64>) {
        for (Exponent { name, .. }, &length) in exponents.iter().zip(lengths) {
            let blank = Measured { name: name.clone(), ..Measured::default() };
            let row = self.measured.entry(name.clone()).or_insert(blank);
            match seconds {
                Some(_) => (row.long, row.long_seconds) = (Some(length), seconds),
                None => row.default = Some(length),
            }
        }
    }

    pub(super) fn write(&self, exponents: &[Exponent], records: &Records) -> Result<()> {
        let mut lengths = csv::Writer::from_writer(Vec::new());
        for exponent in exponents {
            lengths.serialize(self.of(exponent))?;
        }
        let page = self.page(exponents, records)?;
        for (file, bytes) in [(LENGTHS, lengths.into_inner()?), (PAGE, page.into_bytes())] {
            let path = self.docs.join(file);
            fs::write(&path, bytes).with_context(|| format!("cannot write {}", path.display()))?;
        }
        Ok(())
    }

    /// The page's prose, then its table.
    pub(super) fn page(&self, exponents: &[Exponent], records: &Records) -> Result<String> {
        let seconds = exponents.iter().find_map(|exponent| self.of(exponent).long_seconds);
        let long = seconds.map_or("Long".into(), |seconds| format!("`--time-limit {seconds}`"));
        let header = ["Exponent", "Bits", "Crate", "Go", "Published", "Default", &long, "Kept"];
        let mut table = Table::new(&header);
        let (mut totals, mut beaten) = ([Some(0); 5], 0);
        for exponent in exponents {
            let Exponent { name, rust_addchain, go_addchain, best_published, .. } = exponent;
            let Measured { default, long, .. } = self.of(exponent);
            let lengths =
                [Some(*rust_addchain), Some(*go_addchain), Some(*best_published), default, long];
            for (total, length) in totals.iter_mut().zip(lengths) {
                *total = total.zip(length).map(|(total, length)| total + length);
            }
            let record = records.length(exponent)?;
            beaten += usize::from(record.is_some());
            let link = record.map(|length| format!("[{length}](../datasets/records/{name}.acc)"));
            let label = row![format!("`{name}`"), exponent.value.bits()];
            table.push([label, cells(lengths), row![link.unwrap_or_default()]].concat());
        }
        let beaten = format!("{beaten} of {}", exponents.len());
        table.push([row!["Total", ""], cells(totals), row![beaten]].concat());
        Ok(format!("{}{MARKER}\n{}\n[CSV]({LENGTHS})\n", self.prose, table.markdown()))
    }

    fn of(&self, exponent: &Exponent) -> Measured {
        self.measured.get(&exponent.name).cloned().unwrap_or_default()
    }
}

/// A length that was not measured is a dash, and so is a total that lacks one.
fn cells(lengths: [Option<usize>; 5]) -> Vec<String> {
    lengths.map(|length| length.map_or("–".into(), |length| grouped(length as u64))).into()
}
