// SPDX-License-Identifier: GPL-2.0

//! The coded formats, and what their controls say about a frame.

use crate::state::State;
use kernel::fmt;
use rust_v4l2_ctrls::{
    cid,
    codec::*,
    ctrl::{
        Any,
        Handler,
        Id, //
    },
    m2m::Job,
    video::Fourcc,
};

pub(crate) struct Codec {
    pub(crate) name: &'static str,
    pub(crate) fourcc: Fourcc,
    /// The controls that describe a frame, with their names.
    pub(crate) controls: &'static [(&'static str, Id<Any>)],
    /// Returns whether a sample has more than 8 bits.
    pub(crate) is_deep: fn(&Handler<State>) -> bool,
    pub(crate) summarise: fn(&Handler<State>, &Job) -> Summary,
}

pub(crate) const FWHT: Fourcc = Fourcc::new(b"SFWH");

macro_rules! named {
    ($($name:ident),* $(,)?) => { &[$((stringify!($name), cid::$name.id().erase())),*] };
}

pub(crate) const CODECS: &[Codec] = &[
    Codec {
        name: "H264",
        fourcc: Fourcc::new(b"S264"),
        controls: named![
            STATELESS_H264_SPS,
            STATELESS_H264_PPS,
            STATELESS_H264_SCALING_MATRIX,
            STATELESS_H264_PRED_WEIGHTS,
            STATELESS_H264_SLICE_PARAMS,
            STATELESS_H264_DECODE_PARAMS,
        ],
        is_deep: |controls| controls.get(State::H264_SPS).bit_depth_luma_minus8 != 0,
        summarise: h264,
    },
    Codec {
        name: "HEVC",
        fourcc: Fourcc::new(b"S265"),
        controls: named![
            STATELESS_HEVC_SPS,
            STATELESS_HEVC_PPS,
            STATELESS_HEVC_SLICE_PARAMS,
            STATELESS_HEVC_SCALING_MATRIX,
            STATELESS_HEVC_DECODE_PARAMS,
            STATELESS_HEVC_ENTRY_POINT_OFFSETS,
        ],
        is_deep: |controls| controls.get(State::HEVC_SPS).bit_depth_luma_minus8 != 0,
        summarise: hevc,
    },
    Codec {
        name: "VP8",
        fourcc: Fourcc::new(b"VP8F"),
        controls: named![STATELESS_VP8_FRAME],
        is_deep: |_| false,
        summarise: vp8,
    },
    Codec {
        name: "VP9",
        fourcc: Fourcc::new(b"VP9F"),
        controls: named![STATELESS_VP9_FRAME, STATELESS_VP9_COMPRESSED_HDR],
        is_deep: |controls| controls.get(State::VP9_FRAME).bit_depth > 8,
        summarise: vp9,
    },
    Codec {
        name: "MPEG2",
        fourcc: Fourcc::new(b"MG2S"),
        controls: named![
            STATELESS_MPEG2_SEQUENCE,
            STATELESS_MPEG2_PICTURE,
            STATELESS_MPEG2_QUANTISATION,
        ],
        is_deep: |_| false,
        summarise: mpeg2,
    },
    Codec {
        name: "AV1",
        fourcc: Fourcc::new(b"AV1F"),
        controls: named![
            STATELESS_AV1_SEQUENCE,
            STATELESS_AV1_TILE_GROUP_ENTRY,
            STATELESS_AV1_FRAME,
            STATELESS_AV1_FILM_GRAIN,
        ],
        is_deep: |controls| controls.get(State::AV1_SEQUENCE).bit_depth > 8,
        summarise: av1,
    },
    Codec {
        name: "FWHT",
        fourcc: FWHT,
        controls: named![STATELESS_FWHT_PARAMS],
        is_deep: |_| false,
        summarise: fwht,
    },
];

impl Codec {
    pub(crate) fn find(fourcc: Fourcc) -> Option<&'static Self> {
        CODECS.iter().find(|codec| codec.fourcc == fourcc)
    }
}

/// What is alike in all codecs.
#[derive(Clone, Copy)]
pub(crate) struct Summary {
    /// I, P or B.
    kind: char,
    width: u32,
    height: u32,
    /// How many frames the controls name, and how many of those are in a capture buffer.
    named: u32,
    found: u32,
}

impl Summary {
    fn new(kind: char, width: impl Into<u32>, height: impl Into<u32>) -> Self {
        Self {
            kind,
            width: width.into(),
            height: height.into(),
            named: 0,
            found: 0,
        }
    }

    /// An I frame uses no other, whatever its controls name.
    fn referring_to(mut self, job: &Job, timestamps: impl IntoIterator<Item = u64>) -> Self {
        let is_predicted = self.kind != 'I';
        for timestamp in timestamps.into_iter().filter(|_| is_predicted) {
            self.named += 1;
            self.found += u32::from(job.reference(timestamp).is_some());
        }
        self
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            kind,
            width,
            height,
            named,
            found,
        } = self;
        write!(f, "{kind} {width}x{height} {found}/{named}")
    }
}

