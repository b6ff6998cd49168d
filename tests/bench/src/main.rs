// SPDX-License-Identifier: GPL-2.0

//! Measures this framework against the C framework. `scripts/bench` runs it in two boots:
//!
//! - `v4l2-bench count [GROUP...]`, where a nanosecond is an instruction, prints raw figures.
//! - `v4l2-bench report CHART` reads those, measures wall-clock times on two CPUs, prints the tables
//!   and draws the chart.

mod calls;
mod chart;
mod concurrency;
mod figure;
mod frame;
mod heavy;
mod report;
mod scaling;
mod tables;
mod timing;

use std::{env, fs, io, process::ExitCode};

use figure::Figure;
use guest_tests::Module;
use timing::Clock;

type Measure = fn(Clock) -> Vec<Figure>;

const GROUPS: [(&str, Measure); 6] = [
    ("calls", calls::measure),
    ("heavy", heavy::measure),
    ("frame", frame::measure),
    ("setup", tables::measure),
    ("lookup", scaling::lookups),
    ("batch", scaling::batches),
];

fn measure(clock: Clock, wanted: impl Fn(&str) -> bool) -> Vec<(String, Figure)> {
    let groups = GROUPS.into_iter().filter(|(group, _)| wanted(group));
    let figures = |(group, measure): (&'static str, Measure)| {
        measure(clock)
            .into_iter()
            .map(move |figure| (group.to_owned(), figure))
    };
    groups.flat_map(figures).collect()
}

fn main() -> io::Result<ExitCode> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let _twins = twin::load_modules();
    let _vivid = Module::load("vivid", &["n_devs=1", "node_types=0x1"]);
    match arguments[..] {
        ["count", ref groups @ ..] => {
            let wanted = |group: &str| groups.is_empty() || groups.contains(&group);
            for (group, figure) in measure(Clock::Instructions, wanted) {
                println!("{group}\t{figure}");
            }
        }
        ["report", chart] => {
            let counted: Vec<_> = io::read_to_string(io::stdin())?
                .lines()
                .map(parse)
                .collect();
            let timed = measure(Clock::Wall, |group| !matches!(group, "lookup" | "batch"));
            report::print(&counted, &timed);
            concurrency::print();
            fs::write(chart, chart::draw(&counted))?;
        }
        _ => {
            eprintln!("usage: v4l2-bench count [GROUP...] | report CHART");
            return Ok(ExitCode::from(2));
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn parse(line: &str) -> (String, Figure) {
    let parsed = line
        .split_once('\t')
        .and_then(|(group, rest)| Some((group.to_owned(), Figure::parse(rest)?)));
    parsed.unwrap_or_else(|| panic!("not a line of `v4l2-bench count`: {line}"))
}
