//! The limits on one rendering of a template, and the account of what it has used.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use minijinja::value::{Enumerator, Object, ObjectRepr, ValueKind};
use minijinja::{Error, ErrorKind, State, Value};

const MIB: usize = 1 << 20;

pub(super) const MAX_INSTRUCTIONS: u64 = 20_000_000;
/// Instructions differ in cost: one may sort a million items.
const MAX_TIME: Duration = Duration::from_secs(5);
/// All text that is written, to the output or to a macro's or a block's result.
const MAX_OUTPUT: usize = 64 * MIB;
/// One value with all that it contains. The decimal values of a chain of 16,384 bits take 45 MiB.
const MAX_VALUE: usize = 64 * MIB;
/// The strings and lists that a template has made and can still reach.
const MAX_MEMORY: usize = 128 * MIB;
/// The engine prints, compares and frees values by recursion.
const MAX_DEPTH: usize = 64;
/// What an item of a list or map counts for: its slot, and a string too short to be tracked.
pub(super) const ITEM_BYTES: usize = 64;

/// Every error for a limit is of the kind that the engine gives when its fuel runs out.
fn over(limit: String) -> Error {
    Error::new(ErrorKind::OutOfFuel, format!("over the limit on {limit}"))
}

/// The limit that `error` is about, if any.
pub(super) fn passed_limit(error: &Error) -> Option<String> {
    let work =
        || format!("over the limit on work, {} million instructions", MAX_INSTRUCTIONS / 1_000_000);
    (error.kind() == ErrorKind::OutOfFuel).then(|| error.detail().map_or_else(work, str::to_owned))
}

/// Checks that a value of this size may be made.
pub(super) fn allow(bytes: usize) -> Result<(), Error> {
    if bytes > MAX_VALUE {
        return Err(over(format!("memory, {} MiB for one value", MAX_VALUE / MIB)));
    }
    Ok(())
}

/// The size of `values` with all that they contain, counted as often as it is contained. It gives
/// up at the limit, so a list that holds itself or repeats for ever is safe to weigh.
pub(super) fn weigh(values: &[Value]) -> Result<usize, Error> {
    let mut bytes = 0;
    values.iter().try_for_each(|value| add_weight(value, 0, &mut bytes))?;
    Ok(bytes)
}

fn add_weight(value: &Value, depth: usize, bytes: &mut usize) -> Result<(), Error> {
    *bytes += ITEM_BYTES + value.as_str().map_or(0, str::len);
    allow(*bytes)?;
    let Some(object) = value.as_object() else { return Ok(()) };
    if depth == MAX_DEPTH {
        return Err(over(format!("nesting, {MAX_DEPTH} lists or maps inside each other")));
    }
    let mut add = |item| add_weight(&item, depth + 1, bytes);
    match object.repr() {
        ObjectRepr::Map => object
            .try_iter_pairs()
            .into_iter()
            .flatten()
            .flat_map(<[_; 2]>::from)
            .try_for_each(&mut add),
        _ => object.try_iter().into_iter().flatten().try_for_each(&mut add),
    }
}

/// What one rendering has used.
pub(super) struct Budget {
    deadline: Instant,
    written: usize,
    /// The strings and lists that were made, by address.
    made: HashMap<usize, Made>,
    /// Their size, with those that have fallen out of use since the last sweep.
    held: usize,
    next_sweep: usize,
}

/// The budget shares each value that it tracks. Once nobody else does, the template is rid of it.
struct Made {
    bytes: usize,
    is_shared: Box<dyn Fn() -> bool + Send>,
}

struct Shared(Mutex<Budget>);

impl std::fmt::Debug for Shared {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("budget")
    }
}

impl Object for Shared {}

/// Checks the time of the rendering that `state` belongs to, and hands its budget to `charge`.
pub(super) fn spend<T>(
    state: &State,
    charge: impl FnOnce(&mut Budget) -> Result<T, Error>,
) -> Result<T, Error> {
    let shared = state.get_or_set_temp_object("budget", || {
        let (deadline, made) = (Instant::now() + MAX_TIME, HashMap::new());
        Shared(Mutex::new(Budget { deadline, written: 0, made, held: 0, next_sweep: MIB }))
    });
    let mut budget = shared.0.lock().unwrap_or_else(PoisonError::into_inner);
    if Instant::now() > budget.deadline {
        return Err(over(format!("work, {} seconds", MAX_TIME.as_secs())));
    }
    charge(&mut budget)
}

impl Budget {
    pub(super) fn write(&mut self, bytes: usize) -> Result<(), Error> {
        self.written = self.written.saturating_add(bytes);
        if self.written > MAX_OUTPUT {
            return Err(over(format!("output, {} MiB", MAX_OUTPUT / MIB)));
        }
        Ok(())
    }

    /// Takes a new value into account. A lazy list comes back as a flat one.
    pub(super) fn keep(&mut self, value: Value) -> Result<Value, Error> {
        let value = if value.kind() == ValueKind::Iterable {
            let items: Vec<Value> = value.try_iter()?.take(MAX_VALUE / ITEM_BYTES + 1).collect();
            let bytes = items.len() * ITEM_BYTES;
            let flat = Arc::new(Flat(items));
            self.track(flat.clone(), bytes)?;
            Value::from_dyn_object(flat)
        } else {
            self.track_contents(&value)?;
            value
        };
        if self.held > self.next_sweep {
            self.sweep()?;
        }
        Ok(value)
    }

    fn track_contents(&mut self, value: &Value) -> Result<(), Error> {
        if let Some(bytes) = value.as_str().map(str::len).filter(|&bytes| bytes > ITEM_BYTES) {
            self.track(Arc::<str>::try_from(value.clone())?, bytes)?;
        } else if let Some(list) = value.downcast_object::<Vec<Value>>()
            && self.track(list.clone(), list.len() * ITEM_BYTES)?
        {
            list.iter().try_for_each(|item| self.track_contents(item))?;
        }
        Ok(())
    }

    /// Gives whether `value` is new.
    fn track<T: ?Sized + Send + Sync + 'static>(
        &mut self,
        value: Arc<T>,
        bytes: usize,
    ) -> Result<bool, Error> {
        allow(bytes)?;
        let address = Arc::as_ptr(&value).addr();
        // Even an empty list takes room here.
        let bytes = bytes + ITEM_BYTES;
        let is_shared = Box::new(move || Arc::strong_count(&value) > 1);
        let is_new = self.made.insert(address, Made { bytes, is_shared }).is_none();
        self.held += if is_new { bytes } else { 0 };
        Ok(is_new)
    }

    fn sweep(&mut self) -> Result<(), Error> {
        // To free a list may be to free its items.
        let mut before = usize::MAX;
        while self.made.len() < before {
            before = self.made.len();
            self.made.retain(|_, made| (made.is_shared)());
        }
        self.held = self.made.values().map(|made| made.bytes).sum();
        self.next_sweep = (2 * self.held + MIB).min(MAX_MEMORY);
        if self.held > MAX_MEMORY {
            return Err(over(format!("memory, {} MiB in all", MAX_MEMORY / MIB)));
        }
        Ok(())
    }
}

/// The items of a lazy list. Lazy lists that are made from each other hide their size, and nest
/// without bound. To a template this is still an iterable and no sequence, as they are.
#[derive(Debug)]
struct Flat(Vec<Value>);

impl Object for Flat {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        ObjectRepr::Iterable
    }

    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        self.0.get(key.as_usize()?).cloned()
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        Enumerator::Seq(self.0.len())
    }
}
