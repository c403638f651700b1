//! Draws one operation's cost against size.
//!
//! A plot has no background, and every colour is a middle tone, so it reads on a light page and a dark one.

use std::ops::Range;

use pbds_benches::Error;
use pbds_benches::results::{Cost, Results, distinct};
use pbds_benches::text::grouped;
use plotters::coord::Shift;
use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint};
use plotters::prelude::*;

use crate::catalogue::{Plot, is_look_up};

const INK: RGBColor = RGBColor(0x78, 0x80, 0x8a);
const PALETTE: [RGBColor; 7] = [
    RGBColor(0x2f, 0x81, 0xf7),
    RGBColor(0xe0, 0x69, 0x0c),
    RGBColor(0x2d, 0xa4, 0x4e),
    RGBColor(0xa3, 0x71, 0xf7),
    RGBColor(0xe5, 0x48, 0x8a),
    RGBColor(0x12, 0xa1, 0xae),
    RGBColor(0xa8, 0x8a, 0x0b),
];

/// Marks differ too, for lines that lie on each other and readers who cannot tell the colours apart.
const SHAPES: [&[(i32, i32)]; 4] = [
    &[(-4, -4), (4, -4), (4, 4), (-4, 4)],
    &[(0, -6), (5, 4), (-5, 4)],
    &[(0, 6), (5, -4), (-5, -4)],
    &[(0, -6), (6, 0), (0, 6), (-6, 0)],
];

const WIDTH: u32 = 600;
const CHART_HEIGHT: u32 = 380;
const LEGEND_COLUMNS: usize = 3;
const LEGEND_ROW: u32 = 21;

/// One contestant's sizes and costs. Ours are solid with filled marks, the others dashed with hollow ones.
struct Line<'a> {
    name: &'a str,
    colour: RGBColor,
    shape: &'static [(i32, i32)],
    ours: bool,
    points: Vec<(usize, f64)>,
}

impl Line<'_> {
    fn stroke(&self) -> ShapeStyle {
        self.colour.stroke_width(if self.ours { 3 } else { 2 })
    }

    /// Draws the mark around a pixel of `area`.
    fn mark(&self, area: &Area, (x, y): (i32, i32)) -> Result<(), Error> {
        let corners: Vec<_> =
            self.shape.iter().chain(self.shape.first()).map(|(dx, dy)| (x + dx, y + dy)).collect();
        if self.ours {
            Ok(area.draw(&Polygon::new(corners, self.colour))?)
        } else {
            Ok(area.draw(&PathElement::new(corners, self.colour))?)
        }
    }
}

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

/// An axis with exactly these ticks.
struct Axis {
    span: Range<f64>,
    ticks: Vec<f64>,
}

impl Ranged for Axis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        let share = (value - self.span.start) / (self.span.end - self.span.start);
        from + (f64::from(to - from) * share).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks.clone() }
    }

    fn range(&self) -> Range<f64> {
        self.span.clone()
    }
}

fn font(size: u32) -> TextStyle<'static> {
    // plotters takes a size for the height of a line, and makes the letters smaller.
    ("sans-serif", f64::from(size) * 1.24).into_font().color(&INK)
}

/// The plot as SVG, or `None` if nothing in it was measured.
pub fn draw(plot: &Plot, results: &Results, floor: &[Cost]) -> Result<Option<String>, Error> {
    let wanted = |cost: &&Cost| cost.workload == plot.workload && cost.operation == plot.operation;
    let costs: Vec<&Cost> = results.costs.iter().filter(wanted).collect();
    let mut lines = Vec::new();
    for ((name, colour), &shape) in plot.lines.split(' ').zip(PALETTE).zip(SHAPES.iter().cycle()) {
        let own = costs.iter().filter(|cost| cost.contestant == name);
        let points = own.map(|cost| (cost.size, cost.median())).collect();
        lines.push(Line { name, colour, shape, ours: results.ours.iter().any(|ours| ours == name), points });
    }
    let sizes = distinct(lines.iter().flat_map(|line| &line.points).map(|&(size, _)| size));
    if is_look_up(plot.operation) {
        let points =
            floor.iter().filter(|cost| sizes.contains(&cost.size)).map(|cost| (cost.size, cost.median()));
        lines.push(Line {
            name: "dependent load",
            colour: INK,
            shape: &[],
            ours: false,
            points: points.collect(),
        });
    }
    lines.retain(|line| !line.points.is_empty());
    if lines.is_empty() {
        return Ok(None);
    }

    let mut svg = String::new();
    {
        let height = CHART_HEIGHT + LEGEND_ROW * lines.len().div_ceil(LEGEND_COLUMNS) as u32 + 6;
        let area = SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area();
        let (top, bottom) = area.split_vertically(CHART_HEIGHT);
        chart(&top, plot.title, &lines, costs[0].is_memory())?;
        legend(&bottom, &lines)?;
        area.present()?;
    }
    Ok(Some(svg))
}

fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)))
}

/// Round numbers that enclose `low..high` on a logarithmic axis.
fn logarithmic_ticks(low: f64, high: f64) -> Vec<f64> {
    let steps: &[f64] = if high / low > 500.0 { &[1.0] } else { &[1.0, 2.0, 5.0] };
    let all: Vec<f64> =
        (-3..12).flat_map(|power| steps.iter().map(move |step| step * 10_f64.powi(power))).collect();
    let first = all.partition_point(|&tick| tick <= low).saturating_sub(1);
    all[first..=all.partition_point(|&tick| tick <= high)].to_vec()
}

/// Round numbers from zero to `high` or just past it.
fn linear_ticks(high: f64) -> Vec<f64> {
    let fifth = high.max(5.0) / 5.0;
    let step = logarithmic_ticks(fifth, fifth)[1];
    (0..=(high / step) as u32 + 1).map(|count| f64::from(count) * step).collect()
}

/// A number with the unit of its power of a thousand.
fn scaled(value: f64, units: [&str; 4]) -> String {
    let power = ((value.log10() + 1e-6) / 3.0).clamp(0.0, 3.0) as usize;
    format!("{}{}", (value / 1000_f64.powi(power as i32) * 100.0).round() / 100.0, units[power])
}

/// Sizes and times are drawn as their logarithms, and so are bytes where one peer would flatten the rest.
fn chart(area: &Area, title: &str, lines: &[Line], memory: bool) -> Result<(), Error> {
    let points = || lines.iter().flat_map(|line| &line.points);
    let (low, high) = extent(points().map(|&(_, cost)| cost));
    let linear = memory && (low < 1.0 || high < 10.0 * low);
    let height = |cost: f64| if linear { cost } else { cost.log10() };
    let (left, right) = extent(points().map(|&(size, _)| (size as f64).log10()));
    let mut x_ticks = distinct(points().map(|&(size, _)| (size as f64).log10()));
    if right - left > 2.0 {
        x_ticks = (left.ceil() as u32..=right.round() as u32).map(f64::from).collect();
    }
    let right = x_ticks.iter().copied().fold(right, f64::max);
    let y_ticks = if linear { linear_ticks(high) } else { logarithmic_ticks(low, high) };
    let y_ticks: Vec<f64> = y_ticks.into_iter().map(height).collect();
    let (bottom, top) = extent(y_ticks.iter().copied());

    area.draw_text(title, &font(18), (12, 8))?;
    let mut chart = ChartBuilder::on(area)
        .margin_top(40)
        .margin_left(8)
        .margin_right(20)
        .x_label_area_size(50)
        .y_label_area_size(84)
        .build_cartesian_2d(
            Axis { span: left - 0.1..right + 0.1, ticks: x_ticks },
            Axis { span: bottom..top, ticks: y_ticks },
        )?;
    chart
        .configure_mesh()
        .bold_line_style(INK.mix(0.25))
        .axis_style(INK)
        .label_style(font(14))
        .x_desc("elements")
        .y_desc(if memory { "bytes per element" } else { "time per operation" })
        .x_label_formatter(&|&x| scaled(10_f64.powf(x), ["", "k", "M", "G"]))
        .y_label_formatter(&|&y| {
            let cost = if linear { y } else { 10_f64.powf(y) };
            if memory { grouped(cost.round() as usize) } else { scaled(cost, [" ns", " µs", " ms", " s"]) }
        })
        .draw()?;

    // The first line is the one that matters most, so it is drawn last, on top.
    for line in lines.iter().rev() {
        let path: Vec<_> =
            line.points.iter().map(|&(size, cost)| ((size as f64).log10(), height(cost))).collect();
        if line.ours {
            chart.draw_series(LineSeries::new(path.clone(), line.stroke()))?;
        } else {
            chart.draw_series(DashedLineSeries::new(path.clone(), 8, 6, line.stroke()))?;
        }
        path.iter().try_for_each(|point| line.mark(area, chart.backend_coord(point)))?;
    }
    Ok(())
}

fn legend(area: &Area, lines: &[Line]) -> Result<(), Error> {
    let rows = lines.len().div_ceil(LEGEND_COLUMNS);
    for (at, line) in lines.iter().enumerate() {
        let x = 14 + (at / rows * WIDTH as usize / LEGEND_COLUMNS) as i32;
        let y = 12 + (at % rows) as i32 * LEGEND_ROW as i32;
        let strokes: &[(i32, i32)] = if line.ours { &[(0, 30)] } else { &[(0, 10), (20, 30)] };
        for (from, to) in strokes {
            area.draw(&PathElement::new([(x + from, y), (x + to, y)], line.stroke()))?;
        }
        line.mark(area, (x + 15, y))?;
        area.draw_text(line.name, &font(14), (x + 37, y - 6))?;
    }
    Ok(())
}
