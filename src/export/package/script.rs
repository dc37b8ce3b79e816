//! A file for a prover, in parts, so that an error or a delay can be put down to one of them.

use crate::export::proof::Target;

pub struct Script<T> {
    target: Target,
    pub module: String,
    pub text: String,
    /// Whether the prover is to print a [`mark`] as it comes to each part.
    marked: bool,
    lines: usize,
    pub parts: Vec<Part<T>>,
}

pub struct Part<T> {
    pub tag: T,
    /// Its first line, from 1.
    pub line: usize,
    /// Whether all that it prints is what a theorem assumes.
    pub is_audit: bool,
}

/// The word that announces the part at this position.
pub fn mark(position: usize) -> String {
    format!("dlpcf_part_{position}")
}

impl<T> Script<T> {
    pub fn new(target: Target, module: &str, marked: bool, header: &str) -> Script<T> {
        let mut script =
            Script { target, module: module.into(), text: String::new(), marked, lines: 0, parts: vec![] };
        script.push(header);
        script
    }

    /// Adds whole lines to the last part.
    pub fn push(&mut self, text: &str) {
        let start = self.text.len();
        self.text += text;
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.text.push('\n');
        }
        self.lines += self.text[start..].matches('\n').count();
    }

    pub fn part(&mut self, tag: T, text: &str) {
        let separator = if self.marked { self.target.echo(&mark(self.parts.len())) } else { "\n".into() };
        self.push(&separator);
        self.parts.push(Part { tag, line: self.lines + 1, is_audit: false });
        self.push(text.trim_end());
    }

    /// Adds a part that prints what the theorem `name` assumes.
    pub fn audit(&mut self, tag: T, name: &str) {
        self.part(tag, &self.target.assumptions(name));
        self.parts.last_mut().expect("a part was just added").is_audit = true;
    }

    /// The position of the part that holds a line, or none for the header.
    pub fn part_at(&self, line: usize) -> Option<usize> {
        self.parts.partition_point(|part| part.line <= line).checked_sub(1)
    }
}
