//! The objects of a running program, as a probe recorded them, and their C types.

use std::fmt;

use num_bigint::BigInt;

/// The records whose fields clauses may name.
pub const RECORD_DEFINITIONS: [&str; 4] = [
    "struct pair { int lo, hi; unsigned tag : 3; };",
    "struct node { struct node *next; int value; };",
    "struct box { int size, cells[8]; };",
    "union blend { int whole; short halves[2]; unsigned char low; };",
];

/// The types that a probe tells apart. The code of one is its index plus 1, with [`POINTER`] added
/// for a pointer to it and [`ARRAY`] as well for an array. Code 0 is any other type.
pub const BASE_TYPES: [(&str, Type); 20] = [
    ("int", INT),
    ("struct pair", Type::Record(Record::Pair)),
    ("__typeof__(int[4])", Type::Array(&INT, 4)),
    ("_Bool", Type::Unsigned(1)),
    ("char", Type::Signed(1)),
    ("struct node", NODE),
    ("struct box", Type::Record(Record::Box)),
    ("int *", Type::Pointer(&INT)),
    ("union blend", Type::Record(Record::Blend)),
    ("signed char", Type::Signed(1)),
    ("unsigned char", Type::Unsigned(1)),
    ("short", SHORT),
    ("unsigned short", Type::Unsigned(2)),
    ("unsigned", Type::Unsigned(4)),
    ("long", Type::Signed(8)),
    ("unsigned long", Type::Unsigned(8)),
    ("long long", Type::Signed(8)),
    ("unsigned long long", Type::Unsigned(8)),
    ("float", Type::Other(4)),
    ("double", Type::Other(8)),
];
pub const POINTER: u8 = 32;
pub const ARRAY: u8 = 64;

const INT: Type = Type::Signed(4);
const SHORT: Type = Type::Signed(2);
const NODE: Type = Type::Record(Record::Node);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    /// With its size in bytes.
    Signed(usize),
    Unsigned(usize),
    ThreeBits,
    Record(Record),
    Pointer(&'static Type),
    Array(&'static Type, usize),
    Other(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Record {
    Pair,
    Node,
    Box,
    Blend,
}

/// A typed address.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub address: i128,
    pub ty: Type,
}

#[derive(Clone)]
pub struct Object<'a> {
    pub name: &'a str,
    pub place: Place,
    pub bytes: &'a [u8],
}

/// All that a function can reach at one moment.
#[derive(Clone, Default)]
pub struct State<'a> {
    pub objects: Vec<Object<'a>>,
}

impl Type {
    pub fn from_code(code: u8, size: usize) -> Self {
        let types: &'static [(&str, Self)] = &BASE_TYPES;
        let Some((_, base)) = types.get(usize::from(code % POINTER).wrapping_sub(1)) else {
            return Self::Other(size);
        };
        if code & ARRAY != 0 {
            Self::Array(base, size / base.size())
        } else if code & POINTER != 0 {
            Self::Pointer(base)
        } else {
            *base
        }
    }

    /// The type that a cast names.
    pub fn named(text: &str) -> Option<Self> {
        let text = text.trim().trim_start_matches("const ");
        let name = match text.trim_end_matches([' ', '*']) {
            "unsigned int" => "unsigned",
            "size_t" => "unsigned long",
            name => name,
        };
        let types: &'static [(&str, Self)] = &BASE_TYPES;
        let (_, base) = types.iter().find(|(known, _)| *known == name)?;
        Some(if text.ends_with('*') {
            Self::Pointer(base)
        } else {
            *base
        })
    }

    pub fn size(self) -> usize {
        match self {
            Self::Signed(size) | Self::Unsigned(size) | Self::Other(size) => size,
            Self::ThreeBits => 1,
            Self::Record(Record::Pair) => 12,
            Self::Record(Record::Node) => 16,
            Self::Record(Record::Box) => 36,
            Self::Record(Record::Blend) => 4,
            Self::Pointer(_) => 8,
            Self::Array(element, length) => element.size() * length,
        }
    }
}

