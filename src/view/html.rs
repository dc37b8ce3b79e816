//! An explanation as one web page that needs no other file. All text goes through [`escape`].

use super::abbreviations::Abbreviation;
use super::calculus::{self, Stated};
use super::calls::CallTree;
use super::conditions::Condition;
use super::contracts::Series;
use super::judgement::Judgement;
use super::notation::{Piece, phrases, pieces};
use super::plot::Point;
use super::runs::{Allowed, Runs, Sample};
use super::steps::{Proof, Says, Step};
use super::{Explained, Explanation, plot, status};
use crate::certificate::{Outcome, Standing};
use crate::core::{Language, Span, counted};
use crate::machine::Run;
use num_bigint::BigUint;
use std::collections::HashMap;

const PAGE: &str = include_str!("../../templates/page/page.html");
const STYLE: &str = include_str!("../../templates/page/page.css");
const SCRIPT: &str = include_str!("../../templates/page/page.js");

impl Explanation<'_> {
    pub fn html(&self) -> String {
        let mut beside = self.beside();
        let line = |(number, line)| {
            let (class, note) = beside.remove(&number).unwrap_or_default();
            let attributes = if note.is_empty() {
                note
            } else {
                format!(" class='{class}' data-note='{}'", escape(&note))
            };
            format!("<div{attributes}>{}</div>", escape(line))
        };
        let lines: String = (1..).zip(self.source.text.lines()).map(line).collect();
        let link = |(i, claim): (usize, &Explained)| {
            let (word, class) = look(claim.outcome);
            format!("<a href='#claim-{i}'>{} {}</a>", escape(&claim.outcome.name), badge(class, word))
        };
        let links: String = self.claims.iter().enumerate().map(link).collect();
        let mut claims: String = self.claims.iter().enumerate().map(|(i, it)| claim(i, it)).collect();
        if claims.is_empty() {
            claims = "<p>This file has no claim, and no definition that gets one.</p>".into();
        }
        let legend: String = self.legend().iter().map(|entry| format!("<li>{}</li>", prose(entry))).collect();
        let stated = calculus::stated(self.rules());
        let rules: String = stated.iter().copied().map(rule).collect();
        let rules = if rules.is_empty() {
            rules
        } else {
            format!("<h3>Rules</h3><p>{}</p>{rules}", prose(calculus::key(&stated)))
        };
        let path = escape(&self.source.path);
        // The template is cut before anything is put in, so the user's text cannot open a slot.
        let fill = |(i, part)| match part {
            _ if i % 2 == 0 => part,
            "path" => &path,
            "style" => STYLE,
            "script" => SCRIPT,
            "links" => &links,
            "source" => &lines,
            "claims" => &claims,
            "language" => {
                if self.program.language == Language::Ocaml {
                    "ocaml"
                } else {
                    "pcf"
                }
            }
            "rules" => &rules,
            _ => &legend,
        };
        PAGE.split("@@").enumerate().map(fill).collect()
    }

    /// By line, what stands beside the source of an OCaml function, and how it looks.
    fn beside(&self) -> HashMap<usize, (&'static str, String)> {
        let skipped = self
            .program
            .skipped
            .iter()
            .map(|it| (it.span.line, ("skipped", format!("skipped: {}", it.reason))));
        let mut beside: HashMap<usize, (&'static str, String)> = skipped.collect();
        // A function's own line goes to a claim that stands, and any other claim is noted where it is written.
        let mut claims: Vec<&Explained> =
            self.claims.iter().filter(|_| self.program.language == Language::Ocaml).collect();
        claims.sort_by_key(|claim| status(claim.outcome).1);
        for claim in claims {
            let ((word, class), def) = (look(claim.outcome), &self.program.defs[claim.outcome.def]);
            let mut lines: Vec<String> = claim.bounds.iter().map(|bound| plain_math(bound)).collect();
            lines.extend((status(claim.outcome).1 != Standing::Proved).then(|| word.to_owned()));
            let is_free = !def.library && !beside.contains_key(&def.span.line);
            beside
                .entry(if is_free { def.span.line } else { claim.outcome.span.line })
                .or_insert((class, lines.join("\n")));
        }
        beside
    }
}

pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\'' => escaped += "&#39;",
            _ => escaped.push(c),
        }
    }
    escaped
}

