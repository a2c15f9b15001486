//! Replaces a file in one step. The new content has no name until it is whole, so a kill or a full
//! disk leaves the original as it was and nothing beside it.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use tempfile::{Builder, TempPath};

/// Who may read a file that did not exist before.
#[derive(Clone, Copy)]
pub enum NewFile {
    ByUmask,
    OwnerOnly,
}

pub struct Replacement {
    target: PathBuf,
    original: Option<Metadata>,
    new_file: NewFile,
    content: File,
}

impl Replacement {
    pub fn begin(path: &Path, new_file: NewFile) -> io::Result<Self> {
        // The file behind a symbolic link is the one that holds the data.
        let (target, original) = match fs::canonicalize(path) {
            Ok(target) => fs::metadata(&target).map(|original| (target, Some(original)))?,
            Err(error) if error.kind() == io::ErrorKind::NotFound && !path.is_symlink() => {
                (std::path::absolute(path)?, None)
            }
            Err(error) => return Err(error),
        };
        if let Some(original) = &original {
            check_replaceable(original)?;
        }
        let content = tempfile::tempfile_in(folder_of(&target))?;
        let replacement = Self { target, original, new_file, content };
        replacement.set_access(&replacement.content)?;
        Ok(replacement)
    }

    pub(super) fn writer(&self) -> io::Result<File> {
        self.content.try_clone()
    }

    pub(super) fn commit(self) -> io::Result<()> {
        self.content.sync_all()?;
        let named = self.link().or_else(|_| self.copy())?;
        let version = |file: &Metadata| (file.len(), file.modified().ok());
        if fs::metadata(&self.target).ok().as_ref().map(version)
            != self.original.as_ref().map(version)
        {
            return Err(io::Error::other(
                "another program changed it meanwhile, so it was left as it is",
            ));
        }
        named.persist(&self.target)?;
        // Not every system can sync a folder, and either file is whole after a crash.
        _ = File::open(folder_of(&self.target)).and_then(|folder| folder.sync_all());
        Ok(())
    }

    #[cfg(target_os = "linux")]
    fn link(&self) -> io::Result<TempPath> {
        use std::os::fd::AsRawFd;

        use rustix::fs::{AtFlags, CWD, linkat};

        let unnamed = format!("/proc/self/fd/{}", self.content.as_raw_fd());
        let link = |name: &Path| Ok(linkat(CWD, &unnamed, CWD, name, AtFlags::SYMLINK_FOLLOW)?);
        Ok(hidden().make_in(folder_of(&self.target), link)?.into_temp_path())
    }

    #[cfg(not(target_os = "linux"))]
    fn link(&self) -> io::Result<TempPath> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// For systems that cannot give a name to an open file.
    fn copy(&self) -> io::Result<TempPath> {
        let mut named = hidden().tempfile_in(folder_of(&self.target))?;
        (&self.content).rewind()?;
        io::copy(&mut &self.content, named.as_file_mut())?;
        self.set_access(named.as_file())?;
        named.as_file().sync_all()?;
        Ok(named.into_temp_path())
    }

    #[cfg(unix)]
    fn set_access(&self, file: &File) -> io::Result<()> {
        use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

        let mode = fs::Permissions::from_mode;
        let permissions = match (&self.original, self.new_file) {
            (Some(original), _) => {
                let (owner, now) = ((original.uid(), original.gid()), file.metadata()?);
                if owner != (now.uid(), now.gid()) {
                    fchown(file, Some(owner.0), Some(owner.1)).map_err(|error| {
                        io::Error::other(format!("its owner and group cannot be kept: {error}"))
                    })?;
                }
                #[cfg(target_os = "linux")]
                copy_access_list(&self.target, file)?;
                original.permissions()
            }
            (None, NewFile::OwnerOnly) => mode(0o600),
            // The umask cannot be read without being changed, but a new file shows it.
            (None, NewFile::ByUmask) => {
                let probe =
                    hidden().permissions(mode(0o666)).tempfile_in(folder_of(&self.target))?;
                probe.as_file().metadata()?.permissions()
            }
        };
        // File systems that have no modes show the same one for every file, and refuse any other.
        if file.metadata()?.permissions() == permissions {
            Ok(())
        } else {
            file.set_permissions(permissions)
        }
    }

    #[cfg(not(unix))]
    fn set_access(&self, file: &File) -> io::Result<()> {
        let (NewFile::ByUmask | NewFile::OwnerOnly) = self.new_file;
        self.original
            .as_ref()
            .map_or(Ok(()), |original| file.set_permissions(original.permissions()))
    }
}

fn hidden() -> Builder<'static, 'static> {
    let mut builder = Builder::new();
    builder.prefix(".sensitive-");
    builder
}

fn folder_of(target: &Path) -> &Path {
    target.parent().unwrap_or(target)
}

fn check_replaceable(original: &Metadata) -> io::Result<()> {
    if !original.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::nlink(original) > 1 {
        return Err(io::Error::other("it has other hard links, which would keep the old content"));
    }
    Ok(())
}

/// Under an access list the mode's group bits are only a ceiling. Alone, they would be a grant.
#[cfg(target_os = "linux")]
fn copy_access_list(from: &Path, to: &File) -> io::Result<()> {
    use rustix::fs::{XattrFlags, fremovexattr, fsetxattr, getxattr};
    use rustix::io::Errno;

    const NAME: &str = "system.posix_acl_access";
    const MAX_ATTRIBUTE: usize = 64 * 1024;
    let mut list = vec![0; MAX_ATTRIBUTE];
    let copied = match getxattr(from, NAME, &mut list[..]) {
        Ok(length) => fsetxattr(to, NAME, &list[..length], XattrFlags::empty()),
        // The new file may have inherited a list from its folder.
        Err(Errno::NODATA) => fremovexattr(to, NAME),
        Err(error) => Err(error),
    };
    match copied {
        Err(Errno::NODATA | Errno::NOTSUP) => Ok(()),
        copied => Ok(copied?),
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    /// Linux takes this route only on some file systems, so no test of the process reaches it.
    #[test]
    fn a_copy_has_the_content_and_the_permissions() -> io::Result<()> {
        let folder = tempfile::tempdir()?;
        let target = folder.path().join("app.log");
        fs::write(&target, "old")?;
        let replacement = Replacement::begin(&target, NewFile::OwnerOnly)?;
        replacement.writer()?.write_all(b"new")?;
        let copy = replacement.copy()?;
        assert_eq!(fs::read(&copy)?, b"new");
        assert_eq!(fs::metadata(&copy)?.permissions(), fs::metadata(&target)?.permissions());
        Ok(())
    }
}
