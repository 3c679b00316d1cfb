//! The tasks, algorithms and other choices that a request can name.

use std::fmt;

use minchain_bounds::Sequence;

/// Declares an enum of choices, with the name that each displays and the list of them all.
macro_rules! choices {
    ($(#[$meta:meta])* $name:ident { $($(#[$doc:meta])* $variant:ident = $text:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$doc])* $variant,)*
        }

        impl $name {
            /// Every choice.
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self {
                    $(Self::$variant => $text,)*
                })
            }
        }
    };
}

choices! {
    /// An algorithm. The exact ones do not switch to a heuristic for a large target, as
    /// [`Engine::Auto`] does: they search for a proof however long that takes.
    #[derive(Default)]
    Engine {
        /// The best engine for the request and the target's size.
        #[default]
        Auto = "auto",
        /// The exact search over reduced graphs.
        Graph = "graph",
        /// Thurber's stack search (1999).
        Thurber = "thurber",
        /// Bahig and Kotb's parallel search (2019).
        BahigKotb = "bahig-kotb",
        /// Short chains at any size, without a search for a proof.
        Heuristic = "heuristic",
        /// Bahig and Mahran's search for addition-multiplication chains (2018).
        Gsamc = "gsamc",
        /// The m-ary method, which proves nothing: Knuth's, or theirs with products.
        MAry = "m-ary",
        /// The factor method, which proves nothing: Knuth's, or theirs with products.
        Factor = "factor",
        /// Local search and branch and bound in turns, for sequences, costs and depth.
        Search = "search",
        /// Abbas and Gustafsson's integer program for the same.
        Ilp = "ilp",
        /// The binary method, which proves nothing.
        Binary = "binary",
        /// Knuth's power tree, which proves nothing.
        PowerTree = "power-tree",
    }
}

choices! {
    /// One of Thurber's bounding sequences, with which the papers' engines prune.
    BoundingSequence {
        /// Holds for every target.
        A = "A",
        /// Holds for odd targets.
        B = "B",
        /// B for the target's odd part, followed by doublings.
        C = "C",
        /// Holds for odd targets that no 2^j + 1 divides.
        D = "D",
        /// D for the target's odd part. It is not proved, so it never proves a chain shortest.
        E = "E",
        /// No pruning.
        None = "none",
    }
}

impl BoundingSequence {
    pub(crate) fn sequence(self) -> Option<Sequence> {
        self.to_string().parse().ok()
    }
}

/// Something that a [`Request`](crate::Request) can be asked to do, named after the method that
/// does it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is named after a method of `Request`")]
pub enum Task {
    Find,
    Sequence,
    Frontier,
    All,
    Count,
    Table,
    Bounds,
    Assess,
}

impl Task {
    /// The words before "chains" in a message.
    pub(crate) fn doing(self) -> &'static str {
        match self {
            Self::Find => "finding",
            Self::Sequence => "sequences of",
            Self::Frontier => "the frontier of",
            Self::All => "listing",
            Self::Count => "counting",
            Self::Table => "tables of",
            Self::Bounds => "bounds on",
            Self::Assess => "checking",
        }
    }
}

/// A limit on the depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MaxDepth {
    /// The least that the targets allow.
    Least,
    /// So many steps on any path from 1.
    Steps(usize),
}
