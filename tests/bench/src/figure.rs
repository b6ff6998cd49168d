// SPDX-License-Identifier: GPL-2.0

//! One measured row.

use std::fmt;

/// A cost, and the costs that it is compared with. Those that do not apply are NaN.
pub struct Figure {
    pub group: String,
    pub name: String,
    pub ours: f64,
    pub reference: f64,
    pub vivid: f64,
    /// The highest ratio that counts as met.
    pub target: f64,
}

impl Figure {
    /// The name of the row that sums up a group.
    pub const MEAN: &str = "geometric mean";

    pub fn ratio(&self) -> f64 {
        self.ours / self.reference
    }

    pub fn parse(line: &str) -> Option<Self> {
        let mut fields = line.split('\t');
        let group = fields.next()?.to_owned();
        let name = fields.next()?.to_owned();
        let mut number = || fields.next()?.parse().ok();
        Some(Self {
            group,
            name,
            ours: number()?,
            reference: number()?,
            vivid: number()?,
            target: number()?,
        })
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            group,
            name,
            ours,
            reference,
            vivid,
            target,
        } = self;
        write!(
            f,
            "{group}\t{name}\t{ours:.1}\t{reference:.1}\t{vivid:.1}\t{target}"
        )
    }
}
