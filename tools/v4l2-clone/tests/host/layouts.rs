// SPDX-License-Identifier: GPL-2.0

//! Lines that hold more or less than one line of `v4l2-ctl`, and boxes drawn around them.

use crate::{assert_warns, control, parse, warnings, words, LISTING};
use v4l2_clone::MenuItem;

const LAMP: &str = "User Controls
lamp_mode 0x00981901 (menu) : min=0 max=1 default=0 value=0 (Dark)
0: Dark
1: Lit
lamp_level 0x00981902 (int) : min=0 max=9 step=1 default=3 value=4
Camera Controls
privacy 0x009a0910 (bool) : default=0 value=1
";

#[test]
fn an_item_shares_its_line() {
    for (from, to) in [
        ("Lit\n", "Lit "),
        ("Dark\n1", "Dark    1"),
        ("Dark\n1: Lit\n", "Dark\t1: Lit\t"),
        (
            "Lit\nlamp_level 0x00981902 (int) ",
            "Lit   lamp_level 0x00981902 (int)\n",
        ),
        ("Lit\nlamp_level ", "Lit   lamp_level\n"),
        (" value=4\n", "\nvalue=4 "),
        ("value=0 (Dark)\n", "\nvalue=0 (Dark) "),
    ] {
        for prefix in ["", "> ", "[12.5] camd: "] {
            let text = LAMP.replace(from, to).replace('\n', &format!("\n{prefix}"));
            let camera = parse(format!("{prefix}{text}"));
            assert_eq!(words(&camera.to_string()), words(LAMP), "{text}");
            assert_eq!(warnings(&camera), [""; 0], "{text}");
        }
    }
}

#[test]
fn an_index_inside_a_text_is_an_item_only_if_it_can_be() {
    let menu = "fan (menu) : min=0 max=1 default=0 value=1\n0: Mode 1: Slow\n";
    assert_warns(
        &parse(menu),
        "line 2: \"Mode 1: Slow\" is taken as several menu items",
    );
    let whole = control(&format!("{menu}1: Fast\n"));
    assert_eq!(whole.menu[&0], MenuItem::Text("Mode 1: Slow".into()));
}

#[test]
fn text_that_is_run_together_and_wrapped_is_never_misread_in_silence() {
    let mut exact = 0;
    for width in 30..200 {
        let mut lines = vec![String::new()];
        for word in LISTING.split_whitespace() {
            match lines
                .last_mut()
                .filter(|last| last.len() + word.len() < width)
            {
                Some(last) => last.extend([" ", word]),
                None => lines.push(word.to_owned()),
            }
        }
        let text = lines.join("\n");
        let camera = parse(&text);
        exact += usize::from(camera.to_string() == LISTING);
        assert!(
            camera.to_string() == LISTING || !camera.warnings.is_empty(),
            "{text}"
        );
    }
    assert!(exact > 85, "{exact}");
}

#[test]
fn boxes_and_markdown_tables() {
    let gain = "gain 0x00980913 (int) : min=0 max=15 step=1 default=2 value=3 flags=slider";
    let fields = "min=0 max=15 step=1 default=2 value=3 flags=slider";
    for text in [
        format!("\u{2502} gain 0x00980913 (int) \u{2502} {fields} \u{2502}"),
        format!("| gain 0x00980913 (int) | {fields} |"),
        format!("gain 0x00980913 (int) | {fields}"),
        format!(
            "| Control | Id | Type | Rest |\n|-|-|-|-|\n| `gain` | 0x00980913 | int | {fields} |"
        ),
        format!("+---+\n| {gain} |\n+---+"),
        format!("  12 \u{2502} {gain}"),
        "\u{2502} gain             \u{2502} min=0 max=15 step=1 default=2 \u{2502}\n\
         \u{2502} 0x00980913 (int) \u{2502} value=3 flags=slider          \u{2502}"
            .to_owned(),
        "| Name | ID | Type | Range | Step | Default | Current | Flags |\n|--|--|\n\
         | Gain | 0x00980913 | integer | 0 \u{2013} 15 | 1 | 2 | 3 | slider |"
            .to_owned(),
    ] {
        let camera = parse(&text);
        assert_eq!(
            words(&camera.to_string()),
            format!("User Controls {gain}"),
            "{text}"
        );
        assert_eq!(camera.warnings.len(), 1, "{:?}", warnings(&camera));
    }
    let boxed = LISTING.replace("a = b", "a | b").replace('\n', " |\n| ");
    assert_eq!(
        parse(format!("| {boxed} |")).to_string(),
        LISTING.replace("a = b", "a | b")
    );
}

#[test]
fn a_table_says_what_it_skips() {
    let camera = parse(
        "| Control | Min | Max | Note |\n|---|---|---|---|\n\
         | hue | -40 | 40 | odd |\n| gain | 0 | lots | |\n| gamma | 1 |\n",
    );
    assert_eq!(
        (camera.controls[1].minimum, camera.controls[1].maximum),
        (-40, 40)
    );
    assert_warns(&camera, "line 1: the column \"Note\" is skipped");
    assert_warns(&camera, "line 4: gain: \"lots\" is not understood");
    assert_warns(&camera, "line 5: \"| gamma | 1 |\" is not understood");
}

#[test]
fn a_table_of_other_things_is_left_alone() {
    let table = "| Name | Min | Max |\n|---|---|---|\n| load | 1 | 4 |\n";
    assert_eq!(parse(format!("{table}{LISTING}")).to_string(), LISTING);
}

#[test]
fn an_error_line_stands_between_its_neighbours() {
    let line = |id: u32| format!("c{id} {id:#010x} (int) : min=0 max=7 step=1 default=0 value=2\n");
    for (before, error, after, id) in [
        (0x0803_0001, "ctrl Probe", 0x0803_0003, 0x0803_0002),
        (0x0098_091c, "ctrl Probe", 0x0098_1905, 0x0098_1904),
        (0x009a_2008, "ext_ctrl Gain", 0x009a_200a, 0x009a_2009),
        (0x0098_0910, "ctrl Gain", 0x0098_1905, 0x0098_0913),
        (0x0098_091c, "ctrl Probe", 0x009a_0901, 0x0098_e000),
    ] {
        let camera = parse(format!(
            "{}error 32 getting {error}\n{}",
            line(before),
            line(after)
        ));
        let failing = camera
            .controls
            .iter()
            .find(|control| control.read_error == Some(32));
        assert_eq!(failing.unwrap().id, id);
    }
}

#[test]
fn the_tags_of_forums_and_web_pages() {
    let body = LISTING.trim();
    for text in [
        format!("[CODE]{body}[/CODE]"),
        format!(
            "<pre><code class=\"sh\">{}</code></pre>",
            body.replace('\n', "<br/>\n")
        ),
        body.lines()
            .map(|line| ["[COLOR=#000000][B]", line, "[/B][/COLOR]\n"].concat())
            .collect(),
    ] {
        assert_eq!(parse(&text).to_string(), LISTING, "{text}");
    }
    let text = "filter (menu) : min=0 max=0 default=0 value=0\n0: Band [B]";
    assert!(parse(text).to_string().ends_with("0: Band [B]\n"));
}

#[test]
fn a_log_that_has_lost_its_line_ends() {
    let line = |line| format!("[01/02/24 10:11:12] cam: {line} ");
    let text: String = LISTING.lines().map(line).collect();
    assert_eq!(parse(text).to_string(), LISTING);
}
