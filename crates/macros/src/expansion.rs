//! The code that the macro expands to.

use minchain_core::Chain;
use minchain_core::program::{Instruction, Program, Variable};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::arguments::Arguments;

/// A call of a generic method, whose signature tells the compiler the types of the closures.
///
/// The names of items are not hygienic. So ours are in a block that holds none of the user's code, and
/// the method is in a module, where no constant of the user's can turn a variable into a pattern.
pub(crate) fn expansion(
    arguments: &Arguments,
    chain: &Chain,
    tracking: &TokenStream,
) -> TokenStream {
    let Arguments { x, exponent, mul, square, .. } = arguments;
    let program = Program::new(chain, std::slice::from_ref(&exponent.value));
    let method = method(&program.expect("the chain was checked against the exponent"));
    // `match` keeps the temporaries of `x` alive. The trait gives `&T` for both `T` and `&T`.
    quote_spanned! {Span::mixed_site()=>
        match &(#x) {
            __minchain_x => ({
                mod chain {
                    #tracking
                    pub(super) struct Base<'a, T>(pub(super) &'a T);
                    #method
                }
                trait Element {
                    fn __minchain_borrow(&self) -> &Self {
                        self
                    }
                }
                impl<T> Element for T {}
                chain::Base((*__minchain_x).__minchain_borrow())
            })
            .power(#mul, #square),
        }
    }
}

fn method(program: &Program) -> TokenStream {
    let instructions = program.instructions();
    let parameter =
        |name: TokenStream, is_used: bool| if is_used { quote!(mut #name) } else { quote!(_) };
    let mul = parameter(quote!(mul), instructions.iter().any(|each| each.squarings == 0));
    let square = parameter(quote!(square), instructions.iter().any(|each| each.squarings > 0));
    let (bound, result) = match program.outputs()[0] {
        Variable::Input => (quote!(: ::core::clone::Clone), quote!(::core::clone::Clone::clone(x))),
        output => (quote!(), name(output)),
    };
    // Each temporary is one variable, as in generated code, so that no more values stay alive.
    let temporaries = (0..program.temporaries()).map(Variable::Temporary).map(|temporary| {
        let writes = instructions.iter().filter(|each| each.dest == temporary);
        let is_rewritten = writes.map(|each| each.squarings.max(1)).sum::<usize>() > 1;
        let (mutable, name) = (is_rewritten.then(|| quote!(mut)), name(temporary));
        quote!(let #mutable #name;)
    });
    let statements = instructions.iter().map(statement);
    quote! {
        impl<T #bound> Base<'_, T> {
            #[inline]
            pub(super) fn power(
                self,
                #mul: impl ::core::ops::FnMut(&T, &T) -> T,
                #square: impl ::core::ops::FnMut(&T) -> T,
            ) -> T {
                let x = self.0;
                #(#temporaries)*
                #(#statements)*
                #result
            }
        }
    }
}

fn statement(instruction: &Instruction) -> TokenStream {
    let dest = name(instruction.dest);
    let (left, right) = (reference(instruction.left), reference(instruction.right));
    match instruction.squarings {
        0 => quote!(#dest = mul(#left, #right);),
        1 => quote!(#dest = square(#left);),
        squarings => {
            let squarings = Literal::u32_suffixed(squarings as u32);
            quote!(#dest = square(#left); for _ in 1..#squarings { #dest = square(&#dest); })
        }
    }
}

fn name(variable: Variable) -> TokenStream {
    let name = Ident::new(&variable.to_string(), Span::call_site());
    quote!(#name)
}

fn reference(variable: Variable) -> TokenStream {
    let name = name(variable);
    if variable == Variable::Input { name } else { quote!(&#name) }
}
