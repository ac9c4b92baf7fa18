//! From bytes to text, for every reader.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::MAX_FILE_BYTES;

/// Text without a byte-order mark, whose lines end in `\n` or `\r\n`.
#[derive(Debug)]
pub struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// Set when the encoding had to be guessed.
    pub note: Option<String>,
}

const BINARY: [(&[u8], &str); 20] = [
    (b"PK\x03\x04", "a workbook or a ZIP archive, not text"),
    (b"\xd0\xcf\x11\xe0", "in the XLS or MPP format, or has a password; save it as XLSX or CSV"),
    (b"BZh91AY", "compressed with bzip2; unpack it first"),
    (b"\xfd7zXZ", "compressed with xz; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"),
    (b"7z\xbc\xaf", "a 7-Zip archive; unpack it first"),
    (b"Rar!\x1a", "a RAR archive; unpack it first"),
    (b"PAR1\x15", "in the Parquet format; save the table as CSV"),
    (b"ARROW1\0", "in the Arrow or Feather format; save the table as CSV"),
    (b"SQLite format 3", "in the SQLite format; save the table as CSV"),
    (b"\x93NUMPY", "in NumPy's format; save the table as CSV"),
    (b"\x89HDF", "in the HDF5 format; save the table as CSV"),
    (b"MATLAB 5.0 MAT", "in MATLAB's format; save the table as CSV"),
    (b"\x80\x04\x95", "in Python's pickle format; save the table as CSV or JSON"),
    (b"\x80\x05\x95", "in Python's pickle format; save the table as CSV or JSON"),
    (b"\x89PNG", "a picture; type the table as CSV"),
    (b"\x1f\x8b", "compressed with gzip; unpack it first"),
    (b"%PDF-", "a PDF document; save the table as CSV"),
    (b"\xff\xfe\0\0", "in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32; save it as UTF-8"),
];

/// Decodes UTF-8 or UTF-16, or else Windows-1252. The error says why this is not a text file.
pub fn decode(bytes: &[u8]) -> Result<Decoded<'_>, String> {
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err("the file is larger than 1 GiB, which is the limit".into());
    }
    if let Some((_, what)) = BINARY.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(format!("the file cannot be read, as it is {what}"));
    }
    let marked = Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0)));
    let (encoding, start) = marked.unwrap_or((UTF_8, 0));
    let mut note = None;
    let text = match encoding.decode_without_bom_handling_and_without_replacement(&bytes[start..]) {
        Some(text) => text,
        None if marked.is_some() => {
            return Err(format!("the file is not valid {}; save it as UTF-8", encoding.name()));
        }
        None => {
            note = Some("the file is not UTF-8; it is read as Windows-1252".into());
            WINDOWS_1252.decode_without_bom_handling(bytes).0
        }
    };
    if text.contains('\0') {
        return Err("the file holds binary data, in a format that tightset does not read".into());
    }
    Ok(Decoded { text: tidy(text), note })
}

/// Mostly ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(400)];
    let zeros = |from| head.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count();
    let mostly = |side: usize| zeros(side) > head.len() / 4 && zeros(1 - side) <= head.len() / 20;
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(side, _)| mostly(side)).map(|found| found.1)
}

/// Drops a second byte-order mark and DOS's end-of-file mark, and mends old Mac line ends.
fn tidy(mut text: Cow<'_, str>) -> Cow<'_, str> {
    if text.starts_with('\u{feff}') || text.trim_end().ends_with('\u{1a}') {
        text = text
            .trim_start_matches('\u{feff}')
            .trim_end()
            .trim_end_matches('\u{1a}')
            .to_owned()
            .into();
    }
    if text.contains('\r') && !text.trim_end().contains('\n') {
        text = text.replace('\r', "\n").into();
    }
    text
}
