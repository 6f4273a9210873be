//! From bytes to text, in whatever code page they were saved.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, WINDOWS_1252};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;

use crate::error::{Error, Result};
use crate::formats::text;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum CodePage {
    Web(&'static Encoding),
    /// One of DOS, such as 850, by its number.
    Dos(u16),
}

impl CodePage {
    /// Takes the names of the web, and numbers as in 850, cp932, ms936, ibm850 or windows-949.
    pub(crate) fn named(name: &str) -> Option<Self> {
        if let Some(encoding) = Encoding::for_label_no_replacement(name.as_bytes()) {
            return Some(Self::Web(encoding));
        }
        let name = name.to_ascii_lowercase().replace(['-', '_', ' '], "");
        let (maker, digits) = name.split_at(name.find(char::is_numeric).unwrap_or(name.len()));
        let number = match (maker, digits) {
            ("uhc", "") => 949,
            ("" | "cp" | "ms" | "ibm" | "dos" | "oem" | "windows" | "xwindows", _) => {
                digits.parse().ok()?
            }
            _ => return None,
        };
        let dos = || DECODING_TABLE_CP_MAP.get(&number).map(|_| Self::Dos(number));
        codepage::to_encoding_no_replacement(number).map(Self::Web).or_else(dos)
    }

    fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>> {
        let (text, name) = match self {
            Self::Web(encoding) => (
                encoding.decode_without_bom_handling_and_without_replacement(bytes),
                encoding.name().to_owned(),
            ),
            Self::Dos(number) => {
                let table = DECODING_TABLE_CP_MAP.get(&number);
                let text = table.and_then(|table| table.decode_string_checked(bytes));
                (text.map(Cow::Owned), format!("cp{number}"))
            }
        };
        let cause = || format!("this is not {name} text; name the code page that it was saved in");
        text.ok_or_else(|| Error::input(cause()))
    }
}

/// The text, and its code page if one had to be guessed.
pub(super) fn decode(
    bytes: &[u8],
    chosen: Option<CodePage>,
) -> Result<(Cow<'_, str>, Option<&'static str>)> {
    let unicode = text::decode(bytes);
    if unicode.is_ok()
        || Encoding::for_bom(bytes).is_some()
        || chosen.is_none() && is_damaged_utf8(bytes)
    {
        return unicode.map(|text| (text, None));
    }
    if let Some(code_page) = chosen {
        return Ok((code_page.decode(bytes)?, None));
    }
    let guess = detect(bytes);
    Ok((CodePage::Web(guess).decode(bytes)?, Some(guess.name())))
}

/// Text in a code page rarely has valid UTF-8 letters, and never mostly.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let letters =
        bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii());
    letters.count() > 2 * bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

fn detect(bytes: &[u8]) -> &'static Encoding {
    // A few signs such as ³ and € are too little for the detector, which takes them for letters.
    let is_sign = |byte: &u8| byte.is_ascii() || b"\x80\xa0\xa3\xa5\xb2\xb3".contains(byte);
    if bytes.iter().all(is_sign) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let telling =
        bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.iter().all(is_sign));
    telling.take(2_000).for_each(|line| _ = detector.feed(line, false));
    detector.feed(b"", true);
    detector.guess(None, Utf8Detection::Deny)
}
