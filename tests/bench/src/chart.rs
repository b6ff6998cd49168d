// SPDX-License-Identifier: GPL-2.0

//! A bar chart of the common calls, in SVG.

use crate::{figure::Figure, report};

const LEFT: f64 = 290.0;
const BARS: f64 = 420.0;
const ROW: usize = 32;
const TOP: usize = 48;
const OURS: &str = "#d9591c";
const C: &str = "#8a97a5";

fn bar(y: usize, colour: &str, width: f64, label: &str) -> String {
    let (x, baseline) = (LEFT + width + 5.0, y + 10);
    format!(
        "<rect x='{LEFT}' y='{y}' width='{width:.0}' height='12' fill='{colour}'/>\
         <text x='{x:.0}' y='{baseline}' font-size='11'>{label}</text>\n"
    )
}

pub fn draw(counted: &[(String, Figure)]) -> String {
    let figures: Vec<_> = report::of(counted, &["calls"]).collect();
    let scale = BARS
        / figures
            .iter()
            .map(|figure| figure.reference)
            .fold(1.0, f64::max);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='780' height='{}' font-family='sans-serif' font-size='12'>\n\
         <rect width='100%' height='100%' fill='white'/>\n\
         <text x='10' y='24' font-size='14'>Emulated instructions a call: \
         <tspan fill='{OURS}' font-weight='bold'>this framework</tspan> and \
         <tspan fill='{C}' font-weight='bold'>the C framework</tspan></text>\n",
        TOP + ROW * figures.len(),
    );
    for (row, figure) in figures.into_iter().enumerate() {
        let y = TOP + ROW * row;
        svg += &format!(
            "<text x='{}' y='{}' text-anchor='end'>{}</text>\n",
            LEFT - 8.0,
            y + 16,
            figure.name
        );
        if figure.reference.is_nan() {
            svg += &bar(
                y + 6,
                "black",
                figure.ours * scale,
                &format!("{:.0}", figure.ours),
            );
            continue;
        }
        svg += &bar(
            y,
            OURS,
            figure.ours * scale,
            &format!("{:.0} ({:.2})", figure.ours, figure.ratio()),
        );
        svg += &bar(
            y + 13,
            C,
            figure.reference * scale,
            &format!("{:.0}", figure.reference),
        );
    }
    svg + "</svg>\n"
}
