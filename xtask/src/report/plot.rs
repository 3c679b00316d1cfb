//! Line plots as SVG. No line is told from another by its colour alone.

use std::f64::consts::TAU;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;

use super::axis::{Axis, label};
use crate::measure::{Basis, Quantity};

/// Okabe and Ito's colours, which readers with colour blindness can tell apart, each with the
/// corners of its marks and their turn.
const PENS: [(RGBColor, u8, f64); 5] = [
    (RGBColor(0, 114, 178), 16, 0.0),
    (RGBColor(213, 94, 0), 4, 0.125),
    (RGBColor(0, 158, 115), 4, 0.0),
    (RGBColor(204, 121, 167), 5, 0.0),
    (RGBColor(230, 159, 0), 6, 0.0),
];
/// A panel without its legend.
const PANEL: (u32, u32) = (480, 320);
const LEGEND_ROW: i32 = 18;
/// Each line is this many pixels to the right of the one before, so that none hides another.
const DODGE: i32 = 10;
const FONT: (&str, u32) = ("sans-serif", 14);

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Pixel = (i32, i32);

#[derive(Clone, Copy, PartialEq)]
enum Stroke {
    Solid,
    /// For a paper's figures, whose marks are crosses.
    Dashed,
    /// Small marks alone.
    None,
}

struct Line {
    name: String,
    pen: usize,
    stroke: Stroke,
    points: Vec<(f64, Quantity)>,
}

/// One panel of a figure.
#[derive(Default)]
pub(crate) struct Plot {
    title: String,
    labels: [String; 2],
    logarithmic: bool,
    lines: Vec<Line>,
}

impl Plot {
    pub(crate) fn new(title: &str, x_label: &str, y_label: &str) -> Self {
        Self { title: title.into(), labels: [x_label.into(), y_label.into()], ..Self::default() }
    }

    /// Makes the vertical axis logarithmic. Call it before adding lines.
    pub(crate) fn log_y(mut self) -> Self {
        self.logarithmic = true;
        self
    }

    /// Adds a line through those of `points` that the axes can show. An estimate is a hollow mark
    /// with its error, and a lower bound a hollow triangle, off the line.
    pub(crate) fn line<Q: Into<Quantity>>(
        &mut self,
        name: &str,
        points: impl IntoIterator<Item = (f64, Q)>,
    ) {
        self.add(name, self.pens(), Stroke::Solid, points);
    }

    /// Adds a paper's figures for the line before, dashed and in its colour.
    pub(crate) fn papers_line(&mut self, name: &str, points: impl IntoIterator<Item = (f64, f64)>) {
        let printed = |(x, amount)| (x, Quantity::exact(amount));
        self.add(
            name,
            self.pens().saturating_sub(1),
            Stroke::Dashed,
            points.into_iter().map(printed),
        );
    }

    /// Adds points that no line joins.
    pub(crate) fn dots(&mut self, name: &str, points: impl IntoIterator<Item = (f64, Quantity)>) {
        self.add(name, self.pens(), Stroke::None, points);
    }

    /// A figure of `panels`, two to a row.
    pub(crate) fn svg(panels: &[Self]) -> Result<String> {
        let (rows, columns) = (panels.len().div_ceil(2), panels.len().min(2));
        let legend_rows = panels.iter().map(Self::legend_rows).max().unwrap_or(0);
        let height = PANEL.1 + LEGEND_ROW as u32 * (legend_rows as u32 + 1);
        let mut svg = String::new();
        {
            let size = (PANEL.0 * columns as u32, height * rows as u32);
            let root = SVGBackend::with_string(&mut svg, size).into_drawing_area();
            root.fill(&WHITE)?;
            for (panel, area) in panels.iter().zip(root.split_evenly((rows, columns))) {
                // The legend is under the plot, where it hides no data.
                let (top, legend) = area.split_vertically(PANEL.1);
                panel.draw(&top, &root)?;
                panel.draw_legend(&legend)?;
            }
            root.present()?;
        }
        Ok(svg)
    }

    fn pens(&self) -> usize {
        self.lines.last().map_or(0, |line| line.pen + 1)
    }

    fn add<Q: Into<Quantity>>(
        &mut self,
        name: &str,
        pen: usize,
        stroke: Stroke,
        points: impl IntoIterator<Item = (f64, Q)>,
    ) {
        let points = points.into_iter().map(|(x, y)| (x, y.into()));
        let points =
            points.filter(|(_, y): &(_, Quantity)| self.height(y.amount).is_finite()).collect();
        self.lines.push(Line { name: name.into(), pen, stroke, points });
    }

    fn height(&self, amount: f64) -> f64 {
        if self.logarithmic { amount.log10() } else { amount }
    }

    fn points(&self) -> impl Iterator<Item = &(f64, Quantity)> {
        self.lines.iter().flat_map(|line| &line.points)
    }

