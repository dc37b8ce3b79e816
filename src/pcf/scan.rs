//! The pass before the grammar: it blanks comments, measures the input, and has it cut into items.

use super::cut::{self, Kind};
use crate::core::{Diagnostic, Report, Source, Span, limits};
use std::ops::Range;

/// A file is read in the plain dialect if that finds no error in it, and else in the full one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// The paper's PCF. Each item starts with `def`, `claim` or `index`, and layout means nothing.
    Plain,
    /// With operators, truth values, matches, and items that start in column 1.
    Full,
}

/// A file with spaces in place of its comments. Every byte keeps its position.
pub(super) struct Code {
    pub text: String,
    pub dialect: Dialect,
    /// Each runs from its first token to its last.
    pub items: Vec<(Kind, Range<usize>)>,
    /// Whether the file writes `ifz t { z => …`, and so `z` for zero.
    pub z_is_zero: bool,
    line_starts: Vec<usize>,
}

impl Code {
    /// Fails on what makes the rest of the file unreadable.
    pub fn scan(source: &Source, dialect: Dialect, report: &mut Report) -> Result<Code, Diagnostic> {
        let line_starts =
            std::iter::once(0).chain(source.text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let text = String::with_capacity(source.text.len());
        let mut code = Code { text, dialect, items: Vec::new(), z_is_zero: false, line_starts };
        code.blank_comments(&source.text, report)?;
        if source.legacy
            && let Some(at) = code.text.find(|c: char| !c.is_ascii())
        {
            let help =
                "save it as UTF-8; its code page cannot be told from the bytes, so only comments may use it";
            return Err(Diagnostic::error(
                code.span(at..at),
                "the file is not valid UTF-8, and this is no comment",
            )
            .help(help));
        }
        code.cut()?;
        Ok(code)
    }

    pub fn span(&self, range: Range<usize>) -> Span {
        let line = self.line_starts.partition_point(|&start| start <= range.start);
        Span { start: range.start, end: range.end, line }
    }

    /// From the first token to the last.
    pub fn whole(&self) -> Range<usize> {
        self.items
            .first()
            .zip(self.items.last())
            .map_or(0..0, |((_, first), (_, last))| first.start..last.end)
    }

    fn blank_comments(&mut self, source: &str, report: &mut Report) -> Result<(), Diagnostic> {
        while let Some(next) = source[self.text.len()..].chars().next() {
            let at = self.text.len();
            let rest = &source[at..];
            let length = match rest.as_bytes() {
                [b'-', b'-', ..] | [b'/', b'/', ..] | [b'#', ..] => rest.find('\n').unwrap_or(rest.len()),
                [b'(', b'*', ..] => block_length(rest).ok_or_else(|| {
                    Diagnostic::error(self.span(at..at + 2), "this comment is never closed")
                        .help("end it with `*)`; comments nest, so each `(*` inside needs its own")
                })?,
                [b'/', b'*', ..] | [b'{', b'-', ..] => {
                    let end = if next == '/' { "*/" } else { "-}" };
                    let error = || Diagnostic::error(self.span(at..at + 2), "this comment is never closed");
                    rest[2..].find(end).ok_or_else(|| error().help(format!("end it with `{end}`")))? + 4
                }
                _ => {
                    self.text.push(next);
                    continue;
                }
            };
            // A comment that reads like the rest of a formula.
            let (mark, operand) = rest[..length].split_at_checked(2).unwrap_or_default();
            let remedy = match mark {
                "//" if operand.trim().parse::<u64>().is_ok() => Some("to divide and round down, write `/`"),
                "--" if self.text.ends_with(continues_word) && operand.starts_with(continues_word) => {
                    Some("to subtract, write `-`")
                }
                _ => None,
            };
            if let Some(remedy) = remedy
                && let line = self.text.rsplit('\n').next().unwrap_or_default()
                && line
                    .split_whitespace()
                    .any(|word| self.dialect == Dialect::Full || matches!(word, "index" | "claim" | "weight"))
            {
                let warning =
                    Diagnostic::warning(self.span(at..at + length), format!("`{mark}` starts a comment"));
                report.add(warning.help(remedy));
            }
            self.text.extend(std::iter::repeat_n(' ', length));
        }
        Ok(())
    }

    fn cut(&mut self) -> Result<(), Diagnostic> {
        let tokens: Vec<_> = tokens(&self.text).take(limits::FILE_TOKENS + 2).collect();
        let items = cut::items(&self.text, &tokens, self.dialect);
        for (count, in_item) in items.iter().flat_map(|item| item.tokens.clone().zip(1..)) {
            let token = &tokens[count];
            let word = &self.text[token.clone()];
            self.z_is_zero |= word == "z" && self.text[..token.start].trim_end().ends_with('{');
            let numeral = word.starts_with(|c: char| c.is_ascii_digit());
            let (what, limit, unit, help) = if count >= limits::FILE_TOKENS {
                ("file", limits::FILE_TOKENS, "words and symbols", "split it into several files")
            } else if in_item > limits::ITEM_TOKENS {
                ("item", limits::ITEM_TOKENS, "words and symbols", "give parts of it names of their own")
            } else if numeral && word.len() > limits::DIGITS {
                ("numeral", limits::DIGITS, "digits", "use a smaller one")
            } else if !numeral && word.chars().count() > limits::NAME_LENGTH {
                ("name", limits::NAME_LENGTH, "characters", "use a shorter one")
            } else {
                continue;
            };
            let message = format!("this {what} is longer than the limit of {limit} {unit}");
            return Err(Diagnostic::error(self.span(token.start..token.start), message).help(help));
        }
        let range = |item: &cut::Item| tokens[item.tokens.start].start..tokens[item.tokens.end - 1].end;
        self.items = items.iter().map(|item| (item.kind, range(item))).collect();
        Ok(())
    }
}

/// The length of the `(* *)` comment with which `text` starts.
fn block_length(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0usize, 0);
    loop {
        match text.as_bytes().get(at..at + 2)? {
            b"(*" => (depth, at) = (depth + 1, at + 2),
            b"*)" if depth == 1 => return Some(at + 2),
            b"*)" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}

pub fn continues_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\'' || unicode_normalization::char::is_combining_mark(c)
}

/// The words and the single other characters of `text`.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = text[at..].trim_start_matches([' ', '\t', '\n', '\r']);
        let first = rest.chars().next()?;
        let start = text.len() - rest.len();
        at = start + rest.find(|c| !continues_word(c)).unwrap_or(rest.len()).max(first.len_utf8());
        Some(start..at)
    })
}
