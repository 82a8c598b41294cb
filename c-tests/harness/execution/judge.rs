//! Replays a trace, and holds each loop head against the loop's clauses.

use std::collections::{HashMap, HashSet};

use super::acsl::Term;
use super::annotations::Meaning;
use super::evaluate::{Context, Value};
use super::instrument::{Probe, Program};
use super::memory::{Object, Place, State, Type};
use super::{Evidence, Violation};

pub fn judge(program: &Program, trace: &[u8]) -> Evidence {
    let mut judge = Judge::default();
    for probe in &program.probes {
        for clause in &probe.clauses {
            if let Meaning::Unreadable(cause) = &clause.meaning {
                judge.report(probe, format!("cannot read `{}`: {cause}", clause.text));
            }
        }
    }

    let mut trace = Trace(trace);
    let mut run = Run::default();
    while !trace.0.is_empty() {
        let (event, id) = (trace.take(1)[0], trace.number(4));
        let probe = &program.probes[id];
        match event {
            b'R' => run = Run::default(),
            b'E' => drop(run.loops.remove(&id)),
            b'g' => run.ghost_under_way = Some(probe),
            b'U' => judge.undefined_behaviour(&run),
            _ => {
                let state = trace.state(probe);
                if !run.is_beyond_assumptions {
                    judge.probe(event, id, probe, state, &mut run);
                }
            }
        }
    }
    judge.evidence
}

#[derive(Default)]
struct Judge {
    evidence: Evidence,
    /// The probes whose clauses have been counted as exercised.
    counted: HashSet<usize>,
}

/// One call of a function.
#[derive(Default)]
struct Run<'a> {
    loops: HashMap<usize, ActiveLoop<'a>>,
    ghosts: Vec<(&'a str, Value)>,
    ghost_under_way: Option<&'a Probe>,
    is_beyond_assumptions: bool,
}

struct ActiveLoop<'a> {
    entry: State<'a>,
    previous: Option<State<'a>>,
    ghosts: Vec<(&'a str, Value)>,
}

impl Judge {
    fn probe<'a>(
        &mut self,
        event: u8,
        id: usize,
        probe: &'a Probe,
        state: State<'a>,
        run: &mut Run<'a>,
    ) {
        if event == b'H' {
            return self.loop_head(id, probe, state, run);
        }
        self.count(id, probe, &state);
        let context = Context {
            now: &state,
            entry: &state,
            ghosts: &run.ghosts,
        };
        let clause = &probe.clauses[0];
        let evaluated = match &clause.meaning {
            Meaning::Assumption(predicate) => context
                .holds(predicate)
                .map(|holds| run.is_beyond_assumptions = !holds),
            Meaning::Ghost(name, _) => context.load(state.objects[0].place).map(|value| {
                run.ghosts.retain(|(other, _)| other != name);
                run.ghosts.push((name, value));
                run.ghost_under_way = None;
            }),
            _ => Ok(()),
        };
        if let Err(cause) = evaluated {
            self.report(probe, format!("`{}`: {cause}\n  in:{state}", clause.text));
        }
    }

    fn loop_head<'a>(&mut self, id: usize, probe: &'a Probe, now: State<'a>, run: &mut Run<'a>) {
        self.evidence.loop_heads += 1;
        let active = run.loops.entry(id).or_insert_with(|| ActiveLoop {
            entry: now.clone(),
            previous: None,
            ghosts: run.ghosts.clone(),
        });
        let context = Context {
            now: &now,
            entry: &active.entry,
            ghosts: &active.ghosts,
        };
        for clause in &probe.clauses {
            let verdict = match (&clause.meaning, &active.previous) {
                (Meaning::Invariant(predicate), _) => check_invariant(predicate, context),
                (Meaning::Variant(term), Some(previous)) => check_variant(term, previous, context),
                (Meaning::Assigns(locations), _) => check_assigns(locations, context),
                _ => Ok(()),
            };
            if let Err(cause) = verdict {
                let (text, entry) = (&clause.text, &active.entry);
                self.report(
                    probe,
                    format!("`{text}`: {cause}\n  at entry:{entry}\n  at the head:{now}"),
                );
            }
        }
        if active.previous.is_some() {
            self.count(id, probe, &now);
        }
        active.previous = Some(now);
    }

    fn undefined_behaviour(&mut self, run: &Run) {
        if let Some(probe) = run.ghost_under_way.filter(|_| !run.is_beyond_assumptions) {
            self.report(probe, format!("`{}`: it overflows", probe.clauses[0].text));
        }
    }

    fn count(&mut self, id: usize, probe: &Probe, state: &State) {
        if self.counted.insert(id) {
            let is_pointer = |name: &str| {
                state
                    .object(name)
                    .is_some_and(|object| matches!(object.place.ty, Type::Pointer(_)))
            };
            for kind in probe
                .clauses
                .iter()
                .flat_map(|clause| clause.kinds(is_pointer))
            {
                *self.evidence.exercised.entry(kind).or_default() += 1;
            }
        }
    }

    fn report(&mut self, probe: &Probe, message: String) {
        let violations = &mut self.evidence.violations;
        if violations
            .iter()
            .all(|violation| violation.function != probe.function)
        {
            let function = probe.function.clone();
            violations.push(Violation { function, message });
        }
    }
}

fn check_invariant(predicate: &Term, context: Context) -> Result<(), String> {
    context
        .holds(predicate)?
        .then_some(())
        .ok_or_else(|| "it is false".to_owned())
}

fn check_variant(term: &Term, previous: &State, context: Context) -> Result<(), String> {
    let before = Context {
        now: previous,
        ..context
    }
    .integer(term)?;
    let after = context.integer(term)?;
    let is_variant = before >= 0.into() && after < before;
    is_variant
        .then_some(())
        .ok_or_else(|| format!("an iteration takes it from {before} to {after}"))
}

fn check_assigns(locations: &[Term], context: Context) -> Result<(), String> {
    let mut listed = Vec::new();
    for location in locations {
        listed.extend(context.places(location)?);
    }
    for (now, entry) in context.now.objects.iter().zip(&context.entry.objects) {
        if now.bytes == entry.bytes {
            continue;
        }
        let changed =
            (0..now.bytes.len()).filter(|&offset| now.bytes[offset] != entry.bytes[offset]);
        for offset in changed {
            if !listed
                .iter()
                .any(|place| place.covers(now.place.address + offset as i128))
            {
                return Err(format!("byte {offset} of `{}` has changed", now.name));
            }
        }
    }
    Ok(())
}

/// The unread part of a trace, whose format `runtime.h` gives.
struct Trace<'a>(&'a [u8]);

impl<'a> Trace<'a> {
    fn state(&mut self, probe: &'a Probe) -> State<'a> {
        let objects = probe.objects.iter().map(|name| {
            let (code, size) = (self.take(1)[0], self.number(3));
            let place = Place {
                address: self.number(8) as i128,
                ty: Type::from_code(code, size),
            };
            let bytes = self.take(size);
            Object { name, place, bytes }
        });
        State {
            objects: objects.collect(),
        }
    }

    fn number(&mut self, length: usize) -> usize {
        let mut bytes = [0; 8];
        bytes[..length].copy_from_slice(self.take(length));
        usize::from_le_bytes(bytes)
    }

    fn take(&mut self, length: usize) -> &'a [u8] {
        let (taken, rest) = self.0.split_at(length);
        self.0 = rest;
        taken
    }
}
