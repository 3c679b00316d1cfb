//! The facade's tests, in one program so that they are linked once.

mod allowing_more;
mod assess;
mod combinations;
mod modulo;
mod options;
mod powers;
mod properties;
mod requests;
mod settings;

use minchain::Costs;

fn costs(mul: &str, square: &str) -> Costs {
    Costs::new(mul.parse().unwrap(), square.parse().unwrap()).unwrap()
}
