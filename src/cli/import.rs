//! `import`

use std::path::PathBuf;

use super::files::Input;
use super::options::{Output, Reading};
use super::report::{Failure, Reporter};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  align-gen import theirs.ifc -o line.toml
  align-gen import line.xml --alignment \"Track 1\" --profile Final -o line.toml")]
pub(super) struct Args {
    /// An IFC file, a LandXML file or a TOML description; - is standard input
    input: PathBuf,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn run(args: &Args, reporter: &Reporter) -> Result<(), Failure> {
    let input = Input::read(&args.input)?;
    let model = args.reading.model(&input, reporter, true)?;
    args.output.write_bytes(model.to_toml().as_bytes(), &[&input])
}
