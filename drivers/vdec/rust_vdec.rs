// SPDX-License-Identifier: GPL-2.0

//! A virtual stateless decoder.
//!
//! It decodes FWHT. Of H.264, HEVC, VP8, VP9, MPEG-2 and AV1 it takes the controls, but decodes
//! nothing: each picture is a caption that says what the controls said.
//!
//! This file registers the device; `decoder.rs` runs its jobs.

#![forbid(unsafe_code)]

mod caption;
mod codec;
mod decoder;
mod fwht;
mod history;
mod layout;
mod state;

use decoder::Decoder;
use history::History;
use kernel::{
    debugfs,
    faux,
    new_mutex,
    prelude::*,
    sync::{
        atomic::Atomic,
        Arc,
        Mutex, //
    }, //
};
use rust_v4l2_ctrls::{
    m2m::{
        Kind,
        Node, //
    },
    video::{
        Encoding,
        Formats,
        Fourcc,
        Intervals,
        Memory,
        Registration,
        Size,
        Sizes, //
    },
};

module! {
    type: VirtualDecoder,
    name: "rust_vdec",
    authors: ["rust-v4l2-ctrls contributors"],
    description: "Virtual stateless V4L2 decoder in safe Rust",
    license: "GPL",
    params: {
        history: u16 {
            default: 64,
            description: "Number of jobs whose controls debugfs shows",
        },
    },
}

/// Fields are dropped in order, so the node goes before its parent.
struct VirtualDecoder {
    _node: Registration,
    _history: Pin<KBox<debugfs::File<Arc<Mutex<History>>>>>,
    _parent: faux::Registration,
}

impl kernel::Module for VirtualDecoder {
    fn init(_module: &'static ThisModule) -> Result<Self> {
        // The faux bus says `ENODEV` for every failure. With a unique name, only memory can fail.
        let parent = faux::Registration::new(c"rust_vdec", None).map_err(|_| ENOMEM)?;
        let length = module_parameters::history.value();
        let history = History::new(length.into())?;
        let history = Arc::pin_init(new_mutex!(history), GFP_KERNEL)?;
        let decoder = Decoder {
            files: Atomic::new(0),
            history: (length != 0).then(|| history.clone()),
        };

        let directory = debugfs::Dir::new(c"rust_vdec");
        let file = directory.read_callback_file(c"history", history, &|history, f| {
            debugfs::Writer::write(&**history, f)
        });
        let file = KBox::pin_init(file, GFP_KERNEL)?;

        let coded = codec::CODECS.iter();
        let coded = coded.map(|codec| Encoding::new(codec.fourcc).compressed());
        let decoded = layout::LAYOUTS.iter();
        let decoded = decoded.map(|layout| Encoding::new(Fourcc::new(layout.fourcc)));
        // A decoded picture has whole blocks, also in its chroma.
        let (output, capture) = (formats(coded, 1)?, formats(decoded, 16)?);
        let (device, card) = (parent.as_ref().as_ref(), c"Rust Virtual Decoder");
        let node = Node::new::<Self>(device, card, Kind::StatelessDecoder);

        Ok(Self {
            _node: node.register(output, capture, Memory::vmalloc(), decoder)?,
            _history: file,
            _parent: parent,
        })
    }
}

/// Offers each encoding in all sizes whose sides are multiples of `step`.
fn formats(encodings: impl Iterator<Item = Encoding>, step: u32) -> Result<Formats> {
    let size = |width, height| Size { width, height };
    let sizes = Sizes::Stepwise {
        min: size(16, 16),
        max: size(4096, 2304),
        step: size(step, step),
    };
    let mut formats = Formats::multi_planar();
    for encoding in encodings {
        formats.add(encoding, sizes, Intervals::Discrete(&[]))?;
    }
    // A code that is not offered stands for the first that is.
    formats.prefer(Fourcc::from_u32(0), size(320, 240), None);
    Ok(formats)
}
