//! What all readers share: the kind of an input, its size and packing, and the options for reading it.

use std::borrow::Cow;
use std::io::{Cursor, Read};

use crate::diagnostic::{Code, Diagnostic, Error, attach_source};
use crate::limits;
use crate::model::Model;
use crate::text::{decode, marked_encoding};

const ZIP_MAGIC: &[u8] = b"PK\x03\x04";

/// A kind of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A TOML description.
    Description,
    /// An IFC file or an `.ifczip`.
    Ifc,
    /// A LandXML file.
    LandXml,
}

impl Format {
    /// Judges by the first bytes. Whatever is neither STEP, zip nor XML counts as a description.
    pub fn of(input: &[u8]) -> Self {
        let head = decode(&input[..input.len().min(4096)], None);
        // A cut through a character makes UTF-8 read as Windows-1252, which leaves the ASCII start as it is.
        let head = head.trim_start().as_bytes();
        if input.starts_with(ZIP_MAGIC)
            || head.starts_with(b"/*")
            || head.get(..9).is_some_and(|h| h.eq_ignore_ascii_case(b"ISO-10303"))
        {
            Self::Ifc
        } else if head.starts_with(b"<") {
            Self::LandXml
        } else {
            Self::Description
        }
    }
}

/// What to take from an input.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub(crate) alignment: Option<String>,
    pub(crate) profile: Option<String>,
    pub(crate) rail_head_distance: Option<f64>,
    pub(crate) tolerance: Option<f64>,
}

impl ReadOptions {
    /// Takes only the alignment of this name.
    #[must_use]
    pub fn alignment(self, name: impl Into<String>) -> Self {
        Self { alignment: Some(name.into()), ..self }
    }

    /// In LandXML, takes the design profile of this name where an alignment has it. Default: the first.
    #[must_use]
    pub fn profile(self, name: impl Into<String>) -> Self {
        Self { profile: Some(name.into()), ..self }
    }

    /// In LandXML, which gives only the gauge, the rail head distance. In a description, it replaces the stated one.
    #[must_use]
    pub fn rail_head_distance(self, distance: f64) -> Self {
        Self { rail_head_distance: Some(distance), ..self }
    }

    /// The largest gap at a joint that passes without a message, in the input's length unit.
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// An option that would be ignored is refused.
    pub(crate) fn check_applies_to(&self, format: Format) -> Result<(), Diagnostic> {
        let message = match format {
            _ if self.tolerance.is_some_and(|tolerance| tolerance.is_nan() || tolerance <= 0.0) => {
                "the tolerance must be above zero"
            }
            Format::Description | Format::Ifc if self.profile.is_some() => {
                "a profile can be chosen only in LandXML"
            }
            Format::Ifc if self.rail_head_distance.is_some() => {
                "an IFC file states its own rail head distance"
            }
            _ => return Ok(()),
        };
        Err(Diagnostic::error(Code::Unsupported, message).help("leave out the option"))
    }

    pub(crate) fn select(&self, model: Model) -> Result<Model, Error> {
        match &self.alignment {
            Some(name) => model.select(name),
            None => Ok(model),
        }
    }
}

/// Puts a warning before the other messages, whether reading succeeded or not.
pub(crate) fn warned(mut read: Result<Model, Error>, warning: Option<Diagnostic>) -> Result<Model, Error> {
    if let Ok(Model { diagnostics, .. }) | Err(Error::Input(diagnostics)) = &mut read {
        diagnostics.splice(..0, warning);
    }
    read
}

pub(crate) fn placed(error: Diagnostic, source: &[u8]) -> Error {
    let mut errors = vec![error];
    attach_source(&mut errors, source);
    Error::Input(errors)
}

pub(crate) fn check_size(input: &[u8]) -> Result<(), Diagnostic> {
    if input.len() as u64 <= limits::MAX_INPUT_BYTES {
        return Ok(());
    }
    Err(Diagnostic::error(
        Code::Limit,
        format!("the input is larger than the limit of {} MB", limits::MAX_INPUT_BYTES >> 20),
    ))
}

/// The STEP text of an IFC input: unpacked, and not in UTF-16.
pub(crate) fn step_bytes(input: &[u8]) -> Result<Cow<'_, [u8]>, Diagnostic> {
    check_size(input)?;
    let bytes = if input.starts_with(ZIP_MAGIC) { Cow::Owned(unzip(input)?) } else { Cow::Borrowed(input) };
    match marked_encoding(&bytes) {
        Some((encoding, _)) if encoding != encoding_rs::UTF_8 => {
            Ok(Cow::Owned(decode(&bytes, None).into_owned().into_bytes()))
        }
        _ => Ok(bytes),
    }
}

fn unzip(input: &[u8]) -> Result<Vec<u8>, Diagnostic> {
    let damaged = |error: &dyn std::fmt::Display| {
        Diagnostic::error(Code::Syntax, format!("the zip archive cannot be read: {error}"))
            .help("unpack it, and give the .ifc file")
    };
    let mut archive = zip::ZipArchive::new(Cursor::new(input)).map_err(|error| damaged(&error))?;
    let is_model = |name: &str| name.to_ascii_lowercase().ends_with(".ifc") && !name.starts_with("__MACOSX/");
    let models: Vec<_> = (0..archive.len())
        .filter(|&index| {
            archive
                .by_index_raw(index)
                .is_ok_and(|entry| is_model(&String::from_utf8_lossy(entry.name_raw())))
        })
        .collect();
    let [index] = models[..] else {
        return Err(damaged(&format_args!("it holds {} .ifc files, not one", models.len())));
    };
    let entry = archive.by_index(index).map_err(|error| damaged(&error))?;
    let (size, most) =
        (entry.size(), (limits::ZIP_RATIO * input.len() as u64).clamp(16 << 20, limits::MAX_INPUT_BYTES));
    if size > most {
        let message = format!(
            "the zip archive unpacks to {} MB; for its size the limit is {} MB",
            size >> 20,
            most >> 20
        );
        return Err(
            Diagnostic::error(Code::Limit, message).help("if it is sound, unpack it and give the .ifc file")
        );
    }
    let mut bytes = Vec::with_capacity(size as usize);
    entry.take(size + 1).read_to_end(&mut bytes).map_err(|error| damaged(&error))?;
    if bytes.len() as u64 == size {
        Ok(bytes)
    } else {
        Err(damaged(&"its file has not the size that it states"))
    }
}
