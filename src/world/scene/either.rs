//! Reads the keys that take one of two forms. Serde's `untagged` would hide what is wrong inside a list.

use std::fmt;

use glam::DVec3;
use serde::de::value::SeqAccessDeserializer;
use serde::de::{Deserialize, Deserializer, Error, SeqAccess, Visitor};

use super::{Instances, Scale};

struct ScaleVisitor;

impl<'de> Visitor<'de> for ScaleVisitor {
    type Value = Scale;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("one number, or [x, y, z]")
    }

    fn visit_i64<E: Error>(self, scale: i64) -> Result<Scale, E> {
        self.visit_f64(scale as f64)
    }

    fn visit_f64<E: Error>(self, scale: f64) -> Result<Scale, E> {
        Ok(Scale::Uniform(scale))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Scale, A::Error> {
        match Vec::deserialize(SeqAccessDeserializer::new(list))?[..] {
            [x, y, z] => Ok(Scale::PerAxis(DVec3::new(x, y, z))),
            ref numbers => Err(Error::invalid_length(numbers.len(), &self)),
        }
    }
}

impl<'de> Deserialize<'de> for Scale {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ScaleVisitor)
    }
}

struct InstancesVisitor;

impl<'de> Visitor<'de> for InstancesVisitor {
    type Value = Instances;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("the name of a CSV file, or a list of { position, yaw, scale }")
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<Instances, E> {
        Ok(Instances::File(name.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Instances, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(list)).map(Instances::Listed)
    }
}

impl<'de> Deserialize<'de> for Instances {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(InstancesVisitor)
    }
}
