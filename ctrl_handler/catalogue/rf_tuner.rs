// SPDX-License-Identifier: GPL-2.0

//! The RF tuner class.

standard_controls! {
    RF_TUNER_CLASS: Class = 0x00a2_0001, "RF Tuner Controls";
    RF_TUNER_BANDWIDTH_AUTO: bool = 0x00a2_090b, "Bandwidth, Auto";
    RF_TUNER_BANDWIDTH: i32 = 0x00a2_090c, "Bandwidth", SLIDER;
    RF_TUNER_RF_GAIN: i32 = 0x00a2_0920, "RF Gain", SLIDER;
    RF_TUNER_LNA_GAIN_AUTO: bool = 0x00a2_0929, "LNA Gain, Auto";
    RF_TUNER_LNA_GAIN: i32 = 0x00a2_092a, "LNA Gain", SLIDER;
    RF_TUNER_MIXER_GAIN_AUTO: bool = 0x00a2_0933, "Mixer Gain, Auto";
    RF_TUNER_MIXER_GAIN: i32 = 0x00a2_0934, "Mixer Gain", SLIDER;
    RF_TUNER_IF_GAIN_AUTO: bool = 0x00a2_093d, "IF Gain, Auto";
    RF_TUNER_IF_GAIN: i32 = 0x00a2_093e, "IF Gain", SLIDER;
    RF_TUNER_PLL_LOCK: bool = 0x00a2_095b, "PLL Lock", VOLATILE;
}
