//! Writes results: a Markdown page, with a CSV file for each table and an SVG file for each figure.

mod axis;
pub(crate) mod hardware;
mod plot;
mod table;
mod tree;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

pub(crate) use plot::Plot;
pub(crate) use table::{Table, figure, grouped, joined, row};
pub(crate) use tree::tree_svg;

/// A Markdown page `NAME.md`, whose other files are in the folder `NAME/` beside it.
pub(crate) struct Page {
    directory: PathBuf,
    name: String,
    text: String,
    /// The other files, by their links. None is written before the page is whole.
    files: Vec<(String, Vec<u8>)>,
}

impl Page {
    pub(crate) fn new(directory: &Path, name: &str, title: &str) -> Self {
        let text = format!("# {title}\n");
        Self { directory: directory.into(), name: name.into(), text, files: Vec::new() }
    }

    pub(crate) fn heading(&mut self, heading: &str) {
        self.text(&format!("## {heading}"));
    }

    /// Adds a paragraph.
    pub(crate) fn text(&mut self, paragraph: &str) {
        self.text += &format!("\n{}\n", paragraph.trim_end());
    }

    /// Shows `table`, and writes it to `<file>.csv`.
    pub(crate) fn table(&mut self, file: &str, table: &Table) -> Result<()> {
        self.text(&table.markdown());
        self.data(file, "CSV", table)
    }

    /// Writes `table` to `<file>.csv`, and only links to it.
    pub(crate) fn data(&mut self, file: &str, label: &str, table: &Table) -> Result<()> {
        let link = self.attach(&format!("{file}.csv"), table.csv()?);
        self.text(&format!("[{label}]({link})"));
        Ok(())
    }

    /// Shows the picture `svg`, and writes it to `<file>.svg`.
    pub(crate) fn picture(&mut self, file: &str, description: &str, svg: String) {
        let link = self.attach(&format!("{file}.svg"), svg.into());
        self.text(&format!("![{description}]({link})"));
    }

    /// Writes the page and its files.
    pub(crate) fn finish(mut self) -> Result<()> {
        self.files.push((format!("{}.md", self.name), self.text.into()));
        self.files.iter().try_for_each(|(link, bytes)| {
            let path = self.directory.join(link);
            (path.parent().map_or(Ok(()), fs::create_dir_all))
                .and_then(|()| fs::write(&path, bytes))
                .with_context(|| format!("cannot write {}", path.display()))
        })
    }

    fn attach(&mut self, file: &str, bytes: Vec<u8>) -> String {
        let link = format!("{}/{file}", self.name);
        self.files.push((link.clone(), bytes));
        link
    }
}
