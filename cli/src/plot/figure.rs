//! Draws a page of line charts.

use std::ops::Range;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::trace::Point;

/// The backend rounds to whole units, so it draws on a finer grid than the pixels.
const UNITS_PER_PIXEL: u32 = 4;
const WIDTH: u32 = 1080;
const TITLE_HEIGHT: u32 = 44;
const PANEL_TITLE_HEIGHT: u32 = 26;
const LEFT_MARGIN: u32 = 10;
const AXIS_WIDTH: u32 = 54;
const TEXT_LEFT: u32 = LEFT_MARGIN + AXIS_WIDTH;
const RIGHT_MARGIN: u32 = 22;
const FONT: &str = "sans-serif";
const INK: RGBColor = RGBColor(0x22, 0x22, 0x22);
const GRID: RGBColor = RGBColor(0xE6, 0xE6, 0xE6);

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
pub const BLUE: RGBColor = RGBColor(0x00, 0x72, 0xB2);
pub const SKY: RGBColor = RGBColor(0x56, 0xB4, 0xE9);
pub const GREEN: RGBColor = RGBColor(0x00, 0x9E, 0x73);
pub const AMBER: RGBColor = RGBColor(0xE6, 0x9F, 0x00);
pub const RED: RGBColor = RGBColor(0xD5, 0x5E, 0x00);
pub const GREY: RGBColor = RGBColor(0x99, 0x99, 0x99);

pub struct Line {
    /// For the legend, which leaves out a line without a name.
    pub name: String,
    pub color: RGBColor,
    pub width: u32,
    pub pieces: Vec<Vec<Point>>,
}

pub struct Panel {
    pub title: String,
    pub x_label: &'static str,
    pub x_range: Range<f64>,
    pub y_label: &'static str,
    pub lines: Vec<Line>,
}

/// Panels side by side.
pub struct Band {
    pub height: u32,
    pub columns: usize,
    pub panels: Vec<Panel>,
}

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

pub fn to_svg(title: &str, bands: &[Band]) -> Result<String> {
    let mut svg = String::new();
    let height = TITLE_HEIGHT + bands.iter().map(|band| band.height).sum::<u32>();
    {
        let page = SVGBackend::with_string(&mut svg, (units(WIDTH), units(height))).into_drawing_area();
        page.fill(&WHITE)?;
        write(&page, &fitted(title, 95), 22, (TEXT_LEFT, TITLE_HEIGHT / 2))?;
        let mut rest = page.split_vertically(units(TITLE_HEIGHT)).1;
        for band in bands {
            let (area, below) = rest.split_vertically(units(band.height));
            for (panel, area) in band.panels.iter().zip(area.split_evenly((1, band.columns))) {
                panel.draw(&area)?;
            }
            rest = below;
        }
        page.present()?;
    }
    let drawn_size = format!(r#"width="{}" height="{}""#, units(WIDTH), units(height));
    Ok(svg.replacen(&drawn_size, &format!(r#"width="{WIDTH}" height="{height}" stroke-linejoin="round""#), 1))
}

const fn units(pixels: u32) -> u32 {
    pixels * UNITS_PER_PIXEL
}

impl Panel {
    fn draw(&self, area: &Area) -> Result<()> {
        let legend_x = self.draw_legend(area)?;
        let title = fitted(&self.title, (legend_x.saturating_sub(TEXT_LEFT) / 7) as usize);
        write(area, &title, 16, (TEXT_LEFT, PANEL_TITLE_HEIGHT / 2))?;
        let x_range =
            if self.x_range.is_empty() { self.x_range.start..self.x_range.start + 1.0 } else { self.x_range.clone() };
        let mut chart = ChartBuilder::on(area)
            .margin_top(units(PANEL_TITLE_HEIGHT))
            .margin_left(units(LEFT_MARGIN))
            .margin_right(units(RIGHT_MARGIN))
            .margin_bottom(units(8))
            .x_label_area_size(units(36))
            .y_label_area_size(units(AXIS_WIDTH))
            .build_cartesian_2d(x_range, self.y_range())?;
        let (width, height) = area.dim_in_pixel();
        let label = |value: &f64| ((value * 1e6).round() / 1e6 + 0.0).to_string();
        chart
            .configure_mesh()
            .x_desc(self.x_label)
            .y_desc(self.y_label)
            .x_labels((width / units(55)) as usize)
            .y_labels((height / units(26)) as usize)
            .x_label_formatter(&label)
            .y_label_formatter(&label)
            .label_style((FONT, units(14)).into_font().color(&INK))
            .max_light_lines(0)
            .bold_line_style(GRID.stroke_width(units(1)))
            .axis_style(GREY.stroke_width(units(1)))
            .set_all_tick_mark_size(units(4))
            .draw()?;
        for line in &self.lines {
            for piece in &line.pieces {
                chart
                    .draw_series(LineSeries::new(piece.iter().copied(), line.color.stroke_width(units(line.width))))?;
            }
        }
        Ok(())
    }

    /// Above the chart, where it hides no data. Returns where it starts.
    fn draw_legend(&self, area: &Area) -> Result<u32> {
        let (mut x, y) = (area.dim_in_pixel().0 / UNITS_PER_PIXEL - RIGHT_MARGIN, PANEL_TITLE_HEIGHT / 2);
        for line in self.lines.iter().rev().filter(|line| !line.name.is_empty() && !line.pieces.is_empty()) {
            x = x.saturating_sub(23 + 7 * line.name.chars().count() as u32);
            let swatch = [x, x + 12].map(|x| (units(x) as i32, units(y) as i32));
            area.draw(&PathElement::new(swatch, line.color.stroke_width(units(3))))?;
            write(area, &line.name, 14, (x + 16, y))?;
        }
        Ok(x)
    }

    fn y_range(&self) -> Range<f64> {
        let values = || self.lines.iter().flat_map(|line| line.pieces.iter().flatten()).map(|point| point.1);
        let (low, high) = (values().reduce(f64::min).unwrap_or(0.0), values().reduce(f64::max).unwrap_or(1.0));
        let margin = ((high - low) * 0.05).max(high.abs() * 1e-3).max(1e-4);
        low - margin..high + margin
    }
}

fn write(area: &Area, text: &str, size: u32, (x, y): (u32, u32)) -> Result<()> {
    let style = (FONT, units(size)).into_font().color(&INK).pos(Pos::new(HPos::Left, VPos::Center));
    Ok(area.draw_text(text, &style, (units(x) as i32, units(y) as i32))?)
}

/// The end of `text`, without the characters that XML forbids. The backend escapes markup.
fn fitted(text: &str, most_chars: usize) -> String {
    let excess = text.chars().count().saturating_sub(most_chars);
    let (dots, skipped) = if excess > 0 { ("…", excess + 1) } else { ("", 0) };
    let legal = |c: char| if c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}') { '?' } else { c };
    dots.chars().chain(text.chars().skip(skipped).map(legal)).collect()
}
