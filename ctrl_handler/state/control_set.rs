// SPDX-License-Identifier: GPL-2.0

//! A handler as files, requests and other handlers share it, without its driver's type.

use kernel::{
    prelude::*,
    sync::{new_mutex, Arc, Mutex, MutexGuard},
};

use super::{event::Subscribers, Context, ControlRef, Driver, Guarded, Row, Store, Table, Writer};
use crate::{
    ctrl_handler::model::ID_MASK,
    sys::{
        bug::OrWarn,
        lock::{lock_interruptible, lock_killable},
    },
};

/// The controls that a handler answers for.
pub(crate) struct ControlSet {
    pub(crate) table: Table,
    pub(crate) store: Store,
    /// Every other handler that a row of `table` points to.
    pub(crate) included: KVec<AnyHandler>,
    /// No driver code runs under this mutex, so closing a file never waits for a callback.
    pub(super) subscribers: Pin<KBox<Mutex<Subscribers>>>,
    guarded: Arc<Mutex<Guarded<dyn Driver>>>,
}

/// A reference to a [`Handler`](crate::ctrl::Handler) of any driver.
#[derive(Clone)]
pub(crate) struct AnyHandler(Arc<ControlSet>);

impl core::ops::Deref for AnyHandler {
    type Target = ControlSet;

    #[inline]
    fn deref(&self) -> &ControlSet {
        &self.0
    }
}

impl AnyHandler {
    pub(crate) fn new(
        table: Table,
        store: Store,
        included: KVec<AnyHandler>,
        guarded: Arc<Mutex<Guarded<dyn Driver>>>,
    ) -> Result<Self> {
        let subscribers = new_mutex!(Subscribers::default(), "ControlSet::subscribers");
        let set = ControlSet {
            table,
            store,
            included,
            subscribers: KBox::pin_init(subscribers, GFP_KERNEL_ACCOUNT)?,
            guarded,
        };
        Arc::init(set, GFP_KERNEL_ACCOUNT).map(Self)
    }

    pub(crate) fn same(this: &Self, other: &Self) -> bool {
        this.is(other)
    }
}

/// Which signals end the wait of an application's call for a mutex.
#[derive(Clone, Copy)]
pub(crate) enum Wait {
    /// Any. The call has done nothing yet, so it can start again.
    Interruptible,
    /// Only those that end the process.
    Killable,
}

impl Wait {
    pub(crate) fn lock<T: ?Sized>(self, mutex: &Mutex<T>) -> Result<MutexGuard<'_, T>> {
        match self {
            Self::Interruptible => lock_interruptible(mutex),
            Self::Killable => lock_killable(mutex),
        }
    }
}

impl ControlSet {
    /// Returns the mutexes under which callbacks of these controls run.
    pub(crate) fn mutexes(&self) -> impl Iterator<Item = &Mutex<Guarded<dyn Driver>>> {
        self.sources().map(|set| &*set.guarded)
    }

    /// Returns a control of the handler's own.
    #[inline]
    pub(crate) fn get(&self, index: u16) -> Result<ControlRef<'_>> {
        let record = self.store.records.get(usize::from(index)).or_warn()?;
        Ok(ControlRef::new(self, record))
    }

    pub(crate) fn is(&self, other: &Self) -> bool {
        core::ptr::eq(self, other)
    }

    /// Returns the handler's own controls, in the order of creation.
    pub(crate) fn own(&self) -> impl Iterator<Item = ControlRef<'_>> {
        let records = self.store.records.iter();
        records.map(|record| ControlRef::new(self, record))
    }

    /// Returns this handler, and then each that it includes.
    pub(crate) fn sources(&self) -> impl Iterator<Item = &Self> {
        let included = self.included.iter().map(|other| &**other);
        Iterator::chain(core::iter::once(self), included)
    }

    pub(crate) fn resolve(&self, row: &Row) -> Result<ControlRef<'_>> {
        let other = row.owner_among(&self.included)?;
        other.map_or(self, |other| &**other).get(row.index)
    }

    /// Finds a control by an ID from an application, which may be an alias or carry flags.
    #[inline(always)]
    pub(crate) fn find(&self, id: u32) -> Result<ControlRef<'_>> {
        self.resolve(self.table.find_or_alias(id & ID_MASK).ok_or(EINVAL)?)
    }

    /// Ends a subscription and drops its `Subscriber`, without waiting for any callback.
    pub(crate) fn unsubscribe(&self, control: ControlRef<'_>, key: usize) -> Result {
        self.subscribers.lock().remove(control, key).or_warn()
    }

    /// Takes the handler's mutex on behalf of an application.
    pub(crate) fn lock(&self, wait: Wait) -> Result<WriteGuard<'_>> {
        let guarded = wait.lock(&self.guarded)?;
        Ok(WriteGuard { set: self, guarded })
    }

    /// Takes the handler's mutex on behalf of a driver, which no signal stops.
    pub(crate) fn with_context<R>(&self, work: impl FnOnce(&mut Context<'_>) -> R) -> R {
        work(&mut Context::new(self, &mut self.guarded.lock().scratch))
    }
}

/// Holds a handler's mutex.
pub(crate) struct WriteGuard<'a> {
    set: &'a ControlSet,
    guarded: MutexGuard<'a, Guarded<dyn Driver>>,
}

impl WriteGuard<'_> {
    pub(crate) fn writer(&mut self) -> Writer<'_> {
        let guarded = &mut *self.guarded;
        let context = Context::new(self.set, &mut guarded.scratch);
        Writer::new(context, &mut guarded.driver)
    }
}
