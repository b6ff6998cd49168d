// SPDX-License-Identifier: GPL-2.0

//! A bar chart of the kinds of call, in SVG.

use crate::{figure::Figure, report};

const LEFT: f64 = 270.0;
const BARS: f64 = 440.0;
const ROW: usize = 17;
const TOP: usize = 56;
const OURS: &str = "#d9591c";
const C: &str = "#8a97a5";

/// Each bar is our cost as a share of C's, since the costs themselves span three powers of ten.
pub fn draw(counted: &[Figure]) -> String {
    let figures: Vec<_> = report::of(counted, &["kinds"]).collect();
    let scale = BARS / figures.iter().map(|it| it.ratio()).fold(1.0, f64::max);
    let (c, bottom) = (LEFT + scale, TOP + ROW * figures.len());
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='780' height='{}' font-family='sans-serif' font-size='12'>\n\
         <rect width='100%' height='100%' fill='white'/>\n\
         <text x='10' y='24' font-size='14'>Emulated instructions a call: \
         <tspan fill='{OURS}' font-weight='bold'>this framework</tspan> as a share of \
         <tspan fill='{C}' font-weight='bold'>the C framework</tspan></text>\n\
         <path d='M{c:.0} {}V{bottom}' stroke='{C}' stroke-width='2'/>\
         <text x='{c:.0}' y='{}' text-anchor='middle' fill='{C}'>C: 1.00</text>\n",
        bottom + 10,
        TOP - 4,
        TOP - 9,
    );
    for (row, figure) in figures.into_iter().enumerate() {
        let (name, ratio) = (&figure.name, figure.ratio());
        let (y, width) = (TOP + ROW * row, ratio * scale);
        let (name_end, label_start, baseline) = (LEFT - 8.0, LEFT + width + 5.0, y + 10);
        let colour = if name == Figure::MEAN { "black" } else { OURS };
        svg += &format!(
            "<text x='{name_end}' y='{baseline}' text-anchor='end'>{name}</text>\
             <rect x='{LEFT}' y='{y}' width='{width:.0}' height='12' fill='{colour}'/>\
             <text x='{label_start:.0}' y='{baseline}' font-size='11'>{ratio:.2}</text>\n"
        );
    }
    svg + "</svg>\n"
}
