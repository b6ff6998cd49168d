// SPDX-License-Identifier: GPL-2.0

//! Undoing what web pages, forums and word processors add to a line.

/// The tags of HTML and of forums that may stand around a listing.
const TAGS: &[&str] = &[
    "b",
    "blockquote",
    "br",
    "code",
    "color",
    "details",
    "div",
    "em",
    "font",
    "i",
    "p",
    "pre",
    "quote",
    "samp",
    "size",
    "span",
    "strong",
    "summary",
    "tt",
    "u",
];

const REPLACEMENTS: &[(&str, &str)] = &[
    ("\\_", "_"),
    ("\\[", "["),
    ("\\]", "]"),
    ("&nbsp;", " "),
    ("&gt;", ">"),
    ("&lt;", "<"),
    ("&quot;", "\""),
    ("&apos;", "'"),
    ("&#39;", "'"),
    ("&#039;", "'"),
    ("&#x27;", "'"),
    ("&amp;", "&"),
    ("0\u{d7}0", "0x0"),
    ("=\u{2212}", "=-"),
    ("=\u{2013}", "=-"),
    ("\u{c2} ", " "),
];

/// Undoes markup and typography, except in a string's value, where they may be meant.
pub(super) fn unformat(line: &str) -> String {
    let line = trim_tags(line);
    let (text, string) = line.split_at(line.find("value='").unwrap_or(line.len()));
    let mut text = text.to_owned();
    if !text.is_ascii() || text.contains(['\\', '&']) {
        for (from, to) in REPLACEMENTS {
            text = text.replace(from, to);
        }
    }
    text + string
}

/// Takes off the tags at both ends. Of those at the end, only what closes or breaks a line is one:
/// a menu item may well be called `Filter [B]`.
fn trim_tags(mut line: &str) -> &str {
    while let Some((tag, rest)) = line
        .trim_start()
        .strip_prefix(['<', '['])
        .and_then(|it| it.split_once(['>', ']']))
    {
        if !is_tag(tag.trim_start_matches('/')) {
            break;
        }
        line = rest;
    }
    while let Some((rest, tag)) = line
        .trim_end()
        .strip_suffix(['>', ']'])
        .and_then(|it| it.rsplit_once(['<', '[']))
    {
        if !tag.strip_prefix('/').is_some_and(is_tag) && !["br", "br/", "br /"].contains(&tag) {
            break;
        }
        line = rest;
    }
    line
}

fn is_tag(text: &str) -> bool {
    let name = text.split([' ', '=', '/']).next().unwrap_or_default();
    TAGS.iter().any(|known| known.eq_ignore_ascii_case(name))
}
