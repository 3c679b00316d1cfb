//! Chains that start from known powers, share a trunk, or square for free.
