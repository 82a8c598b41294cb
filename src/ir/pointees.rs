//! The widest location that a clause can list: every object of one type that a pointer can reach.
//!
//! WP's typed model keeps one memory for each scalar type, and one for all pointers. It forgets those
//! that such a set names, and keeps the others, along with each variable whose address is not taken.

use super::Class;
use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pointees {
    /// The type as a declaration writes it. `void *` stands for all pointers.
    pub type_name: Cow<'static, str>,
    pub class: Class,
}

impl Pointees {
    /// In C, the bytes of any object.
    pub const BYTES: Self = Self {
        type_name: Cow::Borrowed("char"),
        class: Class::Any,
    };

    /// The set in ACSL, with `bound` as its variable. `within` confines it to that pointer's object.
    pub fn text(&self, bound: &str, within: Option<&str>) -> String {
        let space = if self.class == Class::Pointer {
            ""
        } else {
            " "
        };
        let mut text = format!("{{ *{bound} | {}{space}*{bound}", self.type_name);
        if let Some(pointer) = within {
            text += &format!("; \\base_addr({bound}) == \\base_addr({pointer})");
        }
        text + " }"
    }

    /// A noun phrase, such as "every `int`".
    pub fn description(&self) -> String {
        match self.class {
            Class::Pointer => "every pointer".to_owned(),
            _ => format!("every `{}`", self.type_name),
        }
    }
}
