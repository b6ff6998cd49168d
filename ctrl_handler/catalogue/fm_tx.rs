// SPDX-License-Identifier: GPL-2.0

//! The FM modulator class.

standard_controls! {
    FM_TX_CLASS: Class = 0x009b_0001, "FM Radio Modulator Controls";
    RDS_TX_DEVIATION: i32 = 0x009b_0901, "RDS Signal Deviation", SLIDER;
    RDS_TX_PI: i32 = 0x009b_0902, "RDS Program ID";
    RDS_TX_PTY: i32 = 0x009b_0903, "RDS Program Type";
    RDS_TX_PS_NAME: Text = 0x009b_0905, "RDS PS Name";
    RDS_TX_RADIO_TEXT: Text = 0x009b_0906, "RDS Radio Text";
    RDS_TX_MONO_STEREO: bool = 0x009b_0907, "RDS Stereo";
    RDS_TX_ARTIFICIAL_HEAD: bool = 0x009b_0908, "RDS Artificial Head";
    RDS_TX_COMPRESSED: bool = 0x009b_0909, "RDS Compressed";
    RDS_TX_DYNAMIC_PTY: bool = 0x009b_090a, "RDS Dynamic PTY";
    RDS_TX_TRAFFIC_ANNOUNCEMENT: bool = 0x009b_090b, "RDS Traffic Announcement";
    RDS_TX_TRAFFIC_PROGRAM: bool = 0x009b_090c, "RDS Traffic Program";
    RDS_TX_MUSIC_SPEECH: bool = 0x009b_090d, "RDS Music";
    RDS_TX_ALT_FREQS_ENABLE: bool = 0x009b_090e, "RDS Enable Alt Frequencies";
    RDS_TX_ALT_FREQS: u32 = 0x009b_090f, "RDS Alternate Frequencies";
    AUDIO_LIMITER_ENABLED: bool = 0x009b_0940, "Audio Limiter Feature Enabled";
    AUDIO_LIMITER_RELEASE_TIME: i32 = 0x009b_0941, "Audio Limiter Release Time", SLIDER;
    AUDIO_LIMITER_DEVIATION: i32 = 0x009b_0942, "Audio Limiter Deviation", SLIDER;
    AUDIO_COMPRESSION_ENABLED: bool = 0x009b_0950, "Audio Compression Enabled";
    AUDIO_COMPRESSION_GAIN: i32 = 0x009b_0951, "Audio Compression Gain", SLIDER;
    AUDIO_COMPRESSION_THRESHOLD: i32 = 0x009b_0952, "Audio Compression Threshold", SLIDER;
    AUDIO_COMPRESSION_ATTACK_TIME: i32 = 0x009b_0953, "Audio Compression Attack Time", SLIDER;
    AUDIO_COMPRESSION_RELEASE_TIME: i32 = 0x009b_0954, "Audio Compression Release Time", SLIDER;
    PILOT_TONE_ENABLED: bool = 0x009b_0960, "Pilot Tone Feature Enabled";
    PILOT_TONE_DEVIATION: i32 = 0x009b_0961, "Pilot Tone Deviation", SLIDER;
    PILOT_TONE_FREQUENCY: i32 = 0x009b_0962, "Pilot Tone Frequency", SLIDER;
    TUNE_PREEMPHASIS: Preemphasis = 0x009b_0970, "Pre-Emphasis" {
        Disabled = "None",
        Us50 = "50 Microseconds",
        Us75 = "75 Microseconds",
    };
    TUNE_POWER_LEVEL: i32 = 0x009b_0971, "Tune Power Level", SLIDER;
    TUNE_ANTENNA_CAPACITOR: i32 = 0x009b_0972, "Tune Antenna Capacitor", SLIDER;
}
