//! GlobalIds that derive from names and roles, so that they survive edits.

use std::collections::HashMap;

use uuid::Uuid;

use crate::step::{NotFinite, StepValue};

const ALPHABET: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Guid(Uuid);

impl Guid {
    /// Changing this changes every GlobalId that users have.
    pub(crate) const ROOT: Self = Self(Uuid::from_u128(0x6f0d_3c52_9b1e_4a77_8c45_a11c_6e6e_0001));

    /// The id of what has this name or role within `self`.
    pub(crate) fn child(self, name: &str) -> Self {
        Self(Uuid::new_v5(&self.0, name.as_bytes()))
    }
}

impl StepValue for Guid {
    fn write(&self, out: &mut String) -> Result<(), NotFinite> {
        out.push('\'');
        out.extend(
            (0..22).rev().map(|digit| char::from(ALPHABET[(self.0.as_u128() >> (6 * digit)) as usize & 63])),
        );
        out.push('\'');
        Ok(())
    }
}

/// Hands out ids to things whose names may repeat, by counting each name.
pub(super) struct Siblings {
    parent: Guid,
    seen: HashMap<String, usize>,
}

impl Siblings {
    pub(super) fn new(parent: Guid) -> Self {
        Self { parent, seen: HashMap::new() }
    }

    pub(super) fn next(&mut self, name: &str) -> Guid {
        let count = self.seen.entry(name.to_owned()).or_default();
        *count += 1;
        self.parent.child(&[itoa::Buffer::new().format(*count), name].join(" "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn compresses_as_ifcopenshell_does() {
        let guid = Guid(Uuid::from_u128(0x0123_4567_89ab_cdef_0123_4567_89ab_cdef));
        assert_eq!(guid.to_step().unwrap(), "'018qLdYQlDxm4ZHMU9gytl'");
    }
}
