//! Runs each question, and keeps its results for the formats that the page asks for next.

use std::ops::ControlFlow;

use minchain::{BigUint, Engine, LengthTable, Limits, MaxDepth, Request, Solution};
use minchain_formats::{CodeNames, Format, Targets, Writer};
use serde_json::{Value, json};

use crate::catalogue::catalogue;
use crate::question::{Call, Question};
use crate::refusal::{InField, Refusal};
use crate::{answer, capacity};

const CHAINS_ON_A_PAGE: usize = 20;
const CLASSIC: [Engine; 4] = [Engine::Binary, Engine::MAry, Engine::Factor, Engine::PowerTree];

type Reply = Result<Value, Refusal>;

/// The questions of one page, in JSON.
#[derive(Default)]
pub struct Session {
    /// Every request is a clone of this one, so that they share the solver's tables.
    base: Request,
    solutions: Vec<Solution>,
    table: Option<LengthTable>,
}

impl Session {
    /// The reply to `question`, which holds either an `answer` or a `refusal`.
    pub fn ask(&mut self, question: &str, limits: &Limits) -> String {
        let question = serde_json::from_str(question).in_field("target");
        match question.and_then(|question| self.run(&question, limits)) {
            Ok(answer) => json!({ "answer": answer }).to_string(),
            Err(refusal) => json!({ "refusal": refusal }).to_string(),
        }
    }

    fn run(&mut self, question: &Question, limits: &Limits) -> Reply {
        let search = match question.call {
            Call::Catalogue => return Ok(catalogue()),
            Call::Write => return self.write(question),
            Call::Compare => return self.compare(limits),
            Call::Find => Self::find,
            Call::Verify => Self::verify,
            Call::Table => Self::table,
            Call::All => Self::all,
        };
        (self.solutions, self.table) = (Vec::new(), None);
        let (request, targets) = (question.request(&self.base)?, question.targets()?);
        let mut answer = search(self, question, &request, &targets, limits)?;
        answer["solutions"] = self.solutions.iter().map(answer::solution).collect();
        if let Value::Array(warnings) = &mut answer["warnings"] {
            warnings.extend(targets.warnings().map(Value::from));
        }
        Ok(answer)
    }

    fn find(
        &mut self,
        question: &Question,
        request: &Request,
        targets: &Targets,
        limits: &Limits,
    ) -> Reply {
        capacity::for_chains(request, targets)?;
        self.solutions = match (question.field("frontier"), only(targets)) {
            (Some("true"), _) => {
                let points = request.frontier(targets.iter(), limits)?;
                points.into_iter().map(|point| point.solution).collect()
            }
            (_, Ok(target)) => vec![request.find(target, limits)?],
            (_, Err(_)) => vec![request.sequence(targets.iter(), limits)?],
        };
        let hint = targets.largest().and_then(minchain_formats::modulus_hint);
        Ok(json!({ "warnings": hint.as_slice() }))
    }

    fn verify(
        &mut self,
        question: &Question,
        request: &Request,
        targets: &Targets,
        limits: &Limits,
    ) -> Reply {
        capacity::for_chains(&Request::new().engine(Engine::Heuristic), targets)?;
        let (settings, name) = (request.settings(), "the chain");
        let blame = |error| Refusal::of_chain("chain", &error);
        let stored = question.chain("chain", request)?;
        let targets: Vec<_> = targets.iter().collect();
        let stored = stored.for_targets(name, &targets, settings.modulo.as_ref()).map_err(blame)?;
        match settings.max_depth {
            Some(MaxDepth::Steps(limit)) => stored.check_depth(name, limit).map_err(blame)?,
            Some(MaxDepth::Least) => stored.check_least_depth(name).map_err(blame)?,
            None => {}
        }
        let warnings: Vec<_> = stored.warnings().collect();
        let (dead_steps, request) = (stored.dead_steps().len(), request.clone().ops(stored.ops()));
        let (request, targets) = match stored.congruence() {
            Some((target, modulus)) => (request.modulo(modulus.clone()), vec![target.clone()]),
            None => (request, stored.targets().to_vec()),
        };
        let solution = request.assess(stored.into_chain(), targets, limits)?;
        let mut most = settings.max_temporaries.into_iter();
        self.solutions =
            vec![most.try_fold(solution, Solution::with_max_temporaries).in_field("chain")?];
        Ok(json!({ "warnings": warnings, "dead_steps": dead_steps }))
    }

