//! Turns the paths of a command into a list of files, each with its own options.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};

use super::program::{Membership, Program};
use super::{Exclusions, folder_of, read_bounded, real_path, search, short_path};
use crate::cli::arguments::{Analysis, Inputs};
use crate::cli::console::Console;
use crate::cli::options::build::standard::Standards;
use crate::cli::options::build::{BuildFlags, CompileCommands};
use crate::cli::options::config::Configs;
use crate::cli::options::model::Model;
use crate::machine::Machine;
use crate::pipeline::{self, AnalysedFile, CommentStyle, MAX_FILE_BYTES, Preprocessor};
use crate::settings::Settings;

/// The files of one run, in the order of its output.
pub(in crate::cli) struct Plan {
    pub jobs: Vec<Job>,
    /// Parts of folders that could not be searched.
    pub search_errors: Vec<anyhow::Error>,
    /// The user named exactly one file, so that its content may go to one place.
    pub is_one_named_file: bool,
    pub threads: Option<NonZeroUsize>,
}

/// One file and the options that hold for it.
#[derive(Clone, Default)]
pub(in crate::cli) struct Job {
    /// `None` is standard input.
    pub path: Option<PathBuf>,
    pub preprocessor: Preprocessor,
    pub settings: Settings,
    pub comment_style: CommentStyle,
    /// `None` if the file stands alone.
    pub membership: Option<Membership>,
}

impl Plan {
    /// Fails on a mistake in the options, before any file is touched.
    pub fn new(inputs: &Inputs, analysis: &Analysis, console: &Console) -> Result<Self> {
        let mut planner = Planner::new(analysis, console)?;
        let mut plan = Self::find(inputs, &mut planner)?;
        if analysis.whole_program {
            let mut members = plan.jobs.clone();
            members.sort_by_cached_key(Job::real_path);
            join(&mut Vec::from_iter(&mut plan.jobs), members)?;
        } else {
            planner.join_listed_programs(&mut plan.jobs)?;
        }
        Ok(plan)
    }

    /// The same for a command that analyses nothing, and so takes each file alone.
    pub fn without_programs(
        inputs: &Inputs,
        analysis: &Analysis,
        console: &Console,
    ) -> Result<Self> {
        Self::find(inputs, &mut Planner::new(analysis, console)?)
    }

    /// Adds the files of the programs that the user did not name, and returns how many were named.
    pub fn add_unnamed_members(&mut self) -> usize {
        let named = self.jobs.len();
        let memberships = Vec::from_iter(self.jobs.iter().filter_map(|job| job.membership.clone()));
        let key = |program: &Arc<Program>, index| (Arc::as_ptr(program), index);
        let mut seen: HashSet<_> = memberships
            .iter()
            .map(|it| key(&it.program, it.index))
            .collect();
        let mut programs = HashSet::new();
        for Membership { program, .. } in memberships
            .iter()
            .filter(|it| programs.insert(Arc::as_ptr(&it.program)))
        {
            for (index, member) in program.members.iter().enumerate() {
                if seen.insert(key(program, index)) {
                    let program = program.clone();
                    let membership = Some(Membership { program, index });
                    self.jobs.push(Job {
                        membership,
                        ..member.clone()
                    });
                }
            }
        }
        named
    }

    fn find(inputs: &Inputs, planner: &mut Planner) -> Result<Self> {
        let mut plan = Self {
            jobs: Vec::new(),
            search_errors: Vec::new(),
            is_one_named_file: matches!(&inputs.paths[..], [path] if !is_folder(path)),
            threads: inputs.jobs,
        };
        if plan.is_one_named_file {
            plan.jobs.push(planner.job(&inputs.paths[0])?);
            return Ok(plan);
        }

        let mut found = Vec::new();
        if inputs.paths.is_empty() {
            found = planner.files_of_build()?;
        }
        for path in &inputs.paths {
            if !is_folder(path) {
                found.push(path.clone());
                continue;
            }
            for file in search::c_files(path) {
                match file {
                    Ok(file) => found.push(file),
                    Err(error) => plan.search_errors.push(error),
                }
            }
        }

        let named: HashSet<&PathBuf> = inputs.paths.iter().collect();
        let exclusions = Exclusions::new(real_path(Path::new(".")), &inputs.exclude)?;
        let mut seen = HashSet::new();
        for file in found {
            let config = planner.configs.for_folder(folder_of(&file))?;
            let is_excluded = exclusions.cover(&file) || config.exclusions.cover(&file);
            if (named.contains(&file) || !is_excluded) && seen.insert(real_path(&file)) {
                plan.jobs.push(planner.job(&file)?);
            }
        }
        if plan.jobs.is_empty() {
            planner.console.warning("no C files were found");
        }
        Ok(plan)
    }
}

