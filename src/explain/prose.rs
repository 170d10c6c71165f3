//! Sentences in which the user's names and formulas stay apart from our own words.
//!
//! While a sentence is put together it is a string, with control characters around what is the user's. They cannot be
//! forged, since everything of the user's is made [`printable`] on its way in.

use std::fmt::Display;

use super::escape::{self, printable};
use super::styled::wrap;
use crate::check::evidence::{Moment, Stretch};

const NAME: char = '\u{1}';
const CODE: char = '\u{2}';
const END: char = '\u{3}';
/// A space at which no line is broken.
const GLUE: &str = "\u{a0}";

/// A path, proposition, state, variable, value or interval. It is bare in plain text.
pub fn name(text: impl Display) -> String {
    format!("{NAME}{}{END}", printable(&text.to_string()))
}

/// A piece of a formula or a model. It stands in backticks in plain text.
pub fn code(text: impl Display) -> String {
    format!("{CODE}{}{END}", printable(&text.to_string()))
}

/// `a`, `a and b`, `a, b and c`, or `a, b, c and 4 more`.
pub fn list(mut items: Vec<String>, most: usize) -> String {
    if items.len() > most + 1 {
        let more = items.len() - most;
        items.truncate(most);
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// `1,234,567`.
pub fn grouped(count: u64) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1000), count % 1000) }
}

pub fn at(moment: Moment) -> String {
    format!("{} {}", if moment.just_after { "just after" } else { "at" }, moment.time)
}

/// For the first time in a sentence, where a bare number might be anything.
pub fn at_time(moment: Moment) -> String {
    format!("{} time {}", if moment.just_after { "just after" } else { "at" }, moment.time)
}

/// `(1,2]`, or `2` for an instant.
pub fn interval(stretch: Stretch) -> String {
    let Stretch { from, to } = stretch;
    if from.time == to.time {
        return from.time.to_string();
    }
    format!(
        "{}{},{}{}",
        if from.just_after { '(' } else { '[' },
        from.time,
        to.time,
        if to.just_after { ']' } else { ')' }
    )
}

/// For words that are not a sentence.
pub fn plain(marked: &str) -> String {
    Prose(marked.into()).plain()
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Prose(String);

impl Prose {
    /// Gives it a full stop, and a capital unless it starts with a name.
    pub fn sentence(marked: &str) -> Self {
        let mut letters = marked.chars();
        Self(letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).chain(['.']).collect())
    }

    pub fn plain(&self) -> String {
        self.render(str::to_owned, str::to_owned, |code| format!("`{code}`"))
    }

    /// Plain lines, with each short piece of code kept on one.
    pub fn wrapped(&self, width: usize) -> Vec<String> {
        let glued =
            |code: &str| format!("`{}`", if code.len() < width / 2 { code.replace(' ', GLUE) } else { code.into() });
        let lines = wrap(&self.render(str::to_owned, str::to_owned, glued), width, &[]);
        lines.iter().map(|line| line.replace(GLUE, " ")).collect()
    }

    pub fn markdown(&self) -> String {
        self.render(escape::markdown, escape::markdown_code, escape::markdown_code)
    }

    pub fn html(&self) -> String {
        let code = |text: &str| format!("<code>{}</code>", escape::xml(text));
        self.render(escape::xml, code, code)
    }

    fn render(&self, words: fn(&str) -> String, name: fn(&str) -> String, code: impl Fn(&str) -> String) -> String {
        let piece = |text: &str| match (text.split_once(NAME), text.split_once(CODE)) {
            (Some((before, marked)), _) => words(before) + &name(marked),
            (_, Some((before, marked))) => words(before) + &code(marked),
            _ => words(text),
        };
        self.0.split(END).map(piece).collect()
    }
}
