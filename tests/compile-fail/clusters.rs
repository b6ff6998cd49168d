// SPDX-License-Identifier: GPL-2.0

//! A cluster is declared as one; in C it is a pointer and a count of adjacent struct fields.

use rust_v4l2_ctrls::{cid, controls};

struct Sensor;

controls! {
    impl Sensor {
        const AUTOGAIN: bool = cid::AUTOGAIN.auto(false) => cluster {
            const GAIN: i32 = cid::GAIN.range(0, 255);
            //~ callback_on_a_member: const GAIN: i32 = cid::GAIN.range(0, 255), set: |_, _| Ok(());
            //~ error: GAIN: callbacks belong to the control that leads the cluster
            //~ invalid_member: const GAIN: i32 = cid::GAIN.range(255, 0);
            //~ error: GAIN: the minimum is above the maximum
        }, set: |_, _| Ok(());

        const HUE_AUTO: bool = cid::HUE_AUTO.auto(false) => cluster { const HUE: i32 = cid::HUE.range(0, 9); };
        //~ no_members: const HUE_AUTO: bool = cid::HUE_AUTO.auto(false) => cluster {};
        //~ error: HUE_AUTO: a cluster needs a member
        //~ members_merely_adjacent: const HUE_AUTO: bool = cid::HUE_AUTO.auto(false); const HUE: i32 = cid::HUE.range(0, 9);
        //~ error: HUE_AUTO: an auto control must be a 32-bit control that leads a cluster
        //~ member_of_two_clusters: const HUE_AUTO: bool = cid::HUE_AUTO.auto(false) => cluster { const HUE: i32 = cid::GAIN.range(0, 9); };
        //~ error: HUE: duplicate ID
    }
}
