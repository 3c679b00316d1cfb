//! How a walk is cut for threads and clusters. This part knows nothing of the filter.
//!
//! [`cut`] lists its units; [`slices`] has millions, and lists none.

pub(crate) mod cut;
pub(crate) mod estimate;
pub(crate) mod ruler;
pub(crate) mod slices;
