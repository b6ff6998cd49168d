// SPDX-License-Identifier: GPL-2.0

//! The controls that `codecs.md` shows.

#![forbid(unsafe_code)]

use kernel::prelude::*;
use rust_v4l2_ctrls::{
    cid::{self, H264Profile},
    codec::{H264Sps, HevcSliceParams},
    controls,
    ctrl::Handler,
};

module! {
    type: Driver,
    name: "codec_controls",
    description: "Standard and codec controls",
    license: "GPL",
}

struct Assortment;

controls! {
    impl Assortment {
        const CONTRAST: i32 = cid::CONTRAST.range(0, 255).default(128);
        const PROFILE: H264Profile = cid::MPEG_VIDEO_H264_PROFILE
            .range(H264Profile::Baseline, H264Profile::High)
            .skip(H264Profile::Extended);
        const SLICES: [HevcSliceParams] = cid::STATELESS_HEVC_SLICE_PARAMS.dynamic_array(600);
    }
}

struct Decoder;

controls! {
    impl Decoder {
        const SPS: H264Sps = cid::STATELESS_H264_SPS,
            // This hardware decodes only progressive streams.
            try: |_, sps| match sps.flags & H264Sps::FRAME_MBS_ONLY {
                0 => Err(EINVAL),
                _ => Ok(()),
            };
    }
}

struct Driver {
    _handlers: (Handler<Assortment>, Handler<Decoder>),
}

impl kernel::Module for Driver {
    fn init(_module: &'static ThisModule) -> Result<Self> {
        Ok(Self {
            _handlers: (Handler::new(Assortment)?, Handler::new(Decoder)?),
        })
    }
}
