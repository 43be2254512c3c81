//! Numbers and text as CSV cells.

use std::borrow::Cow;
use std::io::Write;

/// Appends the shortest text that reads back exactly, or else so many decimals.
#[inline]
pub(super) fn push_number(out: &mut Vec<u8>, number: f64, decimals: Option<u8>) {
    let Some(decimals) = decimals.map(usize::from) else {
        let mut buffer = zmij::Buffer::new();
        let text = buffer.format(number + 0.0).as_bytes();
        return out.extend_from_slice(text.strip_suffix(b".0").unwrap_or(text));
    };
    let start = out.len();
    // Writing to memory cannot fail.
    let _ = write!(out, "{number:.decimals$}");
    if out[start] == b'-' && out[start + 1..].iter().all(|byte| b"0.".contains(byte)) {
        out.remove(start);
    }
}

/// Puts an apostrophe before text that a spreadsheet would run as a formula.
pub(super) fn as_text(text: &str) -> Cow<'_, str> {
    let is_formula = text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula { Cow::Owned(format!("'{text}")) } else { Cow::Borrowed(text) }
}

/// The same for a cell of the user's own, where a signed number or a lone dash stays as it is.
pub(super) fn as_kept(cell: &str) -> Cow<'_, str> {
    let unsigned = cell.trim_matches(' ').strip_prefix(['+', '-']);
    let is_number = unsigned.is_some_and(|rest| {
        rest.chars().all(|c| c.is_ascii_digit() || ".,' \u{a0}".contains(c))
            || rest.replace(',', ".").parse().is_ok_and(f64::is_finite)
    });
    if is_number { Cow::Borrowed(cell) } else { as_text(cell) }
}

/// The cell, in quotes if it needs them. A semicolon does: many spreadsheets split at it.
pub(super) fn in_quotes(text: &str) -> String {
    if text.contains([',', ';', '"', '\n', '\r', '\t']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.to_owned()
    }
}
