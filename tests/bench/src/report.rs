// SPDX-License-Identifier: GPL-2.0

//! The tables, in Markdown.

use crate::figure::Figure;

/// The groups of each table, and the headings of its first three columns.
const TABLES: [(&[&str], [&str; 3]); 6] = [
    (&["floor", "kinds"], ["kind of call", "ours", "C"]),
    (&["calls"], ["ioctl", "ours", "C"]),
    (&["heavy", "sensor", "setup"], ["work", "ours", "C"]),
    (&["decoder"], ["a decoder's frame", "rust_vdec", "visl"]),
    (
        &["lookup"],
        ["our dearest lookup", "among 10,000", "among 100"],
    ),
    (
        &["batch"],
        [
            "our cost a control",
            "in a batch of 1,024",
            "in a batch of 64",
        ],
    ),
];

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

/// Leaves out the columns that no row fills.
fn print_table<const COLUMNS: usize>(headings: [&str; COLUMNS], rows: &[[String; COLUMNS]]) {
    let is_used = |column: &usize| rows.iter().any(|row| !row[*column].is_empty());
    let used: Vec<_> = (0..COLUMNS).filter(is_used).collect();
    let print = |row: [&str; COLUMNS]| {
        let cells: Vec<_> = used.iter().map(|column| row[*column]).collect();
        println!("| {} |", cells.join(" | "));
    };
    println!();
    print(headings);
    println!("| --- |{}", " ---: |".repeat(used.len() - 1));
    for row in rows {
        print(row.each_ref().map(String::as_str));
    }
}

pub fn of<'a>(figures: &'a [Figure], groups: &'a [&str]) -> impl Iterator<Item = &'a Figure> {
    let is_wanted = |figure: &&Figure| groups.contains(&figure.group.as_str());
    figures.iter().filter(is_wanted)
}

/// Prints the rows of `counted`, with the ratio of those that are also in `timed`.
pub fn print(counted: &[Figure], timed: &[Figure]) {
    println!("Guest instructions for whole system calls, as QEMU counts them.");
    let row = |figure: &Figure| {
        let is_same = |other: &&Figure| other.group == figure.group && other.name == figure.name;
        [
            figure.name.clone(),
            cell(figure.ours, 0),
            cell(figure.reference, 0),
            cell(figure.ratio(), 2),
            verdict(figure),
            cell(figure.vivid, 0),
            cell(
                timed.iter().find(is_same).map_or(f64::NAN, Figure::ratio),
                2,
            ),
        ]
    };
    for (groups, [name, ours, other]) in TABLES {
        let rows: Vec<_> = of(counted, groups).map(row).collect();
        let wall = "wall-clock ratio";
        if !rows.is_empty() {
            print_table([name, ours, other, "ratio", "target", "vivid", wall], &rows);
        }
    }
    if let Some(worst) = of(counted, &["kinds"]).max_by(|a, b| a.ratio().total_cmp(&b.ratio())) {
        println!("\nThe worst kind: {}, {:.2}.", worst.name, worst.ratio());
    }
}
