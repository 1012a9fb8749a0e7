//! Charts for the page.

use super::values::to_js;
use crate::export;
use crate::plot::{self, Chart, Style, UNITS_PER_PIXEL};
use plotters::prelude::IntoDrawingArea;
use plotters_canvas::CanvasBackend;
use serde_wasm_bindgen::from_value;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

/// The chart that a sweep's export has, for the page to draw.
#[wasm_bindgen(js_name = sweepChart)]
pub fn sweep_chart(result: &str) -> Result<JsValue, JsValue> {
    to_js(&export::sweep_chart(result)?)
}

/// Sizes the canvas's bitmap to the style, and draws on a clear background.
#[wasm_bindgen(js_name = drawChart)]
pub fn draw_chart(canvas: HtmlCanvasElement, chart: JsValue, style: JsValue) -> Result<(), JsValue> {
    let chart: Chart = from_value(chart)?;
    let style = from_value::<Style>(style)?.drawable();
    canvas.set_width((style.width * style.scale).round() as u32);
    canvas.set_height((style.height * style.scale).round() as u32);

    let no_context = || JsError::new("the canvas has no 2D context");
    let context: CanvasRenderingContext2d = canvas.get_context("2d")?.ok_or_else(no_context)?.unchecked_into();
    let zoom = style.scale / UNITS_PER_PIXEL;
    context.set_transform(zoom, 0.0, 0.0, zoom, 0.0, 0.0)?;
    context.set_line_join("round");
    let area = CanvasBackend::with_canvas_object(canvas).ok_or_else(no_context)?.into_drawing_area();
    let drawn = plot::draw(area, &chart, style, 1.0);
    context.reset_transform()?;
    drawn.map_err(|error| JsError::new(&error.to_string()).into())
}
