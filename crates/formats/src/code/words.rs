//! The words that each language, or the code that is written in it, keeps for itself.

use super::names::Language;

const RUST_KEYWORDS: &str = "Self abstract as async await become box break const continue crate \
    do dyn else enum extern false final fn for gen if impl in let loop macro match mod move mut \
    override priv pub ref return self static struct super trait true try type typeof unsafe \
    unsized use virtual where while yield";

const C_KEYWORDS: &str = "alignas alignof asm auto bool break case char const constexpr continue \
    default do double else enum extern false float for goto if inline int linux long nullptr \
    register restrict return short signed sizeof static static_assert struct switch thread_local \
    true typedef typeof typeof_unqual union unix unsigned void volatile while";

/// The functions that a compiler knows without their headers.
const C_LIBRARY: &str = "main abort abs cbrt ceil cos div exit exp exp10 exp2 expf expl ffs floor \
    fma free gamma index ldexp log log10 log2 malloc pow pow10 powf powl printf puts remainder \
    round sin sqrt sqrtf sqrtl tan";

/// What the code calls or includes, and the words that C and its compilers keep besides keywords.
const C_NEEDED: &str = "NULL _Alignas _Alignof _Atomic _Complex _Generic _Noreturn _Pragma \
    _Static_assert _Thread_local __asm__ __attribute__ __func__ __inline __inline__ __restrict \
    bcmp bcopy bzero memccpy memchr memcmp memcpy memmove memset stpcpy stpncpy strcasecmp strcat \
    strchr strcmp strcoll strcpy strcspn strdup strerror strlen strncat strncmp strncpy strndup \
    strnlen strpbrk strrchr strsep strspn strstr strtok strxfrm";

pub(super) const C_NUMBER_TYPES: &str = "__int128 char double float int long short signed unsigned";

const GO_KEYWORDS: &str = "break case chan const continue default defer else fallthrough for func \
    go goto if import interface map package range return select struct switch type var";

const PYTHON_KEYWORDS: &str = "False None True __debug__ and as assert async await break class \
    continue def del elif else except finally for from global if import in is lambda nonlocal not \
    or pass raise return try while with yield";

/// The words of a language that a user's name must avoid, each list parted by spaces.
pub(super) struct Words {
    pub(super) keywords: &'static str,
    /// What the generated code needs from the language, so that no function, type or operation of
    /// the user's can have the name.
    pub(super) needed: &'static str,
    /// More names that a generated function may not take.
    pub(super) reserved: &'static str,
    /// A generated function's own variables, besides the numbered ones and the operations.
    pub(super) locals: &'static str,
    /// What a helper calls its outputs, before their numbers.
    pub(super) output: Option<&'static str>,
}

pub(super) fn words(language: Language) -> Words {
    let (keywords, needed, reserved, locals, output) = match language {
        Language::Rust => (RUST_KEYWORDS, "", "main", "x", None),
        Language::C => (C_KEYWORDS, C_NEEDED, C_LIBRARY, "x out i store operand", Some("out")),
        Language::Go => (GO_KEYWORDS, "init", "any main", "x z i", Some("z")),
        Language::Python => (PYTHON_KEYWORDS, "range", "", "x", None),
    };
    Words { keywords, needed, reserved, locals, output }
}

pub(super) fn has(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|listed| listed == word)
}
