//! Walks a sequence of CBOR records.

use ciborium::de::Error;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::{ReadError, check_version};
use crate::excerpt::excerpt;

#[derive(Deserialize)]
struct Versioned {
    version: Option<u64>,
}

/// Gives each record to `take`. The version is read first, since a later one may change any field.
pub(super) fn for_each_record<T: DeserializeOwned>(
    mut bytes: &[u8],
    mut take: impl FnMut(T) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    // The page has only fields of text, so its module need not carry the reader.
    if cfg!(target_family = "wasm") {
        return Err(ReadError::unreadable("CBOR cannot be read in a browser"));
    }
    let mut number = 0;
    while !bytes.is_empty() {
        number += 1;
        ciborium::from_reader(bytes)
            .map_err(explain)
            .and_then(|Versioned { version }| check_version(version))
            .and_then(|()| ciborium::from_reader(&mut bytes).map_err(explain))
            .and_then(&mut take)
            .map_err(|error| error.in_record(number))?;
    }
    Ok(())
}

fn explain(error: Error<std::io::Error>) -> ReadError {
    ReadError::unreadable(match error {
        Error::Io(_) => "the CBOR is cut short".to_owned(),
        Error::Semantic(_, cause) => format!("this CBOR is not a result: {}", excerpt(&cause)),
        Error::Syntax(_) | Error::RecursionLimitExceeded => "the CBOR is damaged".to_owned(),
    })
}
