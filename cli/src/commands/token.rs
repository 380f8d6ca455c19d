use crate::console::{Console, tell};
use crate::failure::Outcome;
use crate::place::Place;
use crate::text::table;
use shapewright_server::Tokens;

/// Give people access to a server that other machines can reach
#[derive(clap::Subcommand)]
pub(crate) enum Token {
    /// Make a token, and print it this once
    Add {
        /// Whose it is. The history puts their edits down to this name
        name: String,
        /// Allow edits too
        #[arg(long)]
        write: bool,
    },
    /// List who has one
    List,
    /// Withdraw one, at once
    Remove {
        /// Whose it is
        name: String,
    },
}

impl Token {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let tokens = Tokens::of(&place.open()?);
        let rights = |can_write: bool| if can_write { "read-write" } else { "read-only" };
        match self {
            Self::Add { name, write } => {
                let secret = tokens.add(&name, write)?;
                tell(format!("This {} token for {} is shown only now:", rights(write), name.trim()));
                console.print(&serde_json::json!({ "name": name.trim(), "can_write": write, "token": secret }), |_| {
                    vec![secret.clone()]
                })
            }
            Self::List => console.print(&tokens.list()?, |all| match all.is_empty() {
                true => vec!["Nobody has a token".to_owned()],
                false => table(
                    &["NAME", "ACCESS"],
                    all.iter().map(|token| vec![token.name.clone(), rights(token.can_write).to_owned()]),
                ),
            }),
            Self::Remove { name } => {
                console.print(&tokens.remove(&name)?, |token| vec![format!("Removed the token of {}", token.name)])
            }
        }
    }
}
