use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use rand::{RngExt, SeedableRng};

use super::*;

fn key(code: KeyCode) -> Input {
    Input::Key(code.into())
}

fn with(code: KeyCode, modifiers: KeyModifiers) -> Input {
    Input::Key(KeyEvent::new(code, modifiers))
}

/// The keys that send these characters, with ESC as the Esc key.
fn typed(text: &str) -> Vec<Input> {
    let input = |c| if c == '\x1b' { key(KeyCode::Esc) } else { Input::Key(sequence::key_of(c)) };
    text.chars().map(input).collect()
}

/// What is left of packets, each after a gap in milliseconds, once all waiting is over.
fn decode<'a>(packets: impl IntoIterator<Item = (u64, &'a [u8])>) -> Vec<Input> {
    let mut now = Instant::now();
    let mut decoder = Decoder::new(false, now);
    let mut decoded = Vec::new();
    for (gap, bytes) in packets {
        now += Duration::from_millis(gap);
        decoded.extend(decoder.feed(bytes, now));
    }
    decoded.extend(decoder.expire(now + Duration::from_secs(60)));
    let mut inputs = Vec::new();
    for item in decoded {
        match item {
            Decoded::Input(input) => inputs.push(input),
            Decoded::RetractEscape => drop(inputs.pop_if(|last| *last == key(KeyCode::Esc))),
        }
    }
    inputs
}

fn decode_text(packets: &[(u64, &str)]) -> Vec<Input> {
    decode(packets.iter().map(|&(gap, text)| (gap, text.as_bytes())))
}

fn sequences() -> Vec<(String, Option<Input>)> {
    use KeyCode::{BackTab, Char, Delete, Down, End, F, Home, Insert, Left, PageDown, PageUp};
    use KeyCode::{Right, Up};
    let mouse =
        |kind| Input::Mouse(MouseEvent { kind, column: 8, row: 19, modifiers: KeyModifiers::NONE });
    let mut all = Vec::new();
    let lettered = [Up, Down, Right, Left, Home, End, F(1), F(2), F(3), F(4)];
    for (letter, code) in "ABCDHFPQRS".chars().zip(lettered) {
        all.push((format!("\x1b[{letter}"), Some(key(code))));
        all.push((format!("\x1bO{letter}"), Some(key(code))));
        all.push((format!("\x1b[1;5{letter}"), Some(with(code, KeyModifiers::CONTROL))));
    }
    let editing = (1..).zip([Home, Insert, Delete, End, PageUp, PageDown, Home, End]);
    let function = [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24].into_iter().zip((1..).map(F));
    for (number, code) in editing.chain(function) {
        all.push((format!("\x1b[{number}~"), Some(key(code))));
        all.push((format!("\x1b[{number};2~"), Some(with(code, KeyModifiers::SHIFT))));
    }
    let click = mouse(MouseEventKind::Down(MouseButton::Left));
    let others = [
        ("\x1b[Z", Some(with(BackTab, KeyModifiers::SHIFT))),
        ("\x1b[[E", Some(key(F(5)))),
        ("\x1b[<0;9;20M", Some(click.clone())),
        ("\x1b[M )4", Some(click)),
        ("\x1b[<64;9;20M", Some(mouse(MouseEventKind::ScrollUp))),
        ("\x1b[<65;9;20M", Some(mouse(MouseEventKind::ScrollDown))),
        ("\x1b[<0;9;20m", None),
        ("\x1b[E", None),
        ("\x1b[I", None),
        ("\x1b[5^", None),
        ("\x1b[?62;4c", None),
        ("λ", Some(key(Char('λ')))),
        ("🙂", Some(key(Char('🙂')))),
    ];
    all.extend(others.map(|(text, input)| (text.into(), input)));
    all
}

#[test]
fn every_sequence_survives_a_cut_at_every_byte() {
    for (text, input) in sequences() {
        let expected = [typed("j"), Vec::from_iter(input), typed("k")].concat();
        let line = format!("j{text}k");
        let bytes = line.as_bytes();
        for gap in [0, 10, 60, 199, 200, 900, 2900] {
            for cut in 1..bytes.len() {
                let found = decode([(0, &bytes[..cut]), (gap, &bytes[cut..])]);
                assert_eq!(found, expected, "{text:?} cut at {cut} for {gap} ms");
            }
            let trickled = decode(bytes.chunks(1).map(|byte| (gap.min(900), byte)));
            assert_eq!(trickled, expected, "{text:?} with {gap} ms between bytes");
        }
    }
}

