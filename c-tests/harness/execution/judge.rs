//! Replays a trace, and holds each loop head and each return against its clauses.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};

use super::acsl::{Definition, Term};
use super::annotations::Meaning;
use super::evaluate::Context;
use super::instrument::{Probe, Program, RESULT};
use super::memory::{Object, Place, State, Type};
use super::value::{Evaluated, Stop, Value, fault};
use super::{Evidence, Violation};

/// The instances and unfoldings that one evaluation of a clause may take.
const FUEL: usize = 2000;

pub fn judge(program: &Program, trace: &[u8]) -> Evidence {
    let mut judge = Judge {
        definitions: &program.definitions,
        evidence: Evidence::default(),
        counted: HashSet::new(),
    };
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
        let state = if matches!(event, b'R' | b'E' | b'g' | b'U') {
            State::default()
        } else {
            trace.state(probe)
        };
        match event {
            b'R' => run = Run::default(),
            _ if run.is_beyond_assumptions => {}
            b'P' => judge.call(probe, state, &mut run),
            b'X' => judge.leave(id, probe, state, &run.calls.pop().unwrap()),
            b'E' => drop(run.call().loops.remove(&id)),
            b'H' => judge.loop_head(id, probe, state, run.call()),
            b'g' => run.ghost_under_way = Some(probe),
            b'U' => judge.undefined_behaviour(&run),
            _ => judge.statement(id, probe, &state, &mut run),
        }
    }
    judge.evidence
}

struct Judge<'a> {
    definitions: &'a [Definition],
    evidence: Evidence,
    /// The probe and the position of each clause that has been counted as exercised.
    counted: HashSet<(usize, usize)>,
}

/// One call from the driver.
#[derive(Default)]
struct Run<'a> {
    calls: Vec<Call<'a>>,
    ghost_under_way: Option<&'a Probe>,
    is_beyond_assumptions: bool,
}

/// A function that has not returned yet.
struct Call<'a> {
    start: State<'a>,
    loops: HashMap<usize, ActiveLoop<'a>>,
    ghosts: Vec<(&'a str, Value)>,
}

struct ActiveLoop<'a> {
    entry: State<'a>,
    previous: Option<State<'a>>,
    ghosts: Vec<(&'a str, Value)>,
}

impl<'a> Run<'a> {
    fn call(&mut self) -> &mut Call<'a> {
        self.calls.last_mut().unwrap()
    }
}

impl<'a> Judge<'a> {
    fn call(&mut self, probe: &Probe, start: State<'a>, run: &mut Run<'a>) {
        for clause in &probe.clauses {
            let Meaning::Precondition(predicate) = &clause.meaning else {
                continue;
            };
            match self.within(&start, &[("Pre", &start)], &[], |it| it.holds(predicate)) {
                Ok(true) => continue,
                Ok(false) | Err(Stop::Undetermined) => {}
                Err(Stop::Fault(cause)) => {
                    self.report(probe, format!("`{}`: {cause}", clause.text))
                }
            }
            run.is_beyond_assumptions = true;
            return;
        }
        run.calls.push(Call {
            start,
            loops: HashMap::new(),
            ghosts: Vec::new(),
        });
    }

    /// In a contract, a parameter keeps the value that it was given.
    fn leave(&mut self, id: usize, probe: &Probe, mut end: State<'a>, call: &Call<'a>) {
        let mut result = Vec::new();
        if let Some(object) = end.object(RESULT) {
            let value = self.within(&end, &[], &[], |it| it.load(object.place));
            result.extend(value.ok().map(|value| ("\\result", value)));
        }
        end.objects.retain(|object| object.name != RESULT);
        for (object, given) in end.objects.iter_mut().zip(&call.start.objects) {
            if probe.parameters.iter().any(|name| name == object.name) {
                object.bytes = given.bytes;
            }
        }
        let start = &call.start;
        let labels = [("Pre", start), ("Old", start), ("Post", &end)];
        for (position, clause) in probe.clauses.iter().enumerate() {
            let verdict = self.within(&end, &labels, &result, |context| match &clause.meaning {
                Meaning::Postcondition(predicate) => check_predicate(predicate, context),
                Meaning::FunctionAssigns(locations) => check_assigns(
                    locations,
                    Context {
                        now: start,
                        ..context
                    },
                    start,
                    &end,
                ),
                _ => Err(Stop::Undetermined),
            });
            self.record((id, position), probe, verdict, start, &end);
        }
    }

    fn statement(&mut self, id: usize, probe: &'a Probe, state: &State, run: &mut Run<'a>) {
        let call = run.calls.last_mut().unwrap();
        let labels = [("Pre", &call.start)];
        let verdict = match &probe.clauses[0].meaning {
            Meaning::Assumption(predicate) => {
                let holds = self.within(state, &labels, &call.ghosts, |it| it.holds(predicate));
                run.is_beyond_assumptions = !matches!(holds, Ok(true));
                holds.map(drop)
            }
            Meaning::Ghost(name, _) => {
                let value = self.within(state, &[], &[], |it| it.load(state.objects[0].place));
                call.ghosts.retain(|(other, _)| other != name);
                run.ghost_under_way = None;
                value.map(|value| call.ghosts.push((name, value)))
            }
            _ => Err(Stop::Undetermined),
        };
        self.record((id, 0), probe, verdict, &call.start, state);
    }

