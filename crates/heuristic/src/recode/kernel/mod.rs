//! The part of a level that treats all moves alike, once for each instruction set.
//!
//! Every kernel gives the very same words as [`Portable`], so a chain does not depend on the machine.
//! A further instruction set takes one file with a [`Kernel`], and a line in [`with_best`].

#[cfg(target_arch = "x86_64")]
mod avx2;
mod portable;
#[cfg(test)]
mod tests;

pub(super) use self::portable::Portable;
use super::link::Link;

/// How many moves a kernel takes at a time.
pub(super) const LANES: usize = 4;
/// A digit that clears this many bits takes the slow path, and a long one must.
const LONG_MATCH: u32 = 30;
/// With at most this many bits above it, a state's remainder fits a signed word.
pub(super) const NEAR_TOP: usize = 62;
/// The factors by which a fingerprint mixes the two halves of a borrow, and a position.
const MIXERS: [u32; 3] = [0x9e37_79b1, 0x85eb_ca6b, 0xc2b2_ae35];

/// A state or a digit, in such a form that the sum of the two describes their move:
///
/// | Word | Of a state | Of a digit |
/// | --- | --- | --- |
/// | 0 | The low 64 bits of its remainder | Its negative |
/// | 1 | Its borrow | Itself |
/// | 2 | Its position and index, as a [`Link`] | Its index and lowest position, likewise |
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub(super) struct Operand(pub(super) [u64; 4]);

/// The index of a digit in the low half, and of the state to subtract it from in the high half.
pub(super) type Move = u32;

#[derive(Clone, Copy)]
pub(super) struct Moves<'a> {
    pub(super) listed: &'a [[Move; LANES]],
    pub(super) parents: &'a [Operand],
    pub(super) digits: &'a [Operand],
}

impl<'a> Moves<'a> {
    /// The state and the digit of `listed`.
    #[inline(always)]
    fn operands(&self, listed: Move) -> [&'a Operand; 2] {
        [&self.parents[(listed >> 16) as usize], &self.digits[usize::from(listed as u16)]]
    }
}

/// The states that the moves make.
pub(super) struct Columns<'a> {
    pub(super) links: &'a mut [[Link; LANES]],
    pub(super) borrows: &'a mut [[i64; LANES]],
    /// Each state's [`fingerprint`].
    pub(super) prints: &'a mut [[u32; LANES]],
}

/// What a move must meet to make a state.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    /// The number of bits in the number that is being written.
    pub(super) length: usize,
    pub(super) highest_position: usize,
    /// The most bits that a state may have left.
    pub(super) bar: usize,
    /// Without subtraction, a borrow beyond the window would leave a negative remainder, or turn a
    /// long run of zeros into ones.
    pub(super) signed: bool,
    pub(super) salt: u32,
}

/// The row and the link of each move that is left to the slow path.
pub(super) type Far = Vec<(usize, Link)>;

pub(super) trait Kernel: Copy {
    /// Turns each move into a state, and returns the fewest bits that any has left.
    ///
    /// A move that breaks the `rules` gets all ones in each column. So does one that clears
    /// [`LONG_MATCH`] bits, which is first noted in `far`.
    fn settle(self, moves: Moves, rules: Rules, states: Columns, far: &mut Far) -> usize;

    /// Moves the states whose `marks` are not zero, and that have fewer than `too_many` bits left,
    /// to the front of `packed`. Returns their number. What follows them there is unspecified.
    fn pack(
        self,
        states: (&[Link; LANES], &[i64; LANES]),
        marks: &[u32; LANES],
        too_many: usize,
        packed: (&mut [Link; LANES], &mut [i64; LANES]),
    ) -> usize;

    /// Runs `pass` as a function of its own, so that its loop has all the registers.
    fn apart<R>(self, pass: impl FnOnce() -> R) -> R;
}

/// Work that is compiled anew for each kernel, with the instructions that this may use.
pub(super) trait Job {
    type Output;

    fn run(self, kernel: impl Kernel) -> Self::Output;
}

/// Runs `job` with the fastest kernel that this machine has.
pub(super) fn with_best<J: Job>(job: J) -> J::Output {
    #[cfg(target_arch = "x86_64")]
    if let Some(kernel) = avx2::Avx2::detect() {
        return kernel.apart(
            #[inline(always)]
            || job.run(kernel),
        );
    }
    job.run(Portable)
}

/// A word that equal states share, and others hardly ever.
pub(super) fn fingerprint(position: usize, borrow: i64, salt: u32) -> u32 {
    let parts = [borrow as u32, (borrow >> 32) as u32, position as u32];
    let mixed = parts.into_iter().zip(MIXERS).map(|(part, mixer)| part.wrapping_mul(mixer));
    mixed.fold(salt, u32::wrapping_add)
}