impl Job {
    /// The file's name for messages.
    pub fn name(&self) -> String {
        let path = self.path.as_deref().unwrap_or(Path::new("<stdin>"));
        path.display().to_string()
    }

    pub fn read(&self) -> Result<Vec<u8>> {
        let bytes = read_bounded(self.path.as_deref(), MAX_FILE_BYTES);
        let bytes = bytes.with_context(|| format!("{}: cannot read the file", self.name()))?;
        ensure!(
            bytes.len() <= MAX_FILE_BYTES,
            "{}: the file is larger than the limit of {} MiB",
            self.name(),
            MAX_FILE_BYTES >> 20
        );
        Ok(bytes)
    }

    pub fn analyse(&self) -> Result<AnalysedFile> {
        if let Some(membership) = &self.membership {
            return Ok(membership.files()?[membership.index].clone());
        }
        let path = self.path.as_deref();
        pipeline::load(path, self.read()?, &self.preprocessor, &self.settings)
    }

    fn real_path(&self) -> Option<PathBuf> {
        self.path.as_deref().map(real_path)
    }
}

/// Makes a program of `members`, which are in the order of their real paths and include `jobs`.
fn join(jobs: &mut [&mut Job], mut members: Vec<Job>) -> Result<()> {
    if members.len() < 2 {
        return Ok(());
    }
    let machine = |job: &Job| format!("{:?}", job.settings.machdep);
    if let Some(other) = members
        .iter()
        .find(|it| machine(it) != machine(&members[0]))
    {
        bail!(
            "{} and {} are in one program, but have different machine models",
            members[0].name(),
            other.name()
        );
    }
    for member in &mut members {
        member.settings.in_program = true;
    }
    let paths = Vec::from_iter(members.iter().map(Job::real_path));
    let program = Arc::new(Program::new(members));
    for job in jobs {
        if let Ok(index) = paths.binary_search(&job.real_path()) {
            let program = program.clone();
            job.membership = Some(Membership { program, index });
            job.settings.in_program = true;
        }
    }
    Ok(())
}

const STANDARD_INPUT: &str = "-";

fn is_folder(path: &Path) -> bool {
    path != Path::new(STANDARD_INPUT) && path.is_dir()
}

/// Merges the flags, the configuration and the build's flags for each file.
struct Planner<'a> {
    analysis: &'a Analysis,
    console: &'a Console,
    preprocessor_command: Vec<String>,
    configs: Configs,
    builds: HashMap<PathBuf, CompileCommands>,
    machines: Vec<(Model, Machine)>,
    standards: Standards,
    /// The warnings about the build that were given. Most concern every file alike.
    given_warnings: HashSet<String>,
}

impl<'a> Planner<'a> {
    fn new(analysis: &'a Analysis, console: &'a Console) -> Result<Self> {
        analysis.options.validate()?;
        let preprocessor_command = match &analysis.cpp {
            Some(command) => shlex::split(command)
                .filter(|words| !words.is_empty())
                .with_context(|| {
                    format!("the value of --cpp, `{command}`, is not a well-quoted command")
                })?,
            None => Vec::new(),
        };
        Ok(Self {
            analysis,
            console,
            preprocessor_command,
            configs: Configs::new(&analysis.config)?,
            builds: HashMap::new(),
            machines: Vec::new(),
            standards: Standards::default(),
            given_warnings: HashSet::new(),
        })
    }

