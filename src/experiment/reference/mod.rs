//! Known optima and bounds, and which instance each belongs to.
//!
//! A value that is held against the wrong instance raises a false alarm, or hides a true one. So an
//! entry that could mean two files is refused.

mod lists;

use std::collections::{BTreeSet, HashMap};
use std::path::{Component, Path};

use super::claims::Claim;
use super::rows::{Key, Row, number};
use crate::methods::words::count;
use crate::model::{Objective, printable};
use crate::session::read_input;

/// What a list says of one instance.
#[derive(Clone, Default)]
struct Entry {
    /// The end of the file's path, with or without its extension.
    name: String,
    pick: Option<usize>,
    /// The only objective and due factor for which it holds, if the list says so.
    objective: Option<Objective>,
    due_factor: Option<f64>,
    known: Claim,
}

impl Entry {
    fn holds_for(&self, row: &Row) -> bool {
        let due_factor = || {
            row.input().iter().find(|flag| flag.0 == "due-factor").and_then(|flag| number(&flag.1))
        };
        self.objective.is_none_or(|objective| objective.name() == row.get(Key::Objective))
            && (self.due_factor.is_none() || self.due_factor == due_factor())
    }
}

pub struct Reference {
    /// By a file's name as the rows have it, and the pick.
    entries: HashMap<(String, usize), Vec<Entry>>,
}

impl Reference {
    /// Reads the lists with these `names`, for the instances in `files`.
    pub fn read(names: &[String], files: &BTreeSet<&str>) -> Result<Reference, String> {
        let mut by_stem = HashMap::<_, Vec<_>>::new();
        for &file in files {
            by_stem.entry(stem(file)).or_default().push(file);
        }
        let mut entries = HashMap::<_, Vec<Entry>>::new();
        for list in names {
            let shown = printable(list);
            let listed = lists::read(list, &read_input(list)?.0, files)?;
            let mut is_used = false;
            for entry in &listed {
                let whole_name = entry.name.rsplit(['/', '\\']).next().unwrap_or_default();
                let namesakes = by_stem.get(whole_name).or(by_stem.get(stem(whole_name)));
                let file = meant(entry, list, namesakes.map_or(&[], Vec::as_slice));
                let Some(file) = file.map_err(|why| format!("{shown}: {why}"))? else { continue };
                let others =
                    entries.entry((file.to_string(), entry.pick.unwrap_or(1))).or_default();
                let is_rival = |other: &Entry| {
                    other.objective == entry.objective && other.due_factor == entry.due_factor
                };
                if others
                    .iter()
                    .chain([entry])
                    .any(|other| is_rival(other) && other.known.contradicts(&entry.known))
                {
                    let pick = entry.pick.map_or(String::new(), |pick| format!(" #{pick}"));
                    let name = printable(&entry.name);
                    return Err(format!(
                        "{shown}: the known values of {name}{pick} contradict each other"
                    ));
                }
                others.push(entry.clone());
                is_used = true;
            }
            if !is_used {
                let first = listed.first().map_or("", |entry| &entry.name);
                return Err(format!(
                    "{shown} has {}, but none for these files; its first is for `{}`",
                    count(listed.len(), "value"),
                    printable(first)
                ));
            }
        }
        Ok(Reference { entries })
    }

    /// Writes into a row what is known of its instance, and how its bounds compare.
    pub fn apply(&self, row: &mut Row) {
        row.hold_against(self.of(row));
    }

    fn of(&self, row: &Row) -> Claim {
        let entries = self.entries.get(&(row.get(Key::File).into(), row.pick()));
        let holding = entries.into_iter().flatten().filter(|entry| entry.holds_for(row));
        holding.fold(Claim::default(), |known, entry| known.with(entry.known))
    }
}

/// A file's name without its folders and its extension, which is not a number.
fn stem(file: &str) -> &str {
    let name = file.rsplit('/').next().unwrap_or(file);
    let is_extension = |end: &str| end.bytes().all(|byte| byte.is_ascii_alphabetic());
    name.rsplit_once('.').filter(|cut| is_extension(cut.1)).map_or(name, |cut| cut.0)
}

