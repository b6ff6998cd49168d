// SPDX-License-Identifier: GPL-2.0

//! The codec class: MPEG audio.

standard_controls! {
    MPEG_AUDIO_SAMPLING_FREQ: MpegAudioSamplingFreq = 0x0099_0964, "Audio Sampling Frequency" {
        Hz44100 = "44.1 kHz",
        Hz48000 = "48 kHz",
        Hz32000 = "32 kHz",
    };
    MPEG_AUDIO_ENCODING: MpegAudioEncoding = 0x0099_0965, "Audio Encoding", UPDATE {
        Layer1 = "MPEG-1/2 Layer I",
        Layer2 = "MPEG-1/2 Layer II",
        Layer3 = "MPEG-1/2 Layer III",
        Aac = "MPEG-2/4 AAC",
        Ac3 = "AC-3",
    };
    MPEG_AUDIO_L1_BITRATE: MpegAudioL1Bitrate = 0x0099_0966, "Audio Layer I Bitrate" {
        Kbps32 = "32 kbps",
        Kbps64 = "64 kbps",
        Kbps96 = "96 kbps",
        Kbps128 = "128 kbps",
        Kbps160 = "160 kbps",
        Kbps192 = "192 kbps",
        Kbps224 = "224 kbps",
        Kbps256 = "256 kbps",
        Kbps288 = "288 kbps",
        Kbps320 = "320 kbps",
        Kbps352 = "352 kbps",
        Kbps384 = "384 kbps",
        Kbps416 = "416 kbps",
        Kbps448 = "448 kbps",
    };
    MPEG_AUDIO_L2_BITRATE: MpegAudioL2Bitrate = 0x0099_0967, "Audio Layer II Bitrate" {
        Kbps32 = "32 kbps",
        Kbps48 = "48 kbps",
        Kbps56 = "56 kbps",
        Kbps64 = "64 kbps",
        Kbps80 = "80 kbps",
        Kbps96 = "96 kbps",
        Kbps112 = "112 kbps",
        Kbps128 = "128 kbps",
        Kbps160 = "160 kbps",
        Kbps192 = "192 kbps",
        Kbps224 = "224 kbps",
        Kbps256 = "256 kbps",
        Kbps320 = "320 kbps",
        Kbps384 = "384 kbps",
    };
    MPEG_AUDIO_L3_BITRATE: MpegAudioL3Bitrate = 0x0099_0968, "Audio Layer III Bitrate" {
        Kbps32 = "32 kbps",
        Kbps40 = "40 kbps",
        Kbps48 = "48 kbps",
        Kbps56 = "56 kbps",
        Kbps64 = "64 kbps",
        Kbps80 = "80 kbps",
        Kbps96 = "96 kbps",
        Kbps112 = "112 kbps",
        Kbps128 = "128 kbps",
        Kbps160 = "160 kbps",
        Kbps192 = "192 kbps",
        Kbps224 = "224 kbps",
        Kbps256 = "256 kbps",
        Kbps320 = "320 kbps",
    };
    MPEG_AUDIO_MODE: MpegAudioMode = 0x0099_0969, "Audio Stereo Mode", UPDATE {
        Stereo = "Stereo",
        JointStereo = "Joint Stereo",
        Dual = "Dual",
        Mono = "Mono",
    };
    MPEG_AUDIO_MODE_EXTENSION: MpegAudioModeExtension = 0x0099_096a, "Audio Stereo Mode Extension" {
        Bound4 = "Bound 4",
        Bound8 = "Bound 8",
        Bound12 = "Bound 12",
        Bound16 = "Bound 16",
    };
    MPEG_AUDIO_EMPHASIS: MpegAudioEmphasis = 0x0099_096b, "Audio Emphasis" {
        None = "No Emphasis",
        Us50Div15 = "50/15 us",
        CcittJ17 = "CCITT J17",
    };
    MPEG_AUDIO_CRC: MpegAudioCrc = 0x0099_096c, "Audio CRC" {
        None = "No CRC",
        Crc16 = "16-bit CRC",
    };
    MPEG_AUDIO_MUTE: bool = 0x0099_096d, "Audio Mute";
    MPEG_AUDIO_AAC_BITRATE: i32 = 0x0099_096e, "Audio AAC Bitrate";
    MPEG_AUDIO_AC3_BITRATE: MpegAudioAc3Bitrate = 0x0099_096f, "Audio AC-3 Bitrate" {
        Kbps32 = "32 kbps",
        Kbps40 = "40 kbps",
        Kbps48 = "48 kbps",
        Kbps56 = "56 kbps",
        Kbps64 = "64 kbps",
        Kbps80 = "80 kbps",
        Kbps96 = "96 kbps",
        Kbps112 = "112 kbps",
        Kbps128 = "128 kbps",
        Kbps160 = "160 kbps",
        Kbps192 = "192 kbps",
        Kbps224 = "224 kbps",
        Kbps256 = "256 kbps",
        Kbps320 = "320 kbps",
        Kbps384 = "384 kbps",
        Kbps448 = "448 kbps",
        Kbps512 = "512 kbps",
        Kbps576 = "576 kbps",
        Kbps640 = "640 kbps",
    };
    MPEG_AUDIO_DEC_PLAYBACK: MpegAudioDecPlayback = 0x0099_0970, "Audio Playback" {
        Auto = "Auto",
        Stereo = "Stereo",
        Left = "Left",
        Right = "Right",
        Mono = "Mono",
        SwappedStereo = "Swapped Stereo",
    };
    MPEG_AUDIO_DEC_MULTILINGUAL_PLAYBACK: MpegAudioDecPlayback = 0x0099_0971,
        "Audio Multilingual Playback";
}