impl Place {
    pub fn field(self, name: &str) -> Option<Self> {
        let Type::Record(record) = self.ty else {
            return None;
        };
        let (offset, ty) = match (record, name) {
            (Record::Pair, "lo") | (Record::Box, "size") | (Record::Blend, "whole") => (0, INT),
            (Record::Pair, "hi") => (4, INT),
            (Record::Pair, "tag") => (8, Type::ThreeBits),
            (Record::Node, "next") => (0, Type::Pointer(&NODE)),
            (Record::Node, "value") => (8, INT),
            (Record::Box, "cells") => (4, Type::Array(&INT, 8)),
            (Record::Blend, "halves") => (0, Type::Array(&SHORT, 2)),
            (Record::Blend, "low") => (0, Type::Unsigned(1)),
            _ => return None,
        };
        let address = self.address + offset;
        Some(Self { address, ty })
    }

    /// The parts of the place that C lets a store of this type change.
    pub fn parts_like(self, wanted: Type) -> Vec<Self> {
        let is_alike = match (self.ty, wanted) {
            (_, Type::Signed(1) | Type::Unsigned(1)) | (Type::Other(_), _) => true,
            (Type::Signed(a) | Type::Unsigned(a), Type::Signed(b) | Type::Unsigned(b)) => a == b,
            (Type::Pointer(_), Type::Pointer(_)) | (Type::ThreeBits, Type::Unsigned(4)) => true,
            (own, _) => own == wanted,
        };
        if is_alike {
            return vec![self];
        }
        let parts = self.parts().into_iter();
        parts.flat_map(|part| part.parts_like(wanted)).collect()
    }

    /// The elements of an array, or the members of a record.
    fn parts(self) -> Vec<Self> {
        if let Type::Array(&ty, length) = self.ty {
            return Vec::from_iter(
                (0..length as i128).map(|index| Self { ty, ..self }.step(index)),
            );
        }
        let names = [
            "lo", "hi", "tag", "next", "value", "size", "cells", "whole", "halves",
        ];
        names.iter().filter_map(|name| self.field(name)).collect()
    }

    /// The place `count` elements further on.
    pub fn step(self, count: i128) -> Self {
        let address = self.address + count * self.ty.size() as i128;
        Self { address, ..self }
    }

    pub fn covers(self, address: i128) -> bool {
        (self.address..self.step(1).address).contains(&address)
    }

    pub fn meets(self, other: &Self) -> bool {
        self.covers(other.address) || other.covers(self.address)
    }
}

impl<'a> State<'a> {
    pub fn object(&self, name: &str) -> Option<&Object<'a>> {
        self.objects.iter().find(|object| object.name == name)
    }

    /// The object that holds all of `place`.
    pub fn around(&self, place: Place) -> Option<&Object<'a>> {
        let end = place.step(1).address;
        self.objects.iter().find(|object| {
            let start = object.place.address;
            start <= place.address && end <= start + object.bytes.len() as i128
        })
    }

    /// The integer or the address that is stored at `place`, if that lies in an object.
    pub fn read(&self, place: Place) -> Option<BigInt> {
        let object = self.around(place)?;
        let start = (place.address - object.place.address) as usize;
        let bytes = &object.bytes[start..start + place.ty.size()];
        match place.ty {
            Type::Signed(_) | Type::Pointer(_) => Some(BigInt::from_signed_bytes_le(bytes)),
            Type::Unsigned(_) => Some(BigInt::from_bytes_le(num_bigint::Sign::Plus, bytes)),
            Type::ThreeBits => Some((bytes[0] & 7).into()),
            Type::Record(_) | Type::Array(..) | Type::Other(_) => None,
        }
    }
}

impl State<'_> {
    fn show(&self, place: Place) -> String {
        let parts = Vec::from_iter(place.parts().into_iter().map(|it| self.show(it))).join(",");
        if let Type::Array(..) = place.ty {
            return format!("[{parts}]");
        }
        let Some(value) = self.read(place) else {
            return format!("{{{parts}}}");
        };
        let address = i128::try_from(&value).unwrap();
        match self.objects.iter().find(|it| it.place.covers(address)) {
            Some(target) => format!("&{}+{}B", target.name, address - target.place.address),
            None => value.to_string(),
        }
    }
}

/// Shows each object, with the object that each pointer points into.
impl fmt::Display for State<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Object { name, place, .. } in &self.objects {
            write!(out, " {name}={}", self.show(*place))?;
        }
        Ok(())
    }
}
