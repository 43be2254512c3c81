//! The escapes of STEP strings.

use encoding_rs::Encoding;

/// Writes `text` in quotes, in printable ASCII.
pub(super) fn encode(text: &str, out: &mut String) {
    out.push('\'');
    // Hex digits to a character in the run of escapes that is open, or 0.
    let mut open = 0;
    for c in text.chars() {
        let digits = match c {
            ' '..='~' => 0,
            '\0'..='\u{ffff}' => 4,
            _ => 8,
        };
        if digits != open {
            out.extend([if open > 0 { r"\X0\" } else { "" }, ["", r"\X2\", r"\X4\"][digits / 4]]);
            open = digits;
        }
        match c {
            '\'' | '\\' => out.extend([c, c]),
            ' '..='~' => out.push(c),
            _ => out.push_str(&format!("{:0digits$X}", u32::from(c))),
        }
    }
    out.push_str(if open > 0 { r"\X0\'" } else { "'" });
}

/// Reads what stands between the quotes. A backslash that starts no escape stays, as in paths that writers forget
/// to escape.
pub(super) fn decode(bytes: &[u8]) -> String {
    let raw = match std::str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0,
    };
    // Line ends are no part of a string.
    let raw = raw.replace(['\r', '\n'], "");
    let (mut text, mut rest, mut page) = (String::with_capacity(raw.len()), raw.as_str(), b'A');
    while let Some(at) = rest.find(['\\', '\'']) {
        text.push_str(&rest[..at]);
        rest = &rest[at..];
        let taken = match rest.as_bytes() {
            [b'\\', b'P', letter @ b'A'..=b'I', b'\\', ..] => {
                page = *letter;
                Some(4)
            }
            [b'\\', b'S', b'\\', low @ b' '..=b'~', ..] => {
                text.push(upper_half(low + 128, page));
                Some(if rest[3..].starts_with("''") { 5 } else { 4 })
            }
            [b'\\', b'X', b'\\', ..] => rest.get(3..5).and_then(hex).and_then(char::from_u32).map(|c| {
                text.push(c);
                5
            }),
            [b'\\', b'X', width @ (b'2' | b'4'), b'\\', ..] => {
                wide_run(&rest[4..], 2 * usize::from(width - b'0'), &mut text)
            }
            _ => None,
        };
        let taken = taken.unwrap_or_else(|| {
            text.push_str(&rest[..1]);
            if rest[1..].starts_with(&rest[..1]) { 2 } else { 1 }
        });
        rest = &rest[taken..];
    }
    text + rest
}

fn hex(digits: &str) -> Option<u32> {
    u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

/// A character of the part of ISO 8859 that `\P?\` chose.
fn upper_half(byte: u8, page: u8) -> char {
    let encoding = Encoding::for_label(format!("iso-8859-{}", page - b'A' + 1).as_bytes());
    encoding.and_then(|e| e.decode_without_bom_handling(&[byte]).0.chars().next()).unwrap_or(char::from(byte))
}

/// Reads the hex digits of `\X2\` or `\X4\`, and gives the length of the whole escape.
fn wide_run(rest: &str, digits: usize, text: &mut String) -> Option<usize> {
    let end = rest.find(|c: char| !c.is_ascii_hexdigit())?;
    if !rest[end..].starts_with(r"\X0\") || end % digits != 0 {
        return None;
    }
    let codes = (0..end).step_by(digits).filter_map(|at| hex(&rest[at..at + digits]));
    if digits == 4 {
        text.extend(
            char::decode_utf16(codes.map(|code| code as u16))
                .map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)),
        );
    } else {
        text.extend(codes.map(|code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)));
    }
    Some(4 + end + 4)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writes_the_escapes_of_the_standard() {
        let mut out = String::new();
        encode("O'Neil \\ äö🚆\n", &mut out);
        assert_eq!(out, r"'O''Neil \\ \X2\00E400F6\X0\\X4\0001F686\X0\\X2\000A\X0\'");
    }

    #[test]
    fn reads_every_kind_of_escape() {
        let cases: [(&[u8], &str); 11] = [
            (br"O''Neil \\", "O'Neil \\"),
            (br"\X\E4", "ä"),
            (br"\S\d\S\''", "ä§"),
            (br"\PE\\S\P", "а"),
            (br"\X2\00E4D83DDE86\X0\!", "ä🚆!"),
            (br"\X4\0001F686\X0\", "🚆"),
            ("Käppi".as_bytes(), "Käppi"),
            (b"K\xE4ppi", "Käppi"),
            (b"one\r\ntwo", "onetwo"),
            (br"C:\Xenia\X2\12", r"C:\Xenia\X2\12"),
            ("\\X\\ä\\".as_bytes(), "\\X\\ä\\"),
        ];
        for (bytes, text) in cases {
            assert_eq!(decode(bytes), text);
        }
    }
}
