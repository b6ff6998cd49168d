// SPDX-License-Identifier: GPL-2.0

//! A driver together with the state of one file, without their types.

use super::{
    formats::Settings,
    Context,
    Driver,
    Job,
    Request,
    Side, //
};
use crate::{
    ctrl_handler::{
        AnyHandler,
        Handler,
        RequestValues, //
    },
    v4l2::video::{
        Format,
        Fourcc, //
    },
};
use core::marker::PhantomData;
use kernel::{
    prelude::*,
    sync::Arc, //
};

/// The methods of [`Driver`], for one file.
pub(super) trait Binding: Send + Sync {
    fn handler(&self) -> AnyHandler;
    fn can_produce(&self, settings: &Settings, fourcc: Fourcc) -> bool;
    fn adjust(&self, settings: &Settings, side: Side, format: &mut Format, wish: &Format)
        -> Result;
    fn set_formats(&self, settings: &Settings) -> Result;
    fn check_request(&self, settings: &Settings, values: Option<&RequestValues>) -> Result;
    fn start(&self, settings: &Settings, side: Side) -> Result;
    fn stop(&self, settings: &Settings, side: Side);
    fn run(&self, settings: &Settings, job: Job);
    fn abort(&self);
}

struct Typed<D: Driver> {
    driver: Arc<D>,
    controls: Handler<D::State>,
}

pub(super) fn open<D: Driver + 'static>(driver: &Arc<D>) -> Result<KBox<dyn Binding>> {
    let typed = Typed {
        controls: driver.open()?,
        driver: driver.clone(),
    };
    Ok(KBox::new(typed, GFP_KERNEL_ACCOUNT)?)
}

impl<D: Driver> Typed<D> {
    fn context<'a>(&'a self, settings: &'a Settings) -> Context<'a, D::State> {
        Context {
            controls: &self.controls,
            output: &settings.formats.output,
            capture: &settings.formats.capture,
        }
    }
}

impl<D: Driver> Binding for Typed<D> {
    fn handler(&self) -> AnyHandler {
        self.controls.share()
    }

    fn can_produce(&self, settings: &Settings, fourcc: Fourcc) -> bool {
        self.driver.can_produce(&self.context(settings), fourcc)
    }

    fn adjust(
        &self,
        settings: &Settings,
        side: Side,
        format: &mut Format,
        wish: &Format,
    ) -> Result {
        self.driver
            .adjust_format(&self.context(settings), side, format, wish)
    }

    fn set_formats(&self, settings: &Settings) -> Result {
        self.driver.set_formats(&self.context(settings))
    }

    fn check_request(&self, settings: &Settings, values: Option<&RequestValues>) -> Result {
        let request = Request {
            values,
            of_state: PhantomData,
        };
        self.driver.check_request(&self.context(settings), &request)
    }

    fn start(&self, settings: &Settings, side: Side) -> Result {
        self.driver.start(&self.context(settings), side)
    }

    fn stop(&self, settings: &Settings, side: Side) {
        self.driver.stop(&self.context(settings), side);
    }

    fn run(&self, settings: &Settings, job: Job) {
        self.driver.run(&self.context(settings), job);
    }

    fn abort(&self) {
        self.driver.abort();
    }
}
