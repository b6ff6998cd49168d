// SPDX-License-Identifier: GPL-2.0

//! What a clone's controls do, besides holding a value.

use kernel::prelude::*;
use rust_v4l2_ctrls::{
    cid::{self, ExposureAuto, IsoSensitivityAuto, WhiteBalancePreset},
    ctrl::{Any, Callbacks, Controls, Flags, Id, Locked},
};

/// A standard auto control, the values at which it leaves its partners to the user, and those.
struct Automation {
    switch: Id<Any>,
    manual_at: &'static [i64],
    partners: &'static [Id<Any>],
}

macro_rules! automations {
    ($($switch:ident at $($manual:expr),+ => $($partner:ident),+;)*) => {
        &[$(Automation {
            switch: cid::$switch.id().erase(),
            manual_at: &[$($manual as i64),+],
            partners: &[$(cid::$partner.id().erase()),+],
        }),*]
    };
}

const AUTOMATIONS: &[Automation] = automations! {
    AUTOBRIGHTNESS at false => BRIGHTNESS;
    AUTOGAIN at false => GAIN, ANALOGUE_GAIN;
    AUTO_N_PRESET_WHITE_BALANCE at WhiteBalancePreset::Manual
        => RED_BALANCE, BLUE_BALANCE, WHITE_BALANCE_TEMPERATURE;
    AUTO_WHITE_BALANCE at false => RED_BALANCE, BLUE_BALANCE, WHITE_BALANCE_TEMPERATURE;
    CHROMA_AGC at false => CHROMA_GAIN;
    EXPOSURE_AUTO at ExposureAuto::Manual, ExposureAuto::AperturePriority
        => IRIS_ABSOLUTE, IRIS_RELATIVE;
    EXPOSURE_AUTO at ExposureAuto::Manual, ExposureAuto::ShutterPriority
        => EXPOSURE, EXPOSURE_ABSOLUTE;
    FOCUS_AUTO at false => FOCUS_ABSOLUTE, FOCUS_RELATIVE;
    HUE_AUTO at false => HUE;
    ISO_SENSITIVITY_AUTO at IsoSensitivityAuto::Manual => ISO_SENSITIVITY;
    RF_TUNER_BANDWIDTH_AUTO at false => RF_TUNER_BANDWIDTH;
    RF_TUNER_IF_GAIN_AUTO at false => RF_TUNER_IF_GAIN;
    RF_TUNER_LNA_GAIN_AUTO at false => RF_TUNER_LNA_GAIN;
    RF_TUNER_MIXER_GAIN_AUTO at false => RF_TUNER_MIXER_GAIN;
};

pub(crate) struct Behaviour {
    refuse_inactive: bool,
    pub(crate) read_errors: KVVec<(Id<Any>, Error)>,
}

impl Behaviour {
    pub(crate) fn new(refuse_inactive: bool) -> Self {
        Self {
            refuse_inactive,
            read_errors: KVVec::new(),
        }
    }
}

impl Controls for Behaviour {}

/// The callbacks of every control.
pub(crate) const CALLBACKS: Callbacks<Behaviour> = Callbacks::NONE
    .on_try(check_active)
    .on_set(update_partners)
    .on_volatile(fail_read);

/// This is `try` and not `set` so that writing the value in force fails too.
fn check_active(clone: &mut Locked<'_, Behaviour>, id: Id<Any>) -> Result {
    if clone.refuse_inactive && clone.flags(id)?.contains(Flags::INACTIVE) {
        return Err(EACCES);
    }
    Ok(())
}

fn update_partners(clone: &mut Locked<'_, Behaviour>, id: Id<Any>) -> Result {
    let switched = AUTOMATIONS
        .iter()
        .filter(|automation| automation.switch == id);
    for &partner in switched.flat_map(|automation| automation.partners) {
        // A clone has any subset of these controls.
        if clone.flags(partner).is_ok() {
            let active = !is_automatic(clone, partner);
            clone.activate(partner, active)?;
        }
    }
    Ok(())
}

/// Returns whether any auto control of the clone has taken `partner` over.
fn is_automatic(clone: &Locked<'_, Behaviour>, partner: Id<Any>) -> bool {
    AUTOMATIONS.iter().any(|automation| {
        automation.partners.contains(&partner)
            && clone
                .try_get(automation.switch)
                .is_ok_and(|mode| !automation.manual_at.contains(&mode.scalar()))
    })
}

fn fail_read(clone: &mut Locked<'_, Behaviour>, id: Id<Any>) -> Result {
    let failing = clone.read_errors.iter().find(|(failing, _)| *failing == id);
    failing.map_or(Ok(()), |&(_, error)| Err(error))
}