    /// Draws the axes on `area`, and the lines by their pixels on `root`.
    fn draw(&self, area: &Area, root: &Area) -> Result<()> {
        let heights = self.points().flat_map(|(_, y)| error_bar(y).unwrap_or([y.amount; 2]));
        let heights = heights.map(|amount| self.height(amount));
        let y = if self.logarithmic { Axis::logarithmic(heights) } else { Axis::linear(heights) };
        let mut chart = ChartBuilder::on(area)
            .caption(&self.title, ("sans-serif", 18))
            .margin(10)
            .x_label_area_size(40)
            .y_label_area_size(72)
            .build_cartesian_2d(Axis::at(self.points().map(|point| point.0)), y)?;
        chart
            .configure_mesh()
            .x_desc(&self.labels[0])
            .y_desc(&self.labels[1])
            .x_label_formatter(&|&x| label(x))
            .y_label_formatter(&|&y| label(if self.logarithmic { 10f64.powf(y) } else { y }))
            .label_style(FONT)
            .bold_line_style(BLACK.mix(0.12))
            .light_line_style(TRANSPARENT)
            .draw()?;
        let at = |line: &Line, x: f64, amount: f64| {
            let (x, y) = chart.backend_coord(&(x, self.height(amount)));
            (x + DODGE * (2 * line.pen as i32 + 1 - self.pens() as i32) / 2, y)
        };
        for line in &self.lines {
            let joined = line.points.iter().filter(|(_, y)| y.basis != Basis::AtLeast);
            line.draw_path(root, joined.map(|&(x, y)| at(line, x, y.amount)).collect())?;
        }
        // Marks come last, so that no line covers one.
        for line in &self.lines {
            for (x, y) in &line.points {
                if let Some(ends) = error_bar(y) {
                    let bar = ends.map(|amount| at(line, *x, amount));
                    root.draw(&PathElement::new(bar, line.colour()))?;
                }
                line.draw_mark(root, at(line, *x, y.amount), y.basis)?;
            }
        }
        Ok(())
    }

    /// What the marks of this panel mean, but for those of measurements.
    fn notes(&self) -> Vec<&'static str> {
        let has = |test: fn(Basis) -> bool| self.points().any(|(_, y)| test(y.basis));
        let notes = [
            (has(|basis| matches!(basis, Basis::Estimated(_))), "hollow: holds estimates"),
            (has(|basis| basis == Basis::AtLeast), "triangle: lower bound"),
        ];
        notes.into_iter().filter_map(|(applies, note)| applies.then_some(note)).collect()
    }

    fn legend_rows(&self) -> usize {
        self.lines.len().div_ceil(2) + usize::from(!self.notes().is_empty())
    }

    fn draw_legend(&self, area: &Area) -> Result<()> {
        for (index, line) in (0..).zip(&self.lines) {
            let (x, y) = (50 + 220 * (index % 2), LEGEND_ROW * (index / 2));
            line.draw_path(area, vec![(x, y + 5), (x + 36, y + 5)])?;
            line.draw_mark(area, (x + 18, y + 5), Basis::Measured)?;
            area.draw(&Text::new(line.name.as_str(), (x + 42, y), FONT))?;
        }
        let below = LEGEND_ROW * self.lines.len().div_ceil(2) as i32;
        Ok(area.draw(&Text::new(self.notes().join("; "), (50, below), FONT))?)
    }
}

/// The ends of an estimate's error, if that is known. The lower one stays above zero.
fn error_bar(&Quantity { amount, basis }: &Quantity) -> Option<[f64; 2]> {
    match basis {
        Basis::Estimated(error) if error.is_finite() => {
            Some([(amount - error).max(amount / 10.0), amount + error])
        }
        _ => None,
    }
}

impl Line {
    fn colour(&self) -> RGBColor {
        PENS[self.pen % PENS.len()].0
    }

    fn draw_path(&self, area: &Area, path: Vec<Pixel>) -> Result<()> {
        match self.stroke {
            Stroke::Solid => area.draw(&PathElement::new(path, self.colour().stroke_width(2)))?,
            Stroke::Dashed => area.draw(&DashedPathElement::new(path, 5, 4, self.colour()))?,
            Stroke::None => {}
        }
        Ok(())
    }

    fn draw_mark(&self, area: &Area, (x, y): Pixel, basis: Basis) -> Result<()> {
        let (colour, corners, turn) = PENS[self.pen % PENS.len()];
        if self.stroke == Stroke::Dashed {
            return Ok(area.draw(&Cross::new((x, y), 4, colour.stroke_width(2)))?);
        }
        let (corners, turn) = if basis == Basis::AtLeast { (3, 0.0) } else { (corners, turn) };
        let fill = if basis == Basis::Measured { colour } else { WHITE };
        let radius = if self.stroke == Stroke::None { 3 } else { 5 };
        for (radius, colour) in [(radius + 1, colour), (radius - 1, fill)] {
            if corners > 8 {
                area.draw(&Circle::new((x, y), radius - 1, colour.filled()))?;
                continue;
            }
            let corner = |index: u8| {
                let (sin, cos) = (TAU * (turn + f64::from(index) / f64::from(corners))).sin_cos();
                let reach = |part: f64| (part * f64::from(radius)).round() as i32;
                (x + reach(sin), y - reach(cos))
            };
            area.draw(&Polygon::new((0..corners).map(corner).collect::<Vec<_>>(), colour))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::measure::Value;

    #[test]
    fn a_logarithmic_axis_has_decades_and_skips_what_it_cannot_show() {
        let mut plot = Plot::new("a < b", "bits", "seconds").log_y();
        plot.line("ours", [0.002, 0.0, f64::NAN, 30.0].map(|y| (1.0, Value::exact(y))));
        assert_eq!(plot.points().count(), 2);
        let svg = Plot::svg(&[plot, Plot::new("empty", "x", "y")]).unwrap();
        for text in ["a &lt; b", "\n0.001\n", "\n100\n", "ours"] {
            assert!(svg.contains(text), "{text:?} is missing");
        }
        assert!(!svg.contains("estimates"));
    }

    #[test]
    fn ticks_are_at_the_values_and_estimates_are_named() {
        let mut plot = Plot::new("title", "threads", "speed-up");
        let estimate = Quantity { amount: 0.5, basis: Basis::Estimated(0.1) };
        plot.line("ours", [4.0, 8.0, 13.0].map(|x| (x, estimate)));
        let svg = Plot::svg(&[plot]).unwrap();
        assert!(svg.contains("\n13\n") && !svg.contains("\n6\n") && svg.contains("estimates"));
    }
}
