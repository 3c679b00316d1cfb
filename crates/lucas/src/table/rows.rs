//! What is known of the numbers of a table. It grows with the lengths, so that a limit can stop a
//! table of any size.

use std::iter::Peekable;
use std::ops::RangeInclusive;

use minchain_core::{LengthTable, Limits, Stop};

use super::level::Hit;
use super::missing::Missing;
use crate::{LucasError, TableOptions};

const UNKNOWN: u8 = LengthTable::UNKNOWN;
/// The primes that are sieved between two looks at the limits.
const PRIMES_PER_CHECK: usize = 1 << 16;

pub(super) struct Rows {
    /// The range that was asked for.
    pub(super) range: RangeInclusive<u64>,
    pub(super) options: TableOptions,
    /// The rows hold the numbers from `start` to `top`, or the primes among them.
    start: u64,
    top: u64,
    primes: Vec<u64>,
    sieve: Peekable<primal::Primes>,
    lengths: Vec<u8>,
    /// Every row before this one has its length.
    settled: usize,
    /// If codes are kept: for each row the best code of a shortest chain and its doublings, or zeros.
    pub(super) codes: Option<(Vec<u64>, Vec<u8>)>,
    pub(super) stop: Stop,
}

impl Rows {
    pub(super) fn new(first: u64, last: u64, options: TableOptions, with_codes: bool) -> Self {
        // A product needs the lengths of its factors.
        let start = if has_products(options) { first.min(1) } else { first };
        Self {
            range: first..=last,
            options,
            start,
            top: start.saturating_sub(1),
            primes: Vec::new(),
            sieve: primal::Primes::all().peekable(),
            lengths: Vec::new(),
            settled: 0,
            codes: with_codes.then(Default::default),
            stop: Stop::Proved,
        }
    }

    /// All the rows of a narrow range, with no length known.
    pub(super) fn listing(range: RangeInclusive<u64>, options: TableOptions) -> Self {
        let (start, top) = (*range.start(), *range.end());
        let primes: Vec<u64> = range.filter(|&n| options.primes && primal::is_prime(n)).collect();
        let count = if options.primes { primes.len() } else { (top - start + 1) as usize };
        let lengths = vec![UNKNOWN; count];
        Self { start, top, primes, lengths, ..Self::new(start, top, options, false) }
    }

    pub(super) fn len(&self) -> usize {
        self.lengths.len()
    }

    pub(super) fn number(&self, index: usize) -> u64 {
        if self.options.primes { self.primes[index] } else { self.start + index as u64 }
    }

    pub(super) fn length(&self, index: usize) -> Option<usize> {
        Some(self.lengths[index]).filter(|&length| length != UNKNOWN).map(usize::from)
    }

    pub(super) fn set_length(&mut self, index: usize, length: u8) {
        self.lengths[index] = length;
    }

    pub(super) fn is_whole(&self) -> bool {
        self.top == *self.range.end() && !self.lengths[self.settled..].contains(&UNKNOWN)
    }

    /// Lists the numbers up to `top`, and enters the products of at most `length` steps.
    pub(super) fn extend(
        &mut self,
        top: u64,
        length: usize,
        limits: &Limits,
    ) -> Result<Result<(), Stop>, LucasError> {
        let listed = self.list(top.min(*self.range.end()), limits)?;
        // The walk starts from 1, 2.
        for index in (0..self.len().min(2)).filter(|_| length == 2) {
            if let number @ 1..=2 = self.number(index) {
                self.lengths[index] = number as u8 - 1;
            }
        }
        let known = self.lengths[self.settled..].iter().take_while(|&&it| it != UNKNOWN);
        self.settled += known.count();
        Ok(listed.and_then(|()| self.enter_products(length, limits)))
    }

