//! The files of the last few requests, so that a change of a setting does not parse them again.
//!
//! A file is known by its bytes. So a request can gain only time from here, and never another's file.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::locks::locked;
use crate::planner::Source;

/// Longer than a planner pauses between two changes.
const KEPT_FOR: Duration = Duration::from_secs(600);
/// Enough for two tabs that take turns.
const REQUESTS_REMEMBERED: usize = 4;

pub(super) struct KeptFiles {
    /// When each request came, and its files. The newest is last.
    requests: Mutex<Vec<(Instant, Vec<Source>)>>,
    most_requests: usize,
}

impl KeptFiles {
    /// Under a memory limit, earlier files must not take the room of the present ones.
    pub(super) fn new(has_memory_limit: bool) -> Self {
        let most_requests = if has_memory_limit { 1 } else { REQUESTS_REMEMBERED };
        Self { requests: Mutex::default(), most_requests }
    }

    /// Replaces each of a request's `files` by one that is parsed already, or that will stay so.
    pub(super) fn share<'a>(&self, files: impl Iterator<Item = &'a mut Source>) {
        let (mut requests, mut own) = (locked(&self.requests), Vec::<Source>::new());
        for file in files {
            let mut known = requests.iter().flat_map(|(_, files)| files).chain(&own);
            let twin = known.find(|it| it.has_same_contents(file));
            *file = twin.map_or_else(|| file.clone().parsed_once(), |it| it.renamed(file.name()));
            own.push(file.clone());
        }
        requests.push((Instant::now(), own));
        let surplus = requests.len().saturating_sub(self.most_requests);
        requests.drain(..surplus);
    }

    pub(super) fn forget_old_ones(&self) {
        locked(&self.requests).retain(|(came, _)| came.elapsed() < KEPT_FOR);
    }

    pub(super) fn forget_all(&self) {
        locked(&self.requests).clear();
    }
}
