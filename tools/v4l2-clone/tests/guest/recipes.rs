// SPDX-License-Identifier: GPL-2.0

//! The recipes of the manual, run as they stand there.

use crate::support::{
    Driver,
    SENSOR,
    WEBCAM, //
};
use guest_tests::try_run;
use std::fs;

const PAGE: &str = include_str!("../../../../Documentation/clone-recipes.md");

/// What is printed before the output of each command.
const MARK: &str = "@@@@";

/// Runs the commands of one recipe in one shell, and returns what they failed to print.
fn follow(recipe: &str) -> Vec<String> {
    let steps: Vec<_> = recipe.split("\n$ ").skip(1).map(str::lines).collect();
    let mut script = "cd /tmp; exec 2>&1\n".to_owned();
    for mut step in steps.clone() {
        script += &format!("echo {MARK}; {}\n", step.next().unwrap());
    }
    let output = try_run("sh", &["-c", &script]).stdout;
    let outputs: Vec<_> = output.split(MARK).skip(1).collect();
    assert_eq!(outputs.len(), steps.len(), "{output}");
    assert!(recipe
        .lines()
        .any(|line| !line.is_empty() && !line.starts_with("$ ")));

    let mut failures = Vec::new();
    for (mut step, output) in steps.into_iter().zip(outputs) {
        let command = step.next().unwrap();
        let holds = |expected: &str, line| {
            let mut pieces = expected.trim().split("...");
            pieces
                .try_fold(line, |rest: &str, piece| Some(rest.split_once(piece)?.1))
                .is_some()
        };
        for expected in step.filter(|it| !output.lines().any(|line| holds(it, line))) {
            failures.push(format!("$ {command}\n{output}lacks {expected:?}"));
        }
    }
    failures
}

#[test]
fn every_recipe_does_what_the_manual_says() {
    let _driver = Driver::load();
    fs::write("/tmp/example-webcam.txt", WEBCAM).unwrap();
    fs::write("/tmp/example-sensor.txt", SENSOR).unwrap();
    let blocks = PAGE.split("```console").skip(1);
    let recipes: Vec<_> = blocks
        .map(|block| block.split("```").next().unwrap())
        .collect();
    assert_eq!(recipes.len(), PAGE.matches("\n## ").count());
    let failures: Vec<_> = recipes.into_iter().flat_map(follow).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}
