//! `completions` and `man`: both follow from the definition of the arguments.

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::cli::Status;
use crate::cli::arguments::Arguments;
use crate::cli::console::Console;

pub(in crate::cli) fn completions(shell: Shell, console: &Console) -> Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "pilat-c", &mut script);
    console.output(&script)?;
    Ok(Status::Success)
}

/// Prints one page that holds every command, so that there is only one file to install.
pub(in crate::cli) fn page(console: &Console) -> Result<Status> {
    let mut command = Arguments::command().disable_help_subcommand(true);
    command.build();
    let mut page = Vec::new();
    let overview = Man::new(command.clone());
    overview.render_title(&mut page)?;
    overview.render_name_section(&mut page)?;
    overview.render_synopsis_section(&mut page)?;
    overview.render_options_section(&mut page)?;
    for subcommand in command.get_subcommands() {
        let manual = Man::new(subcommand.clone());
        let mut sections = Vec::new();
        manual.render_description_section(&mut sections)?;
        manual.render_synopsis_section(&mut sections)?;
        manual.render_options_section(&mut sections)?;
        let heading = format!("PILAT-C {}", subcommand.get_name().to_uppercase());
        let subsections = String::from_utf8(sections)?.replace("\n.SH ", "\n.SS ");
        page.extend(format!(".SH \"{heading}\"\n{subsections}").bytes());
    }
    overview.render_extra_section(&mut page)?;
    overview.render_version_section(&mut page)?;
    console.output(&page)?;
    Ok(Status::Success)
}
