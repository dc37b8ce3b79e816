//! Cuts source notation into the pieces that the page and the LaTeX set in their own type.

use crate::pcf::continues_word;
use itertools::Itertools;

/// The longest exponent that is raised; a longer one stays after `^`.
const EXPONENT: usize = 24;

const KEYWORDS: [&str; 15] = [
    "claim", "as", "forall", "where", "weight", "Nat", "if", "ifz", "then", "else", "fix", "sum", "min",
    "max", "of",
];

pub enum Piece<'a> {
    Name(&'a str),
    Keyword(&'a str),
    Number(&'a str),
    Space,
    /// `-o`, `<=`, `!=` and `\` have become `⊸`, `≤`, `≠` and `λ`.
    Symbol(char),
    Raised(&'a str),
    /// The weight after `⊢`, which plain text has between braces.
    Lowered(&'a str),
}

pub fn pieces(mut text: &str) -> impl Iterator<Item = Piece<'_>> {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let word = &text[..word_length(text)];
        let digraph =
            [("-o ", '⊸'), ("<=", '≤'), ("!=", '≠')].into_iter().find(|(plain, _)| text.starts_with(plain));
        let (piece, length) = match (first, digraph) {
            (_, Some((_, symbol))) => (Piece::Symbol(symbol), 2),
            (' ', _) => (Piece::Space, 1),
            ('\\', _) => (Piece::Symbol('λ'), 1),
            ('^', _) => exponent(&text[1..])
                .map_or((Piece::Symbol('^'), 1), |(it, length)| (Piece::Raised(it), length + 1)),
            ('{', _) => {
                text.find('}').map_or((Piece::Symbol('{'), 1), |end| (Piece::Lowered(&text[1..end]), end + 1))
            }
            _ if word.is_empty() => (Piece::Symbol(first), first.len_utf8()),
            ('0'..='9', _) => (Piece::Number(word), word.len()),
            _ if KEYWORDS.contains(&word) => (Piece::Keyword(word), word.len()),
            _ => (Piece::Name(word), word.len()),
        };
        text = &text[length..];
        Some(piece)
    })
}

/// Words and the code between backquotes, in turn; `true` marks code.
pub fn phrases(text: &str) -> impl Iterator<Item = (bool, &str)> {
    text.split('`').enumerate().map(|(i, phrase)| (i % 2 == 1, phrase))
}

/// Each item as code in prose.
pub fn quoted(items: impl IntoIterator<Item = impl std::fmt::Display>, between: &str) -> String {
    items.into_iter().map(|item| format!("`{item}`")).join(between)
}

fn word_length(text: &str) -> usize {
    text.find(|c| !continues_word(c)).unwrap_or(text.len())
}

/// The atom with which `text` starts, without outer parentheses, and its length with them.
fn exponent(text: &str) -> Option<(&str, usize)> {
    let word = word_length(text);
    if !text[word..].starts_with('(') {
        return (1..=EXPONENT).contains(&word).then(|| (&text[..word], word));
    }
    let mut depth = 0;
    let (end, _) = text.char_indices().take(EXPONENT).find(|&(_, c)| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ')' && depth == 0
    })?;
    Some((if word == 0 { &text[1..end] } else { &text[..=end] }, end + 1))
}
