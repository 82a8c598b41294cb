//! Files that the first release annotated. Each `NAME.marks-1.c` is its output for `NAME.c`.
//!
//! Users have stored such files, so these are never blessed again.

use std::fs;

use crate::support::{Project, check_all, entries, repository};

#[test]
fn its_marks_are_stripped_and_replaced() {
    let mut outputs = entries(&repository().join("c-tests/harness/first_release"));
    outputs.retain(|path| path.to_string_lossy().ends_with(".marks-1.c"));
    check_all(&outputs, |output| {
        let input = output.to_string_lossy().replace(".marks-1.c", ".c");
        let input = fs::read_to_string(input).unwrap();
        let released = fs::read_to_string(output).unwrap();
        assert_ne!(released, input);
        let first_line = input.lines().next().unwrap();
        let options = first_line.split_once("// options:").map_or("", |it| it.1);

        let project = Project::with(&[("input.c", &input), ("released.c", &released)]);
        project
            .pilat("strip released.c")
            .exits(0)
            .prints_exactly(&input);
        let fresh = project
            .pilat(&format!("annotate {options} input.c"))
            .exits(0);
        project
            .pilat(&format!("annotate {options} released.c"))
            .exits(0)
            .prints_exactly(&fresh.stdout);
        Ok(())
    });
}
