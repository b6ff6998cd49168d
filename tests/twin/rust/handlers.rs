// SPDX-License-Identifier: GPL-2.0

//! From a table to handlers.

use kernel::{prelude::*, sync::Arc};
use rust_v4l2_ctrls::ctrl::{Any, Builder, Handler, Id, Origin, Value, Watch};

use crate::{
    callbacks::{self, Part},
    definition::{define, menu_texts},
    protocol::{option, part, Control, Op, Record, Rule, FILTERED_CLASS},
    table::Table,
};

pub(crate) struct Handlers {
    table: Arc<Table>,
    /// In the order of [`part`].
    parts: [Handler<Part>; 3],
    copies: KVVec<Handler<Part>>,
    _watches: KVec<Watch>,
}

fn add(builder: &mut Builder<Part>, table: &Table, control: &Control) -> Result {
    let items = table.items_of(control)?;
    builder.add(define(control, items, &menu_texts(control, items)?)?)?;
    Ok(())
}

fn start(table: &Arc<Table>, part: u32) -> Result<Builder<Part>> {
    let mut builder = Builder::new(Part::new(table.clone(), part))?;
    if part == part::MAIN {
        builder.reserve(table.controls.len())?;
    }
    let mut position = 0;
    while let Some(leader) = table.controls.get(position) {
        let cluster = table.cluster_at(position)?;
        position = position.saturating_add(cluster.len());
        if leader.part != part {
            continue;
        }
        let add_all = |builder: &mut _| cluster.iter().try_for_each(|it| add(builder, table, it));
        match leader.followers {
            0 => add_all(&mut builder)?,
            _ => builder.add_cluster(|builder| Ok(add_all(builder)))??,
        }
        if let Some(callbacks) = callbacks::of(leader.options) {
            builder.attach(Id::<Any>::new(leader.id), callbacks)?;
        }
    }
    Ok(builder)
}

fn watch(handler: &Handler<Part>, table: &Arc<Table>, control: Control) -> Result<Watch> {
    let table = table.clone();
    handler.watch(Id::<Any>::new(control.id), move |value: Value| {
        table.record(Record {
            kind: option::WATCHED,
            id: control.id,
            in_force: callbacks::summarise(&control, &value),
            ..Record::default()
        })
    })
}

impl Handlers {
    pub(crate) fn new(table: &Arc<Table>) -> Result<Self> {
        let filter = |id: Id<Any>| id.class().number() != FILTERED_CLASS | 1;
        let included = start(table, part::INCLUDED)?.build()?;
        let foreign = start(table, part::FOREIGN)?.build()?;
        let mut main = start(table, part::MAIN)?;
        main.include(&included, filter, Origin::SameDevice)?;
        main.include(&foreign, filter, Origin::OtherDevice)?;
        let parts = [main.build()?, included, foreign];

        let mut watches = KVec::new();
        for control in table
            .controls
            .iter()
            .filter(|it| it.options & option::WATCHED != 0)
        {
            let handler = parts.get(control.part as usize).ok_or(EINVAL)?;
            watches.push(watch(handler, table, *control)?, GFP_KERNEL)?;
        }
        Ok(Self {
            table: table.clone(),
            parts,
            copies: KVVec::new(),
            _watches: watches,
        })
    }

    pub(crate) fn add_copies(&mut self) -> Result {
        self.copies
            .reserve(self.table.header.copies as usize, GFP_KERNEL)?;
        for _ in 0..self.table.header.copies {
            self.copies
                .push(start(&self.table, part::MAIN)?.build()?, GFP_KERNEL)?;
        }
        Ok(())
    }

    pub(crate) fn table(&self) -> &Table {
        &self.table
    }

    pub(crate) fn main(&self) -> &Handler<Part> {
        let [main, ..] = &self.parts;
        main
    }

    pub(crate) fn set_rules(&self, rules: &[Rule]) -> Result {
        self.parts
            .iter()
            .try_for_each(|handler| handler.lock(|part| part.set_rules(rules)))
    }

    pub(crate) fn perform(&self, op: &Op) -> Result {
        let part = self.table.control(op.control)?.part;
        let handler = self.parts.get(part as usize).ok_or(EINVAL)?;
        handler.lock(|part| callbacks::perform(part, op))
    }
}