/// Source notation, set as mathematics.
fn math(text: &str) -> String {
    let set = |piece| match piece {
        Piece::Keyword(word) => format!("<b>{word}</b>"),
        Piece::Name(word) | Piece::Number(word) => escape(word),
        Piece::Space => " ".into(),
        Piece::Symbol('*') => "·".into(),
        Piece::Symbol(symbol @ ('⊢' | '⊨' | '⊸')) => format!("<i>{symbol}</i>"),
        Piece::Symbol(symbol) => escape(&symbol.to_string()),
        Piece::Raised(exponent) => format!("<sup>{}</sup>", math(exponent)),
        Piece::Lowered(weight) => format!("<sub>{}</sub>", math(weight)),
    };
    pieces(text).map(set).collect()
}

/// The like, where there can be no markup.
fn plain_math(text: &str) -> String {
    text.replace("<=", "≤").replace('*', "·")
}

fn code(text: &str) -> String {
    format!("<code>{}</code>", math(text))
}

fn prose(text: &str) -> String {
    phrases(text).map(|(is_code, phrase)| if is_code { code(phrase) } else { escape(phrase) }).collect()
}

/// A claim that no prover has seen does not look like one that is certified.
fn look(outcome: &Outcome) -> (&'static str, &'static str) {
    let (word, standing) = status(outcome);
    (word, if standing == Standing::Proved { word } else { standing.name() })
}

fn badge(class: &str, text: &str) -> String {
    format!("<span class='badge {class}'>{text}</span>")
}

/// The attribute by which the script finds the bytes of the source to mark.
fn marks(span: Span) -> String {
    format!("data-span='{} {}'", span.start, span.end)
}

fn rule(rule: &Stated) -> String {
    let premises: String = rule.premises.iter().map(|premise| code(premise)).collect();
    let figure = match rule.conclusion {
        "" => String::new(),
        conclusion => format!("<div class='inference'><div>{premises}</div>{}</div>", code(conclusion)),
    };
    let (title, remark) = (escape(&rule.title()), prose(rule.remark));
    format!(
        "<div class='stated' id='rule-{}'><h4>{title}</h4>{figure}<p class='remark'>{remark}</p></div>\n",
        rule.name
    )
}

fn claim(position: usize, claim: &Explained) -> String {
    let (word, class) = look(claim.outcome);
    let mut html = format!(
        "<section id='claim-{position}'><h2>{} {}</h2><div class='theorem {}'><p class='claim'><code>{}</code></p>",
        escape(&claim.outcome.name),
        badge(class, word),
        class,
        escape(&claim.claim),
    );
    if let Some(theorem) = &claim.theorem {
        let points: String =
            theorem.points.iter().map(|point| format!("<li>{}</li>", prose(point))).collect();
        html += &format!("<p>{}</p><ul>{points}</ul>", prose(&theorem.opening));
    }
    html += &format!("<p class='verdict'>{}</p>", prose(&claim.verdict));
    if let Some(exact) = &claim.exact {
        html += &format!("<p>What was inferred instead: <code>{}</code></p>", escape(exact));
    }
    html += "</div>";
    let total: Vec<&Condition> = claim.totality.iter().filter(|it| it.standing == Standing::Proved).collect();
    if !total.is_empty() {
        html += "<h3>Equations</h3>";
        html.extend(total.iter().map(|it| condition(it, true)));
    }
    if !claim.unproved.is_empty() {
        html += "<h3>Not proved</h3>";
        html.extend(claim.unproved.iter().map(|it| condition(it, true)));
    }
    html += &worst(&claim.worst);
    html.extend(claim.proofs.iter().enumerate().map(|(i, it)| proof(it, i == 0)));
    html += &claim.runs.as_ref().map(runs).unwrap_or_default();
    let all: Vec<&Condition> = claim.proofs.iter().flat_map(|proof| &proof.conditions).collect();
    if !all.is_empty() {
        html += &format!("<h3>Side conditions <small>{}</small></h3>", all.len());
        html.extend(all.iter().map(|it| condition(it, true)));
    }
    html + "</section>\n"
}

