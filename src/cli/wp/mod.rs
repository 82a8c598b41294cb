//! Runs Frama-C WP on an annotated copy of a file.

mod attribution;
mod output;
pub(super) mod proved_only;
mod scratch;
mod table;

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, anyhow, bail, ensure};

pub(super) use self::attribution::{Goal, Origin, clause_text};
use super::arguments::Wp;
use super::batch::default_parallelism;
use super::files;
use super::files::plan::{Job, Plan};
use super::options::path_flag;
use crate::pipeline::{Loop, Rendered};

const PROGRAM: &str = "frama-c";
const INSTALL: &str = "on Debian or Ubuntu, run: sudo apt-get install --no-install-recommends \
    frama-c-base why3 z3 cvc4 && why3 config detect";

/// The name of the annotated copy, by which Frama-C's messages about it are recognised.
const COPY_NAME: &str = "pilat-c-annotated.c";

/// The way to run Frama-C for all files of a run.
pub(super) struct FramaC {
    wp: Wp,
    provers_at_once: usize,
}

/// Which goals to prove.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    Everything,
    /// At least the generated clauses.
    Generated,
}

impl FramaC {
    /// Gives the plan's threads to the provers: files take turns, so that time-outs stay fair.
    pub fn for_plan(plan: &mut Plan, wp: &Wp, further_options: &[OsString]) -> Result<Self> {
        let search_path = env::var_os("PATH").unwrap_or_default();
        ensure!(
            env::split_paths(&search_path).any(|folder| folder.join(PROGRAM).is_file()),
            "{PROGRAM} is not installed; {INSTALL}"
        );
        let threads = plan.threads.replace(NonZeroUsize::MIN);
        let mut wp = wp.clone();
        wp.frama_c_option.extend_from_slice(further_options);
        Ok(Self {
            wp,
            // Two provers race for a goal; in turn, one would use up its time before the other.
            provers_at_once: threads
                .map_or_else(default_parallelism, NonZeroUsize::get)
                .max(2),
        })
    }

    /// Proves `rendered`, which holds the clauses of `loops`.
    pub fn prove(
        &self,
        job: &Job,
        loops: &[Loop],
        rendered: &Rendered,
        scope: Scope,
    ) -> Result<Vec<Goal>> {
        let needs_real_model = loops.iter().any(|found| found.findings.needs_real_model);
        let (log, table) = self
            .run(job, rendered, needs_real_model, scope)
            .with_context(|| job.name())?;
        let goals = output::goals(&log, &table).with_context(|| job.name())?;
        let attribute = |goal| attribution::attribute(goal, loops, rendered);
        Ok(goals.into_iter().map(attribute).collect())
    }

    /// Returns Frama-C's log and its table of properties.
    fn run(
        &self,
        job: &Job,
        rendered: &Rendered,
        needs_real_model: bool,
        scope: Scope,
    ) -> Result<(String, String)> {
        let scratch = scratch::create()?;
        let [copy, flags, table] =
            [COPY_NAME, "flags", "properties.csv"].map(|name| scratch.inner.path().join(name));
        fs::write(&copy, attribution::with_numbered_marks(rendered))
            .and_then(|()| fs::write(&flags, response_file(job)))
            .context("cannot write a temporary copy")?;

        let mut command = Command::new(PROGRAM);
        command
            .arg(&copy)
            .arg("-machdep")
            .arg(job.settings.machdep.frama_c_argument())
            .arg(format!("-cpp-extra-args=@{}", flags.display()))
            .args(["-wp", "-wp-split", "-wp-print"])
            .arg(format!("-wp-prover={}", prover_list(&self.wp.provers)))
            .arg(format!("-wp-timeout={}", self.wp.timeout))
            .arg(format!("-wp-par={}", self.provers_at_once));
        if needs_real_model {
            command.arg("-wp-model=real");
        }
        if job.settings.rte {
            command.arg("-wp-rte");
        }
        if scope == Scope::Generated {
            command.arg("-wp-prop=-@ensures,-@requires,-@lemma");
        }
        command.args(&self.wp.frama_c_option);
        command
            .args(["-then", "-report-untried", "-report-csv"])
            .arg(&table);
        // Frama-C trusts $PWD, which a caller that changed folder may have left stale.
        command.env("PWD", files::real_path(Path::new(".")));
        command.env("TMPDIR", scratch.inner.path());

        let ended = command.stdin(Stdio::null()).output();
        let ended = ended.with_context(|| format!("cannot run {PROGRAM}"))?;
        let log = String::from_utf8_lossy(&[ended.stdout, ended.stderr].concat()).into_owned();
        if let Some(prover) = output::missing_prover(&log) {
            bail!("Why3 does not know the prover {prover}; {INSTALL}");
        }
        if !ended.status.success() {
            let complaint = output::complaint(&log, &job.name(), |line| rendered.user_line(line));
            return Err(anyhow!("Frama-C failed ({}):\n{complaint}", ended.status));
        }
        let table = fs::read(&table).unwrap_or_default();
        Ok((log, String::from_utf8_lossy(&table).into_owned()))
    }
}

/// With `none`, WP gives no verdicts at all. `qed` names its own simplifier, and starts no prover.
fn prover_list(provers: &str) -> String {
    let names = provers.split(',').map(|name| match name.trim() {
        name if name.is_empty() || name.eq_ignore_ascii_case("none") => "qed",
        name => name,
    });
    Vec::from_iter(names).join(",")
}

/// The preprocessor's flags as a GCC response file. Frama-C hands its own arguments to a shell,
/// and flags may come from a `compile_commands.json` that anyone has edited.
fn response_file(job: &Job) -> Vec<u8> {
    let folder = job.path.as_deref().map_or(Path::new("."), files::folder_of);
    let mut bytes = Vec::new();
    for flag in [&path_flag("-iquote", folder)]
        .into_iter()
        .chain(&job.preprocessor.flags)
    {
        bytes.extend(
            flag.as_encoded_bytes()
                .iter()
                .flat_map(|&byte| [b'\\', byte]),
        );
        bytes.push(b'\n');
    }
    bytes
}
