//! Lucas chains, in which each sum needs the difference of its operands.