    fn job(&mut self, path: &Path) -> Result<Job> {
        let config = self.configs.for_folder(folder_of(path))?;
        let options = self.analysis.options.or(&config.options);
        let machine = self.machine(options.machdep.clone().unwrap_or_default())?;
        let file = if path == Path::new(STANDARD_INPUT) {
            None
        } else {
            Some(path.to_owned())
        };
        let mut build = match &options.compile_commands {
            Some(database) if file.is_some() => self.build_flags(database, path, machine)?,
            _ => BuildFlags::default(),
        };
        let mut preprocessor = Preprocessor {
            command: self.preprocessor_command.clone(),
            flags: options.preprocessor_flags(&build.flags),
            ..Preprocessor::default()
        };
        build
            .warnings
            .extend(self.standards.adapt(&mut preprocessor));
        for warning in build.warnings {
            if self.given_warnings.insert(warning.clone()) {
                self.console
                    .warning(&format!("{}: {warning}", path.display()));
            }
        }
        Ok(Job {
            path: file,
            preprocessor,
            settings: options.settings(machine),
            comment_style: options.comment_style(),
            membership: None,
        })
    }

    /// Joins each job to the program that its configuration lists, if it is on that list.
    fn join_listed_programs(&mut self, jobs: &mut [Job]) -> Result<()> {
        let mut programs: Vec<(BTreeSet<PathBuf>, Vec<&mut Job>)> = Vec::new();
        let mut by_config = HashMap::new();
        for job in jobs {
            let Some(path) = &job.path else { continue };
            let config = self.configs.for_folder(folder_of(path))?;
            if !by_config.contains_key(&config.name) {
                by_config.insert(config.name.clone(), programs.len());
                programs.push((config.program()?, Vec::new()));
            }
            let (listed, named) = &mut programs[by_config[&config.name]];
            if !listed.is_empty() && listed.contains(&real_path(path)) {
                named.push(job);
            }
        }
        for (listed, mut named) in programs.into_iter().filter(|it| !it.1.is_empty()) {
            let mut planned: HashMap<_, _> = named
                .iter()
                .map(|job| (job.real_path(), Job::clone(job)))
                .collect();
            let mut members = Vec::new();
            for path in listed {
                members.push(match planned.remove(&Some(path.clone())) {
                    Some(job) => job,
                    None => self.job(&short_path(&path))?,
                });
            }
            join(&mut named, members)?;
        }
        Ok(())
    }

    fn machine(&mut self, model: Model) -> Result<Machine> {
        if let Some((_, machine)) = self.machines.iter().find(|(known, _)| *known == model) {
            return Ok(*machine);
        }
        let machine = model.load()?;
        self.machines.push((model, machine));
        Ok(machine)
    }

    fn build_flags(
        &mut self,
        database: &Path,
        file: &Path,
        machine: Machine,
    ) -> Result<BuildFlags> {
        let flags = self.build(database)?.flags_for(file, machine);
        if flags.is_none() {
            self.console.warning(&format!(
                "{}: the file is not in {}, so it gets no flags from the build",
                file.display(),
                database.display()
            ));
        }
        Ok(flags.unwrap_or_default())
    }

    /// The C files of the compilation database, which stand in when no path is given.
    fn files_of_build(&mut self) -> Result<Vec<PathBuf>> {
        let config = self.configs.for_folder(Path::new("."))?;
        let Some(database) = self.analysis.options.or(&config.options).compile_commands else {
            bail!("no input was given; name C files or folders, or - for standard input");
        };
        let files = self.build(&database)?.files();
        let c_files = files.filter(|file| search::is_c_file(file));
        Ok(c_files.map(short_path).collect())
    }

    fn build(&mut self, database: &Path) -> Result<&CompileCommands> {
        if !self.builds.contains_key(database) {
            let build = CompileCommands::read(database)?;
            self.builds.insert(database.to_owned(), build);
        }
        Ok(&self.builds[database])
    }
}
