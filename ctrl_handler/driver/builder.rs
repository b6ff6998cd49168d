// SPDX-License-Identifier: GPL-2.0

//! Building a handler step by step.

mod draft;
mod reported;

use kernel::{
    prelude::*,
    sync::{Arc, Mutex},
};

pub use reported::{Reported, ReportedItem};

use super::{
    callbacks::{Callbacks, Hooked},
    handle::Control,
    handler::{Controls, Handler},
};
use crate::ctrl_handler::{
    catalogue as cid,
    define::{Definition, DefinitionError, Fault},
    model::{Any, Class, Id},
    state::{AnyHandler, Guarded, Hook, Scratch, Store},
};
use draft::Draft;

/// Whose controls [`Builder::include`] takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// They are part of the device's requests.
    SameDevice,
    /// They are kept out of the device's requests.
    OtherDevice,
}

/// Makes a [`Handler`] that has more than the controls that [`controls!`](crate::controls) declares.
///
/// A method that fails adds nothing, except that a failed cluster leaves its first controls behind.
///
/// # Examples
///
/// ```
/// use kernel::prelude::*;
/// use rust_v4l2_ctrls::{cid, ctrl::{Builder, Callbacks, Controls, Handler}};
///
/// struct Lens {
///     moves: u32,
/// }
///
/// impl Controls for Lens {}
///
/// const MOVE: Callbacks<Lens> = Callbacks::NONE.on_set(|lens: &mut _, _id| {
///     count_move(lens);
///     Ok(())
/// });
///
/// fn count_move(lens: &mut Lens) {
///     lens.moves = lens.moves.wrapping_add(1);
/// }
///
/// fn probe(has_zoom: bool) -> Result<Handler<Lens>> {
///     let mut builder = Builder::new(Lens { moves: 0 })?;
///     if has_zoom {
///         let zoom = builder.add(cid::ZOOM_ABSOLUTE.range(100, 400))?;
///         builder.attach(zoom, &MOVE)?;
///     }
///     Ok(builder.build()?)
/// }
/// ```
pub struct Builder<S: Controls> {
    draft: Draft,
    driver: Hooked<S>,
}

impl<S: Controls> Builder<S> {
    /// Starts with the controls that `S` declares.
    pub fn new(state: S) -> Result<Self, DefinitionError> {
        let (draft, callbacks) = Default::default();
        let driver = Hooked { state, callbacks };
        let mut builder = Self { draft, driver };
        S::declare(&mut builder)?;
        Ok(builder)
    }

    /// Makes room for `additional` controls, which speeds up building a large table.
    pub fn reserve(&mut self, additional: usize) -> Result<(), DefinitionError> {
        Ok(self.draft.reserve(additional)?)
    }

    /// Adds a control. A duplicate ID shows only in [`build`](Self::build).
    pub fn add<T: ?Sized>(
        &mut self,
        definition: Definition<'_, T>,
    ) -> Result<Id<T>, DefinitionError> {
        self.draft.add(&definition.spec)?;
        Ok(definition.id())
    }

    /// Adds a control exactly as a device reported it, however it breaks the specification.
    ///
    /// This is for imitating devices, and is the only way around the checks of a [`Definition`].
    pub fn add_reported(&mut self, reported: &Reported<'_>) -> Result<Id<Any>, DefinitionError> {
        let added = reported.add_to(&mut self.draft);
        added.map_err(|fault| DefinitionError::new(reported.id, reported.name, fault))?;
        Ok(Id::new(reported.id))
    }

    /// Makes a cluster of the controls that `add` adds. The first leads it.
    pub fn add_cluster<R>(
        &mut self,
        add: impl FnOnce(&mut Self) -> Result<R, DefinitionError>,
    ) -> Result<R, DefinitionError> {
        let first = self.draft.len();
        let added = add(self)?;
        self.draft.cluster_from(first)?;
        Ok(added)
    }

