//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// A file that is written beside its destination and moved there by [`finish`](Self::finish).
/// Dropped before that, it leaves nothing behind and an older file untouched.
pub struct Output {
    temporary: NamedTempFile,
    destination: PathBuf,
}

fn naming(path: &Path, cause: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("cannot write {}: {cause}", path.display()))
}

impl Output {
    pub fn create(path: &Path) -> io::Result<Self> {
        // Through a symbolic link, it is the file linked to that is replaced.
        let destination = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        if destination.is_dir() {
            return Err(naming(path, "it is a folder"));
        }
        let folder = match destination.parent() {
            _ if is_special(&destination) => std::env::temp_dir(),
            Some(folder) if !folder.as_os_str().is_empty() => folder.to_owned(),
            _ => PathBuf::from("."),
        };
        if !folder.is_dir() {
            return Err(naming(path, format_args!("there is no folder {}", folder.display())));
        }
        let temporary = tempfile::Builder::new()
            .suffix(".part")
            .make_in(folder, |path| File::options().read(true).write(true).create_new(true).open(path))
            .map_err(|error| naming(path, error.kind()))?;
        Ok(Self { temporary, destination })
    }

    pub fn file(&mut self) -> &mut File {
        self.temporary.as_file_mut()
    }

    pub fn finish(self) -> io::Result<()> {
        let Self { temporary, destination } = self;
        let moved = if is_special(&destination) {
            let device = File::options().write(true).open(&destination);
            device.and_then(|mut device| io::copy(&mut temporary.reopen()?, &mut device)).map(drop)
        } else {
            temporary.persist(&destination).map(drop).map_err(|failure| failure.error)
        };
        moved.map_err(|error| naming(&destination, error))
    }
}

/// A device or a pipe, which must be written to and not replaced.
fn is_special(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
}
