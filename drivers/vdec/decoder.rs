// SPDX-License-Identifier: GPL-2.0

//! The device: it decodes FWHT, and writes a caption for a frame of any other codec.

use crate::{
    caption,
    codec::{
        Codec,
        FWHT, //
    },
    fwht,
    history::{
        History,
        Record, //
    },
    layout::{
        Layout,
        Model, //
    },
    state::{
        Scratch,
        State, //
    },
};
use kernel::{
    alloc::flags::GFP_KERNEL_ACCOUNT,
    prelude::*,
    str::CString,
    sync::{
        atomic::{
            Atomic,
            Relaxed, //
        },
        Arc, Mutex,
    },
};
use rust_v4l2_ctrls::{
    codec::FwhtParams,
    ctrl::Handler,
    m2m::{
        Context,
        Driver,
        Job,
        Request,
        Side, //
    },
    video::{
        Format,
        Fourcc,
        Plane, //
    },
};

pub(crate) struct Decoder {
    pub(crate) files: Atomic<u32>,
    pub(crate) history: Option<Arc<Mutex<History>>>,
}

fn layout_of(fourcc: Fourcc) -> Result<&'static Layout> {
    Layout::find(fourcc.to_u32().to_le_bytes()).ok_or(EINVAL)
}

fn size_of_picture(format: &Format) -> Result<(usize, usize)> {
    Ok((format.width.try_into()?, format.height.try_into()?))
}

fn zeroed_buffer(format: &Format) -> Result<KVVec<u8>> {
    let size = format.planes().first().ok_or(EINVAL)?.size;
    Ok(KVVec::from_elem(0, size.try_into()?, GFP_KERNEL_ACCOUNT)?)
}

impl Driver for Decoder {
    type State = State;

    fn open(&self) -> Result<Handler<State>> {
        let state = State {
            number: self.files.fetch_add(1, Relaxed),
            scratch: Scratch::default(),
        };
        Ok(Handler::new(state)?)
    }

    fn can_produce(&self, context: &Context<'_, State>, fourcc: Fourcc) -> bool {
        let codec = Codec::find(context.output.fourcc);
        let is_deep = codec.is_some_and(|codec| (codec.is_deep)(context.controls));
        layout_of(fourcc).is_ok_and(|layout| layout.has_ten_bits() == is_deep)
    }

    fn adjust_format(
        &self,
        _context: &Context<'_, State>,
        side: Side,
        format: &mut Format,
        _wish: &Format,
    ) -> Result {
        if side == Side::Capture {
            let (width, height) = size_of_picture(format)?;
            let (line, size) = layout_of(format.fourcc)?.measure(width, height);
            return format.set_planes(&[Plane {
                bytes_per_line: line.try_into()?,
                size: size.try_into()?,
            }]);
        }
        let blocks = format.width.div_ceil(8) * format.height.div_ceil(8);
        if let (FWHT, [plane]) = (format.fourcc, format.planes_mut()) {
            // At worst, four components are stored as they are.
            plane.size = plane.size.max(4 * 64 * blocks);
        }
        Ok(())
    }

    /// The other codecs have structs that stay in force from one request to the next.
    fn check_request(&self, context: &Context<'_, State>, request: &Request<'_, State>) -> Result {
        if context.output.fourcc == FWHT && request.get(State::FWHT).is_none() {
            return Err(ENOENT);
        }
        Ok(())
    }

    fn start(&self, context: &Context<'_, State>, side: Side) -> Result {
        let Context {
            controls,
            output,
            capture,
            ..
        } = context;
        match side {
            Side::Output if output.fourcc == FWHT => {
                let frame = zeroed_buffer(output)?;
                controls.lock(|state| state.scratch.frame = frame);
            }
            Side::Output => (),
            Side::Capture => {
                let mut picture = zeroed_buffer(capture)?;
                let (layout, size) = (layout_of(capture.fourcc)?, size_of_picture(capture)?);
                caption::clear(layout, size, &mut picture);
                controls.lock(|state| state.scratch.picture = picture);
            }
        }
        Ok(())
    }

    fn stop(&self, context: &Context<'_, State>, side: Side) {
        context.controls.lock(|state| match side {
            Side::Output => state.scratch.frame = KVVec::new(),
            Side::Capture => state.scratch.picture = KVVec::new(),
        });
    }

