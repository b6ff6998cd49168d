// SPDX-License-Identifier: GPL-2.0

//! Random text goes into the attributes of formats and faults, and whatever goes live is used.

use fastrand::Rng;
use guest_tests::{
    by_length,
    cid,
    map_buffers,
    wait_until,
    Module, //
};
use std::{
    env, fs,
    os::fd::{AsFd, AsRawFd},
    path::{
        Path,
        PathBuf, //
    },
    time::{
        Duration,
        Instant, //
    },
};
use v4l2_clone::{
    configfs::ROOT,
    jpeg, //
};
use v4l2_sys::*;

const IDS: [u32; 3] = [cid::EXPOSURE, cid::EXPOSURE_AUTO, cid::VBLANK];

const CODES: [&[u8; 4]; 12] = [
    b"YUYV", b"MJPG", b"JPEG", b"NV12", b"YUV9", b"411P", b"RG10", b"pRAA", b"pBEE", b"H264",
    b"NM12", b"ODD1",
];

const EDGES: [i64; 14] = [
    0,
    1,
    -1,
    133,
    134,
    1000,
    1001,
    3600,
    16384,
    16385,
    1 << 31,
    u32::MAX as i64,
    i64::MAX,
    i64::MIN,
];

/// Larger buffers only take time.
const LARGEST_STREAMED: u32 = 1 << 20;

#[derive(Debug, Default)]
struct Tally {
    writes: u64,
    refused: u64,
    live: u64,
    frames: u64,
}

struct Fuzzer {
    rng: Rng,
    jpeg: Vec<u8>,
    tally: Tally,
}

impl Fuzzer {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    /// Mostly small numbers, which grow so that they make valid ranges.
    fn numbers(&mut self, counts: &[usize]) -> String {
        let number = |this: &mut Self, position: usize| match this.rng.u8(..16) {
            0 => this.pick(&EDGES).to_string(),
            _ => (this.rng.usize(1..40) + 40 * (position / 2 % 2)).to_string(),
        };
        let numbers: Vec<_> = (0..self.pick(counts)).map(|at| number(self, at)).collect();
        numbers.join(" ")
    }

    fn code(&mut self) -> u32 {
        match self.rng.u8(..16) {
            0 => self.rng.u32(..) >> self.rng.u32(..32),
            _ => u32::from_le_bytes(*self.pick(&CODES)),
        }
    }

    fn failure(&mut self) -> String {
        self.numbers(&[1]) + self.pick(&["", " 1", " 3", " inactive", " 0"])
    }

    fn text(&mut self, attribute: &str) -> String {
        match attribute {
            "format" => format!("{} {} Any", self.code(), self.rng.u8(..5)),
            "size" => self.numbers(&[2, 2, 2, 4, 6]),
            "interval" if self.rng.bool() => "1 1000".to_owned(),
            "interval" => self.numbers(&[2, 4, 6]),
            "mode" => format!("{} {}", self.code(), self.numbers(&[2, 4, 6])),
            "jpeg" => {
                let mut bytes = self.jpeg.clone();
                for _ in 0..self.rng.u8(..4) {
                    bytes[self.rng.usize(..self.jpeg.len())] = self.rng.u8(..);
                }
                let pairs: Vec<_> = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
                pairs.concat()
            }
            "ioctl_error" => format!("{} {}", self.rng.u8(..110), self.failure()),
            "read_error" | "write_error" | "query_error" => self.failure(),
            "follows" if self.rng.bool() => "interval".to_owned(),
            "follows" => self.pick(&IDS).to_string(),
            "type" => self.pick(&["1", "1", "2", "3", "5"]).to_owned(),
            "delay_ms" => self.pick(&["0", "1", "10001", "-1"]).to_owned(),
            "busy" | "unplug_after" | "subdevice" => self.rng.u8(..3).to_string(),
            "maximum" => self.numbers(&[4]).rsplit(' ').next().unwrap().to_owned(),
            _ => self.numbers(&[1]),
        }
    }

    /// A write that is refused must change nothing.
    fn write(&mut self, directory: &Path, attribute: &str) {
        let mut text = self.text(attribute).into_bytes();
        // Damage could make a delay of seconds.
        if self.rng.u8(..8) == 0 && attribute != "delay_ms" {
            let at = self.rng.usize(..text.len());
            match self.rng.u8(..3) {
                0 => text.truncate(at),
                1 => text[at] = self.rng.u8(..),
                _ => text.insert(at, self.pick(b" 09x-\n\0")),
            }
        }
        text.push(b'\n');
        let path = directory.join(attribute);
        let before = fs::read(&path).unwrap();
        self.tally.writes += 1;
        if let Err(errno) = fs::write(&path, &text).map_err(Errno::from) {
            self.tally.refused += 1;
            let text = text.escape_ascii();
            assert!(
                matches!(errno, EINVAL | EEXIST),
                "{attribute} {text}: {errno}"
            );
            assert_eq!(fs::read(&path).unwrap(), before, "{attribute} {text}");
        }
    }

