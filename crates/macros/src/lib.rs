//! [`power!`] raises to a fixed exponent by a short addition chain, found at compile time.

mod arguments;
mod chain;
mod expansion;

use proc_macro::TokenStream;

/// Raises `x` to a fixed exponent: `power!(x, exponent, multiply, square)`.
///
/// ```
/// use minchain_macros::power;
///
/// const P: u128 = (1 << 61) - 1;
/// let x: u128 = 123_456_789;
/// let inverse = power!(x, "2^61 - 3", |a, b| a * b % P, |a| a * a % P);
/// assert_eq!(x * inverse % P, 1);
/// ```
///
/// - `x` is an element or a reference to one. It is evaluated once, and is not moved.
/// - The exponent is an integer, or text in any form that minchain reads, such as `"2^255 - 21"` or
///   `"p256_field_inv"`. For an exponent of 1, the element must be `Clone`.
/// - The operations are closures or functions that take references and return a new element.
/// - `chain = "inverse.acc"` as a last argument uses a stored chain, and fails the build unless it
///   computes the exponent. The path starts at the crate's `Cargo.toml`, or else at the source file.
///
/// The expansion is the same on every machine, works under `no_std`, and runs the same operations
/// for every `x`. Macros are built without optimization, so the search is a short one: the command
/// line finds chains that are a few steps shorter.
#[proc_macro]
pub fn power(input: TokenStream) -> TokenStream {
    let expand = |arguments: arguments::Arguments| {
        let (chain, tracking) = match &arguments.file {
            Some(file) => chain::stored(file, &arguments.exponent)?,
            None => (chain::search(&arguments.exponent)?, Default::default()),
        };
        Ok(expansion::expansion(&arguments, &chain, &tracking))
    };
    syn::parse(input).and_then(expand).unwrap_or_else(syn::Error::into_compile_error).into()
}
