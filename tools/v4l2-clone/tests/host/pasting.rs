// SPDX-License-Identifier: GPL-2.0

//! One listing, damaged in the ways of editors, terminals, logs, browsers and mail.

use crate::{assert_warns, control, parse, warnings, LISTING};
use v4l2_clone::MenuItem;

#[track_caller]
fn assert_intact(text: impl AsRef<[u8]>) {
    let camera = parse(&text);
    assert_eq!(camera.to_string(), LISTING);
    assert_eq!(warnings(&camera), [""; 0]);
}

fn each_line(change: impl Fn(usize, &str) -> String) -> String {
    LISTING
        .lines()
        .enumerate()
        .map(|(index, line)| change(index, line) + "\n")
        .collect()
}

#[test]
fn untouched() {
    assert_intact(LISTING);
}

#[test]
fn line_ends() {
    for end in ["\r\n", "\r", "\r\r\n", "\n\n", "  \n", "<br>\n"] {
        assert_intact(LISTING.replace('\n', end));
    }
    assert_intact(LISTING.trim());
    assert_intact(format!("{}\x1a", LISTING.trim()));
}

#[test]
fn encodings() {
    let marked = format!("\u{feff}{}", LISTING.trim_start());
    assert_intact(&marked);
    for text in [&marked, LISTING] {
        assert_intact(
            text.encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect::<Vec<_>>(),
        );
        assert_intact(
            text.encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect::<Vec<_>>(),
        );
    }
    assert_intact(
        marked
            .chars()
            .flat_map(|c| u32::from(c).to_le_bytes())
            .collect::<Vec<_>>(),
    );
    assert_intact(
        marked
            .chars()
            .flat_map(|c| u32::from(c).to_be_bytes())
            .collect::<Vec<_>>(),
    );
}

#[test]
fn latin_1_is_named() {
    let camera = parse(b"\nfan\xa0(menu) : min=0 max=0 default=0 value=0\n0: 20 \xb0C\n");
    assert_eq!(
        camera.controls[1].menu[&0],
        MenuItem::Text("20 \u{b0}C".into())
    );
    assert_warns(
        &camera,
        "line 2: bytes that are not UTF-8 are read as Latin-1",
    );
}

#[test]
fn odd_spaces() {
    for space in ["\u{a0}", "\u{202f}", "\u{2003}", " \u{200b}"] {
        assert_intact(LISTING.replace(' ', space));
    }
}

#[test]
fn lost_indentation() {
    assert_intact(each_line(|_, line| {
        line.split_whitespace().collect::<Vec<_>>().join(" ")
    }));
}

#[test]
fn typography_and_markup() {
    assert_intact(
        LISTING
            .replace("0x00", "0\u{d7}00")
            .replace("=-", "=\u{2212}"),
    );
    assert_intact(LISTING.replace('_', "\\_"));
    assert_intact(
        LISTING
            .replace("brightness", "**brightness**")
            .replace("User C", "## User C"),
    );
    assert_intact(
        LISTING
            .replace("='", "=\u{2018}")
            .replace("' ", "\u{2019} "),
    );
    assert_intact(each_line(|_, line| {
        format!("\x1b[1;32m{line}\x1b[0m\x1b]0;title\x07")
    }));
}

#[test]
fn quoting_and_comments() {
    for mark in [
        "> ",
        ">",
        "> > > ",
        "| ",
        "# ",
        "// ",
        " * ",
        "+",
        "- ",
        "&gt; ",
        "    Ann> ",
    ] {
        assert_intact(each_line(|_, line| format!("{mark}{line}")));
    }
}

#[test]
fn log_prefixes() {
    assert_intact(each_line(|index, line| {
        format!("[01/02/03 10:00:{index:02}] camd: {line}")
    }));
    assert_intact(each_line(|index, line| {
        format!("[{:9.3}] {line}", 95.5 + index as f64)
    }));
    assert_intact(each_line(|index, line| format!("{index}:{line}")));
    assert_intact(each_line(|index, line| format!("{index:6}\t{line}")));
    assert_intact(each_line(|index, line| {
        let (day, level) = if index < 7 {
            ("Jan 31", "INFO")
        } else {
            ("Feb  1", "DEBUG")
        };
        format!("{day} 23:59:59 box camd[{index}]: {level} {line}")
    }));
}

#[test]
fn prompts_fences_and_prose() {
    assert_intact(format!(
        "Hello,\n\nat 10:30 the picture (all of it): went dark.\n\n### Available Controls\n\n\
         ```console\nme@box:~$ v4l2-ctl -d /dev/video4 -L{LISTING}```\nme@box:~$\n\nThanks\n"
    ));
}

