//! `locate`

use std::path::PathBuf;

use super::files::{Input, is_standard_stream};
use super::options::{Output, Reading, Rounding, alignment_names};
use super::report::{Failure, Reporter};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  align-gen locate line.toml survey.csv --decimals 3 -o located.csv")]
pub(super) struct Args {
    /// A TOML description, a LandXML file or an IFC file; - is standard input
    input: PathBuf,
    /// A CSV file with columns x and y, or easting and northing; - is standard input
    points: PathBuf,
    #[command(flatten)]
    rounding: Rounding,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn run(args: &Args, reporter: &Reporter) -> Result<(), Failure> {
    if is_standard_stream(&args.input) && is_standard_stream(&args.points) {
        return Err(Failure::Usage("only one of the two inputs can be standard input".to_owned()));
    }
    let (input, points) = (Input::read(&args.input)?, Input::read(&args.points)?);
    let model = args.reading.model(&input, reporter, false)?;
    let [alignment] = model.alignments() else {
        return Err(Failure::Other(format!(
            "{} has several alignments; choose one with --alignment: {}",
            input.name,
            alignment_names(&model)
        )));
    };
    let messages = args
        .output
        .write(&[&points, &input], |out| alignment.locate_csv(&points.bytes, out, args.rounding.decimals))?;
    reporter.show(&points.name, &messages);
    Ok(())
}
