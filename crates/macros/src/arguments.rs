//! Reads the macro's arguments.

use minchain_core::BigUint;
use minchain_formats::parse_target;
use proc_macro2::Span;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Expr, Ident, Lit, LitStr, Result, Token};

const USAGE: &str = r#"power!(x, "2^255 - 21", |a, b| a * b, |a| a.square())"#;

pub(crate) struct Arguments {
    pub(crate) x: Expr,
    pub(crate) exponent: Exponent,
    pub(crate) mul: Expr,
    pub(crate) square: Expr,
    /// The path of a stored chain.
    pub(crate) file: Option<LitStr>,
}

pub(crate) struct Exponent {
    pub(crate) value: BigUint,
    pub(crate) span: Span,
}

impl Parse for Arguments {
    fn parse(input: ParseStream) -> Result<Self> {
        let x = required(input, "x")?;
        let exponent = required(input, "the exponent")?;
        let mul = required(input, "the multiplication")?;
        let square = required(input, "the squaring")?;
        let file = (!input.is_empty()).then(|| file(input)).transpose()?;
        Ok(Self { x, exponent, mul, square, file })
    }
}

/// An argument, and the comma after it unless it is the last.
fn required<T: Parse>(input: ParseStream, what: &str) -> Result<T> {
    if input.is_empty() {
        return Err(Error::new(input.span(), format!("{what} is missing; write {USAGE}")));
    }
    let argument = input.parse()?;
    if !input.is_empty() {
        input.parse::<Token![,]>()?;
    }
    Ok(argument)
}

fn file(input: ParseStream) -> Result<LitStr> {
    let span = input.span();
    if !input.parse::<Ident>().is_ok_and(|name| name == "chain") {
        return Err(Error::new(span, r#"only `chain = "FILE"` may follow the squaring"#));
    }
    input.parse::<Token![=]>()?;
    required(input, "the file")
}

impl Parse for Exponent {
    fn parse(input: ParseStream) -> Result<Self> {
        let span = input.span();
        let literal = input.parse().ok().filter(|_| input.is_empty() || input.peek(Token![,]));
        let (text, span) = match literal {
            Some(Lit::Str(text)) => (text.value(), text.span()),
            Some(Lit::Int(number)) => (number.base10_digits().to_owned(), number.span()),
            _ => {
                let message =
                    r#"the exponent must be an integer, or a string such as "2^255 - 21""#;
                return Err(Error::new(span, message));
            }
        };
        let value = parse_target(&text).map_err(|error| Error::new(span, error))?;
        Ok(Self { value, span })
    }
}
