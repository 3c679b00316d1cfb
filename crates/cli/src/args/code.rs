//! The flags that name a library's own type and operations in generated code.

use clap::Args;
use minchain_formats::CodeNames;

const CODE: &str = "Code for your library";

#[derive(Args, Debug, Default)]
pub(crate) struct CodeOptions {
    /// The type of x, such as k256::Scalar, 'fe[]' or Element
    #[arg(long, value_name = "TYPE", help_heading = CODE)]
    element: Option<String>,
    /// The operation that multiplies, which the code then calls directly
    #[arg(long, value_name = "NAME", help_heading = CODE)]
    mul: Option<String>,
    /// The operation that squares
    #[arg(long, value_name = "NAME", help_heading = CODE)]
    square: Option<String>,
    /// An operation that squares n times, for runs of squarings
    #[arg(long, value_name = "NAME", help_heading = CODE)]
    square_n: Option<String>,
    /// The operation that divides, for a chain that subtracts
    #[arg(long, value_name = "NAME", help_heading = CODE)]
    div: Option<String>,
    /// The Go package [default: minchain]
    #[arg(long, value_name = "NAME", help_heading = CODE)]
    package: Option<String>,
}

impl CodeOptions {
    /// The first of these flags that was given, without its dashes.
    pub(crate) fn first_given(&self) -> Option<&'static str> {
        let flags = [
            ("element", &self.element),
            ("mul", &self.mul),
            ("square", &self.square),
            ("square-n", &self.square_n),
            ("div", &self.div),
            ("package", &self.package),
        ];
        flags.into_iter().find(|(_, value)| value.is_some()).map(|(flag, _)| flag)
    }

    pub(crate) fn names(&self) -> CodeNames {
        let mut names = CodeNames::default();
        names.element.clone_from(&self.element);
        names.mul.clone_from(&self.mul);
        names.square.clone_from(&self.square);
        names.square_n.clone_from(&self.square_n);
        names.div.clone_from(&self.div);
        names.package.clone_from(&self.package);
        names
    }
}
