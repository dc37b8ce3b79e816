//! The command line. Each command's own options are beside its code.

use super::check;
use clap::{Parser, Subcommand};
use std::num::NonZeroUsize;
use std::path::PathBuf;

const AFTER_HELP: &str = "\
Example:
  dlpcf verify dbl.dlpcf

Exit codes:
  0  every claim is certified (or, where no prover is asked, unverified)
  1  a claim is refuted or rejected
  2  bad input or usage
  3  a claim is open
  4  the prover is missing, crashed or ran out of time
A batch exits with the first of 2, 4, 1, 3 that occurred.";

/// Coq and Lean certificates of what a PCF program computes and how many steps it takes.
#[derive(Parser)]
#[command(name = "dlpcf", version, after_help = AFTER_HELP)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Infer bounds, build derivations and look for counterexamples, with no prover
    #[command(after_help = "Examples:\n  dlpcf check mult.dlpcf\n  dlpcf check programs/ --json")]
    Check(check::Args),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  dlpcf completions bash > ~/.local/share/bash-completion/completions/dlpcf"
    )]
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
}

/// What every command that reads many files takes.
#[derive(clap::Args)]
pub struct Batch {
    /// Files, or folders to search for .dlpcf files
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// How many files to work on at once [default: the number of cores]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl Batch {
    pub fn jobs(&self) -> usize {
        self.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get)
    }
}
