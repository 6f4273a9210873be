//! Opening the page in the user's browser.
//!
//! Every user of a computer can read a command line, so the address with its token goes into a file
//! that is the user's alone. The browser is given that file, which sends it on.

use std::io::{self, Write};
use std::sync::Mutex;

use tempfile::TempPath;

use super::locks::locked;

#[derive(Default)]
pub(super) struct Launcher(Mutex<Option<TempPath>>);

impl Launcher {
    pub(super) fn open(&self, url: &str) -> io::Result<()> {
        let mut file = tempfile::Builder::new().prefix("stochpack-").suffix(".html").tempfile()?;
        write!(
            file,
            "<!doctype html><title>stochpack</title>\
             <meta http-equiv=\"refresh\" content=\"0; url={url}\"><a href=\"{url}\">Open stochpack</a>"
        )?;
        open::that_detached(&**locked(&self.0).insert(file.into_temp_path()))
    }

    /// Once the page is open, or the server ends.
    pub(super) fn remove_file(&self) {
        locked(&self.0).take();
    }
}