#[test]
fn a_paste_survives_a_cut_at_every_byte() {
    let bytes = "\x1b[200~q\rλ\x1b[A\x1b[201~n".as_bytes();
    let expected = [vec![Input::Paste("q\rλ\x1b[A".into())], typed("n")].concat();
    for gap in [0, 60, 600] {
        for cut in 1..bytes.len() {
            assert_eq!(decode([(0, &bytes[..cut]), (gap, &bytes[cut..])]), expected, "{cut}");
        }
        assert_eq!(decode(bytes.chunks(1).map(|byte| (gap, byte))), expected);
    }
    // After a long silence it comes in two parts, and still none of it is a key.
    for cut in 1..bytes.len() {
        let mut found = decode([(0, &bytes[..cut]), (2000, &bytes[cut..])]);
        found.retain(|input| !matches!(input, Input::Paste(_)));
        assert_eq!(found, typed("n"), "{cut}");
    }
}

#[test]
fn a_paste_without_its_end_gives_the_keyboard_back() {
    let paste = |text: &str| vec![Input::Paste(text.into())];
    for lost in 1..=PASTE_END.len() {
        let text = format!("\x1b[200~abc{}", &"\x1b[201~"[..PASTE_END.len() - lost]);
        for (gap, keys) in [(800, "nq"), (5000, ":q\r"), (0, "\x03q")] {
            let found = decode_text(&[(0, &text), (gap, keys)]);
            assert_eq!(found, [paste("abc"), typed(keys)].concat(), "{text:?} {keys:?}");
        }
    }
    assert_eq!(decode_text(&[(0, "\x1b[200~a\x03q\x1b[201~")]), paste("a\x03q"));
    let long = "q".repeat(BURST);
    let found = decode_text(&[(0, "\x1b[200~a"), (5000, &long), (5000, "n")]);
    assert_eq!(found, [paste("a"), paste(&long), typed("n")].concat());
}

#[test]
fn keys_after_esc_are_not_swallowed() {
    for keys in ["n", "[", "[n", "[[", "[]", "[1", "O", "Oq", "\x1b", "\x03", "\r", "λ", "[\x03"] {
        for gap in [60, 300, 5000] {
            let found = decode_text(&[(0, "\x1b"), (gap, keys)]);
            assert_eq!(found, typed(&format!("\x1b{keys}")), "{keys:?} after {gap} ms");
        }
    }
    assert_eq!(decode_text(&[(0, "\x1b\x1b\x03")]), typed("\x1b\x1b\x03"));
    assert_eq!(decode_text(&[(0, "\x1bb")]), [with(KeyCode::Char('b'), KeyModifiers::ALT)]);
    for half in ["\x1b[", "\x1b[1;", "\x1bO", "\x1b[<0;9"] {
        for keys in ["q", ":save\r", "\x03"] {
            assert_eq!(decode_text(&[(0, half), (500, keys)]), typed(keys), "{half:?}");
        }
    }
}

#[test]
fn esc_waits_longer_on_a_line_that_has_cut_a_sequence() {
    let start = Instant::now();
    let at = |milliseconds| start + Duration::from_millis(milliseconds);
    let mut decoder = Decoder::new(false, start);
    assert_eq!(decoder.feed(b"\x1b", start), []);
    assert_eq!(decoder.expire(at(200)), [Decoded::Input(key(KeyCode::Esc))]);
    let up = Decoded::Input(key(KeyCode::Up));
    assert_eq!(decoder.feed(b"[A\x1b", at(300)), [Decoded::RetractEscape, up.clone()]);
    assert_eq!(decoder.feed(b"[A", at(600)), [up]);
}

#[test]
fn ctrl_c_is_heard_after_any_bytes() {
    let pieces: [&[u8]; 12] =
        [b"\x1b", b"[", b"O", b"M", b"<", b"1", b";", b"~", b"200~", b"201~", b"\xce", b"\xff"];
    let mut random = rand_pcg::Pcg64::seed_from_u64(1);
    for _ in 0..20_000 {
        let mut packets = Vec::new();
        for _ in 0..random.random_range(1..10) {
            let gap = [0, 0, 100, 800, 4000][random.random_range(0..5)];
            packets.push((gap, pieces[random.random_range(0..pieces.len())]));
        }
        packets.push((0, b"\x03"));
        assert_eq!(decode(packets.clone()).last(), typed("\x03").last(), "{packets:?}");
    }
}
