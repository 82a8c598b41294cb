//! Each `c-tests/<set>/<name>.c` must give `acsl-golden/<set>/<name>.c`, which WP must prove.
//!
//! `PILAT_BLESS=1` rewrites the golden files and the record of their proofs, and `PILAT_REPROVE=1`
//! ignores that record. `PILAT_GOLDEN=text` selects the cases whose `<set>/<name>.c` holds the text.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use similar::TextDiff;

use crate::execution::{self, Kind};
use crate::proof_record::{ProofRecord, Question};
use crate::support::{BINARY, Finished, Project, check_all, entries, frama_c, repository};

/// True clauses that the provers cannot finish. They are checked by execution instead.
const UNJUDGED_SET: &str = "unjudged";

/// Unusual C, whose own goals may be false. Only the generated clauses need a proof.
const FAULTS_SET: &str = "faults";

/// Wrong programs. The generated clauses must be proved, and the program's own goal must not.
const BUGGY_SET: &str = "buggy";

#[test]
fn output_is_the_golden_file() {
    check_all(&CASES, |case| {
        let output = case.run("annotate", &case.input)?;
        case.compare("the output", &case.read(&case.golden)?, &output)
    });
}

#[test]
fn a_second_run_changes_nothing() {
    check_all(&CASES, |case| {
        let output = case.run("annotate", &case.golden)?;
        case.compare("a second run", &case.read(&case.golden)?, &output)
    });
}

#[test]
fn strip_restores_the_input() {
    check_all(&CASES, |case| {
        let stripped = case.run("strip", &case.golden)?;
        case.compare("the stripped file", &case.read(&case.input)?, &stripped)
    });
}

/// The first file of each set is proved whatever the record says, so that a broken prover shows.
#[test]
fn wp_proves_the_golden_file() {
    let record = ProofRecord::read(repository().join("acsl-golden/proved.txt"));
    let trusts_record = std::env::var_os("PILAT_REPROVE").is_none();
    check_all(&CASES, |case| {
        if case.is_unjudged() || case.has_nothing_to_prove() {
            return frama_c::accepts(&case.golden, &case.kernel_options());
        }
        let question = Question {
            name: &case.name,
            text: &case.read(&case.golden)?,
            options: &case.wp_options(),
        };
        if trusts_record && record.has(question) && !case.is_first_of_its_set() {
            return Ok(());
        }
        let options = [case.kernel_options(), case.wp_options()].concat();
        let verdict = frama_c::proves_cheaply_if_it_can(&case.golden, &options);
        record.note(question, verdict.is_ok());
        verdict
    });
    if std::env::var_os("PILAT_BLESS").is_some() {
        record.write(&c_files("c-tests"));
    }
}

#[test]
fn no_clause_helps_to_prove_a_wrong_program() {
    LazyLock::force(&CASES);
    let mut names = c_files("c-tests");
    names.retain(|name| Path::new(name).starts_with(BUGGY_SET));
    check_all(&names, |name| {
        let case = Case::new(name.clone());
        let explanation = case.run("explain", &case.input)?;
        if !String::from_utf8_lossy(&explanation).contains("is still open") {
            return Err(format!(
                "{name}: the checker takes its false goal to follow"
            ));
        }
        match frama_c::proves(
            &case.golden,
            &["-wp-timeout=1".to_owned(), "-wp-prop=-pilat".to_owned()],
        ) {
            Err(message) if message.starts_with("WP does not prove") => Ok(()),
            verdict => Err(format!(
                "{name}: its goal should stay open, but: {verdict:?}"
            )),
        }
    });
}

#[test]
fn unjudged_clauses_hold_in_execution() {
    LazyLock::force(&CASES);
    let mut names = c_files("c-tests");
    names.retain(|name| Path::new(name).starts_with(UNJUDGED_SET));
    check_all(&names, |name| {
        let case = Case::new(name.clone());
        let golden = String::from_utf8(case.read(&case.golden)?).unwrap();
        let evidence = execution::run(&golden, 500)?;
        match evidence.violations.first() {
            Some(violation) => Err(format!("{name}: {}", violation.message)),
            None if evidence.count(Kind::Invariant) == 0 => {
                Err(format!("{name}: no invariant ran"))
            }
            None => Ok(()),
        }
    });
}

#[test]
fn every_golden_file_has_an_input() {
    LazyLock::force(&CASES);
    check_all(&c_files("acsl-golden"), |name| {
        let has_input = repository().join("c-tests").join(name).exists();
        has_input
            .then_some(())
            .ok_or(format!("acsl-golden/{name} has no input"))
    });
}

#[test]
fn the_judge_refuses_a_false_clause() {
    let source =
        "void f(int n) {\n  //@ loop invariant pilat: i == 0;\n  for (int i = 0; i < n; i++);\n}\n";
    let project = Project::with(&[
        ("false.c", source),
        ("broken.c", &source.replace("i ==", "j ==")),
    ]);
    let verdict = frama_c::proves(&project.path("false.c"), &["-wp-timeout=1".to_owned()]);
    assert!(
        verdict
            .unwrap_err()
            .contains("loop_invariant_pilat_preserved")
    );
    assert!(frama_c::accepts(&project.path("broken.c"), &[]).is_err());
}