    fn run(&self, context: &Context<'_, State>, job: Job) {
        // The controls are not locked during the work, so that the next request can be prepared.
        let controls = context.controls;
        let mut scratch = controls.lock(|state| core::mem::take(&mut state.scratch));
        let outcome = self.process(context, &job, &mut scratch);
        controls.lock(|state| state.scratch = scratch);
        match outcome {
            Ok(()) => job.finish(),
            Err(_) => job.fail(),
        }
    }

    // No job outlasts `run`.
    fn abort(&self) {}
}

impl Decoder {
    fn process(&self, context: &Context<'_, State>, job: &Job, scratch: &mut Scratch) -> Result {
        let codec = Codec::find(context.output.fourcc).ok_or(EINVAL)?;
        let summary = (codec.summarise)(context.controls, job);
        if let Some(history) = &self.history {
            let record = Record::new(context.controls, job.timestamp(), codec, summary)?;
            history.lock().add(record);
        }

        let layout = layout_of(context.capture.fourcc)?;
        let size = size_of_picture(context.capture)?;
        if codec.fourcc == FWHT {
            let parameters = context.controls.get(State::FWHT);
            decode_fwht(&parameters, job, layout, size, scratch)?;
        } else if job.begins_frame() {
            let (name, timestamp) = (codec.name, job.timestamp());
            let text = CString::try_from_fmt(fmt!("{name} {} {timestamp}", summary))?;
            caption::write(text.to_bytes(), layout, size, &mut scratch.picture);
        } else {
            return Ok(());
        }
        job.target().write(0, 0, &scratch.picture)
    }
}

/// Returns the flags by which a frame's header describes a pixel format.
fn flags_of(layout: &Layout) -> Result<u32> {
    let model = match layout.model {
        Model::Yuv => FwhtParams::PIXENC_YUV,
        Model::Rgb => FwhtParams::PIXENC_RGB,
        Model::Hsv => FwhtParams::PIXENC_HSV,
    };
    let whole = |sharing, flag| if sharing == 1 { flag } else { 0 };
    let last = u32::try_from(layout.component_count() - 1)?;
    Ok(model
        | (last << FwhtParams::COMPONENTS_NUM_OFFSET)
        | whole(layout.subsampling.0, FwhtParams::CHROMA_FULL_WIDTH)
        | whole(layout.subsampling.1, FwhtParams::CHROMA_FULL_HEIGHT))
}

fn decode_fwht(
    parameters: &FwhtParams,
    job: &Job,
    layout: &Layout,
    size: (usize, usize),
    scratch: &mut Scratch,
) -> Result {
    const FORMAT: u32 = FwhtParams::PIXENC_MSK
        | FwhtParams::COMPONENTS_NUM_MSK
        | FwhtParams::CHROMA_FULL_WIDTH
        | FwhtParams::CHROMA_FULL_HEIGHT;
    const PLAIN: [u32; 4] = [
        FwhtParams::LUMA_IS_UNCOMPRESSED,
        FwhtParams::CB_IS_UNCOMPRESSED,
        FwhtParams::CR_IS_UNCOMPRESSED,
        FwhtParams::ALPHA_IS_UNCOMPRESSED,
    ];
    let flags = parameters.flags;
    if parameters.version != FwhtParams::VERSION || flags & FORMAT != flags_of(layout)? {
        return Err(EINVAL);
    }
    let header = fwht::Header {
        width: parameters.width,
        height: parameters.height,
        is_intra: flags & FwhtParams::I_FRAME != 0,
        is_plain: PLAIN.map(|flag| flags & flag != 0),
    };
    if !header.is_intra {
        let is_usable = parameters.backward_ref_ts != job.timestamp();
        let reference = job.reference(parameters.backward_ref_ts);
        let reference = reference.filter(|reference| is_usable && !reference.is_damaged());
        reference.ok_or(EINVAL)?.read(0, 0, &mut scratch.picture)?;
    }
    // What does not fit is beyond the end of any frame.
    let length = job.source().size(0)?.min(scratch.frame.len());
    let frame = &mut scratch.frame[..length];
    job.source().read(0, 0, frame)?;
    fwht::decode(&header, frame, layout, size, &mut scratch.picture).map_err(|_| EINVAL)
}
