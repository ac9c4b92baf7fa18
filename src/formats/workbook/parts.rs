//! The parts of an XLSX file, which are found through its relationships and not by their names.

use super::archive::{Archive, Node, damaged};
use crate::formats::error::InputError;

/// More sheets, parts, formats or merged areas than any workbook has.
pub const MAX_LISTED: usize = 100_000;

pub struct Relationship {
    pub id: String,
    /// The last word of its type, such as `worksheet`.
    pub kind: String,
    pub path: String,
}

/// Some attributes of each element with this name.
pub fn list<const N: usize>(
    archive: &mut Archive,
    path: &str,
    element: &str,
    attributes: [&str; N],
) -> Result<Vec<[String; N]>, InputError> {
    let mut found = Vec::new();
    archive.walk(path, |node| match node {
        Node::Open(name, _) if name == element && found.len() == MAX_LISTED => {
            Err(damaged(format!("it has more than {MAX_LISTED} of `{element}`, the limit")))
        }
        Node::Open(name, tag) if name == element => {
            let value = |name| tag.get(name).unwrap_or_default().chars().take(250).collect();
            found.push(attributes.map(value));
            Ok(())
        }
        _ => Ok(()),
    })?;
    Ok(found)
}

/// The path of the main part, if this is an Office document.
pub fn main_part(archive: &mut Archive) -> Result<Option<String>, InputError> {
    let related = if archive.has("_rels/.rels") { related(archive, "")? } else { Vec::new() };
    let paths =
        related.into_iter().filter(|part| part.kind == "officeDocument").map(|part| part.path);
    Ok(paths.chain(["xl/workbook.xml".into()]).find(|path| archive.has(path)))
}

/// The parts to which a part refers. The empty path is the archive itself.
pub fn related(archive: &mut Archive, path: &str) -> Result<Vec<Relationship>, InputError> {
    let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
    let links = resolve(folder, &format!("_rels/{name}.rels"));
    let relationship = |[id, kind, target]: [String; 3]| Relationship {
        id,
        kind: kind.rsplit('/').next().unwrap_or_default().into(),
        path: resolve(folder, &target),
    };
    Ok(list(archive, &links, "Relationship", ["Id", "Type", "Target"])?
        .into_iter()
        .map(relationship)
        .collect())
}

fn resolve(folder: &str, target: &str) -> String {
    let folder = if target.starts_with(['/', '\\']) { "" } else { folder };
    let mut steps = Vec::new();
    for step in folder.split('/').chain(target.split(['/', '\\'])) {
        match step {
            "" | "." => {}
            ".." => drop(steps.pop()),
            _ => steps.push(step),
        }
    }
    steps.join("/")
}
