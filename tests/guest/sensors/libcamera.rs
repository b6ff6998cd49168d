// SPDX-License-Identifier: GPL-2.0

//! libcamera's auto exposure on the sensor.

use guest_tests::{cid, try_run, CameraBoard};

/// The mean bin, of five, that libcamera aims a picture's histogram at; and what it puts up with.
const AIM: f64 = 2.5;
const TOLERANCE: f64 = 0.2;
const FRAMES: usize = 90;
const SETTLED: usize = 15;

/// Captures a scene with `light` percent of what suits the default exposure.
fn assert_settles(light: i32) {
    let board = CameraBoard::new(&[&format!("light={light}")]);
    let log_levels = "LIBCAMERA_LOG_LEVELS=IPASoftExposure:DEBUG";
    let output = try_run(
        "env",
        &[log_levels, "cam", "-c1", &format!("--capture={FRAMES}")],
    );
    assert!(output.success, "{output:?}");
    assert_eq!(
        output.stdout.matches(" seq: ").count(),
        FRAMES,
        "{output:?}"
    );

    let brightness = |line: &str| {
        line.split_once("exposureMSV ")?
            .1
            .split(' ')
            .next()?
            .parse()
            .ok()
    };
    let seen: Vec<f64> = output.stderr.lines().filter_map(brightness).collect();
    assert!(seen.len() > FRAMES / 2, "{output:?}");
    let last_miss = seen.iter().rposition(|it| (it - AIM).abs() > TOLERANCE);
    let exposure = board.sensor().get(cid::EXPOSURE).unwrap();
    println!("light {light}%: {exposure} lines, last corrected at frame {last_miss:?}");

    assert!((seen[0] - AIM).abs() > 3.0 * TOLERANCE, "{seen:?}");
    assert!(last_miss < Some(seen.len() - SETTLED), "{seen:?}");
    assert!((150..260).contains(&(exposure * light / 100)), "{exposure}");
}

#[test]
fn auto_exposure_settles_from_a_dark_scene() {
    assert_settles(30);
}

#[test]
fn auto_exposure_settles_from_a_bright_scene() {
    assert_settles(400);
}
