//! An explanation as a document for pdflatex, with proof trees that are cut to fit a page.

mod escape;

use super::calculus::{self, Stated};
use super::conditions::Condition;
use super::steps::{Proof, Says, Step};
use super::{Explained, Explanation, status};
use crate::certificate::Standing;
use escape::{math, prose, typewriter};
use std::collections::VecDeque;

const PREAMBLE: &str = include_str!("../../templates/page/preamble.tex");

/// The room for one tree, in characters across and lines down.
const WIDTH: usize = 120;
const HEIGHT: usize = 24;
/// What a reference to another tree or to a side condition takes across.
const REFERENCE: usize = 8;

impl Explanation<'_> {
    pub fn latex(&self) -> String {
        let mut tex = format!(
            "{PREAMBLE}\n\\begin{{document}}\n\\section*{{\\texttt{{{}}}}}\n",
            typewriter(&self.source.path)
        );
        for (number, line) in self.source.text.lines().enumerate() {
            tex += &format!("\\sourceline{{{}}}{{{}}}\n", number + 1, typewriter(line));
        }
        tex.extend(self.claims.iter().map(claim));
        let rules = calculus::stated(self.rules());
        if !rules.is_empty() {
            tex += &format!("\n\\section*{{Rules}}\n{}\n", prose(calculus::key(&rules)));
            tex.extend(rules.into_iter().map(rule));
        }
        tex += "\n\\section*{Notation}\n\\begin{itemize}\n";
        tex.extend(self.legend().iter().map(|entry| format!("\\item\\relax {}\n", prose(entry))));
        tex + "\\end{itemize}\n\\end{document}\n"
    }
}

fn formula(text: &str) -> String {
    format!("${{}}{}$", math(text))
}

fn rule(rule: &Stated) -> String {
    let premises: Vec<String> = rule.premises.iter().map(|premise| math(premise)).collect();
    let premises = format!("\\begin{{array}}{{c}}{}\\end{{array}}", premises.join("\\\\{}"));
    let figure = match rule.conclusion {
        "" => String::new(),
        conclusion => {
            format!("\\centerline{{\\infer{{{}}}{{{premises}}}{{{}}}}}", rule.name, math(conclusion))
        }
    };
    format!("\\stated{{{}}}{{{figure}}}{{{}}}\n", prose(&rule.title()), prose(rule.remark))
}

fn claim(claim: &Explained) -> String {
    let name = typewriter(&claim.outcome.name);
    let mut tex = format!(
        "\n\\section*{{Claim \\texttt{{{name}}}: {}}}\n{}\n\n",
        status(claim.outcome).0,
        if claim.claim.starts_with("(*") {
            format!("\\texttt{{{}}}", typewriter(&claim.claim))
        } else {
            formula(&claim.claim)
        }
    );
    if let Some(theorem) = &claim.theorem {
        tex += &format!("{}\n\\begin{{itemize}}\n", prose(&theorem.opening));
        tex.extend(theorem.points.iter().map(|point| format!("\\item {}\n", prose(point))));
        tex += "\\end{itemize}\n";
    }
    tex += &format!("{}\n", prose(&claim.verdict));
    let total: Vec<_> = claim.totality.iter().filter(|it| it.standing == Standing::Proved).collect();
    if !total.is_empty() {
        tex += "\n\\subsection*{Equations}\n";
        tex.extend(total.iter().enumerate().map(|(i, it)| condition(&format!("E_{{{}}}", i + 1), it)));
    }
    if !claim.unproved.is_empty() {
        tex += "\n\\subsection*{Not proved}\n";
        tex.extend(claim.unproved.iter().map(|it| condition("\\bullet", it)));
    }
    tex.extend(claim.proofs.iter().map(proof));
    tex
}

fn proof(proof: &Proof) -> String {
    let mut tex = format!(
        "\n\\subsection*{{Derivation of \\texttt{{{}}}}}\n{}\n\n",
        typewriter(&proof.name),
        formula(&proof.statement)
    );
    let mut cutter = Cutter { proof, waiting: VecDeque::from([0]), trees: 1, marks: 0, notes: Vec::new() };
    if matches!(proof.steps[0].says, Says::Words(_)) {
        cutter.waiting.clear();
        tex.extend(proof.steps.iter().map(|step| cutter.line(step)));
    }
    let mut number = 0;
    while let Some(root) = cutter.waiting.pop_front() {
        number += 1;
        tex += &format!("\\derivation{{{number}}}{{%\n{}}}\n", cutter.tree(root, WIDTH, HEIGHT));
        tex.extend(cutter.notes.drain(..));
    }
    tex.extend(proof.conditions.iter().enumerate().map(|(i, it)| condition(&format!("C_{{{}}}", i + 1), it)));
    tex
}

