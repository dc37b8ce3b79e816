//! Results kept between runs. Each carries a checksum, so a damaged one is as good as absent.

use crate::files::{digest, write_atomically};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::path::PathBuf;

pub struct Cache {
    /// None where the user has no home.
    pub(super) folder: Option<PathBuf>,
    /// Whether stored results are believed. New ones are stored either way.
    reads: bool,
}

impl Cache {
    pub fn new(reads: bool) -> Cache {
        let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let folder = variable("DLPCF_CACHE")
            .or_else(|| Some(variable("XDG_CACHE_HOME")?.join("dlpcf")))
            .or_else(|| Some(variable("HOME")?.join(".cache/dlpcf")));
        Cache { folder: folder.and_then(|folder| std::path::absolute(folder).ok()), reads }
    }

    /// The key of a result that depends on `parts`, and on this build of dlpcf.
    pub fn key<'a>(parts: impl IntoIterator<Item = &'a str>) -> String {
        digest([env!("DLPCF_FINGERPRINT")].into_iter().chain(parts))
    }

    fn path(&self, key: &str) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join("verdicts").join(key))
    }

    pub fn get<T: DeserializeOwned>(&self, key: &str) -> Option<T> {
        let text = std::fs::read_to_string(self.path(key).filter(|_| self.reads)?).ok()?;
        let (_, body) = text.split_once('\n').filter(|(checksum, body)| *checksum == digest([key, body]))?;
        serde_json::from_str(body).ok()
    }

    /// A cache that cannot be written costs time only, so that is no error.
    pub fn put(&self, key: &str, value: &impl Serialize) {
        if let (Some(path), Ok(body)) = (self.path(key), serde_json::to_string(value)) {
            let text = format!("{}\n{body}", digest([key, &body]));
            if std::fs::read_to_string(&path).ok().as_ref() != Some(&text) {
                let _ = write_atomically(&path, text.as_bytes());
            }
        }
    }

    /// Drops a result that a later run has contradicted.
    pub fn forget(&self, key: &str) {
        let _ = self.path(key).map(std::fs::remove_file);
    }
}
