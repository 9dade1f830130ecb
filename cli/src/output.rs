//! Output files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{ensure, Context, Error, Result};
use tempfile::NamedTempFile;

use crate::overwrite;

/// A result on its way to a file or to standard output.
pub struct Output {
    name: String,
    sink: Sink,
}

enum Sink {
    /// Standard output, a pipe or a device.
    Stream(Box<dyn Write>),
    /// The draft has no name, so even a killed process leaves nothing behind.
    File { draft: File, target: PathBuf },
}

impl Output {
    /// No path, or `-`, is standard output. `others` are the command's other files, which must not be replaced.
    pub fn create(path: Option<&Path>, others: &[&Path]) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else {
            return Ok(Self { name: "standard output".into(), sink: Sink::Stream(Box::new(io::stdout())) });
        };
        let name = path.display().to_string();
        let sink = Sink::open(path, others).with_context(|| format!("{name}: cannot write"))?;
        overwrite::refuse_if_log(path)?;
        Ok(Self { name, sink })
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        match &mut self.sink {
            Sink::Stream(stream) => stream.write_all(bytes).and_then(|()| stream.flush()),
            Sink::File { draft, .. } => draft.write_all(bytes),
        }
        .with_context(|| format!("{}: cannot write", self.name))
    }

    /// Puts the files in place, once every one of them is safely on its disk.
    pub fn commit(outputs: impl IntoIterator<Item = Self>) -> Result<()> {
        let mut staged = Vec::new();
        for Self { name, sink } in outputs {
            if let Sink::File { draft, target } = sink {
                let context = format!("{name}: cannot write");
                staged.push((stage(draft, &target).context(context.clone())?, target, context));
            }
        }
        for (file, target, context) in staged {
            file.persist(target).map_err(|failure| failure.error).context(context)?;
        }
        Ok(())
    }
}

impl Sink {
    fn open(path: &Path, others: &[&Path]) -> Result<Self> {
        if let Ok(existing) = fs::metadata(path) {
            ensure!(!existing.is_dir(), "this is a folder, not a file");
            // Renaming would get past a file's write protection, so ask for the right to write to it.
            let file = File::options().append(true).open(path)?;
            if !existing.is_file() {
                return Ok(Self::Stream(Box::new(file)));
            }
        }
        let target = resolved(path)?;
        let is_taken = others.iter().any(|other| resolved(other).is_ok_and(|other| other == target));
        ensure!(!is_taken, "the command also reads or writes this file");
        Ok(Self::File { draft: tempfile::tempfile_in(folder_of(&target))?, target })
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The one name of a file that may not exist yet. A link stays a link, and its target is replaced.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|missing| Ok(folder_of(path).canonicalize()?.join(path.file_name().ok_or(missing)?)))
}

/// A named copy of the draft beside its target, with the target's permissions.
fn stage(mut draft: File, target: &Path) -> io::Result<NamedTempFile> {
    let mut staged =
        tempfile::Builder::new().prefix(".cellkeeper").make_in(folder_of(target), |path| File::create_new(path))?;
    if let Ok(existing) = fs::metadata(target) {
        staged.as_file().set_permissions(existing.permissions())?;
    }
    draft.rewind()?;
    io::copy(&mut draft, staged.as_file_mut())?;
    staged.as_file().sync_all()?;
    Ok(staged)
}

/// Whether the reader of our output has had enough, as `head` does.
pub fn is_closed_pipe(error: &Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