/// The one of `namesakes` that an entry of `list` means, if any.
fn meant<'a>(entry: &Entry, list: &str, namesakes: &[&'a str]) -> Result<Option<&'a str>, String> {
    let name = entry.name.replace('\\', "/");
    let parts = |path: &Path| -> Vec<String> {
        let named = path.components().filter(|part| matches!(part, Component::Normal(_)));
        named.rev().map(|part| part.as_os_str().to_string_lossy().into()).collect()
    };
    let wanted = parts(Path::new(&name));
    let mut fitting = namesakes.to_vec();
    fitting.retain(|file| {
        let found = match wanted.len() {
            0 | 1 => parts(Path::new(file)),
            _ => parts(&std::path::absolute(file).unwrap_or(file.into())),
        };
        let is_named =
            wanted.first().is_some_and(|last| Some(last) == found.first() || last == stem(file));
        is_named && wanted.iter().zip(&found).skip(1).all(|(a, b)| a == b)
    });
    if let [first, second, ..] = fitting[..] {
        let real = |path: &Path| path.canonicalize().unwrap_or(path.into());
        let beside_list = real(&Path::new(list).with_file_name(&name));
        let is_exact = |file: &&str| *file == name || real(Path::new(file)) == beside_list;
        let [name, first, second] = [&name, first, second].map(printable);
        let refusal = format!(
            "`{name}` could be {first} or {second}; write its folder too, or take one folder at a time"
        );
        return fitting.into_iter().find(is_exact).map(Some).ok_or(refusal);
    }
    Ok(fitting.pop())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiment::rows::cost_text;

    /// `lower..upper` for an instance given as `file#pick objective flags`, among `files`.
    fn known(list: (&str, &str), files: &str, instance: &str) -> Result<String, String> {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(list.0);
        std::fs::write(&path, list.1).unwrap();
        let reference =
            Reference::read(&[path.display().to_string()], &files.split(' ').collect())?;
        let mut row = Row::default();
        let keys = [Key::File, Key::Pick, Key::Objective, Key::Input];
        keys.into_iter()
            .zip(instance.splitn(4, ['#', ' ']))
            .for_each(|(key, cell)| row.set(key, cell));
        let Claim { lower, upper, .. } = reference.of(&row);
        Ok([lower, upper].map(|cost| cost.map_or(String::new(), cost_text)).join(".."))
    }

    const SCH: &str = "n=10 h = 0.2 h = 0.4\n19 10*\n11 6\nn=20 h = 0.2 h = 0.4\n44 30\n";
    const OPT: &str =
        "Set : j30\n===\nParamter Instance Makespan CPU-Time[sec.]\n---\n1 1 43 0.3\n10 1 42 0.1\n";
    const HRS: &str =
        "solutionlist data/j60hrs.sm\nPar Inst Makespan Date Author\n 1 2 77 Tue Apr 2 1996\n";
    const LB: &str = "Par Inst UB LB Author LB\n 1 1 80 78 A\n 1 2 77 77 * B\n";

    #[test]
    fn each_kind_of_list_reaches_its_instance_and_no_other() {
        let table =
            ("r.csv", "file;pick;optimum;lower;upper\na.csv;;7,5;;\nx/b;2;;3;\ny/b;2;;;9\n");
        let projects = "j301_1.sm d/j3010_1.sm j601_1.sm j601_2.sm";
        for (list, files, instance, expected) in [
            (table, "in/a.csv x/b.txt y/b.txt", "in/a.csv", "7.5..7.5"),
            (table, "in/a.csv x/b.txt y/b.txt", "x/b.txt#2", "3.."),
            (table, "in/a.csv x/b.txt y/b.txt", "y/b.txt#2", "..9"),
            (table, "a.json x/b.txt", "a.json", ".."),
            (table, "in/a.csv", "in/a.csv#2", ".."),
            (
                ("wtopt40.txt", " 913\n 1225\n\n\u{1a}"),
                "wt40.txt wt50.txt",
                "wt40.txt#2",
                "1225..1225",
            ),
            (("wtopt40.txt", "913\n1225\n"), "wt40.txt wt50.txt", "wt50.txt#2", ".."),
            (("wtbest100b.txt", "5988\n"), "wt100.txt", "wt100.txt", "..5988"),
            (("mine", "5\n6\n"), "book.xlsx", "book.xlsx#2", "6..6"),
            (("s", SCH), "sch10.txt", "sch10.txt#1 et --due-factor 0.4", "10..10"),
            (("s", SCH), "sch10.txt", "sch10.txt#2 et --due-factor 0.2", "..11"),
            (("s", SCH), "sch10.txt", "sch10.txt#2 et --due-factor 0.3", ".."),
            (("list", OPT), projects, "d/j3010_1.sm#1 makespan", "42..42"),
            (("j30opt.sm", OPT), projects, "j301_1.sm#1 completion", ".."),
            (("list", HRS), projects, "j601_2.sm#1 makespan", "..77"),
            (("j60lb.sm", LB), projects, "j601_1.sm#1 makespan", "78..80"),
        ] {
            assert_eq!(known(list, files, instance).unwrap(), expected, "{instance}");
        }
    }

    #[test]
    fn a_list_that_leaves_a_doubt_is_refused() {
        for (list, files, words) in [
            (
                ("r.csv", "file,optimum\na.csv,1\n"),
                "x/a.csv y/a.csv",
                "could be x/a.csv or y/a.csv",
            ),
            (("r.csv", "file,optimum\na.csv,1\na.csv,2\n"), "a.csv", "contradict each other"),
            (("r.csv", "file,lower,upper\na.csv,3,2\n"), "a.csv", "contradict each other"),
            (("r.csv", "file,optimum\na.csv,many\n"), "a.csv", "line 2: `many`"),
            (("r.csv", "file,optimum\nb.csv,1\n"), "a.csv", "none for these files"),
            (("r.csv", "file,colour\na.csv,1\n"), "a.csv", "header"),
            (("wtopt40.txt", "913\n"), "wt50.txt", "none for these files"),
            (("mine", "1\n2\n"), "a.csv b.csv", "does not say which file"),
        ] {
            let error = known(list, files, "a.csv").unwrap_err();
            assert!(error.contains(words), "{error}");
        }
    }
}
