//! The derivations of an OCaml file as a reader sees them: each function's contract, and under it
//! the paths through its body.

use super::notation::quoted;
use super::steps::{Proof, Says, Step};
use crate::algebra::Known;
use crate::bounds::{Contract, Event};
use crate::certificate::{Certificate, Contracted, Premise};
use crate::core::Span;
use crate::index::{Cond, Index};
use crate::rules::LemmaId;
use crate::strict::{Datum, Derivation, Law, Node, Proved, Rule, Sign, Sort, Var};
use itertools::Itertools;

/// What the notation means. Code is between backquotes.
pub const LEGEND: [&str; 4] = [
    "A function is followed along each path through its body, up to the calls of recursive functions, which have contracts of their own. Other functions are written out where they are called.",
    "Contracts speak of measures, such as `len(l)`, and of the costs of one call. `out` is a part of the result, and `steps(c)` is what the call `c` spends.",
    "A function has a contract for each way in which it is used: with each function that it is given, and each sign of an integer that steers it.",
    "All numbers in conditions are natural. An integer is there by its magnitude, and `-` stops at 0.",
];

impl Proof {
    pub fn of_paths(certificate: &Certificate, id: LemmaId) -> Proof {
        let lemma = &certificate.by_value.lemmas[id];
        let mut steps = Vec::new();
        for (member, proved) in lemma.members.iter().enumerate() {
            Reader { certificate, id, lemma, member, proved, steps: &mut steps }.contract();
        }
        Proof::of_steps(certificate, id, String::new(), steps)
    }
}

struct Reader<'a> {
    certificate: &'a Certificate,
    id: LemmaId,
    lemma: &'a Contracted,
    member: usize,
    proved: &'a Proved<Premise>,
    steps: &'a mut Vec<Step>,
}

/// Each item as code, with commas between them.
fn listed(items: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    quoted(items, ", ")
}

fn simple(conds: &[Cond]) -> String {
    listed(conds.iter().map(|cond| Known::default().cond(cond)))
}

fn signed(sign: Sign, magnitude: &Index) -> String {
    match (sign, Known::default().index(magnitude)) {
        (Sign::Positive, magnitude) => magnitude.to_string(),
        (Sign::Negative, magnitude) if magnitude.children().is_empty() => format!("-{magnitude}"),
        (Sign::Negative, magnitude) => format!("-({magnitude})"),
    }
}

/// `text` as an argument.
fn tight(text: String) -> String {
    if text.contains([' ', '-']) && !text.starts_with(['(', '[']) || text.contains("::") {
        format!("({text})")
    } else {
        text
    }
}

