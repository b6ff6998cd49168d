// SPDX-License-Identifier: GPL-2.0

//! Sending a call to both nodes, and comparing.

use std::{fmt, path::Path};

use v4l2_sys::*;

use super::{
    arena::{Arena, Image},
    call::Call,
    deliberate::Deliberate,
    side::{Outcome, Side},
};
use crate::{protocol::Rule, Framework, Table, Twin};

/// The same controls on both frameworks.
pub struct Pair {
    pub(super) c: Side,
    pub(super) rust: Side,
    pub(super) arena: Arena,
    /// Those that the C twin follows at present.
    pub(super) rules: Vec<Rule>,
}

/// What both nodes showed.
pub struct Agreement {
    /// Ours.
    pub outcome: Outcome,
    /// The documented way in which C's was different, if it was.
    pub apart_from: Option<Deliberate>,
}

/// What each node showed.
#[derive(Debug)]
pub struct Difference {
    c: Outcome,
    rust: Outcome,
}

fn open_twin(framework: Framework, table: &Table) -> Result<Side, String> {
    let open = || {
        let twin = Twin::build(framework, table)?;
        Side::open(twin.node()?, Some(twin), table.node)
    };
    open().map_err(|error| format!("cannot build the table on {framework:?}: {error}"))
}

impl Pair {
    /// Builds `table` on both twins.
    pub fn build(table: &Table) -> Result<Self, String> {
        Self::of(
            open_twin(Framework::C, table)?,
            open_twin(Framework::Rust, table)?,
            &[],
        )
    }

    /// Pairs the `node` of a real driver with a C twin that has the same `table`.
    ///
    /// `rules` tell the generator which callbacks change the range or dimensions of another control.
    pub fn mirror(node: &Path, table: &Table, rules: &[Rule]) -> Result<Self, String> {
        let rust = Side::open(node.into(), None, table.node);
        let rust = rust.map_err(|error| format!("cannot open {}: {error}", node.display()))?;
        Self::of(open_twin(Framework::C, table)?, rust, rules)
    }

    fn of(c: Side, rust: Side, rules: &[Rule]) -> Result<Self, String> {
        let arena = c
            .twin()
            .and_then(|twin| twin.set_rules(rules))
            .and_then(|()| Arena::new());
        Ok(Self {
            c,
            rust,
            arena: arena.map_err(|error| error.to_string())?,
            rules: rules.into(),
        })
    }

    /// A file of the C node, to ask what the right answers are.
    pub fn reference(&self) -> &Device {
        &self.c.files[0]
    }

    /// Makes the call on both nodes.
    pub fn call(&mut self, call: &Call) -> Result<Agreement, Box<Difference>> {
        let image = match call {
            Call::Plain(_, _, block) => self.arena.plain(block),
            Call::Extended(_, batch) => self.arena.extended(batch),
            _ => Image::default(),
        };
        if let Call::Rules(rules) = call {
            self.rules.clone_from(rules);
        }
        let rust = self.rust.call(call, &mut self.arena, &image);
        let (mut c, apart_from) = self.expect(call, &image, &rust);
        if self.rust.twin.is_none() {
            c.log = Ok(Vec::new());
        }
        match c == rust {
            true => Ok(Agreement {
                outcome: rust,
                apart_from,
            }),
            false => Err(Box::new(Difference { c, rust })),
        }
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const ROW: usize = 16;
        let Self { c, rust } = self;
        writeln!(f, "result: C {:?}, Rust {:?}", c.result, rust.result)?;
        if c.bytes.len() != rust.bytes.len() {
            writeln!(f, "returned: C {:02x?}, Rust {:02x?}", c.bytes, rust.bytes)?;
        }
        let rows = c.bytes.chunks(ROW).zip(rust.bytes.chunks(ROW)).enumerate();
        for (row, (c, rust)) in rows.filter(|(_, (c, rust))| c != rust).take(8) {
            writeln!(
                f,
                "at {:#06x}: C    {c:02x?}\n           Rust {rust:02x?}",
                row * ROW
            )?;
        }
        if c.log != rust.log {
            let both = c.log.iter().flatten().zip(rust.log.iter().flatten());
            let alike = both.take_while(|(c, rust)| c == rust).count();
            for (name, log) in [("C", &c.log), ("Rust", &rust.log)] {
                let length = log.as_ref().map(Vec::len);
                writeln!(
                    f,
                    "log of {name} ({length:?}), after {alike} equal records:"
                )?;
                log.iter()
                    .flatten()
                    .skip(alike)
                    .take(6)
                    .try_for_each(|record| writeln!(f, "  {record:x?}"))?;
            }
        }
        Ok(())
    }
}
