// SPDX-License-Identifier: GPL-2.0

//! Constants of `linux/videodev2.h`.

#![allow(missing_docs)]

pub const CTRL_TYPE_INTEGER: u32 = 1;
pub const CTRL_TYPE_BOOLEAN: u32 = 2;
pub const CTRL_TYPE_MENU: u32 = 3;
pub const CTRL_TYPE_BUTTON: u32 = 4;
pub const CTRL_TYPE_INTEGER64: u32 = 5;
pub const CTRL_TYPE_CTRL_CLASS: u32 = 6;
pub const CTRL_TYPE_STRING: u32 = 7;
pub const CTRL_TYPE_BITMASK: u32 = 8;
pub const CTRL_TYPE_INTEGER_MENU: u32 = 9;
pub const CTRL_COMPOUND_TYPES: u32 = 0x0100;
pub const CTRL_TYPE_U8: u32 = 0x0100;
pub const CTRL_TYPE_U16: u32 = 0x0101;
pub const CTRL_TYPE_U32: u32 = 0x0102;
pub const CTRL_TYPE_AREA: u32 = 0x0106;
pub const CTRL_TYPE_RECT: u32 = 0x0107;
pub const CTRL_TYPE_HDR10_CLL_INFO: u32 = 0x0110;
pub const CTRL_TYPE_HDR10_MASTERING_DISPLAY: u32 = 0x0111;
pub const CTRL_TYPE_H264_SPS: u32 = 0x0200;
pub const CTRL_TYPE_H264_PPS: u32 = 0x0201;
pub const CTRL_TYPE_H264_SCALING_MATRIX: u32 = 0x0202;
pub const CTRL_TYPE_H264_SLICE_PARAMS: u32 = 0x0203;
pub const CTRL_TYPE_H264_DECODE_PARAMS: u32 = 0x0204;
pub const CTRL_TYPE_H264_PRED_WEIGHTS: u32 = 0x0205;
pub const CTRL_TYPE_FWHT_PARAMS: u32 = 0x0220;
pub const CTRL_TYPE_VP8_FRAME: u32 = 0x0240;
pub const CTRL_TYPE_MPEG2_QUANTISATION: u32 = 0x0250;
pub const CTRL_TYPE_MPEG2_SEQUENCE: u32 = 0x0251;
pub const CTRL_TYPE_MPEG2_PICTURE: u32 = 0x0252;
pub const CTRL_TYPE_VP9_COMPRESSED_HDR: u32 = 0x0260;
pub const CTRL_TYPE_VP9_FRAME: u32 = 0x0261;
pub const CTRL_TYPE_HEVC_SPS: u32 = 0x0270;
pub const CTRL_TYPE_HEVC_PPS: u32 = 0x0271;
pub const CTRL_TYPE_HEVC_SLICE_PARAMS: u32 = 0x0272;
pub const CTRL_TYPE_HEVC_SCALING_MATRIX: u32 = 0x0273;
pub const CTRL_TYPE_HEVC_DECODE_PARAMS: u32 = 0x0274;
pub const CTRL_TYPE_HEVC_EXT_SPS_ST_RPS: u32 = 0x0275;
pub const CTRL_TYPE_HEVC_EXT_SPS_LT_RPS: u32 = 0x0276;
pub const CTRL_TYPE_AV1_SEQUENCE: u32 = 0x280;
pub const CTRL_TYPE_AV1_TILE_GROUP_ENTRY: u32 = 0x281;
pub const CTRL_TYPE_AV1_FRAME: u32 = 0x282;
pub const CTRL_TYPE_AV1_FILM_GRAIN: u32 = 0x283;

