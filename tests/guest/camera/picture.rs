// SPDX-License-Identifier: GPL-2.0

//! What each picture control must do to the pixels.

use guest_tests::{cid, map_buffers, use_small_frames, Values, PATIENCE};
use std::{array, time::Instant};
use v4l2_sys::*;

pub(super) const WIDTH: usize = 320;
pub(super) const HEIGHT: usize = 240;

/// The "Flat Grey" test pattern, in which each luma byte is the brightness.
const FLAT: i32 = 1;
const CHEQUERBOARD: i32 = 2;

type Colour = [i32; 3];
type Row = [Colour; 8];

const BARS: Row = [
    [191, 191, 191],
    [191, 191, 0],
    [0, 191, 191],
    [0, 191, 0],
    [191, 0, 191],
    [191, 0, 0],
    [0, 0, 191],
    [0, 0, 0],
];

/// The middle of each bar, near the top and near the bottom of an RGB24 frame.
#[derive(Debug)]
struct Samples {
    top: Row,
    bottom: Row,
}

impl Samples {
    fn of(frame: &[u8]) -> Self {
        let row = |y: usize| {
            array::from_fn(|bar| {
                let x = (2 * bar + 1) * WIDTH / 16;
                array::from_fn(|channel| frame[(y * WIDTH + x) * 3 + channel].into())
            })
        };
        Self {
            top: row(4),
            bottom: row(HEIGHT - 4),
        }
    }
}

/// Allows for the rounding of a conversion to YUYV and back.
fn near(row: &Row, expected: &Row) -> bool {
    let mut pairs = row.as_flattened().iter().zip(expected.as_flattened());
    pairs.all(|(level, expected)| (level - expected).abs() <= 8)
}

fn luma([red, green, blue]: Colour) -> i32 {
    (299 * red + 587 * green + 114 * blue) / 1000
}

/// The bars with `change` applied to each level, given the bar's luma and that level.
fn bars_with(change: fn(i32, i32) -> i32) -> Row {
    BARS.map(|bar| bar.map(|level| change(luma(bar), level).clamp(0, 255)))
}

fn is_default(samples: &Samples) -> bool {
    near(&samples.top, &BARS)
}

/// A control, a value for it, and whether a frame shows that value.
type Effect = (u32, i32, fn(&Samples) -> bool);

const EFFECTS: [Effect; 8] = [
    (cid::BRIGHTNESS, 148, |s| {
        near(&s.top, &bars_with(|_, level| level + 20))
    }),
    (cid::CONTRAST, 64, |s| {
        near(&s.top, &bars_with(|luma, level| level + (128 - luma) / 2))
    }),
    (cid::SATURATION, 0, |s| {
        near(&s.top, &bars_with(|luma, _| luma))
    }),
    (cid::HUE, 180, |s| {
        near(&s.top, &bars_with(|luma, level| 2 * luma - level))
    }),
    (cid::HFLIP, 1, |s| {
        near(&s.top, &array::from_fn(|bar| BARS[7 - bar]))
    }),
    (cid::VFLIP, 1, |s| near(&s.bottom, &BARS)),
    (cid::TEST_PATTERN, FLAT, |s| near(&s.top, &[[128; 3]; 8])),
    (cid::TEST_PATTERN, CHEQUERBOARD, |s| {
        near(&s.top, &array::from_fn(|bar| [[255; 3], [0; 3]][bar % 2]))
    }),
];

/// Changes each picture control and back while `next_frame` streams RGB24 from the camera.
pub(super) fn assert_effects_while_streaming(
    camera: &Device,
    mut next_frame: impl FnMut() -> Vec<u8>,
) {
    // Frames from before a change are still on their way.
    let mut frame_that = |shows: fn(&Samples) -> bool, id: u32| {
        let start = Instant::now();
        loop {
            let samples = Samples::of(&next_frame());
            if shows(&samples) {
                return samples;
            }
            assert!(start.elapsed() < PATIENCE, "control {id:#x}: {samples:?}");
        }
    };
    for (id, value, shows) in EFFECTS {
        assert!(
            !shows(&frame_that(is_default, id)),
            "control {id:#x} needs a stricter check"
        );
        camera.set(id, value).unwrap();
        frame_that(shows, id);
        camera
            .set(id, camera.get_in(Which::Default, id).unwrap())
            .unwrap();
    }
}

fn capture(camera: &Device, buffers: &[Mapping]) -> Vec<u8> {
    camera.queue(0).unwrap();
    buffers[camera.dequeue(MEMORY_MMAP).unwrap().index as usize].to_vec()
}

#[test]
fn the_first_frame_shows_what_was_set_before() {
    let camera = super::open();
    use_small_frames(&camera, PIX_FMT_RGB24).unwrap();
    let buffers = map_buffers(&camera, 2).unwrap();
    for (id, value, shows) in EFFECTS {
        camera.set(id, value).unwrap();
        camera.stream_on().unwrap();
        let samples = Samples::of(&capture(&camera, &buffers));
        assert!(shows(&samples), "control {id:#x}: {samples:?}");
        camera.stream_off().unwrap();
        camera
            .set(id, camera.get_in(Which::Default, id).unwrap())
            .unwrap();
    }
}

#[test]
fn each_control_acts_while_streaming() {
    let camera = super::open();
    use_small_frames(&camera, PIX_FMT_RGB24).unwrap();
    let buffers = map_buffers(&camera, 2).unwrap();
    camera.stream_on().unwrap();
    assert_effects_while_streaming(&camera, || capture(&camera, &buffers));
}

#[test]
fn the_pattern_moves_at_the_speed_of_a_private_control() {
    let camera = super::open();
    let buffers = map_buffers(&camera, 2).unwrap();
    camera.stream_on().unwrap();
    // The mark comes round again, so two frames may be alike by chance. Ten are not.
    let moves = || {
        let first = capture(&camera, &buffers);
        (0..10).any(|_| capture(&camera, &buffers) != first)
    };
    assert!(moves());
    camera
        .set(guest_tests::control_named(&camera, "Motion Speed").id, 0)
        .unwrap();
    assert!(!moves());
}

#[test]
fn four_requests_give_four_brightnesses_in_order() {
    let camera = super::open();
    let media = Media::open(Media::path_of(super::NODE).unwrap()).unwrap();
    camera.set(cid::TEST_PATTERN, FLAT).unwrap();
    let buffers = map_buffers(&camera, 4).unwrap();
    let plan = [(2, 200), (0, 17), (3, 201), (1, 90)];
    let requests = plan.map(|(buffer, brightness)| {
        let request = media.request().unwrap();
        camera
            .set_in(request.values(), cid::BRIGHTNESS, brightness)
            .unwrap();
        camera.queue_in(buffer, &request).unwrap();
        request.queue().unwrap();
        request
    });
    camera.stream_on().unwrap();

    for (request, (buffer, brightness)) in requests.iter().zip(plan) {
        assert_eq!(camera.dequeue(MEMORY_MMAP).unwrap().index, buffer);
        let frame = buffers[buffer as usize].to_vec();
        let mut lumas = frame[..WIDTH * HEIGHT * 2].iter().step_by(2);
        assert_eq!(
            lumas.find(|&&luma| i32::from(luma) != brightness),
            None,
            "{brightness}"
        );
        assert_eq!(request.wait(PATIENCE), Ok(true));
        assert_eq!(
            camera.get_in(request.values(), cid::BRIGHTNESS),
            Ok(brightness)
        );
    }
}
