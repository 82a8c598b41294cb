//! The objects of a running program, as a probe recorded them, and their C types.

use std::fmt;

use num_bigint::BigInt;

/// The one structure whose fields clauses may name.
pub const PAIR_DEFINITION: &str = "struct pair { int lo, hi; unsigned tag : 3; };";

/// The types that a probe tells apart. The code of one is its index plus 1, with [`POINTER`] added
/// for a pointer to it and [`ARRAY`] as well for an array. Code 0 is any other type.
pub const BASE_TYPES: [(&str, Type); 14] = [
    ("int", INT),
    ("struct pair", Type::Pair),
    ("__typeof__(int[4])", Type::Array(&INT, 4)),
    ("_Bool", Type::Unsigned(1)),
    ("char", Type::Signed(1)),
    ("signed char", Type::Signed(1)),
    ("unsigned char", Type::Unsigned(1)),
    ("short", Type::Signed(2)),
    ("unsigned short", Type::Unsigned(2)),
    ("unsigned", Type::Unsigned(4)),
    ("long", Type::Signed(8)),
    ("unsigned long", Type::Unsigned(8)),
    ("long long", Type::Signed(8)),
    ("unsigned long long", Type::Unsigned(8)),
];
pub const POINTER: u8 = 32;
pub const ARRAY: u8 = 64;

const INT: Type = Type::Signed(4);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    /// With its size in bytes.
    Signed(usize),
    Unsigned(usize),
    ThreeBits,
    Pair,
    Pointer(&'static Type),
    Array(&'static Type, usize),
    Other(usize),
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
#[derive(Clone)]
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

    pub fn size(self) -> usize {
        match self {
            Self::Signed(size) | Self::Unsigned(size) | Self::Other(size) => size,
            Self::ThreeBits => 1,
            Self::Pair => 12,
            Self::Pointer(_) => 8,
            Self::Array(element, length) => element.size() * length,
        }
    }
}

impl Place {
    pub fn field(self, name: &str) -> Option<Self> {
        let (offset, ty) = match (self.ty, name) {
            (Type::Pair, "lo") => (0, INT),
            (Type::Pair, "hi") => (4, INT),
            (Type::Pair, "tag") => (8, Type::ThreeBits),
            _ => return None,
        };
        let address = self.address + offset;
        Some(Self { address, ty })
    }

    /// The place `count` elements further on.
    pub fn step(self, count: i128) -> Self {
        let address = self.address + count * self.ty.size() as i128;
        Self { address, ..self }
    }

    pub fn covers(self, address: i128) -> bool {
        (self.address..self.step(1).address).contains(&address)
    }
}

impl<'a> State<'a> {
    pub fn object(&self, name: &str) -> Option<&Object<'a>> {
        self.objects.iter().find(|object| object.name == name)
    }

    /// The integer or the address that is stored at `place`, if that lies in an object.
    pub fn read(&self, place: Place) -> Option<BigInt> {
        let object = self
            .objects
            .iter()
            .find(|object| object.place.covers(place.address))?;
        let start = (place.address - object.place.address) as usize;
        let bytes = object.bytes.get(start..start + place.ty.size())?;
        match place.ty {
            Type::Signed(_) | Type::Pointer(_) => Some(BigInt::from_signed_bytes_le(bytes)),
            Type::Unsigned(_) => Some(BigInt::from_bytes_le(num_bigint::Sign::Plus, bytes)),
            Type::ThreeBits => Some((bytes[0] & 7).into()),
            Type::Pair | Type::Array(..) | Type::Other(_) => None,
        }
    }
}

/// Shows the scalars and the structures, with the object that each pointer points into.
impl fmt::Display for State<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Object { name, place, .. } in &self.objects {
            for field in ["lo", "hi", "tag"] {
                if let Some(value) = place.field(field).and_then(|field| self.read(field)) {
                    write!(out, " {name}.{field}={value}")?;
                }
            }
            let Some(value) = self.read(*place) else {
                continue;
            };
            let address = i128::try_from(&value).unwrap();
            match self
                .objects
                .iter()
                .find(|target| target.place.covers(address))
            {
                Some(target) => write!(
                    out,
                    " {name}=&{}+{}B",
                    target.name,
                    address - target.place.address
                )?,
                None => write!(out, " {name}={value}")?,
            }
        }
        Ok(())
    }
}
