//! `completions` and `man`, both made from the definition of the command line.

use clap::CommandFactory;
use clap_mangen::Man;

use super::Cli;
use super::options::Output;
use super::report::Failure;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  align-gen completions bash -o align-gen.bash")]
pub(super) struct CompletionsArgs {
    /// The shell to complete in
    shell: clap_complete::Shell,
    #[command(flatten)]
    output: Output,
}

pub(super) fn completions(args: &CompletionsArgs) -> Result<(), Failure> {
    // Into memory, since the generator panics on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "align-gen", &mut script);
    args.output.write_bytes(&script, &[])
}

/// One page, with a section for each command.
pub(super) fn man(output: &Output) -> Result<(), Failure> {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    output.write(&[], |out| {
        let page = Man::new(command.clone());
        for section in [
            Man::render_title,
            Man::render_name_section,
            Man::render_synopsis_section,
            Man::render_options_section,
        ] {
            section(&page, out)?;
        }
        for subcommand in command.get_subcommands() {
            let (page, mut text) = (Man::new(subcommand.clone()), Vec::new());
            for section in
                [Man::render_description_section, Man::render_synopsis_section, Man::render_options_section]
            {
                section(&page, &mut text)?;
            }
            writeln!(out, ".SH \"COMMAND {}\"", subcommand.get_name())?;
            out.write_all(String::from_utf8_lossy(&text).replace(".SH ", ".SS ").as_bytes())?;
        }
        let mut examples = Vec::new();
        page.render_extra_section(&mut examples)?;
        Ok(out.write_all(
            String::from_utf8_lossy(&examples).replace(".SH EXTRA", ".SH EXAMPLES\n.nf").as_bytes(),
        )?)
    })
}
