// SPDX-License-Identifier: GPL-2.0

//! Choosing rows, and collecting their figures.

use twin::Framework;

use crate::{figure::Figure, tables::FRAMEWORKS, timing::Clock};

/// The measurement of one group of rows.
pub struct Run<'a> {
    pub clock: Clock,
    group: &'static str,
    filters: &'a [&'a str],
    figures: Vec<Figure>,
}

impl<'a> Run<'a> {
    pub fn new(clock: Clock, group: &'static str, filters: &'a [&'a str]) -> Self {
        Self {
            clock,
            group,
            filters,
            figures: Vec::new(),
        }
    }

    /// A filter is the name of a group, or a part of the name of a row.
    pub fn wants(&self, name: &str) -> bool {
        let matches = |filter: &&str| match crate::is_group(filter) {
            true => *filter == self.group,
            false => name.contains(filter),
        };
        self.filters.is_empty() || self.filters.iter().any(matches)
    }

    /// Adds a row, if it is wanted. `costs` returns ours, the reference, and vivid's.
    pub fn row(&mut self, name: &str, target: f64, costs: impl FnOnce(Clock) -> [f64; 3]) {
        if self.wants(name) {
            let [ours, reference, vivid] = costs(self.clock);
            self.figures.push(Figure {
                group: self.group.to_owned(),
                name: name.to_owned(),
                ours,
                reference,
                vivid,
                target,
            });
        }
    }

    /// Adds a row that compares the same work on both frameworks.
    pub fn compare(&mut self, name: &str, target: f64, cost: impl Fn(Clock, Framework) -> f64) {
        self.row(name, target, |clock| {
            let [ours, c] = FRAMEWORKS.map(|framework| cost(clock, framework));
            [ours, c, f64::NAN]
        });
    }

    /// Adds the geometric mean of the rows so far. It has a target only if none was left out.
    pub fn mean(&mut self, target: f64) {
        if self.figures.len() < 2 {
            return;
        }
        let mean = |cost: fn(&Figure) -> f64| {
            let logarithms = self.figures.iter().map(|figure| cost(figure).ln());
            (logarithms.sum::<f64>() / self.figures.len() as f64).exp()
        };
        let is_whole = self.filters.is_empty() || self.filters.contains(&self.group);
        self.figures.push(Figure {
            group: self.group.to_owned(),
            name: Figure::MEAN.to_owned(),
            ours: mean(|figure| figure.ours),
            reference: mean(|figure| figure.reference),
            vivid: mean(|figure| figure.vivid),
            target: if is_whole { target } else { f64::NAN },
        });
    }

    pub fn finish(self) -> Vec<Figure> {
        self.figures
    }
}
