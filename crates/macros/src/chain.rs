//! Finds a chain for the exponent, or reads the one that the user has stored.

use std::env;
use std::fs::File;
use std::path::{Path, PathBuf};

use minchain_core::{Chain, Limits, Ops};
use minchain_formats::read_chains;
use minchain_heuristic::{Effort, Options};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, LitStr, Result};

use crate::arguments::Exponent;

/// The work is counted and not timed, so every machine finds the same chain.
pub(crate) fn search(exponent: &Exponent) -> Result<Chain> {
    let options = Options::default().with_effort(Effort::Minimal);
    minchain_heuristic::search(&exponent.value, &options, &Limits::default())
        .map(|solution| solution.chain().clone())
        .map_err(|error| Error::new(exponent.span, error))
}

/// The chain in `file`, which contains the exponent and only adds; and an item that makes the
/// compiler build again when the file changes.
pub(crate) fn stored(file: &LitStr, exponent: &Exponent) -> Result<(Chain, TokenStream)> {
    let name = file.value();
    let refuse = |reason: String| Error::new(file.span(), reason);
    let (path, included) = locate(file).ok_or_else(|| {
        refuse(format!("there is no file {name:?} beside Cargo.toml or beside this source file"))
    })?;
    let input = File::open(path).map_err(|error| refuse(format!("{name}: {error}")))?;
    let chains = read_chains(&name, input, None).map_err(|error| refuse(error.to_string()))?;
    let [stored] = <[_; 1]>::try_from(chains)
        .map_err(|chains| refuse(format!("{name} holds {} chains; keep one", chains.len())))?;
    if !stored.targets().contains(&exponent.value) {
        let (computed, wanted) = (stored.chain().target(), &exponent.value);
        return Err(refuse(format!("{name} computes {computed}, but the exponent is {wanted}")));
    }
    if !stored.chain().given().is_empty() {
        return Err(refuse(format!("{name} starts from given powers, and `power!` has only x")));
    }
    // A Lucas chain is an addition chain too, once its differences are dropped.
    let chain = stored.into_chain().into_kind(Ops::Add).map_err(|_| {
        refuse(format!("{name} is no addition chain, and `power!` can only multiply and square"))
    })?;
    Ok((
        chain,
        quote!(
            const _: &[::core::primitive::u8] = ::core::include_bytes!(#included);
        ),
    ))
}

/// Where `file` is, and how `include_bytes!` can name it without a path of this machine.
fn locate(file: &LitStr) -> Option<(PathBuf, TokenStream)> {
    let name = file.value();
    let in_crate =
        env::var_os("CARGO_MANIFEST_DIR").filter(|_| Path::new(&name).is_relative()).map(|root| {
            let included = quote!(::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), "/", #file));
            (Path::new(&root).join(&name), included)
        });
    // An editor may not say which file it expands. Joined to anything, an absolute path stays.
    let source = proc_macro::Span::call_site().local_file().unwrap_or_default();
    let beside_source = (source.parent().unwrap_or(&source).join(&name), quote!(#file));
    in_crate.into_iter().chain([beside_source]).find(|(path, _)| path.is_file())
}
