//! Draws text from a grammar, in which `#name#` stands for one of the alternatives of that rule.

use fastrand::Rng;

pub type Grammar = &'static [(&'static str, &'static [&'static str])];

pub fn draw(grammar: Grammar, rule: &str, random: &mut Rng) -> String {
    let (_, alternatives) = grammar.iter().find(|(name, _)| *name == rule).expect(rule);
    let mut text = String::new();
    for (position, part) in random.choice(*alternatives).unwrap().split('#').enumerate() {
        match position % 2 {
            0 => text += part,
            _ => text += &draw(grammar, part, random),
        }
    }
    text
}
