//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

/// A file that has no name until [`finish`](Self::finish). If the program fails or is killed before
/// that, it leaves nothing behind and an older file untouched.
pub struct Output {
    unnamed: File,
    folder: PathBuf,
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
        let unnamed = tempfile::tempfile_in(&folder).map_err(|error| naming(path, error.kind()))?;
        Ok(Self { unnamed, folder, destination })
    }

    pub fn file(&mut self) -> &mut File {
        &mut self.unnamed
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.publish().map_err(|error| naming(&self.destination, error))
    }

    fn publish(&mut self) -> io::Result<()> {
        self.unnamed.rewind()?;
        if is_special(&self.destination) {
            let mut device = File::options().write(true).open(&self.destination)?;
            return io::copy(&mut self.unnamed, &mut device).map(drop);
        }
        let mut whole =
            tempfile::Builder::new().make_in(&self.folder, |path| File::create_new(path))?;
        io::copy(&mut self.unnamed, whole.as_file_mut())?;
        whole.persist(&self.destination).map(drop).map_err(|failure| failure.error)
    }
}

/// Whether two paths lead to one file, through links too. It need not exist yet.
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    let resolve = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
    resolve(a).is_some_and(|a| resolve(b) == Some(a))
}

/// A device or a pipe, which must be written to and not replaced.
fn is_special(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
}
