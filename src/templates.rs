//! The embedded templates.

use std::io::{self, Write};

use tera::{Context, Tera};

/// The named templates of a folder under `templates/`, compiled on first use.
macro_rules! template_set {
    ($folder:literal, $extension:literal: $($name:literal),* $(,)?) => {
        std::sync::LazyLock::new(|| {
            $crate::templates::Templates::new(&[$(
                ($name, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/templates/", $folder, "/", $name, $extension))),
            )*])
        })
    };
}
pub(crate) use template_set;

pub(crate) struct Templates(Tera);

impl Templates {
    pub(crate) fn new(sources: &[(&str, &str)]) -> Self {
        let mut tera = Tera::new();
        tera.add_raw_templates(sources.iter().copied()).expect("the embedded templates compile");
        Self(tera)
    }

    /// Values go in as they are: each format escapes its own.
    pub(crate) fn render(&self, name: &str, values: &Context, out: &mut impl Write) -> io::Result<()> {
        self.0.render_to(name, values, out).map_err(io::Error::other)
    }
}