    fn loop_head(&mut self, id: usize, probe: &Probe, now: State<'a>, call: &mut Call<'a>) {
        self.evidence.loop_heads += 1;
        let active = call.loops.entry(id).or_insert_with(|| ActiveLoop {
            entry: now.clone(),
            previous: None,
            ghosts: call.ghosts.clone(),
        });
        let (entry, previous) = (&active.entry, active.previous.as_ref());
        let labels = [("Pre", &call.start), ("LoopEntry", entry)];
        for (position, clause) in probe.clauses.iter().enumerate() {
            let verdict = self.within(&now, &labels, &active.ghosts, |context| {
                match (&clause.meaning, previous) {
                    (Meaning::Invariant(predicate), _) => check_predicate(predicate, context),
                    (Meaning::Variant(term), Some(previous)) => {
                        let measure = |it: Context| it.integer(term);
                        let before = self.within(previous, &labels, &active.ghosts, measure)?;
                        match context.integer(term)? {
                            after if before >= 0.into() && after < before => Ok(()),
                            after => {
                                fault(format!("an iteration takes it from {before} to {after}"))
                            }
                        }
                    }
                    (Meaning::Assigns(places), _) => check_assigns(places, context, entry, &now),
                    _ => Err(Stop::Undetermined),
                }
            });
            // A clause counts as exercised only once it has held after an iteration.
            if previous.is_some() || verdict.is_err() {
                self.record((id, position), probe, verdict, entry, &now);
            }
        }
        active.previous = Some(now);
    }

    fn undefined_behaviour(&mut self, run: &Run) {
        if let Some(probe) = run.ghost_under_way {
            self.report(probe, format!("`{}`: it overflows", probe.clauses[0].text));
        }
    }

    /// Calls `evaluate` with the context of a clause that stands at `here`.
    fn within<T>(
        &self,
        here: &State,
        labels: &[(&str, &State)],
        ghosts: &[(&str, Value)],
        evaluate: impl FnOnce(Context) -> T,
    ) -> T {
        evaluate(Context {
            scope: here,
            now: here,
            labels: &[labels, &[("Here", here)]].concat(),
            ghosts,
            bound: None,
            definitions: self.definitions,
            fuel: &Cell::new(FUEL),
            unfoldings: 0,
        })
    }

    fn record(
        &mut self,
        (id, position): (usize, usize),
        probe: &Probe,
        verdict: Evaluated<()>,
        entry: &State,
        now: &State,
    ) {
        let clause = &probe.clauses[position];
        match verdict {
            Err(Stop::Fault(cause)) if !self.has_failed(probe) => {
                let text = &clause.text;
                let message = format!("`{text}`: {cause}\n  at entry:{entry}\n  now:{now}");
                self.report(probe, message);
            }
            Ok(()) if self.counted.insert((id, position)) => {
                let is_pointer = |name: &str| {
                    let object = now.object(name);
                    object.is_some_and(|object| matches!(object.place.ty, Type::Pointer(_)))
                };
                for kind in clause.kinds(is_pointer) {
                    *self.evidence.exercised.entry(kind).or_default() += 1;
                }
            }
            _ => {}
        }
    }

    fn has_failed(&self, probe: &Probe) -> bool {
        let mut violations = self.evidence.violations.iter();
        violations.any(|violation| violation.function == probe.function)
    }

    fn report(&mut self, probe: &Probe, message: String) {
        if !self.has_failed(probe) {
            let function = probe.function.clone();
            (self.evidence.violations).push(Violation { function, message });
        }
    }
}

fn check_predicate(predicate: &Term, context: Context) -> Evaluated<()> {
    if context.holds(predicate)? {
        Ok(())
    } else {
        fault("it is false")
    }
}

/// Each byte that differs between the two states must be listed.
fn check_assigns(
    locations: &[Term],
    context: Context,
    before: &State,
    after: &State,
) -> Evaluated<()> {
    let mut listed = Vec::new();
    for location in locations {
        let Term::Pointees(ty, pointer) = location else {
            listed.extend(context.places(location)?);
            continue;
        };
        let mut blocks = Vec::from_iter(after.objects.iter().map(|object| object.place));
        if let Some(pointer) = pointer {
            // A pointer may stand just past its object.
            let address = context.value(pointer)?.target()?.0.address;
            blocks.retain(|block| block.covers(address) || block.covers(address - 1));
        }
        listed.extend(blocks.into_iter().flat_map(|block| block.parts_like(*ty)));
    }
    for (new, old) in after.objects.iter().zip(&before.objects) {
        if new.bytes == old.bytes {
            continue;
        }
        for offset in 0..new.bytes.len().min(old.bytes.len()) {
            let address = new.place.address + offset as i128;
            let has_changed = new.bytes[offset] != old.bytes[offset];
            if has_changed && !listed.iter().any(|place| place.covers(address)) {
                return fault(format!("byte {offset} of `{}` has changed", new.name));
            }
        }
    }
    Ok(())
}

/// The unread part of a trace, whose format `runtime.h` gives.
struct Trace<'a>(&'a [u8]);

impl<'a> Trace<'a> {
    fn state(&mut self, probe: &'a Probe) -> State<'a> {
        let mut names = probe.objects.iter();
        let mut objects = Vec::with_capacity(names.len());
        loop {
            let (code, size) = (self.take(1)[0], self.number(3));
            if (code, size) == (0, 0) {
                return State { objects };
            }
            let place = Place {
                address: self.number(8) as i128,
                ty: Type::from_code(code, size),
            };
            let name = names.next().map_or("a caller's local", String::as_str);
            let bytes = self.take(size);
            objects.push(Object { name, place, bytes });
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
