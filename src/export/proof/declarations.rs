//! What is declared for some claims, and in what order: programs, equations, obligations, lemmas.

use super::expr::{Core, Expr, fun, name};
use super::names::{Globals, of_obligation};
use super::page::{Definition, Page};
use super::scope::{Scope, program};
use super::{General, Open, Printed, Section, Subject, Target, Theorem};
use crate::certificate::{Certificate, Fact, Lemma, Verdict};
use crate::core::{DefId, TermKind, shorten};
use crate::export::replay;
use crate::files::digest;
use crate::index::GroupId;
use crate::rules::{LemmaId, Model, ObligationId};
use crate::solve::Sequent;
use std::collections::{BTreeMap, BTreeSet};

/// The most characters of source that a comment repeats.
const MAX_QUOTED: usize = 2_000;
/// Comments are broken into lines of about this many characters.
const COMMENT_WIDTH: usize = 92;

pub struct Printer<'a> {
    pub certificate: &'a Certificate,
    pub target: Target,
    pub globals: Globals,
    pub page: Page,
}

/// `roots` and everything that they lead to.
pub fn closure<T: Copy + Ord, I: IntoIterator<Item = T>>(
    mut pending: Vec<T>,
    next: impl Fn(T) -> I,
) -> BTreeSet<T> {
    let mut found = BTreeSet::new();
    while let Some(item) = pending.pop() {
        if found.insert(item) {
            pending.extend(next(item));
        }
    }
    found
}

impl<'a> Printer<'a> {
    pub fn new(certificate: &'a Certificate, target: Target) -> Printer<'a> {
        let globals = Globals::new(certificate);
        Printer { certificate, target, page: Page::new(target, &globals), globals }
    }

    pub fn scope(&self) -> Scope<'_> {
        Scope::new(&self.certificate.equations, Some(&self.globals))
    }

    /// The name of a lemma's judgement in `model`, and the groups that it mentions and so assumes.
    pub fn stated(&self, id: LemmaId, model: Model) -> (String, BTreeSet<GroupId>) {
        let Lemma { signature, costs, .. } = &self.certificate.lemmas[id];
        let costs = costs.iter().filter(|_| model == Model::All).flat_map(|(costs, _)| costs.indices());
        let name = match model {
            Model::Lookups => self.globals.lemmas[id].clone(),
            Model::All => self.globals.part(id, "costs", 1),
        };
        (name, self.certificate.equations.needed_by(signature.indices().into_iter().chain(costs)))
    }

    pub fn comment(&self, paragraphs: &[&str]) -> String {
        let mut lines = Vec::new();
        for paragraph in paragraphs {
            let mut line = String::new();
            for word in shorten(paragraph, MAX_QUOTED).split_whitespace() {
                if !line.is_empty() && line.len() + word.len() > COMMENT_WIDTH {
                    lines.push(std::mem::take(&mut line));
                }
                line += if line.is_empty() { "" } else { " " };
                line += word;
            }
            lines.push(line);
        }
        self.target.comment(&lines.iter().map(String::as_str).collect::<Vec<_>>())
    }

