//! Text for a terminal: lines that fit its width, with colour where it is wanted.

use super::layout;
use crate::certificate::Standing;

/// Codes for [`Sheet::paint`].
pub const PLAIN: &str = "";
pub const BOLD: &str = "1";
pub const FAINT: &str = "2";
pub const RULE: &str = "1;34";

/// The least room that is left beside a margin, however narrow the terminal.
const LEAST_ROOM: usize = 20;

/// How text is set for a terminal.
#[derive(Clone, Copy)]
pub struct Terminal {
    pub colour: bool,
    pub width: usize,
    /// Whether side conditions are shown as the rules gave them.
    pub raw: bool,
}

pub struct Sheet {
    pub terminal: Terminal,
    pub text: String,
}

/// Text, and the code to paint it with.
pub type Painted<'a> = (&'a str, &'a str);

impl Sheet {
    pub fn new(terminal: Terminal) -> Sheet {
        Sheet { terminal, text: String::new() }
    }

    pub fn paint(&self, code: &str, text: &str) -> String {
        let is_painted = self.terminal.colour && !code.is_empty() && !text.is_empty();
        if is_painted { format!("\x1b[{code}m{text}\x1b[0m") } else { text.to_owned() }
    }

    pub fn gap(&mut self) {
        self.text += "\n";
    }

    /// One line, however long, so that it can be pasted.
    pub fn whole(&mut self, parts: &[Painted]) {
        let line: String = parts.iter().map(|(text, code)| self.paint(code, &harmless(text))).collect();
        self.text += &format!("{line}\n");
    }

    /// A formula in parts. `margins` go before its first line and before the others.
    pub fn formula(&mut self, margins: [&str; 2], parts: &[Painted]) {
        self.set(margins, parts, layout::formula);
    }

    pub fn prose(&mut self, margins: [&str; 2], parts: &[Painted]) {
        self.set(margins, parts, layout::prose);
    }

    fn set(&mut self, margins: [&str; 2], parts: &[Painted], lay_out: fn(&str, usize) -> Vec<String>) {
        let parts: Vec<(String, &str)> = parts.iter().map(|&(text, code)| (harmless(text), code)).collect();
        let taken = margins.iter().map(|margin| margin.chars().count()).max().unwrap_or(0);
        let text: String = parts.iter().map(|(text, _)| &**text).collect();
        // Breaking changes nothing but the spaces, so each other character still has its part's colour.
        let mut codes =
            parts.iter().flat_map(|(text, code)| text.chars().filter(|&c| c != ' ').map(move |_| *code));
        for (number, line) in
            lay_out(&text, self.terminal.width.saturating_sub(taken).max(LEAST_ROOM)).iter().enumerate()
        {
            let mut code = PLAIN;
            let mut coded = |c| {
                code = if c == ' ' { code } else { codes.next().unwrap_or(PLAIN) };
                (c, code)
            };
            let line: Vec<(char, &str)> = line.trim_end().chars().map(&mut coded).collect();
            let runs = line.chunk_by(|a, b| a.1 == b.1);
            let line: String = runs
                .map(|run| self.paint(run[0].1, &run.iter().map(|it| it.0).collect::<String>()))
                .collect();
            self.text += &format!("{}{line}\n", self.paint(FAINT, margins[number.min(1)]));
        }
    }

    /// Rows of cells under their headings, each with a remark or none. The first column is set to the
    /// left. A table that is too wide becomes a list.
    pub fn table(&mut self, headings: &[String], rows: &[(Vec<String>, &str)]) {
        let all =
            || [(headings, "")].into_iter().chain(rows.iter().map(|(cells, remark)| (&cells[..], *remark)));
        let width = |i: usize| all().map(|(cells, _)| cells[i].chars().count()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..headings.len()).map(width).collect();
        let remarks = all().map(|(_, remark)| remark.len()).max().unwrap_or(0);
        let fits = widths.iter().map(|width| width + 2).sum::<usize>() + remarks <= self.terminal.width;
        for (cells, remark) in all().skip(usize::from(!fits)) {
            let (first, others) = (&cells[0], 1..cells.len());
            let remark = (remark, Standing::False.colour());
            if fits {
                let figures: String = others.map(|i| format!("  {:>1$}", cells[i], widths[i])).collect();
                self.whole(&[(&format!("  {first:<0$}{figures}", widths[0]), PLAIN), remark]);
            } else {
                let figures: Vec<String> = others.map(|i| format!("{} {}", headings[i], cells[i])).collect();
                self.formula(["  ", "  "], &[(&format!("{first}: {}", figures.join(", ")), PLAIN), remark]);
            }
        }
    }
}

impl Standing {
    pub fn colour(self) -> &'static str {
        match self {
            Standing::Proved => "32",
            Standing::Open => "1;33",
            Standing::False => "1;31",
        }
    }
}

/// The user's text, with nothing that a terminal would act on.
fn harmless(text: &str) -> String {
    let tame = |c: char| match c {
        '\t' | '\n' => ' ',
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(tame).collect()
}