    fn table(
        &mut self,
        _: &Question,
        request: &Request,
        targets: &Targets,
        limits: &Limits,
    ) -> Reply {
        capacity::for_table(request, targets)?;
        let [range] = &targets.ranges().collect::<Vec<_>>()[..] else {
            return Err(Refusal::new("target", "give one range, such as 1..1000"));
        };
        let [first, last] =
            [range.start(), range.end()].map(|end| u64::try_from(end).in_field("target"));
        let table = self.table.insert(request.table(first?..=last?, limits)?);
        let ops = request.settings().ops.unwrap_or_default();
        Ok(json!({ "warnings": [], "table": answer::table(table, ops) }))
    }

    fn all(
        &mut self,
        question: &Question,
        request: &Request,
        targets: &Targets,
        limits: &Limits,
    ) -> Reply {
        capacity::for_listing(targets)?;
        let (target, page) = (only(targets)?, question.number("page")?.unwrap_or(1).max(1));
        let count = request.count(target.clone(), limits)?;
        let (first, mut seen) = ((page - 1).saturating_mul(CHAINS_ON_A_PAGE), 0);
        request.all(target, limits, |solution| {
            self.solutions.extend((seen >= first).then_some(solution));
            seen += 1;
            match self.solutions.len() < CHAINS_ON_A_PAGE {
                true => ControlFlow::Continue(()),
                false => ControlFlow::Break(()),
            }
        })?;
        let count = json!({
            "chains": count.chains.to_string(),
            "length": count.length,
            "stop": count.stop,
            "first": first,
            "has_more": (first as u128 + CHAINS_ON_A_PAGE as u128) < count.chains,
        });
        Ok(json!({ "warnings": [], "count": count }))
    }

    fn compare(&self, limits: &Limits) -> Reply {
        let target = self.solutions.first().map(|it| it.targets()[0].clone()).unwrap_or_default();
        let row =
            |engine: Engine| match self.base.clone().engine(engine).find(target.clone(), limits) {
                Ok(solution) => {
                    json!({ "engine": engine.to_string(), "solution": answer::solution(&solution) })
                }
                Err(error) => json!({ "engine": engine.to_string(), "error": error.to_string() }),
            };
        Ok(CLASSIC.map(row).into())
    }

    /// The solution at the field `index`, or else all the results.
    fn write(&self, question: &Question) -> Reply {
        let named = |format: &&Format| Some(&*format.to_string()) == question.field("format");
        let format = Format::ALL.iter().find(named).ok_or("no such format").in_field("format")?;
        let mut writer = Writer::new(Vec::new(), *format);
        if let Some(name) = question.field("name") {
            writer = writer.function_name(name).in_field("name")?;
        }
        let mut names = CodeNames::default();
        for (field, name) in [
            ("element", &mut names.element),
            ("mul", &mut names.mul),
            ("square", &mut names.square),
            ("square-n", &mut names.square_n),
            ("div", &mut names.div),
        ] {
            *name = question.field(field).map(String::from);
        }
        let mut writer = writer.code_names(names).in_field("format")?;
        match (question.number("index")?.and_then(|index| self.solutions.get(index)), &self.table) {
            (Some(solution), _) => writer.solution(solution, None),
            (None, Some(table)) => writer.tables(std::slice::from_ref(table)),
            (None, None) => writer.frontier(&self.solutions, None),
        }
        .in_field("format")?;
        Ok(String::from_utf8(writer.into_inner()).in_field("format")?.into())
    }
}

fn only(targets: &Targets) -> Result<BigUint, Refusal> {
    let only = targets.largest().filter(|_| targets.count() == 1);
    only.cloned().ok_or("give one number").in_field("target")
}
