// SPDX-License-Identifier: GPL-2.0

//! The differential test: the same seeded calls to both frameworks, and every answer compared.
//!
//! A round has a seed, from which come one table, the kind of its node and the calls on it.

mod arena;
mod call;
mod coverage;
mod deliberate;
mod generate;
mod pair;
mod side;

use std::fmt::Write;

use fastrand::Rng;

pub use call::{Block, Call, Extended, Item, Kind, Place, RequestFd};
pub use coverage::Coverage;
pub use deliberate::Deliberate;
pub use generate::table as generate_table;
pub use pair::{Agreement, Difference, Pair};
pub use side::Outcome;

use crate::{protocol::Standard, NodeKind, Table};
use generate::Generator;

/// How many calls a round makes before it removes the node.
const ROUND: usize = 1500;
/// How many calls follow the removal.
const AFTER_REMOVAL: usize = 20;
/// How many of the calls before a difference are shown.
const SHOWN: usize = 12;

/// A series of rounds.
#[derive(Default)]
pub struct Run {
    /// Whether to print the table and every call.
    pub trace: bool,
    /// What the rounds so far have exercised.
    pub coverage: Coverage,
    /// How many of them were played on sub-devices.
    pub subdevice_rounds: u64,
}

impl Run {
    /// Plays a round on a generated table. The error describes the first difference.
    pub fn generated(&mut self, seed: u64, standards: &[Standard]) -> Result<(), String> {
        let mut random = Rng::with_seed(seed);
        let mut table = generate_table(&mut random, standards);
        table.owns_buffers = seed % 2 == 1;
        table.node = match seed % 8 {
            2 => NodeKind::Subdevice,
            7 => NodeKind::ReadOnlySubdevice,
            _ => NodeKind::Video,
        };
        self.subdevice_rounds += u64::from(table.node != NodeKind::Video);
        if self.trace {
            table
                .controls
                .iter()
                .enumerate()
                .for_each(|row| println!("{row:x?}"));
        }
        self.play(Pair::build(&table)?, &table, random)
    }

    /// Plays a round on `pair`, which has the controls of `table`.
    pub fn play(&mut self, mut pair: Pair, table: &Table, random: Rng) -> Result<(), String> {
        let mut generator =
            Generator::new(random, table, &pair).map_err(|error| error.to_string())?;
        let mut calls = Vec::with_capacity(ROUND + AFTER_REMOVAL);
        for position in 0..ROUND + AFTER_REMOVAL {
            if position == ROUND {
                generator.remove_node();
            }
            let call = generator.next_call();
            let compared = pair.call(&call);
            if self.trace {
                let result = compared.as_ref().map(|both| both.outcome.result);
                println!("{position}: {call:x?} -> {:?}", result.ok());
            }
            calls.push(call);
            let agreement = compared.map_err(|difference| report(&calls, &difference))?;
            self.coverage
                .note(&calls[position], &agreement, pair.reference());
            generator.learn(&calls[position], &agreement.outcome, pair.reference());
        }
        Ok(())
    }
}

fn report(calls: &[Call], difference: &Difference) -> String {
    let mut report =
        String::from("the nodes differ at the last of these calls (numbers in hex):\n");
    for (position, call) in calls
        .iter()
        .enumerate()
        .skip(calls.len().saturating_sub(SHOWN))
    {
        let _ = writeln!(report, "{position}: {call:x?}");
    }
    report + &difference.to_string()
}
