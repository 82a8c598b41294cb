//! The record of the golden files that WP has proved.
//!
//! Proving them all takes ten minutes, and WP's answer changes only with the file, its options or
//! the release of Frama-C. The record keeps a hash of those for each file that has passed.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::sync::Mutex;

use sha2::{Digest, Sha256};

use crate::support::{Project, frama_c};

pub struct ProofRecord {
    path: PathBuf,
    release: String,
    hashes: Mutex<BTreeMap<String, String>>,
}

/// All that decides WP's answer for one file, apart from the release of Frama-C.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub name: &'a str,
    pub text: &'a [u8],
    pub options: &'a [String],
}

impl ProofRecord {
    /// A record that does not exist yet is empty.
    pub fn read(path: PathBuf) -> Self {
        let text = fs::read_to_string(&path).unwrap_or_default();
        let rows = text.lines().filter_map(|line| line.split_once(' '));
        let hashes = rows.map(|(hash, name)| (name.to_owned(), hash.to_owned()));
        Self {
            path,
            release: frama_c::release(),
            hashes: Mutex::new(hashes.collect()),
        }
    }

    pub fn has(&self, question: Question<'_>) -> bool {
        self.hashes.lock().unwrap().get(question.name) == Some(&self.hash(question))
    }

    pub fn note(&self, question: Question<'_>, is_proved: bool) {
        let mut hashes = self.hashes.lock().unwrap();
        if is_proved {
            hashes.insert(question.name.to_owned(), self.hash(question));
        } else {
            hashes.remove(question.name);
        }
    }

    /// Leaves out the files that are not among `names`.
    pub fn write(&self, names: &[String]) {
        let mut text = String::new();
        for (name, hash) in self.hashes.lock().unwrap().iter() {
            if names.contains(name) {
                text += &format!("{hash} {name}\n");
            }
        }
        fs::write(&self.path, text).unwrap();
    }

    fn hash(&self, question: Question<'_>) -> String {
        let heading = format!("{}\n{}\n", self.release, question.options.join(" "));
        let digest = Sha256::digest([heading.as_bytes(), question.text].concat());
        format!("{digest:x}")[..32].to_owned()
    }
}

#[test]
fn a_proof_counts_only_for_the_same_text_options_and_release() {
    let project = Project::new();
    let asked = Question {
        name: "set/a.c",
        text: b"int a;",
        options: &[],
    };
    let first = ProofRecord::read(project.path("proved.txt"));
    assert!(!first.has(asked));
    first.note(asked, true);
    first.write(&["set/a.c".to_owned()]);

    let mut record = ProofRecord::read(project.path("proved.txt"));
    assert!(record.has(asked));
    let (text, options) = (b"int b;", &["-wp-rte".to_owned()]);
    assert!(!record.has(Question { text, ..asked }));
    assert!(!record.has(Question { options, ..asked }));
    record.release.push('1');
    assert!(!record.has(asked));

    first.note(asked, false);
    assert!(!first.has(asked));
}
