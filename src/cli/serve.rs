//! `stochpack serve`

use clap::Args;
use serde_json::json;

use super::flags::AS_FLAGS;
use super::{Exit, Session};
use crate::error::Result;
use crate::serve::Server;

pub(super) const ABOUT: &str =
    "Open a page on this computer, on which to drop the spreadsheets and get a booking";

#[derive(Args)]
#[command(about = ABOUT, long_about = None)]
#[command(after_help = "Example:\n  stochpack serve")]
pub(super) struct Command {
    /// The port to listen on; 0 picks a free one
    #[arg(long, value_name = "N", default_value_t = 0)]
    port: u16,
    /// Only print the page's address
    #[arg(long)]
    no_browser: bool,
}

impl Command {
    pub(super) fn run(&self, session: &Session) -> Result<Exit> {
        let server = Server::bind(self.port, session.memory.clone(), AS_FLAGS)?;
        let url = server.url();
        session.print(&json!({ "url": url }), || format!("{url}\n"))?;
        if !self.no_browser && server.open_in_browser().is_err() {
            tracing::warn!("no browser could be started; open the address yourself");
        }
        tracing::info!("the page works until you press Ctrl-C here, or close this window");
        server.run(&session.cancel).map(|()| Exit::Done)
    }
}