fn i_or_p(is_intra: bool) -> char {
    if is_intra {
        'I'
    } else {
        'P'
    }
}

fn h264(controls: &Handler<State>, job: &Job) -> Summary {
    let (sps, picture) = (
        controls.get(State::H264_SPS),
        controls.get(State::H264_PICTURE),
    );
    let kind = match picture.flags {
        flags if flags & H264DecodeParams::BFRAME != 0 => 'B',
        flags => i_or_p(flags & H264DecodeParams::PFRAME == 0),
    };
    let fields = 2 - u32::from(sps.flags & H264Sps::FRAME_MBS_ONLY != 0);
    let width = (u32::from(sps.pic_width_in_mbs_minus1) + 1) * 16;
    let height = (u32::from(sps.pic_height_in_map_units_minus1) + 1) * 16 * fields;
    let entries = picture.dpb.iter();
    let active = entries.filter(|entry| entry.flags & H264DpbEntry::ACTIVE != 0);
    Summary::new(kind, width, height).referring_to(job, active.map(|entry| entry.reference_ts))
}

fn hevc(controls: &Handler<State>, job: &Job) -> Summary {
    let (sps, picture) = (
        controls.get(State::HEVC_SPS),
        controls.get(State::HEVC_PICTURE),
    );
    let slices = controls.get(State::HEVC_SLICES);
    let kind = match slices.first().map(|slice| slice.slice_type) {
        Some(HevcSliceParams::SLICE_TYPE_B) => 'B',
        other => i_or_p(other != Some(HevcSliceParams::SLICE_TYPE_P)),
    };
    let (width, height) = (
        sps.pic_width_in_luma_samples,
        sps.pic_height_in_luma_samples,
    );
    let active = picture.dpb.iter();
    let active = active.take(picture.num_active_dpb_entries.into());
    Summary::new(kind, width, height).referring_to(job, active.map(|entry| entry.timestamp))
}

fn vp8(controls: &Handler<State>, job: &Job) -> Summary {
    let frame = controls.get(State::VP8_FRAME);
    let kind = i_or_p(frame.flags & Vp8Frame::KEY_FRAME != 0);
    let references = [
        frame.last_frame_ts,
        frame.golden_frame_ts,
        frame.alt_frame_ts,
    ];
    Summary::new(kind, frame.width, frame.height).referring_to(job, references)
}

fn vp9(controls: &Handler<State>, job: &Job) -> Summary {
    let frame = controls.get(State::VP9_FRAME);
    let kind = i_or_p(frame.flags & (Vp9Frame::KEY_FRAME | Vp9Frame::INTRA_ONLY) != 0);
    let [width, height] =
        [frame.frame_width_minus_1, frame.frame_height_minus_1].map(|last| u32::from(last) + 1);
    let references = [
        frame.last_frame_ts,
        frame.golden_frame_ts,
        frame.alt_frame_ts,
    ];
    Summary::new(kind, width, height).referring_to(job, references)
}

fn mpeg2(controls: &Handler<State>, job: &Job) -> Summary {
    let (sequence, picture) = (
        controls.get(State::MPEG2_SEQUENCE),
        controls.get(State::MPEG2_PICTURE),
    );
    let (kind, count) = match picture.picture_coding_type {
        Mpeg2Picture::CODING_TYPE_B => ('B', 2),
        other => (i_or_p(other != Mpeg2Picture::CODING_TYPE_P), 1),
    };
    let references = [picture.forward_ref_ts, picture.backward_ref_ts];
    Summary::new(kind, sequence.horizontal_size, sequence.vertical_size)
        .referring_to(job, references.into_iter().take(count))
}

fn av1(controls: &Handler<State>, job: &Job) -> Summary {
    let frame = controls.get(State::AV1_FRAME);
    let kind = i_or_p(matches!(
        frame.frame_type,
        Av1Frame::KEY_FRAME | Av1Frame::INTRA_ONLY_FRAME
    ));
    let [width, height] =
        [frame.frame_width_minus_1, frame.frame_height_minus_1].map(|last| last.saturating_add(1));
    let slot = |&index: &i8| frame.reference_frame_ts.get(usize::try_from(index).ok()?);
    let references = frame.ref_frame_idx.iter().filter_map(slot).copied();
    Summary::new(kind, width, height).referring_to(job, references)
}

fn fwht(controls: &Handler<State>, job: &Job) -> Summary {
    let header = controls.get(State::FWHT);
    let kind = i_or_p(header.flags & FwhtParams::I_FRAME != 0);
    Summary::new(kind, header.width, header.height).referring_to(job, [header.backward_ref_ts])
}