    fn describe(&mut self, clone: &Path, controls: &[PathBuf]) {
        for _ in 0..self.rng.u8(..3) {
            self.write(clone, "format");
            for _ in 0..self.rng.u8(1..4) {
                self.write(clone, "size");
                (0..self.rng.u8(..3)).for_each(|_| self.write(clone, "interval"));
            }
        }
        for attribute in ["mode", "jpeg", "driver", "ioctl_error", "unplug_after"] {
            if self.rng.bool() {
                self.write(clone, attribute);
            }
        }
        if self.rng.u8(..4) == 0 {
            self.write(clone, "subdevice");
        }
        let attributes = [
            "read_error",
            "write_error",
            "query_error",
            "delay_ms",
            "busy",
            "follows",
            "follows",
            "type",
            "minimum",
            "maximum",
            "step",
            "default",
            "value",
        ];
        for _ in 0..self.rng.u8(..10) {
            let (control, attribute) = (self.rng.usize(..controls.len()), self.pick(&attributes));
            self.write(&controls[control], attribute);
        }
    }

    /// Any call may fail, as the clone has been told to. But what succeeds must be right.
    fn exercise(&mut self, device: &Device) -> Result {
        for id in IDS {
            let value = self.pick(&EDGES);
            let _ = device.set_ext(Which::Current, &mut [Entry::scalar(id, value)]);
            let _ = (device.get(id), device.query_ext(id | CTRL_FLAG_NEXT_CTRL));
        }
        let side = |this: &mut Self| this.rng.u32(..) >> this.pick(&[0, 24, 26, 26]);
        // `struct v4l2_subdev_format`, which starts with `which`, `pad`, the size and the code.
        let mut wish = [0; 22];
        wish[..5].copy_from_slice(&[self.rng.u32(..2), 0, side(self), side(self), self.code()]);
        // SAFETY: The command is `VIDIOC_SUBDEV_S_FMT`, and `wish` has the size that it states.
        if unsafe { libc::ioctl(device.as_fd().as_raw_fd(), 0xc058_5605, &mut wish) } == 0 {
            assert!(wish[2] != 0 && wish[3] != 0);
        }
        let format = device.set_format(self.code(), side(self), side(self))?;
        assert!(format.sizeimage != 0 && format.width != 0 && format.height != 0);
        let [numerator, denominator] = [side(self), side(self)];
        let _ = device.set_frame_interval(Fract {
            numerator,
            denominator,
        });
        let fastest = device.set_frame_interval(Fract {
            numerator: 1,
            denominator: 1000,
        });
        let is_slow = fastest.is_ok_and(|it| u64::from(it.numerator) * 10 > it.denominator.into());
        if format.sizeimage > LARGEST_STREAMED {
            return Ok(());
        }
        let _buffers = map_buffers(device, 2)?;
        device.stream_on()?;
        for _ in 0..3 {
            device.queue(0)?;
            if is_slow || device.poll(libc::POLLIN, Duration::from_millis(200))? == 0 {
                break;
            }
            let buffer = device.dequeue(MEMORY_MMAP)?;
            if buffer.flags & BUF_FLAG_ERROR != 0 {
                // Only a clone that is being unplugged spoils a frame.
                wait_until("the node is gone", || {
                    device.capability().err() == Some(ENODEV)
                });
            }
            assert!(buffer.bytesused <= format.sizeimage, "{format:?}");
            self.tally.frames += 1;
        }
        Ok(())
    }

    fn round(&mut self) {
        let clone = Path::new(ROOT).join("fuzz");
        let controls = IDS.map(|id| clone.join(id.to_string()));
        for (control, id) in controls.iter().zip(IDS) {
            fs::create_dir_all(control).unwrap();
            fs::write(control.join("id"), id.to_string()).unwrap();
            fs::write(control.join("maximum"), "100").unwrap();
        }
        self.describe(&clone, &controls);
        match fs::write(clone.join("live"), "1").map_err(Errno::from) {
            Ok(()) => {
                self.tally.live += 1;
                let node = fs::read_to_string(clone.join("node")).unwrap();
                let _ = self.exercise(&Device::open(format!("/dev/{}", node.trim())).unwrap());
            }
            Err(errno) => assert!(matches!(errno, EINVAL | ERANGE), "{errno}"),
        }
        controls
            .iter()
            .chain([&clone])
            .for_each(|path| fs::remove_dir(path).unwrap());
    }
}

#[test]
fn any_description_is_refused_or_works() {
    let _module = Module::load("rust_vclone", &[]);
    let seed = env::var("SEED").map_or(1, |seed| seed.parse().expect("SEED is no number"));
    let mut fuzzer = Fuzzer {
        rng: Rng::with_seed(seed),
        jpeg: jpeg::palette().unwrap(),
        tally: Tally::default(),
    };
    let (start, duration) = (Instant::now(), Duration::from_secs(by_length(0, 600)));
    let mut rounds = 0;
    while rounds < 30 || start.elapsed() < duration {
        fuzzer.round();
        rounds += 1;
    }
    println!("{rounds} descriptions: {:?}", fuzzer.tally);
    assert!(fuzzer.tally.refused > 0 && fuzzer.tally.live > 0);
}
