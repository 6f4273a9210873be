//! From a file to its sheets: one module for each format, told apart by content, since exports
//! often have the wrong ending.

mod any_format;
mod archive;
mod delimited;
mod encoding;
mod grid;
mod html;
mod number_format;
mod ods_formats;
mod parsed;
mod room;
mod values;
mod workbook;
mod xls_formats;
mod xlsx;
mod xml_2003;

pub(crate) use any_format::read;
pub(crate) use encoding::CodePage;
pub(crate) use parsed::Parsed;
pub(crate) use room::check_stop;
