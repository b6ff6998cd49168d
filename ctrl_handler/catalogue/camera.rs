// SPDX-License-Identifier: GPL-2.0

//! The camera class: exposure, focus, zoom and the other mechanics of a camera.

standard_controls! {
    CAMERA_CLASS: Class = 0x009a_0001, "Camera Controls";
    EXPOSURE_AUTO: ExposureAuto = 0x009a_0901, "Auto Exposure" {
        Auto = "Auto Mode",
        Manual = "Manual Mode",
        ShutterPriority = "Shutter Priority Mode",
        AperturePriority = "Aperture Priority Mode",
    };
    EXPOSURE_ABSOLUTE: i32 = 0x009a_0902, "Exposure Time, Absolute";
    EXPOSURE_AUTO_PRIORITY: bool = 0x009a_0903, "Exposure, Dynamic Framerate";
    PAN_RELATIVE: i32 = 0x009a_0904, "Pan, Relative", WRITE_ONLY | EXECUTE_ON_WRITE;
    TILT_RELATIVE: i32 = 0x009a_0905, "Tilt, Relative", WRITE_ONLY | EXECUTE_ON_WRITE;
    PAN_RESET: Button = 0x009a_0906, "Pan, Reset";
    TILT_RESET: Button = 0x009a_0907, "Tilt, Reset";
    PAN_ABSOLUTE: i32 = 0x009a_0908, "Pan, Absolute";
    TILT_ABSOLUTE: i32 = 0x009a_0909, "Tilt, Absolute";
    FOCUS_ABSOLUTE: i32 = 0x009a_090a, "Focus, Absolute";
    FOCUS_RELATIVE: i32 = 0x009a_090b, "Focus, Relative", WRITE_ONLY | EXECUTE_ON_WRITE;
    FOCUS_AUTO: bool = 0x009a_090c, "Focus, Automatic Continuous";
    ZOOM_ABSOLUTE: i32 = 0x009a_090d, "Zoom, Absolute";
    ZOOM_RELATIVE: i32 = 0x009a_090e, "Zoom, Relative", WRITE_ONLY | EXECUTE_ON_WRITE;
    ZOOM_CONTINUOUS: i32 = 0x009a_090f, "Zoom, Continuous";
    PRIVACY: bool = 0x009a_0910, "Privacy";
    IRIS_ABSOLUTE: i32 = 0x009a_0911, "Iris, Absolute";
    IRIS_RELATIVE: i32 = 0x009a_0912, "Iris, Relative", WRITE_ONLY | EXECUTE_ON_WRITE;
    AUTO_EXPOSURE_BIAS: IntegerMenu = 0x009a_0913, "Auto Exposure, Bias";
    AUTO_N_PRESET_WHITE_BALANCE: WhiteBalancePreset = 0x009a_0914, "White Balance, Auto & Preset" {
        Manual = "Manual",
        Auto = "Auto",
        Incandescent = "Incandescent",
        Fluorescent = "Fluorescent",
        FluorescentH = "Fluorescent H",
        Horizon = "Horizon",
        Daylight = "Daylight",
        Flash = "Flash",
        Cloudy = "Cloudy",
        Shade = "Shade",
    };
    WIDE_DYNAMIC_RANGE: bool = 0x009a_0915, "Wide Dynamic Range";
    IMAGE_STABILIZATION: bool = 0x009a_0916, "Image Stabilization";
    ISO_SENSITIVITY: IntegerMenu = 0x009a_0917, "ISO Sensitivity";
    ISO_SENSITIVITY_AUTO: IsoSensitivityAuto = 0x009a_0918, "ISO Sensitivity, Auto" {
        Manual = "Manual",
        Auto = "Auto",
    };
    EXPOSURE_METERING: ExposureMetering = 0x009a_0919, "Exposure, Metering Mode" {
        Average = "Average",
        CenterWeighted = "Center Weighted",
        Spot = "Spot",
        Matrix = "Matrix",
    };
    SCENE_MODE: SceneMode = 0x009a_091a, "Scene Mode" {
        None = "None",
        Backlight = "Backlight",
        BeachSnow = "Beach/Snow",
        CandleLight = "Candle Light",
        DawnDusk = "Dusk/Dawn",
        FallColors = "Fall Colors",
        Fireworks = "Fireworks",
        Landscape = "Landscape",
        Night = "Night",
        PartyIndoor = "Party/Indoor",
        Portrait = "Portrait",
        Sports = "Sports",
        Sunset = "Sunset",
        Text = "Text",
    };
    LOCK_3A: Bitmask = 0x009a_091b, "3A Lock";
    AUTO_FOCUS_START: Button = 0x009a_091c, "Auto Focus, Start";
    AUTO_FOCUS_STOP: Button = 0x009a_091d, "Auto Focus, Stop";
    AUTO_FOCUS_STATUS: Bitmask = 0x009a_091e, "Auto Focus, Status", READ_ONLY;
    AUTO_FOCUS_RANGE: AutoFocusRange = 0x009a_091f, "Auto Focus, Range" {
        Auto = "Auto",
        Normal = "Normal",
        Macro = "Macro",
        Infinity = "Infinity",
    };
    PAN_SPEED: i32 = 0x009a_0920, "Pan, Speed";
    TILT_SPEED: i32 = 0x009a_0921, "Tilt, Speed";
    CAMERA_ORIENTATION: CameraOrientation = 0x009a_0922, "Camera Orientation", READ_ONLY {
        Front = "Front",
        Back = "Back",
        External = "External",
    };
    CAMERA_SENSOR_ROTATION: i32 = 0x009a_0923, "Camera Sensor Rotation", READ_ONLY;
    HDR_SENSOR_MODE: Menu = 0x009a_0924, "HDR Sensor Mode";
}