    /// Gives callbacks to a control, or to the cluster that it leads.
    pub fn attach<T: ?Sized>(
        &mut self,
        id: Id<T>,
        callbacks: &'static Callbacks<S>,
    ) -> Result<(), DefinitionError> {
        let position = self.draft.position_of(id.number())?;
        Ok(self.driver.attach(position, callbacks)?)
    }

    /// Also answers for the controls of `other` that `filter` accepts and that are not
    /// [private](Definition::private). They keep their state, callbacks and mutex.
    ///
    /// Of several controls with one ID, this handler's own wins, then the one included first.
    pub fn include<O: Controls>(
        &mut self,
        other: &Handler<O>,
        filter: impl Fn(Id<Any>) -> bool,
        origin: Origin,
    ) -> Result<(), DefinitionError> {
        let foreign = origin == Origin::OtherDevice;
        Ok(self.draft.include(&other.shared, &filter, foreign)?)
    }

    /// Adds the class controls and freezes the table.
    pub fn build(self) -> Result<Handler<S>, DefinitionError> {
        let Self { mut draft, driver } = self;
        draft.check_clusters(|position| {
            let callbacks = driver.callbacks_at(position)?;
            Some([Hook::Try, Hook::Volatile].map(|hook| callbacks.get(hook).is_some()))
        })?;
        let (table, columns, included) = draft.finish()?;
        let assemble = || -> Result<_> {
            let scratch = Scratch::new(&columns.contents)?;
            let mutex = Mutex::new(Guarded { scratch, driver }, c"Handler", S::lock_class());
            let guarded: Arc<Mutex<Guarded<Hooked<S>>>> = Arc::pin_init(mutex, GFP_KERNEL_ACCOUNT)?;
            let shared = AnyHandler::new(table, Store::new(columns)?, included, guarded.clone())?;
            Ok(Handler { shared, guarded })
        };
        Ok(assemble().map_err(Fault::from)?)
    }
}

/// What [`controls!`](crate::controls) expands to.
#[doc(hidden)]
impl<S: Controls> Builder<S> {
    pub fn declare_constant<T: ?Sized>(
        &mut self,
        _: Control<S, T>,
        definition: &Definition<'_, T>,
    ) -> Result<(), DefinitionError> {
        self.draft.add(&definition.spec)
    }

    pub fn declare_at_probe<T: ?Sized>(
        &mut self,
        _: Control<S, T>,
        define: impl FnOnce(&S) -> Definition<'_, T>,
    ) -> Result<(), DefinitionError> {
        self.draft.add(&define(&self.driver.state).spec)
    }

    pub fn end_declaration<T: ?Sized>(
        &mut self,
        leader: Control<S, T>,
        callbacks: &'static Callbacks<S>,
    ) -> Result<(), DefinitionError> {
        self.draft.cluster_from(leader.position.into())?;
        if callbacks.get(Hook::Volatile).is_some() {
            self.draft.require_volatile_from(leader.position.into())?;
        }
        Ok(self.driver.attach(leader.position.into(), callbacks)?)
    }
}

/// A filter for [`Builder::include`] that keeps what a radio node shows:
/// the FM classes and the audio controls.
pub fn radio_filter(id: Id<Any>) -> bool {
    const CLASSES: [Id<Class>; 2] = [cid::FM_TX_CLASS.id(), cid::FM_RX_CLASS.id()];
    const AUDIO: [Id<Any>; 6] = [
        cid::AUDIO_VOLUME.id().erase(),
        cid::AUDIO_BALANCE.id().erase(),
        cid::AUDIO_BASS.id().erase(),
        cid::AUDIO_TREBLE.id().erase(),
        cid::AUDIO_MUTE.id().erase(),
        cid::AUDIO_LOUDNESS.id().erase(),
    ];
    CLASSES.contains(&id.class()) || AUDIO.contains(&id)
}
