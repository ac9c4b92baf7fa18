//! A block opened as an instance of its own, and the ways back to the whole.

use crate::session::command::MethodChoice;
use crate::session::opening::new_session;
use crate::session::reply::Reply;
use crate::session::settings::Settings;
use crate::session::workspace::Workspace;

impl Workspace {
    pub(in crate::session) fn enter_block(&mut self, index: usize) -> Result<Reply, String> {
        self.session.stop();
        let blocks = self.session.run().state().map(|s| s.shapes().blocks).unwrap_or_default();
        let block = blocks.get(index).ok_or_else(|| match blocks.len() {
            0 => "this method has no blocks here; `sidney` finds them".into(),
            last => format!("there is no such block; the last is {last}"),
        })?;
        let whole = &self.session.instance;
        let name = format!("{}-block-{}", whole.name(), index + 1);
        let instance = whole.restricted(name, &block.jobs).map_err(|e| e.to_string())?;
        let earlier = blocks[..index].iter().flat_map(|block| &block.jobs);
        let wait: i64 = earlier.map(|&job| whole.jobs()[job].length).sum();
        let weight: i64 = instance.jobs().iter().map(|job| job.weight).sum();
        let offset = i128::from(wait) * i128::from(weight);
        let note = (offset > 0).then(|| {
            let offset = whole.units().cost_brief(offset);
            format!(
                "here it starts at 0: add {offset}, its wait for the earlier blocks, to each bound"
            )
        });
        // Recorded lines say nothing of a block by itself.
        let own = self.session.run().transcript.as_ref().map(|own| own.solver.clone());
        let method = own.is_none().then(|| MethodChoice::named(self.method().name));
        let settings =
            Settings { solver: own.filter(|own| own.takes_instances()), ..self.settings.clone() };
        let (inner, _) = new_session(instance, None, method.as_ref(), &settings)?;
        self.parents.push(std::mem::replace(&mut self.session, inner));
        Ok(Reply::Opened(Vec::from_iter(note)))
    }

    pub(in crate::session) fn leave_block(&mut self) -> Result<Vec<String>, String> {
        let parent = self.parents.pop().ok_or("this is not a block of another instance")?;
        let mut block = std::mem::replace(&mut self.session, parent);
        // A look into a block is not worth a file, but notes and edits are.
        block.unsaved &=
            !block.done.is_empty() || block.runs.iter().any(|run| !run.notes.is_empty());
        Ok(Vec::from_iter(block.autosave(&self.settings).unwrap_or_else(Some)))
    }

    /// A block of the old instance means nothing in the new one, so it is left.
    pub(in crate::session) fn reload(&mut self) -> Result<Reply, String> {
        let root = self.parents.first_mut().unwrap_or(&mut self.session);
        let Some(message) = root.reload()? else {
            return Ok(Reply::Message(
                "the file holds the same instance as when it was last read".into(),
            ));
        };
        let mut lines = vec![message];
        while let Ok(notes) = self.leave_block() {
            lines.extend(notes);
        }
        Ok(Reply::Message(lines.join("\n")))
    }
}
