//! Finds the header, the delimiter and the decimal mark of a CSV file as surveyors and spreadsheets save it.

use csv::{Reader, ReaderBuilder, StringRecord};

use crate::diagnostic::{Code, Diagnostic};
use crate::text::parse_number;

/// Lines that may stand above the header.
const MOST_TITLE_LINES: usize = 100;
/// Names of the two columns; an earlier pair goes before a later one.
const COLUMN_NAMES: [[&[&str]; 2]; 3] = [
    [&["x"], &["y"]],
    [&["easting", "eastings", "east"], &["northing", "northings", "north"]],
    [&["e"], &["n"]],
];

pub(super) struct Survey<'a> {
    /// The text from the header on, and where that starts.
    table: &'a str,
    pub start: usize,
    pub delimiter: u8,
    pub header: StringRecord,
    /// The columns of x and y.
    pub columns: [usize; 2],
    pub has_decimal_comma: bool,
    /// Whether the coordinates leave no doubt about the decimal mark.
    is_mark_certain: bool,
}

fn reader(text: &str, delimiter: u8) -> Reader<&[u8]> {
    ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes())
}

/// A column's name without letter case, quotes or a unit such as `(m)`.
pub(super) fn plain_name(cell: &str) -> String {
    let name = cell
        .split(['(', '['])
        .next()
        .unwrap_or("")
        .trim_matches(|c: char| c.is_whitespace() || "\"'#".contains(c))
        .to_lowercase();
    ["_m", "_ft", " m", " ft"]
        .iter()
        .find_map(|unit| name.strip_suffix(unit))
        .map(str::to_owned)
        .unwrap_or(name)
}

fn find_columns(header: &StringRecord) -> Option<[Vec<usize>; 2]> {
    let names: Vec<_> = header.iter().map(plain_name).collect();
    let matching = |wanted: &[&str]| {
        (0..names.len()).filter(|&column| wanted.contains(&names[column].as_str())).collect::<Vec<_>>()
    };
    COLUMN_NAMES
        .into_iter()
        .map(|pair| pair.map(matching))
        .find(|found| found.iter().all(|columns| !columns.is_empty()))
}

/// Whether the text could be a whole number with `mark` between its thousands.
fn is_grouped(text: &str, mark: char) -> bool {
    let mut groups = text.trim_start_matches(['+', '-', '−']).split(mark);
    let leads = groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'));
    leads && text.contains(mark) && groups.all(|group| group.len() == 3)
}

impl<'a> Survey<'a> {
    pub(super) fn open(text: &'a str) -> Result<Self, Diagnostic> {
        let mut start = 0;
        for line in text.split_inclusive('\n').take(MOST_TITLE_LINES) {
            for delimiter in *b",;\t|" {
                let header =
                    reader(line, delimiter).into_records().next().and_then(Result::ok).unwrap_or_default();
                let Some([xs, ys]) = find_columns(&header) else { continue };
                let (&[x], &[y]) = (&xs[..], &ys[..]) else {
                    let error =
                        Diagnostic::error(Code::InvalidValue, "two columns have the name of one coordinate");
                    return Err(error.at(start..start + line.len()).help("rename the one that is not meant"));
                };
                let (table, columns) = (&text[start..], [x, y]);
                let mut survey = Self {
                    table,
                    start,
                    delimiter,
                    header,
                    columns,
                    has_decimal_comma: false,
                    is_mark_certain: false,
                };
                survey.find_decimal_mark();
                return Ok(survey);
            }
            start += line.len();
        }
        let help = "put a header over the points that names `x` and `y`, or `easting` and `northing`";
        Err(Diagnostic::error(Code::MissingValue, "there are no columns x and y").at(0..1).help(help))
    }

    /// The rows under the header.
    pub(super) fn rows(&self) -> Reader<&'a [u8]> {
        let mut rows = reader(self.table, self.delimiter);
        let _header = rows.read_record(&mut StringRecord::new());
        rows
    }

    fn find_decimal_mark(&mut self) {
        if !self.table.contains(if self.delimiter == b',' { '"' } else { ',' }) {
            return;
        }
        let (mut rows, mut row) = (self.rows(), StringRecord::new());
        let (mut comma, mut point, mut maybe_comma) = (false, false, false);
        while rows.read_record(&mut row).unwrap_or(false) {
            for cell in self.columns.iter().filter_map(|&column| row.get(column)).map(str::trim) {
                match cell.rfind([',', '.']).map(|at| &cell[at..=at]) {
                    Some(",") if is_grouped(cell, ',') => maybe_comma |= cell.matches(',').count() == 1,
                    Some(",") => comma = true,
                    Some(_) => point |= !is_grouped(cell, '.'),
                    None => {}
                }
            }
        }
        // Spreadsheets separate by semicolons exactly where the comma is the decimal mark.
        self.has_decimal_comma = comma || (maybe_comma && !point && self.delimiter == b';');
        self.is_mark_certain = self.has_decimal_comma || point;
    }

    /// A coordinate, or what is wrong with it.
    pub(super) fn number(&self, cell: &str) -> Result<f64, &'static str> {
        if !self.has_decimal_comma
            && let Some(number) = parse_number(cell)
        {
            return Ok(number);
        }
        let (decimal, thousands) = if self.has_decimal_comma { (',', '.') } else { ('.', ',') };
        let (whole, fraction) = cell
            .trim()
            .split_once(decimal)
            .map_or((cell.trim(), None), |(whole, fraction)| (whole, Some(fraction)));
        let mark = [thousands, ' ', '\u{a0}', '\u{202f}', '\'', '’']
            .into_iter()
            .find(|&mark| is_grouped(whole, mark));
        if mark == Some(thousands)
            && fraction.is_none()
            && whole.matches(thousands).count() == 1
            && (self.has_decimal_comma || !self.is_mark_certain)
        {
            return Err(
                "its mark may be a decimal comma or point, or a thousands separator: save the file without thousands separators, and with decimal points",
            );
        }
        let digits = mark.map_or_else(|| whole.to_owned(), |mark| whole.replace(mark, ""));
        parse_number(&fraction.map_or_else(|| digits.clone(), |fraction| format!("{digits}.{fraction}")))
            .ok_or("write a number")
    }
}
