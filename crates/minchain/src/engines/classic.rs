//! The methods of Knuth's section 4.6.3, which prove nothing.

use minchain_bounds::classic;

use super::method::{Job, Method, Work};
use crate::{Engine, Error};

pub(super) const CLASSIC: Method = Method {
    names: &[Engine::Binary, Engine::MAry, Engine::Factor, Engine::PowerTree],
    guess: Some(guess),
    ..Method::NONE
};

fn guess(job: &mut Job, _: Work) -> Result<(), Error> {
    let name = job.request().engine_name().to_string();
    for method in classic::Method::ALL.iter().filter(|method| method.to_string() == name) {
        job.best.offer(method.chain(job.target()).map_err(Error::of_engine)?);
    }
    Ok(())
}
