// SPDX-License-Identifier: GPL-2.0

//! The standard auto controls, which make their partners inactive.

use crate::behaviour::Behaviour;
use kernel::prelude::*;
use rust_v4l2_ctrls::{
    cid::{self, ExposureAuto, IsoSensitivityAuto, WhiteBalancePreset},
    ctrl::{Any, Flags, Id, Locked},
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

/// A control that the auto controls drive, as it was when the clone went live.
#[derive(Clone, Copy)]
pub(crate) struct Partner {
    id: Id<Any>,
    was_automatic: bool,
    was_active: bool,
}

/// Returns the partners that the clone has.
pub(crate) fn partners(clone: &Locked<'_, Behaviour>) -> Result<KVec<Partner>> {
    let mut partners = KVec::new();
    for &id in AUTOMATIONS
        .iter()
        .flat_map(|automation| automation.partners)
    {
        if let Ok(flags) = clone.flags(id) {
            let partner = Partner {
                id,
                was_automatic: is_automatic(clone, id),
                was_active: !flags.contains(Flags::INACTIVE),
            };
            partners.push(partner, GFP_KERNEL)?;
        }
    }
    Ok(partners)
}

/// Sets the flags that follow from a new value of `switch`.
pub(crate) fn update_partners(clone: &mut Locked<'_, Behaviour>, switch: Id<Any>) -> Result {
    let switched = AUTOMATIONS
        .iter()
        .filter(|automation| automation.switch == switch);
    for &id in switched.flat_map(|automation| automation.partners) {
        let Some(&partner) = clone.partners.iter().find(|partner| partner.id == id) else {
            continue;
        };
        // In the listing's own mode the flag is the listing's, even where that breaks the rule.
        let active = match is_automatic(clone, id) {
            automatic if automatic == partner.was_automatic => partner.was_active,
            automatic => !automatic,
        };
        clone.activate(id, active)?;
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
