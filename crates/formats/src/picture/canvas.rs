//! The few shapes and words that every picture is made of.

use std::fmt::Write;

use minchain_core::{BigUint, Solution};

pub(super) const INK: &str = "#1f2328";
pub(super) const FAINT: &str = "#656d76";
pub(super) const GRID: &str = "#d8dee4";
pub(super) const PAPER: &str = "#ffffff";
pub(super) const BLUE: &str = "#0b63c5";
pub(super) const ORANGE: &str = "#bc4c00";

/// The room left free at each side.
pub(super) const MARGIN: f64 = 20.0;
/// Where a picture starts, below its two lines of heading.
pub(super) const TOP: f64 = 64.0;

#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

/// A generous guess at the width of a line of text, since the reader's font is unknown.
pub(super) fn text_width(text: &str) -> f64 {
    7.7 * text.chars().count() as f64
}

#[derive(Default)]
pub(super) struct Canvas(String);

impl Canvas {
    pub(super) fn add(&mut self, element: std::fmt::Arguments) {
        writeln!(self.0, "{element}").expect("a string takes any text");
    }

    /// A line of text whose middle is at the height `y`.
    pub(super) fn text(&mut self, (x, y): (f64, f64), anchor: Anchor, color: &str, text: &str) {
        let anchor = match anchor {
            Anchor::Start => "",
            Anchor::Middle => r#" text-anchor="middle""#,
            Anchor::End => r#" text-anchor="end""#,
        };
        self.add(format_args!(
            r#"<text x="{x:.1}" y="{:.1}" fill="{color}"{anchor}>{text}</text>"#,
            y + 4.2
        ));
    }

    /// A line along `path`. `more` is any further attributes, each after a space.
    pub(super) fn stroke(&mut self, path: &str, color: &str, width: f64, more: &str) {
        self.add(format_args!(
            r#"<path d="{path}" fill="none" stroke="{color}" stroke-width="{width:.1}"{more}/>"#
        ));
    }

    pub(super) fn dot(&mut self, (x, y): (f64, f64), radius: f64, color: &str, is_filled: bool) {
        let fill = if is_filled { color } else { PAPER };
        self.add(format_args!(
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" fill="{fill}" stroke="{color}" stroke-width="1.5"/>"#
        ));
    }

    /// The file, for a drawing that reaches to `right` and `bottom`. It brings its own white
    /// ground, so that it can be read on a dark page too.
    pub(super) fn finish(self, (right, bottom): (f64, f64), title: &str, subtitle: &str) -> String {
        let heading = (1.25 * text_width(title)).max(0.85 * text_width(subtitle));
        let (width, height) =
            ((right.max(MARGIN + heading) + MARGIN).ceil(), (bottom + MARGIN).ceil());
        let mut file = Self::default();
        file.add(format_args!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="Helvetica, Arial, sans-serif" font-size="12">
<title>{title}: {subtitle}</title>
<rect x="0.5" y="0.5" width="{}" height="{}" rx="8" fill="{PAPER}" stroke="{GRID}"/>
<text x="{MARGIN}" y="28" fill="{INK}" font-size="15" font-weight="bold">{title}</text>"#,
            width - 1.0,
            height - 1.0
        ));
        file.text((MARGIN, 43.0), Anchor::Start, FAINT, subtitle);
        file.0 + &self.0 + "</svg>\n"
    }
}

pub(super) fn power_of_two(exponent: u64) -> String {
    let raised = |digit: u8| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(usize::from(digit - b'0'));
    "2".chars().chain(exponent.to_string().bytes().filter_map(raised)).collect()
}

/// A number in a few characters. A large one is told by its distance below a power of two if that
/// is small, and otherwise by its ends and size.
pub(super) fn short(value: &BigUint) -> String {
    let bits = value.bits();
    let shortfall = (BigUint::from(1u8) << bits) - value;
    match bits {
        33.. if shortfall.bits() <= 16 => format!("{} − {shortfall}", power_of_two(bits)),
        33.. if value.count_ones() == 1 => power_of_two(bits - 1),
        65.. => format!("{} ({bits} bits)", abridged(value)),
        _ => value.to_string(),
    }
}

/// The first and last eight hexadecimal digits of a value of more than 64 bits.
pub(crate) fn abridged(value: &BigUint) -> String {
    let head = value >> (4 * (value.bits().div_ceil(4) - 8));
    let tail = value.iter_u32_digits().next().unwrap_or(0);
    format!("{head:#x}...{tail:08x}")
}

/// What `solution` was asked for, to follow "for".
pub(super) fn subject(solution: &Solution) -> String {
    let targets = solution.targets();
    let are_few = targets.len() <= 5 && targets.iter().all(|target| target.bits() <= 32);
    let targets = match are_few || targets.len() == 1 {
        true => targets.iter().map(short).collect::<Vec<_>>().join(", "),
        false => format!("{} targets", targets.len()),
    };
    match solution.modulus() {
        Some(modulus) => format!("{targets} modulo {}", short(modulus)),
        None => targets,
    }
}

/// What a proof against `rivals` is limited to, to follow "proved optimal"; nothing if it is not.
pub(super) fn scope(solution: &Solution, rivals: &str) -> String {
    let mut scope = match rivals {
        "chain" => String::new(),
        rivals => format!(" among {}", rivals.replacen("chain", "chains", 1)),
    };
    if solution.scope().is_floating_point() {
        scope.push_str(" by a solver's floating point");
    }
    scope
}
