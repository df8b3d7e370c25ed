//! `lanefill completions`.

use anyhow::Result;
use clap::builder::PossibleValuesParser;
use clap::{Arg, Command};
use clap_complete::Shell;
use lanefill::Backend;
use lanefill::registry::{self, LawInfo};

use crate::output::print;

const EXAMPLES: &str = "\
Examples:
  lanefill completions bash > ~/.local/share/bash-completion/completions/lanefill
  lanefill completions zsh > ~/.zfunc/_lanefill
  lanefill completions fish > ~/.config/fish/completions/lanefill.fish";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The shell that will read the script
    #[arg(ignore_case = true)]
    shell: Shell,
}

pub fn run(args: &Args, command: Command) -> Result<()> {
    let mut command = command.mut_subcommands(|subcommand| subcommand.mut_args(with_names));
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "lanefill", &mut script);
    print(&String::from_utf8(script)?)
}

/// Offers the names that the library, and not clap, parses.
fn with_names(arg: Arg) -> Arg {
    let names: Vec<&'static str> = match arg.get_id().as_str() {
        "law" => registry::laws().iter().map(LawInfo::name).chain(["model"]).collect(),
        "backend" => Backend::ALL.iter().map(|backend| backend.name()).collect(),
        _ => return arg,
    };
    arg.value_parser(PossibleValuesParser::new(names))
}
