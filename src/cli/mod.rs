//! The command line: one file a command, over the library's public interface.

mod batch;
mod check;
mod files;
mod generate;
mod import;
mod init;
mod locate;
mod manual;
mod options;
mod plot;
mod points;
mod report;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use report::{Failure, Reporter};

const EXAMPLES: &str = "\
Examples:
  align-gen init railway -o line.toml     Start a description
  align-gen line.toml -o line.ifc         Write it as IFC
  align-gen line.xml -o line.ifc          Convert LandXML
  align-gen in.ifc -o out.ifc             Add the geometry that an IFC file lacks
  align-gen points line.toml --step 20    List points
  align-gen check theirs.ifc              Compare geometry with business logic

Exit status: 0 done; 1 the input is at fault, or `check` found an error; 2 wrong usage.";

/// Writes exact IFC 4.3 road and railway alignments from TOML, LandXML or IFC business logic
#[derive(Parser)]
#[command(version, after_help = EXAMPLES, arg_required_else_help = true)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    generate: generate::Args,
    /// Shows errors only
    #[arg(short, long, global = true)]
    quiet: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Writes IFC for many files, folders and families, in parallel
    Batch(batch::Args),
    /// Lists points along an alignment as CSV
    Points(points::Args),
    /// Adds distance, station and offset to a CSV of surveyed points
    Locate(locate::Args),
    /// Says what is wrong with IFC files, descriptions and LandXML
    Check(check::Args),
    /// Turns IFC or LandXML into an editable description
    Import(import::Args),
    /// Draws plan, profile, curvature and cant as SVG
    Plot(plot::Args),
    /// Prints a commented description to start from
    Init(init::Args),
    /// Prints the JSON Schema of the description, for editors
    #[command(after_help = "Example:\n  align-gen schema -o align-gen.schema.json")]
    Schema(options::Output),
    /// Prints completions for a shell
    Completions(manual::CompletionsArgs),
    /// Prints the man page
    #[command(after_help = "Example:\n  align-gen man -o align-gen.1")]
    Man(options::Output),
}

/// A flag before the command would select the main job, so `--quiet` is moved behind it.
fn arguments() -> Vec<OsString> {
    let mut arguments: Vec<_> = std::env::args_os().collect();
    if let [_, flag, command, ..] = &arguments[..]
        && (flag == "-q" || flag == "--quiet")
        && command.to_str().is_some_and(Command::has_subcommand)
    {
        arguments.swap(1, 2);
    }
    arguments
}

pub(crate) fn run() -> ExitCode {
    let cli = Cli::parse_from(arguments());
    let reporter = Reporter::new(cli.quiet);
    let outcome = match &cli.command {
        None => generate::run(&cli.generate, &reporter),
        Some(Command::Batch(args)) => batch::run(args, &reporter),
        Some(Command::Points(args)) => points::run(args, &reporter),
        Some(Command::Locate(args)) => locate::run(args, &reporter),
        Some(Command::Check(args)) => check::run(args, &reporter),
        Some(Command::Import(args)) => import::run(args, &reporter),
        Some(Command::Plot(args)) => plot::run(args, &reporter),
        Some(Command::Init(args)) => init::run(args),
        Some(Command::Schema(output)) => output.write_bytes(align_gen::json_schema().as_bytes(), &[]),
        Some(Command::Completions(args)) => manual::completions(args),
        Some(Command::Man(output)) => manual::man(output),
    };
    if let Err(failure) = &outcome {
        reporter.failure(failure);
    }
    match outcome {
        Err(Failure::Usage(_)) => ExitCode::from(2),
        _ if reporter.has_errors() => ExitCode::FAILURE,
        _ => ExitCode::SUCCESS,
    }
}
