//! One way to cut a search tree into units and run them.