#[test]
fn wrapped_between_words() {
    for width in 44..130 {
        let wrapped = each_line(|_, line| {
            let mut lines = vec![String::from(">")];
            for word in line.split_whitespace() {
                match lines
                    .last_mut()
                    .filter(|last| last.len() + word.len() < width)
                {
                    Some(last) => last.extend([" ", word]),
                    None => lines.push(format!("> {word}")),
                }
            }
            lines.join("\n")
        });
        assert_eq!(parse(&wrapped).to_string(), LISTING, "{wrapped}");
    }
}

#[test]
fn wrapped_by_a_terminal() {
    for width in 56..130 {
        let wrapped = each_line(|_, line| {
            let pieces = line.as_bytes().chunks(width).map(String::from_utf8_lossy);
            pieces.collect::<Vec<_>>().join("\n")
        });
        assert_eq!(parse(&wrapped).to_string(), LISTING, "{wrapped}");
    }
}

#[test]
fn wrapped_before_the_type() {
    assert_intact(LISTING.replace(" 0x009", "\n0x009"));
    assert_intact(LISTING.replace(" (int", "\n(int"));
}

#[test]
fn wrapped_menu_item() {
    let camera = parse(LISTING.replace("12: On, When It", "12: On, When It\n"));
    assert_eq!(camera.to_string(), LISTING);
    assert_warns(&camera, "line 10: taken as the rest of the menu item");
}

#[test]
fn a_number_on_the_next_line_is_not_part_of_a_short_one() {
    let camera = parse(LISTING.replace("value=1\n", "value=1\n7\n"));
    assert_eq!(camera.to_string(), LISTING);
    assert_warns(&camera, "line 6: \"7\" is not understood");
}

#[test]
fn lost_line_ends() {
    assert_intact(LISTING.split_whitespace().collect::<Vec<_>>().join(" "));
    assert_intact(format!("output={LISTING:?}"));
}

#[test]
fn quoted_printable_mail() {
    assert_intact(LISTING.replace('=', "=3D").replace("default", "def=\nault"));
}

#[test]
fn controls_in_another_order() {
    let is_item = |line: &&str| line.starts_with('\t');
    let mut lines: Vec<_> = LISTING.lines().filter(|line| !is_item(line)).collect();
    let in_order = parse(lines.join("\n")).to_string();
    lines.reverse();
    assert_eq!(parse(lines.join("\n")).to_string(), in_order);
    lines.sort_by_key(|line| line.trim());
    assert_eq!(parse(lines.join("\n")).to_string(), in_order);
}

#[test]
fn sorting_does_not_give_items_to_the_wrong_menu() {
    let controls =
        "fan (menu) : min=0 max=1 default=0 value=0\nlamp (menu) : min=0 max=1 default=0 value=0\n";
    let items = "0: Dark\n0: Slow\n1: Fast\n1: Lit\n";
    for text in [format!("{controls}{items}"), format!("{items}{controls}")] {
        assert_eq!(control(&text).menu[&0], MenuItem::Text("Item 0".into()));
        assert_warns(&parse(&text), "skipped");
    }
}

#[test]
fn listed_twice() {
    let without_items: String = LISTING
        .split_inclusive('\n')
        .filter(|line| !line.starts_with('\t'))
        .collect();
    for text in [LISTING.repeat(2), without_items + LISTING] {
        let camera = parse(text);
        assert_eq!(camera.to_string(), LISTING);
        assert_warns(&camera, "brightness: also on line 4");
    }
}

#[test]
fn listed_before_and_after_a_change() {
    let camera = parse(LISTING.to_owned() + &LISTING.replace("value=123", "value=0"));
    assert_eq!(camera.to_string(), LISTING);
    assert_warns(
        &camera,
        "line 21: brightness: the value or the flags differ; using those of line 4",
    );
}

#[test]
fn nothing_is_skipped_in_silence() {
    for (from, to, warning) in [
        (
            "value=1\n",
            "value=1\n[snip]\n",
            "line 6: \"[snip]\" is not understood",
        ),
        (
            "flags=slider",
            "flags=slider, shiny",
            "line 4: brightness: \"shiny\" is not understood",
        ),
        (
            "Cold\n",
            "Cold\n13: Hot\n",
            "line 10: menu item 13 is outside the range",
        ),
        (
            "80000000000\n",
            "80000000000\n\ngain min=0 max=3\n",
            "line 19: \"gain min=0 max=3\"",
        ),
    ] {
        let camera = parse(LISTING.replace(from, to));
        assert_eq!(camera.to_string(), LISTING);
        assert_warns(&camera, warning);
    }
}

#[test]
fn numbers_are_not_read_in_part() {
    for number in ["1,000", "1.5", "25O", "99999999999999999999"] {
        let camera = parse(format!(
            "gain (int) : min=0 max={number} step=1 default=0 value=0"
        ));
        assert_eq!(camera.controls[1].maximum, i32::MAX.into());
        assert_warns(&camera, &format!("\"max={number}\" is not understood"));
    }
}