fn condition(label: &str, condition: &Condition) -> String {
    let mut lines: Vec<String> = condition.equations.iter().map(|equation| formula(equation)).collect();
    if lines.is_empty() {
        lines.extend(condition.lines().iter().map(|line| formula(line)));
    }
    let word = condition.standing.name();
    let word = if condition.standing == Standing::Proved {
        word.into()
    } else {
        format!("\\fbox{{\\textbf{{{word}}}}}")
    };
    let Condition { about, rule, span, how, .. } = condition;
    let (about, how) = (prose(about), prose(how));
    format!(
        "\\condition{{{label}}}{{{}}}{{Rule {rule}, line {}, {about}: {word} {how}.}}\n",
        lines.join("\\newline\n"),
        span.line
    )
}

/// Sets a derivation as trees. A premise that does not fit becomes a tree of its own.
struct Cutter<'a> {
    proof: &'a Proof,
    /// The roots of the trees that have a number and are not yet set.
    waiting: VecDeque<usize>,
    trees: usize,
    /// How many notes there have been.
    marks: usize,
    /// The notes of the tree that is being set.
    notes: Vec<String>,
}

impl Cutter<'_> {
    fn tree(&mut self, position: usize, width: usize, height: usize) -> String {
        let step = &self.proof.steps[position];
        let text = conclusion(step);
        let mut rule = step.rule.to_owned();
        if !step.notes.is_empty() {
            self.marks += 1;
            let mark = self.marks;
            rule += &format!("$^{{{mark}}}$");
            self.notes.push(format!("\\stepnote{{{mark}}}{{{}}}\n", prose(&step.notes.join(" "))));
        }
        self.notes.extend(
            step.defines.iter().map(|it| format!("\\stepnote{{}}{{{}}}\n", formula(&it.to_string()))),
        );
        let height = height.saturating_sub(text.chars().count().div_ceil(WIDTH) + 1);
        let cited = self.cited(step);
        let mut left = width.saturating_sub(REFERENCE * (step.premises.len() + cited.len()));
        let mut premises = Vec::new();
        for (i, &premise) in step.premises.iter().enumerate() {
            let needed = conclusion(&self.proof.steps[premise]).chars().count();
            // The last premise has all the room that is left; any other, just what it needs.
            let last = i + 1 == step.premises.len();
            let alone = step.premises.len() == 1 && width == WIDTH && cited.is_empty();
            let room = if alone {
                WIDTH
            } else if last {
                left + REFERENCE
            } else {
                needed.max(self.natural(premise, left))
            };
            premises.push(
                if needed.div_ceil(WIDTH) < height && (alone || needed.max(room) <= left + REFERENCE) {
                    left = (left + REFERENCE).saturating_sub(room + 4);
                    self.tree(premise, room, height)
                } else {
                    self.trees += 1;
                    self.waiting.push_back(premise);
                    format!("\\mathcal{{D}}_{{{}}}", self.trees)
                },
            );
        }
        premises.extend(cited);
        format!("\\infer{{{rule}}}{{{}}}%\n{{{}}}", premises.join(" \\qquad\n"), math(&text))
    }

    /// A step of a path, which is set as a line of a list.
    fn line(&self, step: &Step) -> String {
        const DEEPEST: usize = 20;
        let notes: String = step.notes.iter().map(|note| format!("\\newline {}", prose(note))).collect();
        let cited: String = self.cited(step).iter().map(|it| format!("\\quad${it}$")).collect();
        format!(
            "\\pathstep{{{}}}{{{}}}{{{}{cited}{notes}}}\n",
            step.depth.min(DEEPEST),
            step.rule,
            prose(&conclusion(step))
        )
    }

    /// The width of a whole subtree if that is a chain within `room`, and otherwise 0.
    fn natural(&self, position: usize, room: usize) -> usize {
        let chain = std::iter::successors(Some(&self.proof.steps[position]), |step| {
            step.premises.first().map(|&i| &self.proof.steps[i])
        });
        let widest = chain.take(HEIGHT).map(|step| conclusion(step).chars().count()).max();
        widest.filter(|&widest| widest <= room).unwrap_or(0)
    }

    /// References to a step's side conditions. Those that are not proved are boxed.
    fn cited(&self, step: &Step) -> Vec<String> {
        let mut ids = step.conditions.clone();
        ids.sort_by_key(|&id| (std::cmp::Reverse(self.proof.conditions[id].standing), id));
        let cite = |&id: &crate::rules::ObligationId| match self.proof.conditions[id].standing {
            Standing::Proved => format!("C_{{{}}}", id.0 + 1),
            _ => format!("\\boxed{{C_{{{}}}}}", id.0 + 1),
        };
        ids.iter().map(cite).collect()
    }
}

fn conclusion(step: &Step) -> String {
    let assumed =
        if step.assumes.is_empty() { String::new() } else { format!("{}; ", step.assumes.join(", ")) };
    match &step.says {
        Says::Typing(judgement) => format!("{assumed}{judgement}"),
        Says::Words(words) => words.clone(),
    }
}
