//! Random texts, drawn from the grammars' own tables.

use fastrand::Rng;

use crate::syntax::Language;
use crate::syntax::grammar::{Grammar, NAME, NUMBER, STRING};
use crate::syntax::input::Ending;
use crate::syntax::prefix::Prefix;

const GAPS: [&str; 16] = [
    " ",
    " ",
    " ",
    "   ",
    "\t",
    "\u{a0}",
    "\n",
    "\r",
    "\r\n\r\n\r\n",
    "\n    ",
    "\n\t",
    " /* 𝔸; */ ",
    " /*\r\n*/",
    "   // { \n",
    "\n/// é\n",
    " /// x\r",
];

pub fn language(random: &mut Rng) -> Language {
    if random.bool() { Language::Model } else { Language::Specification }
}

/// A valid file in a wild layout.
pub fn valid(language: Language, random: &mut Rng) -> String {
    let (mut words, mut open_blocks) = (Vec::new(), 0);
    for _ in 0..random.usize(1..6) {
        let (statement, ending) = std::iter::repeat_with(|| statement(language, random)).flatten().next().unwrap();
        words.extend(statement);
        open_blocks += usize::from(ending == Ending::Brace);
        if open_blocks > 0 && random.bool() {
            words.push("}");
            open_blocks -= 1;
        }
    }
    words.extend(vec!["}"; open_blocks]);
    let gaps = &GAPS[..random.usize(1..=GAPS.len())];
    words.into_iter().flat_map(|word| [word, random.choice(gaps).unwrap()]).collect()
}

/// A walk through the table, or `None` if it strays too far.
fn statement(language: Language, random: &mut Rng) -> Option<(Vec<&'static str>, Ending)> {
    let (mut prefix, mut words) = (Prefix::new(Grammar::of(language)), Vec::new());
    let length = random.usize(..20);
    while prefix.ending.is_none() && words.len() < 50 {
        let closers =
            [";", ")", "]", "}", ":", "=", NUMBER, "then", "else"].into_iter().filter(|_| words.len() > length);
        let operands = [NAME, NAME, NUMBER].into_iter().filter(|_| !words.is_empty() && random.u8(..3) == 0);
        let preferred = closers.chain(operands).find(|terminal| prefix.accepts(terminal));
        let terminal = preferred.or_else(|| random.choice(prefix.expected().collect::<Vec<_>>()))?;
        prefix.take(terminal);
        words.push(match terminal {
            NAME => random.choice(["x", "π1", "größe", "forall_", "Fp"])?,
            NUMBER => random.choice(["0", "12", "0.5", "0xfF"])?,
            STRING => "\"a; //b.ta\"",
            literal => literal,
        });
    }
    Some((words, prefix.ending?))
}

/// `text` after someone deleted, typed or pasted something.
pub fn edited(text: &str, language: Language, random: &mut Rng) -> String {
    let places: Vec<usize> = text.char_indices().map(|(at, _)| at).chain([text.len()]).collect();
    let mut range = |longest: usize| {
        let from = random.usize(..places.len());
        places[from]..places[random.usize(from..places.len().min(from + longest))]
    };
    let (replaced, copied) = (range(4), range(40));
    let typed = match random.u8(..5) {
        0 => "",
        1 => &text[copied],
        2 => random.choice(["/*", "*/", "//", "\"", "“", "\n", " ", "é", "\0", "#", "{", "}", ";"]).unwrap(),
        _ => random.choice(&Grammar::of(language).terminals).unwrap(),
    };
    [&text[..replaced.start], typed, &text[replaced.end..]].concat()
}
