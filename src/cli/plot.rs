//! `plot`

use std::path::PathBuf;

use super::files::Input;
use super::options::{Output, Reading, alignment_names};
use super::report::{Failure, Reporter};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  align-gen plot line.toml -o line.svg")]
pub(super) struct Args {
    /// A TOML description, a LandXML file or an IFC file; - is standard input
    input: PathBuf,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn run(args: &Args, reporter: &Reporter) -> Result<(), Failure> {
    let input = Input::read(&args.input)?;
    let model = args.reading.model(&input, reporter, false)?;
    if model.alignments().len() > 1 {
        reporter.say(&format!(
            "note: the first alignment is drawn; --alignment chooses among {}",
            alignment_names(&model)
        ));
    }
    args.output.write(&[&input], |out| model.write_plot(&model.alignments()[0], out))
}
