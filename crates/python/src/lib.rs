//! The native part of the Python module `minchain`. It converts arguments and results, and leaves
//! every decision to the facade. `python/minchain` holds the documented functions that call it.

mod arguments;
mod chains;
mod costs;
mod errors;
mod evaluate;
mod keyword;
mod numbers;
mod progress;
mod running;
mod searches;
mod settings;
mod solution;
mod sources;
mod state;
mod table;
mod warnings;
mod words;
mod writing;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::chains::{Chains, all_chains};
    #[pymodule_export]
    use crate::numbers::{Bounds, Count, bounds};
    #[pymodule_export]
    use crate::progress::Progress;
    #[pymodule_export]
    use crate::searches::{count, find, frontier, sequence, table, verify};
    #[pymodule_export]
    use crate::solution::{Solution, draw_frontier};
    #[pymodule_export]
    use crate::table::{draw_table, summarize};

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        crate::warnings::collect();
        let keywords = minchain::OptionInfo::ALL.iter().map(|option| option.keyword);
        module.add("OPTIONS", keywords.collect::<Vec<_>>())?;
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }
}
