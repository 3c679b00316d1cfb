//! The facade's tests, in one program so that they are linked once.

mod modulo;
mod properties;
mod requests;
mod settings;

use minchain::Costs;

fn costs(mul: &str, square: &str) -> Costs {
    Costs::new(mul.parse().unwrap(), square.parse().unwrap()).unwrap()
}
