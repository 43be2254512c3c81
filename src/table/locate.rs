//! Adds distance, station and offset to a table of surveyed points.

use std::io::{self, Write};

use csv::{StringRecord, WriterBuilder};

use super::cells::{as_kept, push_number};
use super::survey::{Survey, plain_name};
use crate::diagnostic::{Code, Diagnostic, Error, Place, attach_source, counted, quoted};
use crate::input::placed;
use crate::limits;
use crate::model::Alignment;
use crate::text::{decode_lines, encoding_doubt};

const ADDED: [&str; 3] = ["distance", "station", "offset"];
/// Rows that get a message of their own, of each kind.
const MOST_MESSAGES: usize = 20;

impl Alignment {
    /// Copies a CSV table with `x` and `y` columns, and adds `distance`, `station` and `offset`.
    ///
    /// The output keeps the input's delimiter and decimal mark. A point beyond the ends gets empty cells and
    /// a warning. Without `decimals`, numbers read back exactly.
    ///
    /// # Errors
    /// Before anything is written, if the columns are missing or a row is faulty; or if `out` fails.
    pub fn locate_csv(
        &self,
        input: &[u8],
        mut out: impl Write,
        decimals: Option<u8>,
    ) -> Result<Vec<Diagnostic>, Error> {
        let text = decode_lines(input);
        let survey = Survey::open(&text).map_err(|error| placed(error, text.as_bytes()))?;
        let mut report: Vec<_> =
            encoding_doubt(input).into_iter().chain(header_messages(&survey, &text)).collect();
        let mut table = WriterBuilder::new().delimiter(survey.delimiter).from_writer(Vec::new());
        let header =
            survey.header.iter().map(|name| as_kept(name).into_owned()).chain(ADDED.map(str::to_owned));
        table.write_record(header).map_err(io::Error::from)?;

        let (locator, mut rows, mut row, mut cell) =
            (self.locator(), survey.rows(), StringRecord::new(), Vec::new());
        let (mut faulty, mut unplaced) = (0, 0);
        while rows.read_record(&mut row).map_err(io::Error::from)? {
            if row.iter().all(|cell| cell.trim().is_empty()) {
                continue;
            }
            let end = survey.start + rows.position().byte() as usize;
            let raw = text[survey.start + row.position().map_or(0, |position| position.byte() as usize)..end]
                .trim_start_matches('\n');
            let place = Place::from(end - raw.len()..end);
            let point = self.coordinates(&survey, &row, raw).unwrap_or_else(|error| {
                faulty += 1;
                report.extend((faulty <= MOST_MESSAGES).then(|| error.at(place)));
                None
            });
            if faulty > 0 {
                continue;
            }
            let location = point.and_then(|[x, y]| locator.locate(x, y));
            if location.is_none() {
                unplaced += 1;
                report.extend((unplaced <= MOST_MESSAGES).then(|| self.unplaced(point).at(place)));
            }
            for column in 0..survey.header.len() {
                table
                    .write_field(as_kept(row.get(column).unwrap_or("")).as_bytes())
                    .map_err(io::Error::from)?;
            }
            for number in
                location.map_or([None; 3], |found| [found.distance, found.station, found.offset].map(Some))
            {
                cell.clear();
                number.into_iter().for_each(|number| push_number(&mut cell, number, decimals));
                cell.iter_mut()
                    .filter(|byte| survey.has_decimal_comma && **byte == b'.')
                    .for_each(|byte| *byte = b',');
                table.write_field(&cell).map_err(io::Error::from)?;
            }
            table.write_record(None::<&[u8]>).map_err(io::Error::from)?;
        }
        if faulty > MOST_MESSAGES {
            report.push(Diagnostic::error(Code::InvalidValue, format!("{faulty} rows are faulty in all")));
        } else if unplaced > MOST_MESSAGES {
            report.push(Diagnostic::warning(
                Code::BeyondEnd,
                format!("{} in all have no location", counted(unplaced, "point")),
            ));
        }
        attach_source(&mut report, text.as_bytes());
        if faulty > 0 {
            return Err(Error::Input(report));
        }
        out.write_all(&table.into_inner().map_err(|error| error.into_error())?)?;
        out.flush()?;
        Ok(report)
    }

    /// `None` for a row that has no coordinates at all.
    fn coordinates(
        &self,
        survey: &Survey<'_>,
        row: &StringRecord,
        raw: &str,
    ) -> Result<Option<[f64; 2]>, Diagnostic> {
        if row.iter().skip(survey.header.len()).any(|cell| !cell.trim().is_empty()) {
            let message = format!("this row has {} cells, and the header {}", row.len(), survey.header.len());
            let help =
                "name every column; and if numbers have a decimal comma, separate the cells by semicolons";
            return Err(Diagnostic::error(Code::Syntax, message).help(help));
        }
        if row.iter().next_back().is_some_and(|last| last.contains('\n')) && !raw.trim_end().ends_with('"') {
            return Err(Diagnostic::error(Code::Syntax, "a quote in this row is never closed")
                .help("close it, or remove it"));
        }
        let cells = survey.columns.map(|column| row.get(column).unwrap_or(""));
        let is_blank_or_unit =
            |cell: &&str| ["", "m", "mm", "ft"].contains(&cell.trim().trim_matches(['(', ')', '[', ']']));
        if cells.iter().all(is_blank_or_unit) {
            return Ok(None);
        }
        let [x, y] = cells.map(|cell| {
            let in_range = |number: f64| {
                if number.abs() <= self.scale.of(limits::COORDINATE) {
                    Ok(number)
                } else {
                    Err("it is too large")
                }
            };
            let error = |help: &str| {
                Diagnostic::error(Code::InvalidValue, format!("{} is no coordinate", quoted(cell))).help(help)
            };
            survey.number(cell).and_then(in_range).map_err(error)
        });
        Ok(Some([x?, y?]))
    }

    fn unplaced(&self, point: Option<[f64; 2]>) -> Diagnostic {
        let Some([x, y]) = point else {
            return Diagnostic::warning(Code::MissingValue, "this row has no coordinates")
                .help("its new cells are empty");
        };
        let [to_start, to_end] =
            [0.0, self.length()].map(|end| self.state_at(end)).map(|end| libm::hypot(end.x - x, end.y - y));
        let (end, way) = if to_start < to_end { ("start", to_start) } else { ("end", to_end) };
        let message =
            format!("this point lies beyond the {end} of the alignment, {} from it", self.scale.show(way));
        Diagnostic::warning(Code::BeyondEnd, message).sized(way).help("its new cells are empty")
    }
}

fn header_messages(survey: &Survey<'_>, text: &str) -> Vec<Diagnostic> {
    let mut messages = Vec::new();
    if text[..survey.start].contains(char::is_alphanumeric) {
        messages.push(
            Diagnostic::note(Code::NotConverted, "what stands above the header is left out")
                .at(0..survey.start),
        );
    }
    if let Some(name) = survey.header.iter().find(|name| ADDED.contains(&plain_name(name).as_str())) {
        messages.push(Diagnostic::note(
            Code::Assumption,
            format!("the column {} is kept, and the new one follows it at the end", quoted(name)),
        ));
    }
    messages
}
