//! From calamine's values to cells.

use calamine::Data;
use jiff::civil::Date;

use crate::sheet::cell::Cell;

pub(super) fn convert(data: &Data) -> Cell {
    match data {
        Data::Empty => Cell::Empty,
        Data::Int(number) => Cell::Number(*number as f64),
        Data::Float(number) => Cell::Number(*number),
        Data::Bool(flag) => Cell::text(&flag.to_string()),
        Data::String(text) | Data::DurationIso(text) => Cell::text(text),
        Data::DateTimeIso(text) => Cell::iso_date(text),
        Data::DateTime(moment)
            if moment.is_datetime() && (1.0..2_958_466.0).contains(&moment.as_f64()) =>
        {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            Date::new(year as i16, month as i8, day as i8)
                .map_or(Cell::Fault(format!("{year}-{month}-{day}").into()), Cell::Date)
        }
        Data::DateTime(moment) => Cell::Fault(format!("the time {}", moment.as_f64()).into()),
        Data::Error(error) => Cell::Fault(error.to_string().into()),
    }
}
