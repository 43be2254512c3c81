//! Reading inputs, and writing outputs so that a failed run leaves an earlier file whole.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use align_gen::MAX_INPUT_BYTES;
use same_file::Handle;
use walkdir::WalkDir;

use super::report::Failure;

const INPUT_EXTENSIONS: [&str; 5] = ["toml", "ifc", "ifczip", "xml", "landxml"];

pub(super) fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub(super) struct Input {
    pub path: PathBuf,
    /// For messages.
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Input {
    pub(super) fn read(path: &Path) -> Result<Self, Failure> {
        Self::try_read(path).map_err(|error| Failure::Other(error.to_string()))
    }

    pub(super) fn try_read(path: &Path) -> io::Result<Self> {
        let name = if is_standard_stream(path) { "<stdin>".to_owned() } else { path.display().to_string() };
        let bytes = read_within_limit(path).map_err(|error| {
            let hint = match error.kind() {
                io::ErrorKind::IsADirectory => "; `align-gen batch` takes folders",
                io::ErrorKind::NotFound if path.extension().is_none() => {
                    "; `align-gen --help` lists the commands"
                }
                _ => "",
            };
            io::Error::other(format!("cannot read {name}: {error}{hint}"))
        })?;
        Ok(Self { path: path.to_owned(), name, bytes })
    }

    pub(super) fn fault(&self, error: align_gen::Error) -> Failure {
        Failure::of(&self.name, error)
    }
}

fn read_within_limit(path: &Path) -> io::Result<Vec<u8>> {
    let too_large =
        || io::Error::other(format!("it is larger than the limit of {} MB", MAX_INPUT_BYTES >> 20));
    let (source, size): (Box<dyn Read>, u64) = if is_standard_stream(path) {
        (Box::new(io::stdin().lock()), 0)
    } else {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        (Box::new(file), size)
    };
    if size > MAX_INPUT_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(size as usize + 1);
    source.take(MAX_INPUT_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_INPUT_BYTES { Err(too_large()) } else { Ok(bytes) }
}

/// The paths, with each folder replaced by the inputs in it, in order of name.
pub(super) fn expand(paths: &[PathBuf]) -> Vec<Result<PathBuf, Failure>> {
    let mut found = Vec::new();
    for path in paths {
        if !path.is_dir() {
            found.push(Ok(path.clone()));
            continue;
        }
        let before = found.len();
        let is_visible = |entry: &walkdir::DirEntry| {
            entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
        };
        for entry in WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(is_visible) {
            match entry.map(walkdir::DirEntry::into_path) {
                Ok(path)
                    if path.is_file() && INPUT_EXTENSIONS.iter().any(|known| has_extension(&path, known)) =>
                {
                    found.push(Ok(path))
                }
                Ok(_) => {}
                Err(error) => found.push(Err(Failure::Other(error.to_string()))),
            }
        }
        if found.len() == before {
            found.push(Err(Failure::Other(format!(
                "{} holds no .toml, .ifc, .ifczip or .xml file",
                path.display()
            ))));
        }
    }
    found
}

pub(super) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// Only a regular file is opened for this, since opening a pipe would block.
fn is_same_file(input: &Path, output: &Path) -> bool {
    let handle = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let input = if is_standard_stream(input) { Handle::stdin().ok() } else { handle(input) };
    input.is_some() && input == handle(output)
}

/// Has `fill` write to `path`, or to standard output for `-`. The first of `inputs` gets the blame for its errors.
pub(super) fn write<T>(
    path: &Path,
    inputs: &[(&Path, &str)],
    fill: impl FnOnce(&mut dyn Write) -> Result<T, align_gen::Error>,
) -> Result<T, Failure> {
    let name =
        if is_standard_stream(path) { "to standard output".to_owned() } else { path.display().to_string() };
    let result = if is_standard_stream(path) {
        let mut out = io::stdout().lock();
        fill(&mut out).and_then(|value| Ok(out.flush().map(|()| value)?))
    } else if inputs.iter().any(|(input, _)| is_same_file(input, path)) {
        return Err(Failure::Other(format!(
            "{name} is the input, which is never overwritten; choose another output"
        )));
    } else {
        replace(path, fill)
    };
    result.map_err(|error| match error {
        align_gen::Error::Io(error) => Failure::writing(&name, &error),
        error => Failure::of(inputs.first().map_or("", |(_, name)| name), error),
    })
}

/// Writes beside the target, then renames.
fn replace<T>(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<T, align_gen::Error>,
) -> Result<T, align_gen::Error> {
    let existing = fs::metadata(path).ok();
    match &existing {
        // A device or a pipe cannot be replaced, and a folder gives its own error.
        Some(metadata) if !metadata.is_file() => return fill(&mut File::options().write(true).open(path)?),
        Some(metadata) if metadata.permissions().readonly() => {
            return Err(io::Error::other("it is read-only").into());
        }
        _ => {}
    }
    // A link stays a link.
    let target = if existing.is_some() { fs::canonicalize(path)? } else { path.to_owned() };
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if !folder.is_dir() {
        return Err(io::Error::other(format!("the folder {} does not exist", folder.display())).into());
    }
    // Created like any file, it has the usual mode rather than a temporary file's private one.
    let create = |path: &Path| File::options().write(true).create_new(true).open(path);
    let mut temporary = tempfile::Builder::new().prefix(".align-gen-").make_in(folder, create)?;
    let value = fill(temporary.as_file_mut())?;
    if let Some(metadata) = existing {
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    temporary.persist(&target).map_err(|error| error.error)?;
    Ok(value)
}