    fn list(&mut self, top: u64, limits: &Limits) -> Result<Result<(), Stop>, LucasError> {
        if top <= self.top {
            return Ok(Ok(()));
        }
        let short = |_| LucasError::OutOfMemory(top);
        let mut checked = Ok(());
        while self.options.primes && self.top < top && checked.is_ok() {
            self.primes.try_reserve(PRIMES_PER_CHECK).map_err(short)?;
            for _ in 0..PRIMES_PER_CHECK {
                let prime = self.sieve.next_if(|&prime| prime as u64 <= top).map(|it| it as u64);
                self.primes.extend(prime.filter(|&prime| prime >= self.start));
                self.top = self.top.max(prime.unwrap_or(top));
                if prime.is_none() {
                    break;
                }
            }
            checked = limits.check();
        }
        if !self.options.primes {
            self.top = top;
        }
        let numbers = usize::try_from(self.top + 1 - self.start).unwrap_or(usize::MAX);
        let count = if self.options.primes { self.primes.len() } else { numbers };
        self.lengths.try_reserve_exact(count - self.len()).map_err(short)?;
        self.lengths.resize(count, UNKNOWN);
        if let Some((codes, doublings)) = &mut self.codes {
            codes.try_reserve_exact(count - codes.len()).map_err(short)?;
            codes.resize(count, 0);
            doublings.resize(count, 0);
        }
        Ok(checked)
    }

    /// A factor is at most half of `top`, so below the last level's top: if it has fewer than
    /// `length` steps, that is known. A number that is new to the rows has no simple chain of fewer
    /// than `length` steps, and an older one no chain at all. So the best product is its length.
    fn enter_products(&mut self, length: usize, limits: &Limits) -> Result<(), Stop> {
        if !has_products(self.options) {
            return Ok(());
        }
        let (least, top) = (self.settled + 1, self.len());
        let mut products = vec![UNKNOWN; top + 1 - least];
        for a in 2..=top.isqrt() {
            limits.check()?;
            let first = a.max(least.div_ceil(a));
            let multiples = products.iter_mut().skip(a * first - least).step_by(a);
            for (product, b) in multiples.zip(&self.lengths[first - 1..]) {
                *product = self.lengths[a - 1].saturating_add(*b).min(*product);
            }
        }
        for (known, product) in self.lengths[self.settled..].iter_mut().zip(products) {
            if usize::from(product) <= length {
                *known = product.min(*known);
            }
        }
        Ok(())
    }

    /// The listed numbers that have no length yet.
    pub(super) fn missing(&self) -> Missing {
        let unknown = (self.settled..self.len()).filter(|&index| self.lengths[index] == UNKNOWN);
        let mut numbers = unknown.map(|index| self.number(index)).peekable();
        let first = numbers.peek().copied().unwrap_or(self.top + 1);
        Missing::new(first..self.top + 1, numbers)
    }

    pub(super) fn top(&self) -> u64 {
        self.top
    }

    /// Enters a chain of `length` steps.
    pub(super) fn enter(&mut self, hit: Hit, length: usize) {
        let index = match self.options.primes {
            true => self.primes.binary_search(&hit.number),
            false => Ok((hit.number - self.start) as usize),
        };
        let Ok(index) = index else { return };
        self.lengths[index] = length as u8;
        if let Some((codes, doublings)) = &mut self.codes
            && hit.doublings > doublings[index]
        {
            (codes[index], doublings[index]) = (hit.code, hit.doublings);
        }
    }

    /// After a stop, lists the rest of the range if that is at most `most` numbers, and otherwise
    /// just the next one.
    pub(super) fn pad(&mut self, most: u64) -> Result<(), LucasError> {
        let (first, last) = (*self.range.start(), *self.range.end());
        if self.top + most < first || self.options.primes && self.primes.is_empty() && first > most
        {
            let next = (first..=last).find(|&n| !self.options.primes || primal::is_prime(n));
            let stop = self.stop;
            *self = Self { stop, ..Self::listing(first..=next.unwrap_or(last), self.options) };
            return Ok(());
        }
        let next = (first.max(self.top + 1)..=last).find(|&n| primal::is_prime(n));
        let top = next.filter(|_| last - self.top > most).unwrap_or(last);
        self.list(top, &Limits::default()).map(drop)
    }

    pub(super) fn into_table(mut self) -> LengthTable {
        let first = *self.range.start();
        if self.options.primes {
            let table = LengthTable::of_primes(first, self.primes, self.lengths, self.stop);
            return table.expect("the rows are consecutive primes");
        }
        self.lengths.drain(..self.len().min((first - self.start) as usize));
        LengthTable::new(first, self.lengths, self.stop)
    }
}

fn has_products(options: TableOptions) -> bool {
    !options.primes && !options.continued_fraction
}
