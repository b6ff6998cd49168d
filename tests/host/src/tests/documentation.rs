// SPDX-License-Identifier: GPL-2.0

//! The pages that quote code quote what is compiled.

use std::{fs, path::Path};

fn unindented(text: &str) -> String {
    text.lines()
        .flat_map(|line| [line.trim_start(), "\n"])
        .collect()
}

fn sources(folder: &Path) -> String {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let text = |path: &Path| match path.is_dir() {
        true => sources(path),
        false => unindented(&fs::read_to_string(path).unwrap()),
    };
    paths.map(|path| text(&path)).collect()
}

#[test]
fn snippets_come_from_the_examples() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../Documentation");
    let examples = sources(&folder.join("examples")) + &sources(&folder.join("../drivers/vsensor"));
    for page in [
        "guide.md",
        "comparison.md",
        "codecs.md",
        "sensors.md",
        "video-device.md",
        "../README.md",
    ] {
        let text = fs::read_to_string(folder.join(page)).unwrap();
        let mut blocks: Vec<_> = text.split("```").skip(1).step_by(2).collect();
        blocks.retain(|block| !block.starts_with("console\n"));
        assert!(!blocks.is_empty(), "{page} has no code");
        for block in blocks {
            let (_language, code) = block.split_once('\n').unwrap();
            assert!(
                examples.contains(&unindented(code)),
                "{page} has code that no example has:\n{code}"
            );
        }
    }
}
