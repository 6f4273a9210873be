//! The planners' page, served to this computer alone.
//!
//! Each request brings its own `upload`: the files, and the settings that the page's `controls` have set.
//! `reading` tells what was understood, and `solving` books. The server remembers no answers, and the
//! `kept_files` only save parsing. The `guard` comes before all of them, and before the `assets`, whose
//! sources are in templates/page/.

mod assets;
mod controls;
mod guard;
mod kept_files;
mod launcher;
mod locks;
mod reading;
mod receiving;
mod solving;
mod upload;

use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use axum::extract::DefaultBodyLimit;
use axum::routing::{get, post};
use axum::{Router, middleware};
use tokio::sync::Semaphore;

use crate::error::{Error, Result};
use crate::memory::MemoryLimit;
use crate::planner::Wording;
use crate::problem::Cancel;
use guard::Pass;
use kept_files::KeptFiles;
use launcher::Launcher;
use solving::Solves;

/// Each may hold the largest spreadsheets in memory. Further ones wait their turn.
const MOST_READINGS: usize = 2;
const BETWEEN_LOOKS_FOR_CTRL_C: Duration = Duration::from_millis(50);

pub(crate) struct Server {
    listener: TcpListener,
    shared: Arc<Shared>,
}

/// What all requests have in common.
struct Shared {
    pass: Pass,
    readings: Arc<Semaphore>,
    solves: Solves,
    kept_files: KeptFiles,
    launcher: Launcher,
    memory: Option<MemoryLimit>,
    /// For the command that repeats what the page did.
    of_the_command: Wording,
}

impl Shared {
    /// Whether the memory limit allows so many more `bytes`, if need be without the kept files.
    fn has_room_for(&self, bytes: usize) -> bool {
        let Some(memory) = &self.memory else { return true };
        if memory.spare() <= bytes as u64 {
            self.kept_files.forget_all();
        }
        memory.has_room_for(bytes as u64)
    }
}

impl Server {
    pub(crate) fn bind(
        port: u16,
        memory: Option<MemoryLimit>,
        of_the_command: Wording,
    ) -> Result<Self> {
        let taken = |error| Error::failure(format!("cannot listen on port {port}: {error}"));
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(taken)?;
        let pass = Pass::new(listener.local_addr().map_err(taken)?.port())?;
        let readings = Arc::new(Semaphore::new(MOST_READINGS));
        Ok(Self {
            listener,
            shared: Arc::new(Shared {
                pass,
                readings,
                solves: Solves::new(),
                kept_files: KeptFiles::new(memory.is_some()),
                launcher: Launcher::default(),
                memory,
                of_the_command,
            }),
        })
    }

    pub(crate) fn url(&self) -> String {
        self.shared.pass.url()
    }

    pub(crate) fn open_in_browser(&self) -> std::io::Result<()> {
        self.shared.launcher.open(&self.url())
    }

    /// Serves until `cancel` is on.
    pub(crate) fn run(self, cancel: &Cancel) -> Result<()> {
        let failed = |error| Error::failure(format!("cannot serve the page: {error}"));
        let runtime =
            tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(failed)?;
        let ended = runtime.block_on(async {
            self.listener.set_nonblocking(true)?;
            let listener = tokio::net::TcpListener::from_std(self.listener)?;
            tokio::spawn(axum::serve(listener, routes(Arc::clone(&self.shared))).into_future());
            while !cancel.is_cancelled() {
                tokio::time::sleep(BETWEEN_LOOKS_FOR_CTRL_C).await;
                self.shared.kept_files.forget_old_ones();
            }
            Ok(())
        });
        runtime.shutdown_background();
        self.shared.launcher.remove_file();
        ended.map_err(failed)
    }
}

fn routes(shared: Arc<Shared>) -> Router {
    Router::new()
        .route("/", get(assets::index))
        .route("/{token}/controls", get(controls::list))
        .route("/{token}/read", post(reading::read))
        .route("/{token}/solve", post(solving::solve))
        .route("/{token}/stop/{id}", post(solving::stop))
        .route("/{token}/{name}", get(assets::file))
        .layer(DefaultBodyLimit::max(receiving::MOST_BYTES))
        .layer(middleware::from_fn_with_state(Arc::clone(&shared), guard::admit))
        .with_state(shared)
}