/// A side condition; where it is `listed` away from its step, with a button that leads there.
fn condition(condition: &Condition, listed: bool) -> String {
    let Condition { id, rule, span, about, statement, raw, standing, how, .. } = condition;
    let (id, about) = (escape(id), prose(about));
    let place = format!("rule {rule}, line {}", span.line);
    let place =
        if listed { format!("<button class='place' {}>{place}</button>", marks(*span)) } else { place };
    let body: String = match &condition.equations[..] {
        [] => condition.lines().iter().map(|it| format!("<p class='sequent'>{}</p>", code(it))).collect(),
        equations => {
            let lines: String =
                equations.iter().map(|it| format!("<p class='sequent'>{}</p>", code(it))).collect();
            format!("<p>Every call of these equations must end:</p>{lines}")
        }
    };
    let raw = if raw == statement {
        String::new()
    } else {
        format!("<details><summary>As the rule gave it</summary><code>{}</code></details>", escape(raw))
    };
    format!(
        "<div class='condition {}' data-id='{id}'><p class='about'><span>{about} · {place}</span><span class='id'>{id}</span></p>\
         {body}<p class='how'>{} {}</p>{raw}</div>\n",
        standing.name(),
        badge(standing.name(), standing.name()),
        prose(how),
    )
}

/// The tree is a flat list with levels, since a browser gives up on elements nested a few hundred deep.
fn proof(proof: &Proof, own: bool) -> String {
    // The worst standing at or above each step, for when it is folded.
    let mut worst: Vec<Option<Standing>> = proof.steps.iter().map(|step| proof.standing(step)).collect();
    for (position, step) in proof.steps.iter().enumerate().rev() {
        worst[position] =
            step.premises.iter().map(|&premise| worst[premise]).fold(worst[position], Option::max);
    }
    let rows: String = proof.steps.iter().zip(worst).map(|(it, worst)| step(proof, it, worst)).collect();
    let name = escape(&proof.name);
    let (title, statement) = if own {
        ("Derivation".into(), String::new())
    } else {
        (format!("Lemma {name}"), format!("<p>{}</p>", code(&proof.statement)))
    };
    format!(
        "<div class='proof' id='lemma-{}'><h3>{title} <small>{}</small><span class='tools'>\
         <button data-fold='false'>Unfold all</button><button data-fold='true'>Fold all</button></span></h3>{statement}\
         <ul role='tree' aria-label='Derivation of {name}'>\n{rows}</ul></div>\n",
        proof.lemma.0,
        counted(proof.steps.len(), "step"),
    )
}

fn step(proof: &Proof, step: &Step, worst: Option<Standing>) -> String {
    let standing = proof.standing(step);
    let folding = if step.premises.is_empty() { "" } else { " aria-expanded='true'" };
    let assumes: String =
        step.assumes.iter().map(|it| format!("<span class='assumes'>{}</span> ", math(it))).collect();
    let defined =
        |it: &Abbreviation| format!("<p class='where' data-name='{}'>{}</p>", it.name, code(&it.to_string()));
    let defines: String = step.defines.iter().map(defined).collect();
    let count = standing.map(|standing| match (standing, step.conditions.len()) {
        (Standing::Proved, count) => badge(standing.name(), &format!("✓ {count}")),
        _ => badge(standing.name(), standing.name()),
    });
    let within = worst.filter(|&worst| worst > Standing::Proved && Some(worst) > standing);
    let within = within.map(|worst| {
        format!("<span class='within'>{}</span>", badge(worst.name(), &format!("{} inside", worst.name())))
    });
    let mut details: String =
        step.notes.iter().map(|note| format!("<p class='note'>{}</p>", prose(note))).collect();
    details.extend(
        step.cites.map(usize::from).map(|lemma| {
            format!("<p class='note link'><a href='#lemma-{lemma}'>Go to its derivation</a></p>")
        }),
    );
    details.extend(step.conditions.iter().map(|&id| condition(&proof.conditions[id], false)));
    let says = match &step.says {
        Says::Typing(Judgement { context, weight, term, ty }) => format!(
            "<code class='judgement'>{assumes}<span class='context'>{}</span> <i>⊢</i><sub>{}</sub> \
             <span class='term'>{}</span> : <span class='type'>{}</span></code>",
            math(context),
            math(weight),
            math(term),
            math(ty),
        ),
        Says::Words(words) => {
            // A contract is what the steps under it prove, so it is always in sight.
            let shown =
                step.notes.iter().filter(|_| step.depth == 0).map(|note| format!("<br>{}", prose(note)));
            format!(
                "<span class='judgement'><span class='words'>{}</span>{}</span>",
                prose(words),
                shown.collect::<String>()
            )
        }
    };
    format!(
        "<li role='treeitem' class='{}' aria-level='{}'{folding} style='--depth:{}' {}><div class='row'>\
         <span class='fold'></span><span class='rule'>{}</span>{says}{}{}</div>{defines}<div class='details'>{details}</div></li>\n",
        standing.map_or("", Standing::name),
        step.depth + 1,
        step.depth.min(24),
        marks(step.span),
        step.rule,
        within.unwrap_or_default(),
        count.unwrap_or_default(),
    )
}

