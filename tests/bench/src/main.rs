// SPDX-License-Identifier: GPL-2.0

//! Measures this framework against the C framework. `scripts/bench` runs it.
//!
//! In a guest where a nanosecond is an instruction:
//!
//! - `v4l2-bench count [FILTER...]` prints raw figures.
//! - `v4l2-bench table [FILTER...]` prints them as tables.
//!
//! A filter is the name of a group, or a part of the name of a row. In an ordinary guest,
//! `v4l2-bench report CHART` reads raw figures, measures wall-clock times on two CPUs, prints the
//! tables and draws the chart.

mod calls;
mod chart;
mod concurrency;
mod decoder;
mod figure;
mod heavy;
mod kinds;
mod report;
mod run;
mod scaling;
mod sensor;
mod setup;
mod tables;
mod timing;
mod work;

use std::{env, fs, io, process::ExitCode};

use figure::Figure;
use run::Run;
use timing::Clock;

type Measure = fn(&mut Run<'_>);

const GROUPS: [(&str, Measure); 9] = [
    ("floor", calls::floor),
    ("kinds", kinds::measure),
    ("calls", calls::measure),
    ("heavy", heavy::measure),
    ("sensor", sensor::measure),
    ("decoder", decoder::measure),
    ("setup", setup::measure),
    ("lookup", scaling::lookups),
    ("batch", scaling::batches),
];

fn is_group(name: &str) -> bool {
    GROUPS.iter().any(|(group, _)| *group == name)
}

fn measure(clock: Clock, filters: &[&str]) -> io::Result<Vec<Figure>> {
    let mut figures = Vec::new();
    for (group, measure) in GROUPS {
        let mut run = Run::new(clock, group, filters);
        measure(&mut run);
        figures.extend(run.finish());
    }
    if figures.is_empty() {
        return Err(io::Error::other(format!("no row matches {filters:?}")));
    }
    Ok(figures)
}

fn parse(line: &str) -> io::Result<Figure> {
    Figure::parse(line)
        .ok_or_else(|| io::Error::other(format!("not a line of `v4l2-bench count`: {line}")))
}

fn run(arguments: &[&str]) -> io::Result<()> {
    let _twins = twin::load_modules();
    match *arguments {
        ["count", ref filters @ ..] => {
            for figure in measure(Clock::Instructions, filters)? {
                println!("{figure}");
            }
        }
        ["table", ref filters @ ..] => report::print(&measure(Clock::Instructions, filters)?, &[]),
        ["report", chart] => {
            let lines = io::read_to_string(io::stdin())?;
            let counted = lines.lines().map(parse).collect::<io::Result<Vec<_>>>()?;
            let timed = measure(Clock::Wall, &["kinds", "calls", "heavy", "sensor", "setup"])?;
            report::print(&counted, &timed);
            concurrency::print();
            fs::write(chart, chart::draw(&counted))?;
        }
        _ => {
            let usage = "expected count [FILTER...], table [FILTER...] or report CHART";
            return Err(io::Error::other(usage));
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    match run(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("v4l2-bench: {error}");
            ExitCode::from(2)
        }
    }
}
