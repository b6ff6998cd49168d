// SPDX-License-Identifier: GPL-2.0

//! The parts of a paste that is about several cameras or several moments, and the choice of one.

use super::{
    clash::{
        Clash,
        Summary, //
    },
    runs::Run,
};
use crate::{
    diagnostic::quoted,
    Diagnostic,
    Result, //
};
use std::num::NonZeroUsize;

const MAX_PARTS: usize = 256;

/// One camera at one moment.
struct Part {
    /// The indices of its runs.
    runs: Vec<usize>,
    /// The number of its camera. Parts that may be about one camera have the same.
    camera: usize,
    /// The part before, if this is a later state of it.
    earlier: Option<usize>,
    /// What sets it apart.
    cause: Option<Diagnostic>,
}

/// Returns the runs to clone, with those first that hold where two differ.
///
/// Without a `choice` they are all those of the one camera that there is, or that has controls.
pub(super) fn choose(
    runs: Vec<Run>,
    choice: Option<NonZeroUsize>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Run>> {
    let parts = divide(&runs)?;
    let has_camera = |part: &&Part| part.runs.iter().any(|&run| runs[run].has_camera());
    let offered: Vec<_> = parts.iter().filter(has_camera).collect();
    let names = (1..)
        .zip(&offered)
        .map(|(number, part)| name(number, part, &runs));
    let names = names.collect::<Vec<_>>().join("; ");

    let mut chosen = Vec::new();
    let mut notes = Vec::new();
    if let Some(choice) = choice {
        let missing = || Diagnostic::new(format!("there is no part {choice}, only {names}"));
        let mut part = Some(*offered.get(choice.get() - 1).ok_or_else(missing)?);
        while let Some(state) = part {
            chosen.extend(&state.runs);
            part = state.earlier.map(|earlier| &parts[earlier]);
        }
    } else {
        let camera = obvious_camera(&offered, &runs).map_err(|cause| {
            cause.and(format!(
                ": the text lists two different devices; choose with {names}"
            ))
        })?;
        let own = || parts.iter().filter(|part| part.camera == camera);
        chosen.extend(own().flat_map(|part| &part.runs));
        for cause in own().skip(1).filter_map(|part| part.cause.clone()) {
            notes.push(cause.and(": this may be another device, but it is merged"));
        }
        if offered.len() > 1 {
            let numbers = (1..)
                .zip(&offered)
                .filter(|(_, part)| part.camera == camera);
            let numbers: Vec<_> = numbers
                .map(|(number, _): (u32, _)| number.to_string())
                .collect();
            let numbers = numbers.join(" and ");
            notes.push(Diagnostic::new(format!(
                "using part {numbers}; choose with {names}"
            )));
        }
    }

    let mut runs: Vec<_> = runs.into_iter().map(Some).collect();
    let chosen = chosen
        .into_iter()
        .filter_map(|&index: &usize| runs[index].take())
        .collect();
    let others: Vec<_> = runs.into_iter().flatten().collect();
    warnings.retain(|warning| {
        let line = warning.line().unwrap_or(0);
        let run = others.get(others.partition_point(|run| run.last_line < line));
        run.is_none_or(|run| line < run.first_line)
    });
    for run in others.iter().filter(|run| !run.has_camera()) {
        let errors = run
            .complaints
            .iter()
            .filter(|complaint| complaint.ioctl.is_some());
        let skip = |line| Diagnostic::at(line, "the error is about another node; line skipped");
        warnings.extend(errors.map(|complaint| skip(complaint.line)));
    }
    warnings.append(&mut notes);
    Ok(chosen)
}

fn divide(runs: &[Run]) -> Result<Vec<Part>> {
    let mut parts: Vec<Part> = Vec::new();
    // What is known of each definition of a camera, and its latest part.
    let mut summaries: Vec<(Summary<'_>, usize)> = Vec::new();
    for (index, run) in runs.iter().enumerate() {
        let is_same = |a: &Option<(String, _)>, b: &Option<(String, _)>| {
            a.as_ref().zip(b.as_ref()).is_some_and(|(a, b)| a.0 == b.0)
        };
        let by_node = summaries
            .iter()
            .rposition(|it| is_same(&it.0.node, &run.node));
        let by_card = summaries
            .iter()
            .rposition(|it| is_same(&it.0.card, &run.card));
        let nearest = by_node.or(by_card).or(summaries.len().checked_sub(1));
        let mut part = Part {
            runs: vec![index],
            camera: parts.len(),
            earlier: None,
            cause: None,
        };
        let mut own_summary = true;
        if let Some((summary, latest)) = nearest.map(|nearest| &mut summaries[nearest]) {
            let camera = parts[*latest].camera;
            match summary.clash(run) {
                None => {
                    summary.add(run);
                    parts[*latest].runs.push(index);
                    continue;
                }
                Some(Clash::State) => {
                    summary.add(run);
                    (part.camera, part.earlier, own_summary) = (camera, Some(*latest), false);
                    *latest = parts.len();
                }
                Some(Clash::Doubtful(cause)) => (part.camera, part.cause) = (camera, Some(cause)),
                Some(Clash::Certain(cause)) => part.cause = Some(cause),
            }
        }
        if own_summary {
            let mut summary = Summary::default();
            summary.add(run);
            summaries.push((summary, parts.len()));
        }
        parts.push(part);
        if parts.len() > MAX_PARTS {
            let message = format!("over the limit of {MAX_PARTS} parts; cut the text down");
            return Err(Diagnostic::at(run.first_line, message));
        }
    }
    Ok(parts)
}

/// The only camera with controls, or else with formats, or else at all; or why there are two.
fn obvious_camera(parts: &[&Part], runs: &[Run]) -> Result<usize> {
    let tests: [fn(&Run) -> bool; 3] = [|run| !run.entries.is_empty(), Run::has_video, |_| true];
    for test in tests {
        let mut found = parts
            .iter()
            .filter(|part| part.runs.iter().any(|&run| test(&runs[run])));
        let Some(first) = found.next() else {
            continue;
        };
        return match found.find(|part| part.camera != first.camera) {
            None => Ok(first.camera),
            Some(second) => {
                let line = runs[second.runs[0]].first_line;
                Err(second
                    .cause
                    .clone()
                    .unwrap_or(Diagnostic::at(line, "a new listing starts")))
            }
        };
    }
    Err(Diagnostic::new("no camera is listed"))
}

/// Such as `--part 2 (line 30, "New kernel:", /dev/video0, 12 controls)`.
fn name(number: usize, part: &Part, runs: &[Run]) -> String {
    let runs = || part.runs.iter().map(|&index| &runs[index]);
    let mut facts = Vec::new();
    facts.extend(runs().next().map(|run| format!("line {}", run.first_line)));
    facts.extend(
        runs()
            .next()
            .and_then(|run| run.title.as_deref())
            .map(quoted),
    );
    facts.extend(runs().find_map(|run| Some(quoted(&run.card.as_ref()?.0))));
    facts.extend(runs().find_map(|run| Some(quoted(&run.node.as_ref()?.0))));
    for (count, what) in [
        (runs().map(|run| run.entries.len()).max(), "control"),
        (runs().map(|run| run.formats.len()).max(), "format"),
    ] {
        match count {
            Some(1) => facts.push(format!("1 {what}")),
            Some(count @ 2..) => facts.push(format!("{count} {what}s")),
            _ => {}
        }
    }
    format!("--part {number} ({})", facts.join(", "))
}