    pub fn print(&self, claims: &[usize]) -> Printed {
        let Certificate { lemmas: all, claims: outcomes, .. } = self.certificate;
        let claims: Vec<(usize, LemmaId)> =
            claims.iter().filter_map(|&claim| Some((claim, outcomes[claim].lemma?))).collect();
        let lemmas =
            closure(claims.iter().map(|&(_, lemma)| lemma).collect(), |lemma| all[lemma].uses.clone());
        let groups: BTreeSet<GroupId> =
            lemmas.iter().flat_map(|&lemma| all[lemma].groups.iter().copied()).collect();

        let defs = self.defs(lemmas.iter().map(|&lemma| all[lemma].def).collect());
        // A digest of each definition, with all that it mentions.
        let (mut statements, mut programs) = (Vec::new(), BTreeMap::<DefId, String>::new());
        for def in defs {
            let text = self.def(def);
            let program = digest(self.mentioned(def).map(|used| &programs[&used]).chain([&text]));
            programs.insert(def, program);
            statements.push(text);
        }
        statements.extend(groups.iter().map(|&group| self.equations(group)));
        let mut printed = Printed { statements: statements.join("\n"), ..Printed::default() };

        let mut of_groups: BTreeMap<GroupId, Vec<Theorem>> = BTreeMap::new();
        for &group in &groups {
            let mut theorems = vec![self.totality(group, &mut printed)];
            let counters = &self.certificate.groups[group].counters;
            theorems.extend(counters.iter().map(|counter| self.counts(group, counter, &mut printed)));
            of_groups.insert(group, theorems);
        }
        let mut facts = BTreeMap::new();
        for &lemma in &lemmas {
            for obligation in all[lemma].obligations.keys() {
                self.obligation(lemma, obligation, &mut printed);
            }
            let mut text = self.typing(lemma);
            let theorems = all[lemma].facts.iter().enumerate().map(|(position, fact)| match fact {
                Fact::Obligation(id) => {
                    let obligation = &all[lemma].obligations[*id];
                    self.theorem(
                        of_obligation(&obligation.id),
                        &sequent(&mut self.scope(), &obligation.sequent),
                    )
                }
                Fact::Forest { binders, hypotheses, cardinality } => {
                    let (theorem, proof) = self.forest(lemma, position, binders, hypotheses, cardinality);
                    text += &format!("\n{proof}");
                    theorem
                }
            });
            facts.insert(lemma, theorems.collect::<Vec<_>>());
            if all[lemma].groups.is_empty() && all[lemma].facts.is_empty() {
                let models =
                    [Model::Lookups].into_iter().chain(all[lemma].costs.as_ref().map(|_| Model::All));
                let names = models.map(|model| self.stated(lemma, model).0).collect();
                let general = General { names, key: digest([&programs[&all[lemma].def], &text]) };
                printed.general.insert(printed.sections.len(), general);
            }
            printed.sections.push(Section { subject: Subject::Lemma(lemma), witness: String::new(), text });
        }
        for (claim, lemma) in claims {
            let (last, text) = self.last_theorem(claim, lemma);
            printed.sections.push(Section { subject: Subject::Claim(claim), witness: String::new(), text });
            let mut theorems = vec![last];
            for position in 0..outcomes[claim].costs.len() {
                theorems.extend(self.cost_theorems(claim, lemma, position, &mut printed));
            }
            let bounded = all[lemma].uses.iter().filter(|&&used| !all[used].signature.bounds.is_empty());
            let totality = all[lemma].groups.iter().flat_map(|group| &of_groups[group]);
            theorems.extend(
                [&lemma].into_iter().chain(bounded).flat_map(|id| &facts[id]).chain(totality).cloned(),
            );
            printed.claims.push((claim, theorems));
        }
        printed
    }

    pub fn theorem(&self, name: String, statement: &Expr) -> Theorem {
        Theorem { name, statement: self.page.statement(statement) }
    }

    /// `roots` and the definitions that they mention.
    pub fn defs(&self, roots: Vec<DefId>) -> BTreeSet<DefId> {
        closure(roots, |def| self.mentioned(def))
    }

    fn mentioned(&self, def: DefId) -> impl Iterator<Item = DefId> {
        self.certificate.program.defs[def].body.subterms().filter_map(|term| match &*term.kind {
            TermKind::Def(used, _) => Some(*used),
            _ => None,
        })
    }

    fn def(&self, id: DefId) -> String {
        let defs = &self.certificate.program.defs;
        let source = format!("def {} = {}", defs[id].name, defs[id].body.display(defs));
        let body = program(&defs[id].body, &self.globals);
        let def =
            Definition { name: self.globals.defs[id].clone(), parameters: vec![], ty: name("term"), body };
        self.comment(&[&source]) + &self.page.definition(def)
    }

    fn equations(&self, group: GroupId) -> String {
        let mut scope = self.scope();
        let (parameters, body) = (scope.parameters(group), scope.definitions(group));
        let origin = match &self.certificate.groups[group] {
            made if made.inferred => "Index functions that dlpcf added.".to_owned(),
            written => format!("The index functions of line {}.", written.span.line),
        };
        let equations =
            Definition { name: self.globals.groups[group].clone(), parameters, ty: name("Prop"), body };
        self.comment(&[&origin]) + &self.page.definition(equations)
    }

