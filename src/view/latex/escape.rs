//! Any text as LaTeX in plain ASCII. A character that pdflatex has no glyph for shows as its code.

use crate::view::notation::{Piece, phrases, pieces};
use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;

/// A line may break after this many characters of one word.
const LONGEST_WORD: usize = 24;
/// The longest weight that is set as a subscript, where it cannot break.
const SUBSCRIPT: usize = 60;

const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi mathord{o} pi rho \
                     varsigma sigma tau upsilon varphi chi psi omega";

/// Source notation, for mathematics mode.
pub fn math(text: &str) -> String {
    let pieces: Vec<Piece> = pieces(text).collect();
    let set = |(i, piece): (usize, &Piece)| match piece {
        Piece::Keyword(word @ ("then" | "else")) => format!("\\penalty300\\mathsf{{{word}}}"),
        Piece::Keyword(word) => format!("\\mathsf{{{word}}}"),
        Piece::Name(word) if word.len() == 1 && word.chars().all(|c| c.is_ascii_alphabetic()) => {
            (*word).to_owned()
        }
        Piece::Name(word) => in_parts(word, |part| format!("\\textit{{{}}}", words(part))),
        Piece::Number(word) => {
            in_parts(
                word,
                |part| if part.is_ascii() { words(part) } else { format!("\\text{{{}}}", words(part)) },
            )
        }
        Piece::Space => {
            // TeX puts its own space around operators and relations.
            let spaced = |piece: Option<&Piece>| matches!(piece, Some(Piece::Symbol(c)) if "+-%=<≤≠⊸⊢⊨▷⊑⊎:".contains(*c));
            let after_weight = i > 0 && matches!(pieces[i - 1], Piece::Lowered(_));
            if after_weight || spaced(pieces.get(i + 1)) || spaced(pieces.get(i.wrapping_sub(1))) {
                " "
            } else {
                "\\gap "
            }
            .into()
        }
        // The best places for a line to break.
        Piece::Symbol('⊢') => "\\allowbreak\\vdash ".into(),
        Piece::Symbol(c @ (',' | ';')) => format!("{c}\\penalty200 "),
        Piece::Symbol(c) => symbol(*c).unwrap_or_else(|| match c {
            '+' | '-' | '/' | '=' | '<' | '>' | '(' | ')' | '[' | ']' | ',' | '.' | ':' | ';' | '|' => {
                c.to_string()
            }
            '*' => "\\cdot ".into(),
            '%' => "\\bmod ".into(),
            _ => format!("\\text{{{}}}", words(&c.to_string())),
        }),
        Piece::Raised(exponent) => format!("{{}}^{{{}}}", math(exponent)),
        Piece::Lowered(weight) if weight.len() > SUBSCRIPT => format!("\\{{{}\\}}\\gap ", math(weight)),
        Piece::Lowered(weight) if i > 0 && matches!(pieces[i - 1], Piece::Symbol('⊢')) => {
            format!("_{{{}}}", math(weight))
        }
        Piece::Lowered(other) => format!("\\{{{}\\}}", math(other)),
    };
    pieces.iter().enumerate().map(set).collect()
}

/// Words with code between backquotes.
pub fn prose(text: &str) -> String {
    let set = |(is_code, phrase): (bool, &str)| match phrase {
        phrase if is_code && phrase.starts_with("dlpcf ") => format!("\\texttt{{{}}}", words(phrase)),
        phrase if is_code => format!("${{}}{}$", math(phrase)),
        phrase => phrase.split(' ').map(|word| in_parts(word, words)).join(" "),
    };
    phrases(text).map(set).collect()
}

/// Text for a typewriter font, with every space kept.
pub fn typewriter(text: &str) -> String {
    let set = |c: char| match c {
        _ if c.is_ascii_punctuation() && !"()[].,:;+=*/".contains(c) => format!("{{\\char{}}}", u32::from(c)),
        _ => words(&c.to_string()),
    };
    let word = |word| in_parts(word, |part| part.chars().map(set).collect());
    text.split([' ', '\t']).map(word).join("\\ ")
}

/// Sets a word in parts between which a line may break.
fn in_parts(word: &str, set: impl Fn(&str) -> String) -> String {
    let chars: Vec<char> = word.chars().collect();
    let parts = chars.chunks(if word.is_ascii() { LONGEST_WORD } else { 4 });
    parts.map(|part| set(&String::from_iter(part))).join("\\allowbreak{}")
}

/// Text for text mode.
fn words(text: &str) -> String {
    let set = |c: char| match c {
        '#' | '%' | '&' | '_' => format!("\\{c}"),
        '$' | '\\' | '^' | '~' | '"' | '`' | '{' | '}' => format!("\\texttt{{\\char{}}}", u32::from(c)),
        '<' | '>' | '|' => format!("\\ensuremath{{{c}}}"),
        ' '..='~' => c.to_string(),
        _ => (symbol(c).map(|symbol| format!("\\ensuremath{{{}}}", symbol.trim_end())))
            .or_else(|| accented(c))
            .unwrap_or_else(|| format!("\\codepoint{{{:04X}}}", u32::from(c))),
    };
    text.chars().map(set).collect()
}

fn accented(c: char) -> Option<String> {
    let [letter, accent] = c.nfd().collect::<Vec<_>>()[..] else { return None };
    let accents = [
        ('\u{300}', '`'),
        ('\u{301}', '\''),
        ('\u{302}', '^'),
        ('\u{303}', '~'),
        ('\u{308}', '"'),
        ('\u{30C}', 'v'),
        ('\u{327}', 'c'),
    ];
    let (_, command) =
        accents.into_iter().find(|&(mark, _)| mark == accent && letter.is_ascii_alphabetic())?;
    Some(format!("\\{command}{{{letter}}}"))
}

/// The command for a mathematical character, with a space after it.
fn symbol(c: char) -> Option<String> {
    let name = match c {
        'α'..='ω' => GREEK.split_whitespace().nth(c as usize - 'α' as usize)?,
        '₀'..='₉' => return Some(format!("{{}}_{}", c as u32 - '₀' as u32)),
        '²' => return Some("{}^2".into()),
        '³' => return Some("{}^3".into()),
        '⊢' => "vdash",
        '⊨' => "vDash",
        '⊸' => "multimap",
        '≤' => "leq",
        '≥' => "geq",
        '≠' => "neq",
        '∀' => "forall",
        'Γ' => "Gamma",
        'Δ' => "Delta",
        '⊑' => "sqsubseteq",
        '⊎' => "uplus",
        'Σ' => "Sigma",
        '→' => "to",
        '·' => "cdot",
        '×' => "times",
        '⟨' => "langle",
        '⟩' => "rangle",
        '▷' => "triangleright",
        '…' => "ldots",
        'ℓ' => "ell",
        'ℕ' => "mathbb{N}",
        _ => return None,
    };
    Some(format!("\\{name} "))
}
