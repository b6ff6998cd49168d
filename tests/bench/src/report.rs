// SPDX-License-Identifier: GPL-2.0

//! The tables, in Markdown.

use crate::figure::Figure;

type Figures = [(String, Figure)];

fn cell(number: f64, digits: usize) -> String {
    if number.is_nan() {
        String::new()
    } else {
        format!("{number:.digits$}")
    }
}

fn verdict(figure: &Figure) -> String {
    match figure.target {
        target if target.is_nan() => String::new(),
        target if figure.ratio() <= target => format!("{target:.2}, met"),
        target => format!("{target:.2}, MISSED"),
    }
}

fn table(headings: &[&str], rows: impl Iterator<Item = Vec<String>>) {
    println!("\n| {} |", headings.join(" | "));
    println!("| --- |{}", " ---: |".repeat(headings.len() - 1));
    rows.for_each(|row| println!("| {} |", row.join(" | ")));
}

pub fn of<'a>(figures: &'a Figures, groups: &'a [&str]) -> impl Iterator<Item = &'a Figure> {
    let wanted = figures
        .iter()
        .filter(|(group, _)| groups.contains(&group.as_str()));
    wanted.map(|(_, figure)| figure)
}

fn basics(figure: &Figure) -> Vec<String> {
    vec![
        figure.name.clone(),
        cell(figure.ours, 0),
        cell(figure.reference, 0),
        cell(figure.ratio(), 2),
    ]
}

pub fn print(counted: &Figures, timed: &Figures) {
    println!(
        "Guest instructions for whole system calls, counted by QEMU: these are emulated figures."
    );
    println!("The C twin takes no device lock; vivid does. The wall clock is emulated too, unless KVM works.");

    let wall_ratio = |name: &str| {
        let timed = timed.iter().find(|(_, figure)| figure.name == name);
        cell(timed.map_or(f64::NAN, |(_, figure)| figure.ratio()), 2)
    };
    let compared = |figure: &Figure| {
        [
            basics(figure),
            vec![verdict(figure), wall_ratio(&figure.name)],
        ]
        .concat()
    };
    table(
        &[
            "call",
            "ours",
            "C twin",
            "ratio",
            "target",
            "wall-clock ratio",
            "vivid",
            "ours / vivid",
        ],
        of(counted, &["calls"]).map(|figure| {
            [
                compared(figure),
                vec![cell(figure.vivid, 0), cell(figure.ours / figure.vivid, 2)],
            ]
            .concat()
        }),
    );
    table(
        &["work", "ours", "C", "ratio", "target", "wall-clock ratio"],
        of(counted, &["heavy", "frame", "setup"]).map(compared),
    );
    table(
        &[
            "our dearest lookup",
            "among 10,000",
            "among 100",
            "ratio",
            "target",
        ],
        of(counted, &["lookup"]).map(|figure| [basics(figure), vec![verdict(figure)]].concat()),
    );
    table(
        &[
            "our cost a control",
            "batch of 1,024",
            "batch of 64",
            "ratio",
        ],
        of(counted, &["batch"]).map(basics),
    );
}
