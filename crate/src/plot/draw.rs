//! Lays a chart out, and draws its axes and series.

use super::legend::Legend;
use super::pen::{Drawn, Pen, Place, fitted, text_width};
use super::scale::{Scale, Tick, coordinate};
use super::{Chart, Series, SeriesStyle, Style};
use plotters::coord::Shift;
use plotters::prelude::{DrawingArea, DrawingBackend};
use plotters::style::text_anchor::HPos;
use std::ops::Range;

const TICK_FONT: f64 = 12.0;
const EXPONENT_FONT: f64 = 9.5;
const LABEL_FONT: f64 = 13.0;
/// The room that an axis's label takes, across the axis.
const LABEL_ROOM: f64 = 20.0;

/// An axis laid on the page, from the pixel of its low end to that of its high end.
struct Ruler {
    scale: Scale,
    pixels: Range<f64>,
    ticks: Vec<Tick>,
}

impl Ruler {
    fn at(&self, coordinate: f64) -> f64 {
        let (from, to) = (&self.scale.range, &self.pixels);
        to.start + (coordinate - from.start) / (from.end - from.start) * (to.end - to.start)
    }

    fn length(&self) -> f64 {
        (self.pixels.end - self.pixels.start).abs()
    }

    fn middle(&self) -> f64 {
        self.pixels.start.midpoint(self.pixels.end)
    }

    /// Each grid line's pixel and opacity.
    fn grid(&self) -> impl Iterator<Item = (f64, f64)> {
        let minor = self.scale.minor_ticks(self.length()).into_iter().map(|coordinate| (self.at(coordinate), 0.05));
        minor.chain(self.ticks.iter().map(|tick| (self.at(tick.coordinate), 0.11)))
    }
}

fn tick_width(tick: &Tick) -> f64 {
    text_width(&tick.text, TICK_FONT) + text_width(&tick.exponent, EXPONENT_FONT)
}

fn widest(ticks: &[Tick]) -> f64 {
    ticks.iter().map(tick_width).fold(0.0, f64::max)
}

/// Draws in `UNITS_PER_PIXEL` units, on no background, with font sizes multiplied by `font_factor`.
pub fn draw<B: DrawingBackend>(area: DrawingArea<B, Shift>, chart: &Chart, style: Style, font_factor: f64) -> Drawn<B> {
    let style = style.drawable();
    let pen = Pen::new(area, style, font_factor);
    let shown = |&(x, y): &(Option<f64>, Option<f64>)| coordinate(x, chart.x.log).zip(coordinate(y, chart.y.log));
    let (xs, ys): (Vec<_>, Vec<_>) = chart.series.iter().flat_map(|series| &series.points).filter_map(shown).unzip();
    let ticks_of = |scale: &Scale, most: f64| if xs.is_empty() { Vec::new() } else { scale.ticks(most as usize) };

    // A wide chart starts its legend near the plot's edge; a narrow one needs every pixel.
    let (indent, right) = (if style.width > 420.0 { 56.0 } else { 4.0 }, style.width - 10.0);
    let legend = Legend::within(chart, right - indent, 0.35 * style.height);

    let scale = Scale::covering(&ys, chart.y.log);
    let (top, bottom) = (legend.height() + 10.0, style.height - 22.0 - LABEL_ROOM);
    let y = Ruler { ticks: ticks_of(&scale, (bottom - top) / 30.0), scale, pixels: bottom..top };

    let scale = Scale::covering(&xs, chart.x.log);
    let left = (LABEL_ROOM + widest(&y.ticks) + 8.0).min(0.6 * style.width);
    let pitch = widest(&ticks_of(&scale, (right - left) / 50.0)) + 26.0;
    let x = Ruler { ticks: ticks_of(&scale, (right - left) / pitch.max(50.0)), scale, pixels: left..right };

    legend.draw(&pen, indent)?;
    draw_axes(&pen, &x, &y, style.width)?;
    let room = 2.0 * (style.width - x.middle());
    pen.text(&fitted(&chart.x.label, LABEL_FONT, room), (x.middle(), style.height - 11.0), LABEL_FONT, HPos::Center)?;
    let room = 2.0 * y.middle().min(style.height - y.middle());
    pen.upright_text(&fitted(&chart.y.label, LABEL_FONT, room), (9.0, y.middle()), LABEL_FONT)?;
    if xs.is_empty() {
        return pen.text("Nothing to plot", (x.middle(), y.middle()), LABEL_FONT, HPos::Center);
    }
    for (index, series) in chart.series.iter().enumerate() {
        let places: Vec<_> = series.points.iter().map(|point| shown(point).map(|(u, v)| (x.at(u), y.at(v)))).collect();
        draw_series(&pen, series, &places, series.color.unwrap_or(index))?;
    }
    Ok(())
}

fn draw_axes<B: DrawingBackend>(pen: &Pen<B>, x: &Ruler, y: &Ruler, width: f64) -> Drawn<B> {
    let (Range { start: left, end: right }, Range { start: bottom, end: top }) = (x.pixels.clone(), y.pixels.clone());
    x.grid().try_for_each(|(at, opacity)| pen.rule((at, top), (at, bottom), opacity))?;
    y.grid().try_for_each(|(at, opacity)| pen.rule((left, at), (right, at), opacity))?;
    pen.rule((left, bottom), (right, bottom), 0.6)?;
    pen.rule((left, top), (left, bottom), 0.6)?;

    // Text and exponent meet at one point, so they touch whatever the font's true widths are.
    let label = |tick: &Tick, (joint, level): Place| {
        pen.text(&tick.text, (joint, level), TICK_FONT, HPos::Right)?;
        pen.text(&tick.exponent, (joint + 0.5, level - 4.5), EXPONENT_FONT, HPos::Left)
    };
    for tick in &x.ticks {
        let (at, half) = (x.at(tick.coordinate), tick_width(tick) / 2.0);
        pen.rule((at, bottom), (at, bottom + 4.0), 0.6)?;
        let (center, level) = (at.min(width - half), bottom + 15.0);
        match tick.exponent.is_empty() {
            true => pen.text(&tick.text, (center, level), TICK_FONT, HPos::Center)?,
            false => label(tick, (center - half + text_width(&tick.text, TICK_FONT), level))?,
        }
    }
    let exponents = y.ticks.iter().map(|tick| text_width(&tick.exponent, EXPONENT_FONT)).fold(0.0, f64::max);
    for tick in &y.ticks {
        let at = y.at(tick.coordinate);
        pen.rule((left - 4.0, at), (left, at), 0.6)?;
        label(tick, (left - 7.0 - exponents, at))?;
    }
    Ok(())
}

fn draw_series<B: DrawingBackend>(pen: &Pen<B>, series: &Series, places: &[Option<Place>], color: usize) -> Drawn<B> {
    for run in places.split(Option::is_none) {
        let run: Vec<Place> = run.iter().flatten().copied().collect();
        if run.len() > 1 {
            pen.line(&run, series.style, color)?;
        }
        // A line through one point would be invisible.
        let alone = run.len() == 1 && series.style == SeriesStyle::Line;
        if alone || matches!(series.style, SeriesStyle::Marks | SeriesStyle::Both) {
            run.iter().try_for_each(|&place| pen.mark(place, color))?;
        }
    }
    Ok(())
}
