// SPDX-License-Identifier: GPL-2.0

//! Sends the same seeded calls to the C twin and to ours, and fails at the first difference.

use std::{env, process::ExitCode, time::Instant};

use twin::{differential::Run, load_modules, standards, Framework};

const USAGE: &str = "\
usage: twin-diff [--seed FIRST] [--calls AT_LEAST] [--trace]
  --seed   of the first round (1); each round has the next
  --calls  how many calls to compare; without it, one round is played and coverage is not checked
  --trace  print each table and each call";

#[derive(Default)]
struct Options {
    seed: u64,
    calls: Option<u64>,
    trace: bool,
}

fn parse() -> Option<Options> {
    let mut options = Options {
        seed: 1,
        ..Options::default()
    };
    let mut arguments = env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--seed" => options.seed = arguments.next()?.parse().ok()?,
            "--calls" => options.calls = Some(arguments.next()?.parse().ok()?),
            "--trace" => options.trace = true,
            _ => return None,
        }
    }
    Some(options)
}

fn compare(options: &Options) -> Result<(), String> {
    let _modules = load_modules();
    let standards = standards(Framework::C).map_err(|error| error.to_string())?;
    let mut run = Run {
        trace: options.trace,
        ..Run::default()
    };
    let (start, mut rounds) = (Instant::now(), 0);
    while run.coverage.calls < options.calls.unwrap_or(1) {
        let seed = options.seed.wrapping_add(rounds);
        let played = run.generated(seed, &standards);
        played.map_err(|report| {
            format!("seed {seed}: {report}\nTo see the whole round: --seed {seed} --trace")
        })?;
        rounds += 1;
    }
    let (calls, seconds) = (run.coverage.calls, start.elapsed().as_secs_f64());
    println!("{}", run.coverage);
    println!(
        "{calls} calls by a {}-bit program in {rounds} rounds from seed {}, {} of them on sub-devices, {:.0} a second: no difference",
        usize::BITS,
        options.seed,
        run.subdevice_rounds,
        calls as f64 / seconds,
    );
    match run.coverage.gaps() {
        gaps if gaps.is_empty() || options.calls.is_none() => Ok(()),
        gaps => Err(format!("these never happened: {}", gaps.join(", "))),
    }
}

fn main() -> ExitCode {
    match parse()
        .ok_or_else(|| USAGE.to_owned())
        .and_then(|options| compare(&options))
    {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