pub const CTRL_FLAG_DISABLED: u32 = 0x0001;
pub const CTRL_FLAG_GRABBED: u32 = 0x0002;
pub const CTRL_FLAG_READ_ONLY: u32 = 0x0004;
pub const CTRL_FLAG_UPDATE: u32 = 0x0008;
pub const CTRL_FLAG_INACTIVE: u32 = 0x0010;
pub const CTRL_FLAG_SLIDER: u32 = 0x0020;
pub const CTRL_FLAG_WRITE_ONLY: u32 = 0x0040;
pub const CTRL_FLAG_VOLATILE: u32 = 0x0080;
pub const CTRL_FLAG_HAS_PAYLOAD: u32 = 0x0100;
pub const CTRL_FLAG_EXECUTE_ON_WRITE: u32 = 0x0200;
pub const CTRL_FLAG_MODIFY_LAYOUT: u32 = 0x0400;
pub const CTRL_FLAG_DYNAMIC_ARRAY: u32 = 0x0800;
pub const CTRL_FLAG_HAS_WHICH_MIN_MAX: u32 = 0x1000;
pub const CTRL_FLAG_NEXT_CTRL: u32 = 0x8000_0000;
pub const CTRL_FLAG_NEXT_COMPOUND: u32 = 0x4000_0000;

pub const CTRL_CLASS_USER: u32 = 0x0098_0000;
pub const CTRL_CLASS_CAMERA: u32 = 0x009a_0000;
pub const CTRL_CLASS_FLASH: u32 = 0x009c_0000;
pub const CTRL_CLASS_IMAGE_PROC: u32 = 0x009f_0000;
pub const CTRL_CLASS_DV: u32 = 0x00a0_0000;
pub const CTRL_CLASS_CODEC_STATELESS: u32 = 0x00a4_0000;
pub const CTRL_CLASS_COLORIMETRY: u32 = 0x00a5_0000;

pub const CTRL_ID_MASK: u32 = 0x0fff_ffff;
pub const CTRL_MAX_DIMS: usize = 4;
pub const CID_MAX_CTRLS: u32 = 1024;
pub const CID_BASE: u32 = CTRL_CLASS_USER | 0x900;
pub const CID_PRIVATE_BASE: u32 = 0x0800_0000;

/// The class of the control `id`.
pub const fn class_of(id: u32) -> u32 {
    id & 0x0fff_0000
}

pub const CTRL_WHICH_CUR_VAL: u32 = 0;
pub const CTRL_WHICH_DEF_VAL: u32 = 0x0f00_0000;
pub const CTRL_WHICH_REQUEST_VAL: u32 = 0x0f01_0000;
pub const CTRL_WHICH_MIN_VAL: u32 = 0x0f02_0000;
pub const CTRL_WHICH_MAX_VAL: u32 = 0x0f03_0000;

pub const EVENT_ALL: u32 = 0;
pub const EVENT_CTRL: u32 = 3;
pub const EVENT_CTRL_CH_VALUE: u32 = 1 << 0;
pub const EVENT_CTRL_CH_FLAGS: u32 = 1 << 1;
pub const EVENT_CTRL_CH_RANGE: u32 = 1 << 2;
pub const EVENT_CTRL_CH_DIMENSIONS: u32 = 1 << 3;
pub const EVENT_SUB_FL_SEND_INITIAL: u32 = 1 << 0;
pub const EVENT_SUB_FL_ALLOW_FEEDBACK: u32 = 1 << 1;

pub const PRIORITY_BACKGROUND: u32 = 1;
pub const PRIORITY_INTERACTIVE: u32 = 2;
pub const PRIORITY_RECORD: u32 = 3;

pub const PIX_FMT_YUYV: u32 = u32::from_le_bytes(*b"YUYV");
pub const PIX_FMT_RGB24: u32 = u32::from_le_bytes(*b"RGB3");

pub const BUF_TYPE_VIDEO_CAPTURE: u32 = 1;
pub const MEMORY_MMAP: u32 = 1;
pub const MEMORY_USERPTR: u32 = 2;
pub const MEMORY_DMABUF: u32 = 4;
pub const BUF_FLAG_QUEUED: u32 = 0x0000_0002;
pub const BUF_FLAG_ERROR: u32 = 0x0000_0040;
pub const BUF_FLAG_IN_REQUEST: u32 = 0x0000_0080;
pub const BUF_FLAG_REQUEST_FD: u32 = 0x0080_0000;