#[test]
fn the_judge_refuses_a_file_without_a_goal() {
    let project = Project::with(&[("a.c", "void f(int n) {\n  while (n > 0) n--;\n}\n")]);
    let verdict = frama_c::proves(&project.path("a.c"), &[]);
    assert!(verdict.unwrap_err().contains("has no goal"));
}

/// Blessing happens here, before any test reads a golden file.
static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let filter = std::env::var("PILAT_GOLDEN").unwrap_or_default();
    let names = c_files("c-tests")
        .into_iter()
        .filter(|name| name.contains(&filter));
    let cases: Vec<Case> = names.map(Case::new).collect();
    if std::env::var_os("PILAT_BLESS").is_some() {
        for case in &cases {
            let output = case
                .run("annotate", &case.input)
                .unwrap_or_else(|e| panic!("{e}"));
            fs::create_dir_all(case.golden.parent().unwrap()).unwrap();
            fs::write(&case.golden, output).unwrap();
        }
    }
    cases
});

struct Case {
    name: String,
    input: PathBuf,
    golden: PathBuf,
    /// From a first line such as `// options: --assume exact-division`.
    options: Vec<String>,
}

impl Case {
    fn new(name: String) -> Self {
        let input = repository().join("c-tests").join(&name);
        let source = String::from_utf8_lossy(&fs::read(&input).unwrap()).into_owned();
        let options = source
            .lines()
            .next()
            .and_then(|line| line.split_once("// options:"));
        Self {
            options: options.map_or(Vec::new(), |(_, text)| shlex::split(text).unwrap()),
            golden: repository().join("acsl-golden").join(&name),
            input,
            name,
        }
    }

    fn is_unjudged(&self) -> bool {
        Path::new(&self.name).starts_with(UNJUDGED_SET)
    }

    fn is_fault(&self) -> bool {
        Path::new(&self.name).starts_with(FAULTS_SET)
    }

    fn is_first_of_its_set(&self) -> bool {
        entries(self.input_folder()).first() == Some(&self.input)
    }

    /// For some faults, the right answer is a remark and no clause.
    fn has_nothing_to_prove(&self) -> bool {
        self.is_fault() && self.read(&self.golden) == self.read(&self.input)
    }

    /// Headers beside the input are found from the golden file too.
    fn input_folder(&self) -> &Path {
        self.input.parent().unwrap()
    }

    fn run(&self, action: &str, file: &Path) -> Result<Vec<u8>, String> {
        let mut command = std::process::Command::new(BINARY);
        command
            .current_dir(self.input_folder())
            .args([action, "--no-config"])
            .arg(file);
        if action == "annotate" {
            command.arg("-I.").args(&self.options);
        }
        let finished = Finished::run(&mut command);
        match finished.status {
            Some(0) => Ok(finished.stdout_bytes),
            _ => Err(format!("{}: {finished}", self.name)),
        }
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, String> {
        fs::read(path).map_err(|error| format!("{}: {error}; PILAT_BLESS=1 writes it", self.name))
    }

    fn compare(&self, what: &str, expected: &[u8], actual: &[u8]) -> Result<(), String> {
        if expected == actual {
            return Ok(());
        }
        let [expected, actual] = [expected, actual].map(String::from_utf8_lossy);
        let diff = TextDiff::from_lines(&expected, &actual)
            .unified_diff()
            .to_string();
        Err(format!("{}: {what} differs\n{diff}", self.name))
    }

    /// The machine model and the macros of the case, as Frama-C takes them.
    fn kernel_options(&self) -> Vec<String> {
        let mut flags = vec![format!("-iquote'{}'", self.input_folder().display())];
        flags.extend(
            self.options
                .iter()
                .filter(|word| word.starts_with("-D"))
                .cloned(),
        );
        let mut options = vec![format!("-cpp-extra-args={}", flags.join(" "))];
        let mut words = self.options.iter().flat_map(|word| word.split('='));
        if words.any(|word| word == "--machdep") {
            options.push(format!("-machdep={}", words.next().unwrap()));
        }
        options
    }

    fn wp_options(&self) -> Vec<String> {
        let has_real_floats = self.options.iter().any(|word| word.contains("real-floats"));
        let mut options = Vec::from_iter(has_real_floats.then(|| "-wp-model=real".to_owned()));
        if self.options.iter().any(|word| word == "--rte") {
            options.push("-wp-rte".to_owned());
        }
        if self.is_fault() || Path::new(&self.name).starts_with(BUGGY_SET) {
            options.push(frama_c::GENERATED_CLAUSES.to_owned());
        }
        options
    }
}

/// The `<set>/<name>.c` below a top-level folder.
fn c_files(top: &str) -> Vec<String> {
    let top = repository().join(top);
    let sets = entries(&top).into_iter();
    let sets = sets.filter(|set| set.is_dir() && !set.ends_with("harness"));
    let files = sets.flat_map(|set| entries(&set));
    let files = files.filter(|file| file.extension().is_some_and(|extension| extension == "c"));
    files
        .map(|file| file.strip_prefix(&top).unwrap().display().to_string())
        .collect()
}
