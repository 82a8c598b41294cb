//! Reads Frama-C's `-report-csv` table, which has the places that WP's log lacks.

use std::path::Path;

use super::output::PrintedGoal;

pub(super) struct Table<'a> {
    rows: Vec<Row<'a>>,
}

struct Row<'a> {
    file: String,
    line: usize,
    function: &'a str,
    kind: &'a str,
    is_proved: bool,
    /// The first line of the property, which starts with its names.
    text: &'a str,
}

impl<'a> Table<'a> {
    pub fn read(text: &'a str) -> Self {
        Self {
            rows: text.lines().filter_map(Row::read).collect(),
        }
    }

    /// The place of a named postcondition, an `assigns`, or a claim about behaviours.
    ///
    /// Several properties may share a name; one with the goal's verdict is preferred.
    pub fn place_of(&self, goal: &PrintedGoal) -> Option<(String, usize)> {
        let rows = self.rows.iter().filter(|row| row.may_be_source_of(goal));
        let row = rows.min_by_key(|row| row.is_proved != goal.is_proved)?;
        Some((row.file.clone(), row.line))
    }

    /// The function of the property at the goal's place.
    pub fn function_of(&self, goal: &PrintedGoal) -> Option<&'a str> {
        let (file, line) = goal.place.as_ref()?;
        let row = self.rows_in(file).find(|row| row.line == *line)?;
        Some(row.function)
    }

    /// The file that holds the body of a function, if a property in that body shows it.
    pub fn file_of(&self, function: &str) -> Option<&str> {
        let is_in_body = |row: &&Row| matches!(row.kind, "loop invariant" | "user assertion");
        let mut rows = self.rows.iter().filter(is_in_body);
        Some(&rows.find(|row| row.function == function)?.file)
    }

    /// The function of the property that is nearest to a place.
    pub fn function_near(&self, file: &str, line: usize) -> Option<&'a str> {
        let rows = self.rows_in(file);
        Some(rows.min_by_key(|row| row.line.abs_diff(line))?.function)
    }

    fn rows_in(&self, file: &str) -> impl Iterator<Item = &Row<'a>> {
        let name = Path::new(file).file_name();
        let rows = self.rows.iter();
        rows.filter(move |row| Path::new(&row.file).file_name() == name)
    }
}

impl<'a> Row<'a> {
    fn read(row: &'a str) -> Option<Self> {
        let [folder, file, line, function, kind, status, text] =
            row.split('\t').collect::<Vec<_>>()[..]
        else {
            return None;
        };
        Some(Self {
            file: match folder {
                "." => file.to_owned(),
                _ => format!("{folder}/{file}"),
            },
            line: line.parse().ok()?,
            function,
            kind,
            is_proved: matches!(status, "Valid" | "Partially proven" | "Dead"),
            text,
        })
    }

    fn may_be_source_of(&self, goal: &PrintedGoal) -> bool {
        let mut names = goal.title.split('\'').skip(1).step_by(2);
        let is_named = |names: &str| {
            let first_name = names.split(',').next().unwrap_or(names);
            let mut words = self.text.split([' ', '(']);
            words.any(|word| word.strip_suffix(':') == Some(first_name))
        };
        goal.function.as_ref().is_none_or(|it| it == self.function)
            && match goal.title.split(' ').next() {
                Some("Termination-condition") => self.kind == "termination clause",
                Some("Exit-condition") if goal.is_implicit => self.text == "\\false",
                Some("Post-condition" | "Exit-condition") => {
                    self.kind == "postcondition" && names.any(is_named)
                }
                Some("Assigns") => self.kind == "assigns clause",
                Some("Loop") => self.kind == "assigns clause" && names.any(is_named),
                Some("Complete") => self.kind == "complete behaviors",
                Some("Disjoint") => self.kind == "disjoint behaviors",
                _ => self.kind != "assigns clause" && names.any(is_named),
            }
    }
}
