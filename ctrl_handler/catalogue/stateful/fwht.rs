// SPDX-License-Identifier: GPL-2.0

//! The codec class: FWHT.

standard_controls! {
    FWHT_I_FRAME_QP: i32 = 0x0099_0a22, "FWHT I-Frame QP Value";
    FWHT_P_FRAME_QP: i32 = 0x0099_0a23, "FWHT P-Frame QP Value";
}
