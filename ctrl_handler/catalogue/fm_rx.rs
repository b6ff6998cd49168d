// SPDX-License-Identifier: GPL-2.0

//! The FM receiver class.

standard_controls! {
    FM_RX_CLASS: Class = 0x00a1_0001, "FM Radio Receiver Controls";
    TUNE_DEEMPHASIS: Deemphasis = 0x00a1_0901, "De-Emphasis" {
        Disabled = "None",
        Us50 = "50 Microseconds",
        Us75 = "75 Microseconds",
    };
    RDS_RECEPTION: bool = 0x00a1_0902, "RDS Reception";
    RDS_RX_PTY: i32 = 0x00a1_0903, "RDS Program Type", READ_ONLY;
    RDS_RX_PS_NAME: Text = 0x00a1_0904, "RDS PS Name", READ_ONLY;
    RDS_RX_RADIO_TEXT: Text = 0x00a1_0905, "RDS Radio Text", READ_ONLY;
    RDS_RX_TRAFFIC_ANNOUNCEMENT: bool = 0x00a1_0906, "RDS Traffic Announcement", READ_ONLY;
    RDS_RX_TRAFFIC_PROGRAM: bool = 0x00a1_0907, "RDS Traffic Program", READ_ONLY;
    RDS_RX_MUSIC_SPEECH: bool = 0x00a1_0908, "RDS Music", READ_ONLY;
}
