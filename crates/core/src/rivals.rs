//! The scope of a verdict, in words.

use crate::{Ops, Solution};

impl Solution {
    /// The chains that the lower bound speaks of, to follow "no" or "every" in a verdict: "chain",
    /// or "star chain of depth at most 9", say. A verdict must also say if the
    /// [scope](Self::scope) is floating point.
    pub fn rivals(&self) -> String {
        self.rivals_within(self.max_depth())
    }

    /// As [`Self::rivals`], for a sentence that names the limit on depth in another way.
    pub fn rivals_at_its_depth(&self) -> String {
        self.rivals_within(None)
    }

    fn rivals_within(&self, max_depth: Option<usize>) -> String {
        let kind = Some(self.ops()).filter(|&ops| ops != Ops::Add).map(Ops::title);
        let depth =
            if self.costs().has_free_squarings() { "multiplicative depth" } else { "depth" };
        let exponents = match self.targets() {
            [_] => "for a positive congruent exponent",
            _ => "for positive congruent exponents",
        };
        let temporaries = |limit| match limit {
            1 => "within 1 temporary".to_owned(),
            _ => format!("within {limit} temporaries"),
        };
        let words = [
            self.scope().title().map(String::from),
            kind.map(String::from),
            Some("chain".into()),
            max_depth.map(|limit| format!("of {depth} at most {limit}")),
            (self.chain().inputs() > 1).then(|| "from the given powers".into()),
            self.modulus().map(|_| exponents.into()),
            self.max_temporaries().map(temporaries),
        ];
        words.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}