impl Reader<'_> {
    fn derivation(&self) -> &Derivation {
        &self.proved.derivation
    }

    fn add(&mut self, parent: Option<usize>, rule: &'static str, span: Span, text: String) -> usize {
        let depth = parent.map_or(0, |parent| self.steps[parent].depth + 1);
        let at = self.steps.len();
        parent.into_iter().for_each(|parent| self.steps[parent].premises.push(at));
        self.steps.push(Step { depth, rule, span, ..Step::new(Says::Words(text)) });
        at
    }

    fn contract(&mut self) {
        let Proved { derivation, contract: Contract { requires, ensures, raises, rank }, .. } = self.proved;
        let arguments: String =
            derivation.parameters.iter().map(|&var| format!(" {}", self.variable(var))).collect();
        let result = self.datum(&derivation.returned, &|var| self.variable(var));
        let root = self.add(
            None,
            "contract",
            derivation.span,
            format!("`{}{arguments}` gives `{result}`", derivation.name),
        );
        let mut notes =
            Vec::from_iter((!requires.is_empty()).then(|| format!("It requires {}.", simple(requires))));
        notes.extend((!ensures.is_empty()).then(|| format!("When it returns: {}.", simple(ensures))));
        notes.push(match raises {
            None => "It never raises.".into(),
            Some(conds) if conds.is_empty() => "It may raise.".into(),
            Some(conds) => format!("When it raises: {}.", simple(conds)),
        });
        notes.extend(
            rank.iter().map(|rank| format!("Each recursive call lowers `{}`.", Known::default().index(rank))),
        );
        self.steps[root].notes = notes;
        self.path(root, 0);
    }

    /// Adds the steps from a node on. Only a choice goes a level deeper.
    fn path(&mut self, parent: usize, mut position: usize) {
        loop {
            let node = &self.proved.derivation.nodes[position];
            let next = node.branches.last().map(|&next| &self.proved.derivation.nodes[next]);
            if let Some((rule, text)) = self.action(node, next) {
                let at = self.add(Some(parent), rule, node.span, text);
                self.steps[at].conditions =
                    self.proved.premises[position].iter().map(|it| it.obligation).collect();
                if let Rule::Call(callee, _) = node.rule {
                    self.called(at, callee, next);
                }
            }
            match node.branches[..] {
                [only] if !matches!(node.rule, Rule::Cases(_)) => position = only,
                _ => {
                    for (choice, &branch) in node.branches.iter().enumerate() {
                        let text = self.case(node, choice, &self.proved.derivation.nodes[branch]);
                        let at = self.add(Some(parent), "case", node.span, text);
                        crate::deep(|| self.path(at, branch));
                    }
                    return;
                }
            }
        }
    }

    /// The rule and the words of a node that does more than choose, or add to the costs.
    fn action(&self, node: &Node, next: Option<&Node>) -> Option<(&'static str, String)> {
        let bound: Vec<String> =
            next.iter().flat_map(|next| &next.binds).map(|&var| self.variable(var)).collect();
        let datum = |datum| self.datum(datum, &|var| self.variable(var));
        let spending = |spent: &[Index]| {
            let costs = self.lemma.resources.iter().zip(spent);
            let costs = costs.map(|((name, _), spent)| format!("{name} = {}", Known::default().index(spent)));
            format!("outside its calls the path has {}", listed(costs))
        };
        Some(match &node.rule {
            Rule::Cases(_)
            | Rule::Signs(_)
            | Rule::Tick
            | Rule::Spend(_)
            | Rule::Arithmetic(..)
            | Rule::Pivot { .. }
            | Rule::Law(Law::Means(..)) => return None,
            Rule::Law(Law::Sized(_) | Law::Rows(_)) => {
                ("size", format!("{}, as of any list", listed(next?.assumes())))
            }
            Rule::Law(Law::Itself(_) | Law::Apart { .. }) => ("count", listed(next?.assumes())),
            Rule::AnyInteger(op) | Rule::AnyTruth(op) | Rule::AnyDivision(op, _) => (
                "any",
                format!("{} is what `{}` gives, on line {}", listed(&bound), op.symbol(), node.span.line),
            ),
            Rule::Ask(function) => (
                "any",
                format!("{} is what `{}` gives on one more argument", listed(&bound), datum(function)),
            ),
            Rule::Call(callee, arguments) => {
                let arguments: String = arguments.iter().map(|it| format!(" {}", tight(datum(it)))).collect();
                let call = format!("`{}{arguments}`", self.callee(*callee).1.name);
                (
                    "call",
                    match &bound[..] {
                        [] => call,
                        [cost] => format!("{call} is the call `{cost}`"),
                        [cost, results @ ..] => {
                            format!("{call} is the call `{cost}`, and gives {}", listed(results))
                        }
                    },
                )
            }
            Rule::Return(values, _, spent) => {
                let value = |var| match self.derivation().results.iter().position(|&result| result == var) {
                    Some(position) => datum(&values[position]),
                    None => self.variable(var),
                };
                (
                    "return",
                    format!("`{}`; {}", self.datum(&self.derivation().returned, &value), spending(spent)),
                )
            }
            Rule::Negative(_) => ("return", "a negative number".into()),
            Rule::Raise(spent) => ("raise", format!("on line {}; {}", node.span.line, spending(spent))),
            Rule::Impossible(_) => ("branch", "never taken".into()),
        })
    }

    fn callee(&self, callee: usize) -> (LemmaId, &Derivation) {
        let (lemma, member) = self.lemma.callees[self.member][&callee];
        (lemma, &self.certificate.by_value.lemmas[lemma].members[member].derivation)
    }

    /// Says which contract a call uses, and at which measures.
    fn called(&mut self, at: usize, callee: usize, next: Option<&Node>) {
        let (lemma, derivation) = self.callee(callee);
        let mut note = format!("By the contract in `{}`", self.certificate.by_value.lemmas[lemma].name);
        if let Some(Event::Call { arguments, .. }) = next.and_then(|next| next.event.as_ref()) {
            let values = derivation
                .inputs
                .iter()
                .zip(arguments)
                .filter(|(input, it)| it.as_var() != Some(&input.name));
            let values =
                listed(values.map(|(input, it)| format!("{} := {}", input.name, Known::default().index(it))));
            note += &if values.is_empty() { values } else { format!(", at {values}") };
        }
        self.steps[at].notes.push(note + ".");
        self.steps[at].cites = Some(lemma).filter(|&lemma| lemma != self.id);
    }

    /// What holds in one branch of a choice.
    fn case(&self, node: &Node, choice: usize, branch: &Node) -> String {
        let fields = || branch.binds.iter().map(|&var| self.variable(var)).collect::<Vec<_>>();
        let (var, value) = match (&node.rule, branch.assumes()) {
            (Rule::Cases(var), _) => {
                (*var, self.built(self.derivation().context.sort(*var), choice, fields()))
            }
            (Rule::Signs(var), _) if choice == 0 => (*var, fields().concat()),
            (Rule::Signs(var), _) => {
                (*var, format!("-({} + 1)", self.derivation().context.name(branch.binds[0])))
            }
            (_, Some(cond)) => return simple(std::slice::from_ref(cond)),
            (_, None) => return format!("the divisor is {}0", if choice == 0 { "" } else { "not " }),
        };
        let measures = match &branch.event {
            Some(Event::Split(parts)) => {
                format!(
                    ", so {}",
                    listed(parts.iter().map(|(name, it)| format!("{name} = {}", Known::default().index(it))))
                )
            }
            _ => String::new(),
        };
        format!("`{} = {value}`{measures}", self.variable(var))
    }

    fn variable(&self, var: Var) -> String {
        let context = &self.derivation().context;
        let sign = if *context.sort(var) == Sort::Natural(Sign::Negative) { "-" } else { "" };
        format!("{sign}{}", context.name(var))
    }

    fn datum(&self, datum: &Datum, variable: &dyn Fn(Var) -> String) -> String {
        let parts = |parts: &[Datum]| {
            parts.iter().map(|part| crate::deep(|| self.datum(part, variable))).collect::<Vec<_>>()
        };
        match datum {
            Datum::Var(var) => variable(*var),
            Datum::Signed(sign, magnitude) => signed(*sign, magnitude),
            Datum::Built(sort, tag, fields) => self.built(sort, *tag, parts(fields)),
            Datum::Literal(_) => "a constant".into(),
            Datum::Applied(function, arguments) => {
                std::iter::once(variable(*function)).chain(parts(arguments).into_iter().map(tight)).join(" ")
            }
        }
    }

    fn built(&self, sort: &Sort, tag: usize, fields: Vec<String>) -> String {
        let name = self.certificate.by_value.sorts.constructor_name(sort, tag);
        match &fields[..] {
            _ if sort.is_tuple() => format!("({})", fields.join(", ")),
            [] => name.to_string(),
            [head, tail] if &*name == "::" && head.contains("::") => format!("({head}) :: {tail}"),
            [head, tail] if &*name == "::" => format!("{head} :: {tail}"),
            [only] => format!("{name} {}", tight(only.clone())),
            _ => format!("{name} ({})", fields.join(", ")),
        }
    }
}
