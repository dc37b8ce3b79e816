//! Exit codes.

/// How a command ended. Of two, the greater is the one that a batch exits with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    #[default]
    Success,
    Open,
    False,
    Prover,
    Input,
}

impl Exit {
    pub fn and(self, other: Exit) -> Exit {
        self.max(other)
    }
}

impl From<Exit> for std::process::ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(match exit {
            Exit::Success => 0,
            Exit::False => 1,
            Exit::Input => 2,
            Exit::Open => 3,
            Exit::Prover => 4,
        })
    }
}

/// An error that stops the whole command.
#[derive(Debug)]
pub struct Fatal {
    pub exit: Exit,
    pub message: String,
}

impl Fatal {
    /// Bad input or usage.
    pub fn input(message: impl ToString) -> Fatal {
        Fatal { exit: Exit::Input, message: message.to_string() }
    }
}
