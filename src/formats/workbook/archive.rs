//! The XML parts of a ZIP archive, streamed, so that a small file cannot unpack into all memory.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt::Display;
use std::io::{BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use zip::ZipArchive;

use crate::formats::error::{InputError, quote, too_deep};
use crate::formats::{MAX_FILE_BYTES, MAX_NESTING};

/// The longest tag or run of text. A cell holds at most 32,767 characters.
const MAX_TOKEN_BYTES: u64 = 1 << 22;

pub struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// The place of each part, under its [`plain`] path.
    places: HashMap<String, usize>,
    unpacked: u64,
}

/// Elements go by their names without a prefix.
pub enum Node<'a> {
    Open(&'a str, Tag<'a>),
    Close(&'a str),
    Text(&'a str),
}

#[derive(Clone, Copy)]
pub struct Tag<'a>(&'a BytesStart<'a>);

impl<'a> Tag<'a> {
    pub fn get(self, name: &str) -> Option<Cow<'a, str>> {
        let [value] = self.get_all([name]);
        value
    }

    /// Several attributes in one pass.
    pub fn get_all<const N: usize>(self, names: [&str; N]) -> [Option<Cow<'a, str>>; N] {
        let mut values = [const { None }; N];
        for found in self.0.attributes().with_checks(false).map_while(Result::ok) {
            let key = found.key.local_name().into_inner();
            if let Some(place) = names.iter().position(|name| name.bytes().eq(key.bytes()))
                && values[place].is_none()
            {
                values[place] = found.normalized_value(XmlVersion::default()).ok();
            }
        }
        values
    }

    pub fn number(self, name: &str) -> Result<Option<usize>, InputError> {
        count(name, self.get(name))
    }
}

/// The value of the attribute `name` as a number.
pub fn count(name: &str, value: Option<Cow<str>>) -> Result<Option<usize>, InputError> {
    let parse = |text: Cow<str>| {
        text.parse().map_err(|_| damaged(format!("its {name} {} is no count", quote(&text))))
    };
    value.map(parse).transpose()
}

pub fn damaged(why: impl Display) -> InputError {
    let why = crate::model::printable(&why.to_string());
    InputError::new(format!("the workbook is damaged: {why:.200}. Save it again, or as CSV"))
}

/// Spreadsheets take the path of a part in any case, and with either slash.
fn plain(path: &str) -> String {
    path.replace('\\', "/").trim_start_matches('/').to_lowercase()
}

fn too_large() -> InputError {
    InputError::new("the workbook unpacks to more than 1 GiB, which is the limit")
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Archive<'a>, InputError> {
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let mut archive = Archive { zip, places: HashMap::new(), unpacked: 0 };
        let mut claimed = 0u64;
        for index in 0..archive.zip.len() {
            let part = archive.zip.by_index_raw(index).map_err(damaged)?;
            claimed = claimed.saturating_add(part.size());
            archive.places.entry(plain(&String::from_utf8_lossy(part.name_raw()))).or_insert(index);
        }
        if claimed > MAX_FILE_BYTES { Err(too_large()) } else { Ok(archive) }
    }

    pub fn has(&self, path: &str) -> bool {
        self.places.contains_key(&plain(path))
    }

    pub fn walk(
        &mut self,
        path: &str,
        mut visit: impl FnMut(Node) -> Result<(), InputError>,
    ) -> Result<(), InputError> {
        let broken = |why: &dyn Display| damaged(format!("{why}, in {}", quote(path)));
        let place = self.places.get(&plain(path)).ok_or_else(|| broken(&"a part is missing"))?;
        let part = self.zip.by_index(*place).map_err(|error| broken(&error))?;
        let size = part.size();
        self.unpacked = self.unpacked.saturating_add(size);
        if self.unpacked > MAX_FILE_BYTES {
            return Err(too_large());
        }
        let mut reader = Reader::from_reader(BufReader::with_capacity(1 << 16, part).take(0));
        reader.config_mut().expand_empty_elements = true;
        let (mut buffer, mut depth) = (Vec::new(), 0usize);
        loop {
            buffer.clear();
            reader.get_mut().set_limit(MAX_TOKEN_BYTES);
            let event = reader.read_event_into(&mut buffer);
            if reader.buffer_position() > size {
                return Err(broken(&"a part unpacks to more than it claims (the limit is 1 GiB)"));
            } else if reader.get_ref().limit() == 0 {
                return Err(broken(&"a tag or a cell is longer than 4 MiB, which is the limit"));
            }
            match event.map_err(|error| broken(&error))? {
                Event::Start(_) if depth == MAX_NESTING => return Err(too_deep(None)),
                Event::Start(tag) => {
                    depth += 1;
                    visit(Node::Open(tag.local_name().into_inner(), Tag(&tag)))?;
                }
                Event::End(tag) => {
                    depth = depth.saturating_sub(1);
                    visit(Node::Close(tag.local_name().into_inner()))?;
                }
                Event::Text(text) => visit(Node::Text(&text))?,
                Event::CData(text) => visit(Node::Text(&text))?,
                Event::GeneralRef(name) => {
                    let entity = format!("&{};", &*name);
                    let text = quick_xml::escape::unescape(&entity).map_err(|e| broken(&e))?;
                    visit(Node::Text(&text))?;
                }
                Event::Eof if depth > 0 => return Err(broken(&"the XML is cut short")),
                Event::Eof => return Ok(()),
                _ => {}
            }
        }
    }
}