    /// Adds an obligation: with what it is about and the task that proves it, or for a person to prove.
    pub fn add(
        &self,
        subject: Subject,
        id: &str,
        statement: impl Fn(&mut Scope) -> Expr,
        proof: Option<(String, String)>,
        printed: &mut Printed,
    ) {
        let name = of_obligation(id);
        match proof {
            Some((about, task)) => {
                let (witness, proof) = replay::declared(self.target, &format!("{name}__witness"), &task);
                let mut scope = self.scope();
                let lemma = self.page.scripted("Lemma", &name, &statement(&mut scope), &proof);
                if scope.groups.is_empty() {
                    // A task decides its statement, but for the names of variables.
                    let general = General { names: vec![name], key: digest([&task]) };
                    printed.general.insert(printed.sections.len(), general);
                }
                printed.sections.push(Section { subject, witness, text: self.comment(&[&about]) + &lemma });
            }
            None => {
                let mut scope = Scope::new(&self.certificate.equations, None);
                let alone = statement(&mut scope);
                let assumed = scope.groups.into_iter().filter(|&group| subject != Subject::Group(group));
                let helpers = assumed
                    .filter_map(|group| super::written::rules_of(self.certificate, self.target, group));
                printed.open.push(Open {
                    subject,
                    name,
                    statement: Page::alone(self.target).statement(&alone),
                    helpers: helpers.collect(),
                });
            }
        }
    }

    fn totality(&self, id: GroupId, printed: &mut Printed) -> Theorem {
        let (group, equations) = (&self.certificate.groups[id], &self.certificate.equations);
        let earlier = replay::earlier(id, equations);
        let statement =
            |scope: &mut Scope| scope.for_solutions(&earlier, |scope| scope.solvable(&[id].into()));
        let proof = group.termination.as_ref().map(|termination| {
            let proof = replay::totality(self.target, id, termination, equations);
            ("The equations define total functions.".to_owned(), proof)
        });
        self.add(Subject::Group(id), &group.id, statement, proof, printed);
        self.theorem(of_obligation(&group.id), &statement(&mut self.scope()))
    }

    pub fn obligation(&self, lemma: LemmaId, id: ObligationId, printed: &mut Printed) {
        let it = &self.certificate.outline(lemma).obligations[id];
        let proof = match &it.verdict {
            Verdict::Proved(witness) => {
                let origin = if it.rule.starts_with(char::is_uppercase) {
                    format!("Rule {}, line", it.rule)
                } else {
                    "Line".into()
                };
                let proof = replay::sequent(self.target, &it.sequent, witness, &self.certificate.equations);
                Some((format!("{origin} {}: {}.", it.span.line, it.about), proof))
            }
            Verdict::Open | Verdict::False(_) => None,
        };
        self.add(Subject::Obligation(lemma, id), &it.id, |scope| sequent(scope, &it.sequent), proof, printed);
    }

    /// `proof`, under a solution for each group that `scope` has mentioned and `given` lacks.
    pub fn with_solutions(&self, scope: &mut Scope, given: &BTreeSet<GroupId>, mut proof: Expr) -> Expr {
        let equations = &self.certificate.equations;
        let mut pending: BTreeSet<GroupId> = &scope.groups - given;
        while let Some(group) = pending.pop_last() {
            let earlier = replay::earlier(group, equations);
            pending.extend(earlier.difference(given));
            // One function at a time; what is known of the rest keeps the name of the equations.
            let names = scope.solution(&[group].into());
            let Some((known, functions)) = names.split_last() else { continue };
            let total = name(of_obligation(&self.certificate.groups[group].id));
            let total = total.applied(scope.solution(&earlier).into_iter().map(name));
            let sources = std::iter::once(total).chain(std::iter::repeat_with(|| name(known)));
            for (function, source) in functions.iter().zip(sources).collect::<Vec<_>>().into_iter().rev() {
                let rest = fun([function.clone(), known.clone()], proof);
                proof = Expr::Rule(Expr::Core(Core::WithSolution).into(), vec![source], vec![rest]);
            }
        }
        proof
    }
}

pub fn sequent(scope: &mut Scope, sequent: &Sequent) -> Expr {
    scope.for_solutions(&replay::groups(sequent, scope.equations), |scope| {
        scope.forall(&sequent.binders, &sequent.hypotheses, |scope| scope.cond(&sequent.goal))
    })
}
