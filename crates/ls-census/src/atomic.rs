//! Writing a file so that a crash leaves the old contents or the new, never a mix.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use tempfile::{Builder, NamedTempFile};

/// Replaces the file at `path` in one step, once the new contents are safely on disk. It keeps its
/// permissions, and a link to it stays a link. A device or a pipe is simply written to.
#[doc(hidden)]
pub fn write_atomically(path: &Path, contents: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|found| !found.is_file()) {
        return fs::write(path, contents);
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let draft = draft_beside(&target, contents)?;
    if let Some(found) = existing {
        draft.as_file().set_permissions(found.permissions())?;
    }
    draft.persist(target)?;
    Ok(())
}

/// The same, but fails if the file exists.
pub(crate) fn create_atomically(path: &Path, contents: &[u8]) -> io::Result<()> {
    draft_beside(path, contents)?.persist_noclobber(path)?;
    Ok(())
}

fn draft_beside(path: &Path, contents: &[u8]) -> io::Result<NamedTempFile> {
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    // Opened here, so that it has the usual permissions and errors name no temporary file. It is
    // hidden, so that a draft left by a killed run matches no pattern.
    let create = |draft: &Path| fs::File::create_new(draft);
    let mut draft =
        Builder::new().prefix(".draft-").make_in(folder.unwrap_or(Path::new(".")), create)?;
    draft.as_file_mut().write_all(contents)?;
    draft.as_file().sync_all()?;
    Ok(draft)
}
