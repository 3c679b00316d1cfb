//! The measured lengths, in `heuristic/lengths.csv`, and the tables of `heuristic.md`.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::records::Records;
use super::{Exponent, FEW_TEMPORARIES};
use crate::report::{Table, grouped, row};

pub(super) const PAGE: &str = "heuristic.md";
const LENGTHS: &str = "heuristic/lengths.csv";
/// Everything after this line of the page is generated.
const MARKER: &str = "<!-- `cargo xtask exponents` writes the rest of this page. -->\n";

#[derive(Clone, Default, Deserialize, Serialize)]
pub(super) struct Measured {
    name: String,
    pub(super) default: Option<usize>,
    pub(super) long: Option<usize>,
    /// How long that search ran.
    pub(super) long_seconds: Option<u64>,
    pub(super) few_temporaries: Option<usize>,
    /// The least level of effort that reaches the published length.
    pub(super) level: Option<u8>,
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

    /// The figures of `exponent`, to be replaced.
    pub(super) fn row(&mut self, exponent: &Exponent) -> &mut Measured {
        let row = self.of(exponent);
        self.measured.entry(exponent.name.clone()).or_insert(row)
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

    /// The page's prose, then its tables.
    pub(super) fn page(&self, exponents: &[Exponent], records: &Records) -> Result<String> {
        let (known, shipped) = (self.known(exponents, records)?, self.shipped(exponents));
        let (prose, known, shipped) = (&self.prose, known.markdown(), shipped.markdown());
        Ok(format!(
            "{prose}{MARKER}\n{known}\n### Chains that libraries ship\n\n{shipped}\n[CSV]({LENGTHS})\n"
        ))
    }

    fn known(&self, exponents: &[Exponent], records: &Records) -> Result<Table> {
        let few = format!("{FEW_TEMPORARIES} temporaries");
        let header =
            ["Exponent", "Bits", "Crate", "Go", "Published", "Default", &few, "Reached", "Kept"];
        let mut table = Table::new(&header);
        let (mut totals, mut kept, mut count) = ([Some(0); 5], 0, 0);
        for exponent in exponents {
            let Exponent { name, published, tools: Some([rust, go]), .. } = exponent else {
                continue;
            };
            let Measured { default, long, long_seconds, few_temporaries, level, .. } =
                self.of(exponent);
            let lengths = [Some(*rust), Some(*go), Some(*published), default, few_temporaries];
            let long = long.zip(long_seconds).map(|(length, time)| format!("{length} in {time} s"));
            let reached = level.map(|level| format!("level {level}")).or(long);
            let record = records.length(exponent)?;
            (kept, count) = (kept + usize::from(record.is_some()), count + 1);
            let link = record.map(|length| format!("[{length}](../datasets/records/{name}.acc)"));
            let ends = row![reached.unwrap_or_default(), link.unwrap_or_default()];
            let mut cells = counted(lengths, &mut totals);
            if published == go {
                cells[2] += " (Go)";
            }
            table.push([label(exponent), cells, ends].concat());
        }
        table.push(
            [row!["Total", ""], cells(totals), row!["", format!("{kept} of {count}")]].concat(),
        );
        Ok(table)
    }

    fn shipped(&self, exponents: &[Exponent]) -> Table {
        let mut table = Table::new(&["Exponent", "Bits", "`--ops`", "Shipped", "Default"]);
        let mut totals = [Some(0); 2];
        for exponent in exponents.iter().filter(|exponent| exponent.tools.is_none()) {
            let lengths = [Some(exponent.published), self.of(exponent).default];
            table.push(
                [label(exponent), row![exponent.ops], counted(lengths, &mut totals)].concat(),
            );
        }
        table.push([row!["Total", "", ""], cells(totals)].concat());
        table
    }

    fn of(&self, exponent: &Exponent) -> Measured {
        let blank = || Measured { name: exponent.name.clone(), ..Measured::default() };
        self.measured.get(&exponent.name).cloned().unwrap_or_else(blank)
    }
}

fn label(exponent: &Exponent) -> Vec<String> {
    row![format!("`{}`", exponent.name), grouped(exponent.value.bits())]
}

/// The cells of `lengths`, which are added to `totals`.
fn counted<const N: usize>(
    lengths: [Option<usize>; N],
    totals: &mut [Option<usize>; N],
) -> Vec<String> {
    for (total, length) in totals.iter_mut().zip(lengths) {
        *total = total.zip(length).map(|(total, length)| total + length);
    }
    cells(lengths)
}

/// A length that was not measured is a dash, and so is a total that lacks one.
fn cells<const N: usize>(lengths: [Option<usize>; N]) -> Vec<String> {
    lengths.map(|length| length.map_or("–".into(), |length| grouped(length as u64))).into()
}
