//! The names of files to write, checked before any work is done.

use std::path::{self, Path, PathBuf};

use crate::model::printable;
use crate::session::{self, expand_home};

/// The value of a flag that names a file to write.
pub fn file_name(text: &str) -> Result<String, String> {
    if text.is_empty() || text == "-" {
        return Err("give the name of a file".into());
    }
    check_not_workbook(Path::new(text)).map(|()| text.into())
}

/// The same for `--plan`, which alone can write a workbook.
pub fn plan_name(text: &str) -> Result<String, String> {
    if is_xlsx(text) { Ok(text.into()) } else { file_name(text) }
}

pub fn is_xlsx(name: &str) -> bool {
    Path::new(name).extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xlsx"))
}

/// Where an input is read from. Standard input may be a file too.
pub fn input_path(name: &str) -> PathBuf {
    if name == "-" { "/dev/stdin".into() } else { expand_home(name) }
}

/// Whether two names lead to one file, which need not exist yet.
pub fn is_same_file(a: impl AsRef<Path>, b: impl AsRef<Path>) -> bool {
    let resolved = |name: &Path| match name.canonicalize() {
        // A device or a pipe takes any number of writes.
        Ok(path) => path.is_file().then_some(path),
        Err(_) => path::absolute(name).ok(),
    };
    let both = resolved(a.as_ref()).zip(resolved(b.as_ref()));
    both.is_some_and(|(a, b)| session::is_same_file(&a, &b))
}

/// Text under a workbook's name would not open, or would replace one.
pub fn check_not_workbook(path: &Path) -> Result<(), String> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if !["xlsx", "xlsm", "xlsb", "xls", "ods"].contains(&extension.as_str()) {
        return Ok(());
    }
    let name = printable(&path.to_string_lossy());
    Err(format!(
        "{name} would be a workbook, but this writes text; use .csv, or `solve --plan F.xlsx`"
    ))
}