/// Each row comes with whether its run contradicts the claim.
fn table(headings: &[impl AsRef<str>], rows: impl Iterator<Item = (Vec<String>, bool)>) -> String {
    let row = |(cells, breaks): (Vec<String>, bool)| {
        let cells: String = cells.iter().map(|cell| format!("<td>{}</td>", escape(cell))).collect();
        format!(
            "<tr{}>{cells}</tr>",
            if breaks { " class='false' title='This run contradicts the claim'" } else { "" }
        )
    };
    let headings: String = headings.iter().map(|it| format!("<th>{}</th>", escape(it.as_ref()))).collect();
    format!("<table><tr>{headings}</tr>{}</table>", rows.map(row).collect::<String>())
}

fn worst(all: &[Series]) -> String {
    let tables: String = all.iter().map(|it| table(&it.headings(), it.rows())).collect();
    let chart = |series: &Series| {
        let points = series.runs.iter().map(|(&n, it)| Point {
            n,
            input: &it.input,
            run: Some(it.spent.clone()),
            bound: it.allowed.as_ref(),
        });
        plot::chart(&plain_math(&series.bound), &series.axis, points.collect())
    };
    let charts: String = all.iter().filter(|series| series.runs.len() > 1).map(chart).collect();
    let open = if all.iter().flat_map(Series::rows).any(|(_, breaks)| breaks) { " open" } else { "" };
    match (&*tables, &*charts) {
        ("", _) => tables,
        (_, "") => format!("<h3>The bound against the worst run found</h3>{tables}"),
        _ => format!(
            "<h3>The bound against the worst runs found</h3>\
             <p class='key'><span class='line'></span> bound <span class='dot'></span> worst run of its size</p>\
             <div class='charts'>{charts}</div><details{open}><summary>The figures</summary>{tables}</details>"
        ),
    }
}

fn runs(runs: &Runs) -> String {
    let samples = &runs.samples[..];
    let table = table(&Sample::HEADINGS, samples.iter().map(|it| (it.cells().into(), it.breaks())));
    let mut html = String::from("<h3>The bound against measured runs</h3>");
    if samples.len() > 1 {
        let chart = |what, run: fn(&Run) -> u64, bound: fn(&Allowed) -> &BigUint| {
            let points = samples.iter().map(|it| Point {
                n: it.n,
                input: &it.input,
                run: it.run.as_ref().map(|it| run(it).into()),
                bound: it.allowed.as_ref().map(bound),
            });
            plot::chart(what, &runs.axis, points.collect())
        };
        let lookups = chart("Variable lookups", |run| run.lookups, |allowed| &allowed.lookups);
        let steps = chart("Machine steps", |run| run.steps, |allowed| &allowed.steps);
        let unfinished = samples.iter().filter(|sample| sample.run.is_none()).count();
        let missing = if unfinished == 0 {
            String::new()
        } else {
            format!("; {unfinished} of the runs were too long to finish")
        };
        let choices =
            if runs.choices.is_empty() { String::new() } else { format!(", with {}", code(&runs.choices)) };
        let open = if samples.iter().any(Sample::breaks) { " open" } else { "" };
        html += &format!(
            "<p class='key'><span class='line'></span> bound <span class='dot'></span> run{choices}{missing}</p>\
             <div class='charts'>{lookups}{steps}</div><details{open}><summary>The figures</summary>{table}</details>",
        );
    } else {
        html += &table;
    }
    html + &runs.calls.as_ref().map(calls).unwrap_or_default()
}

fn calls(tree: &CallTree) -> String {
    let mut html = format!("<h3>Recursive calls of {}</h3><div class='calls'>", code(&tree.input));
    let mut open = 0;
    for call in &tree.calls {
        html += &if call.depth == open {
            "<ul>".into()
        } else {
            "</li></ul>".repeat(open - call.depth - 1) + "</li>"
        };
        open = call.depth + 1;
        let result = call
            .result
            .as_ref()
            .map(|result| format!(" <span class='result'>= {result}</span>"))
            .unwrap_or_default();
        html +=
            &format!("<li><button {}><code>{}{result}</code></button>", marks(call.span), math(&call.call));
    }
    let more =
        if tree.complete { "" } else { "<p class='note'>The run goes on; these are its first calls.</p>" };
    html + &"</li></ul>".repeat(open) + "</div>" + more
}
