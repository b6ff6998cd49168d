// SPDX-License-Identifier: GPL-2.0

//! The user class: picture and audio settings that most devices have.

standard_controls! {
    USER_CLASS: Class = 0x0098_0001, "User Controls";
    BRIGHTNESS: i32 = 0x0098_0900, "Brightness", SLIDER;
    CONTRAST: i32 = 0x0098_0901, "Contrast", SLIDER;
    SATURATION: i32 = 0x0098_0902, "Saturation", SLIDER;
    HUE: i32 = 0x0098_0903, "Hue", SLIDER;
    AUDIO_VOLUME: i32 = 0x0098_0905, "Volume", SLIDER;
    AUDIO_BALANCE: i32 = 0x0098_0906, "Balance", SLIDER;
    AUDIO_BASS: i32 = 0x0098_0907, "Bass", SLIDER;
    AUDIO_TREBLE: i32 = 0x0098_0908, "Treble", SLIDER;
    AUDIO_MUTE: bool = 0x0098_0909, "Mute";
    AUDIO_LOUDNESS: bool = 0x0098_090a, "Loudness";
    BLACK_LEVEL: i32 = 0x0098_090b, "Black Level";
    AUTO_WHITE_BALANCE: bool = 0x0098_090c, "White Balance, Automatic";
    DO_WHITE_BALANCE: Button = 0x0098_090d, "Do White Balance";
    RED_BALANCE: i32 = 0x0098_090e, "Red Balance", SLIDER;
    BLUE_BALANCE: i32 = 0x0098_090f, "Blue Balance", SLIDER;
    GAMMA: i32 = 0x0098_0910, "Gamma", SLIDER;
    EXPOSURE: i32 = 0x0098_0911, "Exposure";
    AUTOGAIN: bool = 0x0098_0912, "Gain, Automatic";
    GAIN: i32 = 0x0098_0913, "Gain";
    HFLIP: bool = 0x0098_0914, "Horizontal Flip";
    VFLIP: bool = 0x0098_0915, "Vertical Flip";
    POWER_LINE_FREQUENCY: PowerLineFrequency = 0x0098_0918, "Power Line Frequency" {
        Disabled = "Disabled",
        Hz50 = "50 Hz",
        Hz60 = "60 Hz",
        Auto = "Auto",
    };
    HUE_AUTO: bool = 0x0098_0919, "Hue, Automatic";
    WHITE_BALANCE_TEMPERATURE: i32 = 0x0098_091a, "White Balance Temperature";
    SHARPNESS: i32 = 0x0098_091b, "Sharpness", SLIDER;
    BACKLIGHT_COMPENSATION: i32 = 0x0098_091c, "Backlight Compensation";
    CHROMA_AGC: bool = 0x0098_091d, "Chroma AGC";
    COLOR_KILLER: bool = 0x0098_091e, "Color Killer";
    COLORFX: ColorFx = 0x0098_091f, "Color Effects" {
        None = "None",
        Bw = "Black & White",
        Sepia = "Sepia",
        Negative = "Negative",
        Emboss = "Emboss",
        Sketch = "Sketch",
        SkyBlue = "Sky Blue",
        GrassGreen = "Grass Green",
        SkinWhiten = "Skin Whiten",
        Vivid = "Vivid",
        Aqua = "Aqua",
        ArtFreeze = "Art Freeze",
        Silhouette = "Silhouette",
        Solarization = "Solarization",
        Antique = "Antique",
        SetCbcr = "Set Cb/Cr",
    };
    AUTOBRIGHTNESS: bool = 0x0098_0920, "Brightness, Automatic";
    BAND_STOP_FILTER: i32 = 0x0098_0921, "Band-Stop Filter";
    ROTATE: i32 = 0x0098_0922, "Rotate", MODIFY_LAYOUT;
    BG_COLOR: i32 = 0x0098_0923, "Background Color" => range(0, 0xff_ffff);
    CHROMA_GAIN: i32 = 0x0098_0924, "Chroma Gain", SLIDER;
    ILLUMINATORS_1: bool = 0x0098_0925, "Illuminator 1";
    ILLUMINATORS_2: bool = 0x0098_0926, "Illuminator 2";
    MIN_BUFFERS_FOR_CAPTURE: i32 = 0x0098_0927, "Min Number of Capture Buffers", READ_ONLY;
    MIN_BUFFERS_FOR_OUTPUT: i32 = 0x0098_0928, "Min Number of Output Buffers", READ_ONLY;
    ALPHA_COMPONENT: i32 = 0x0098_0929, "Alpha Component";
    COLORFX_CBCR: i32 = 0x0098_092a, "Color Effects, CbCr" => range(0, 0xffff);
    COLORFX_RGB: i32 = 0x0098_092b, "Color Effects, RGB" => range(0, 0xff_ffff);
}
