//! The embedded templates. Each is rendered with one map of values under the key `s`.

use std::io::{self, Write};

use tera::{Context, Map, Tera, Value};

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
    pub(crate) fn render(&self, name: &str, values: Map, out: &mut impl Write) -> io::Result<()> {
        let mut context = Context::new();
        context.insert_value("s", Value::from(values));
        self.0.render_to(name, &context, out).map_err(io::Error::other)
    }
}
