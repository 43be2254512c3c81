//! TOML to model and back.
//!
//! `syntax` parses the text, `raw` takes each key as it was typed, and `resolve` works out what the keys mean.

mod builder;
mod cant;
mod family;
mod field;
mod horizontal;
mod pi;
mod pvi;
mod raw;
mod resolve;
mod resolver;
mod schema;
mod syntax;
mod values;
mod vertical;
mod write;

pub use builder::{Cant, Description, Horizontal, Vertical};
pub use family::Family;
pub use schema::json_schema;

use crate::diagnostic::{Code, Diagnostic, Error};
use crate::input::ReadOptions;
use crate::model::Model;

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Model, Error> {
    let document = syntax::parse(text)?;
    if let Some((key, _)) = document.get_key_value("family") {
        let error = Diagnostic::error(Code::Unsupported, "this is a family, which stands for many models")
            .at(key.span())
            .help("write them with `align-gen batch FILE -o DIR`");
        return Err(syntax::refusal(vec![error], text));
    }
    let mut reader = field::Reader::default();
    let raw = raw::RawDocument::read(&document, &mut reader);
    // The parsed document is the largest thing in memory.
    drop(document);
    resolve::model(&raw, reader.report, options).finish(text.as_bytes())
}

impl Model {
    /// Reads a description.
    ///
    /// # Errors
    /// With all the independent faults of the description.
    pub fn from_toml(text: &str) -> Result<Self, Error> {
        read(text.trim_start_matches('\u{feff}'), &ReadOptions::default())
    }
}
