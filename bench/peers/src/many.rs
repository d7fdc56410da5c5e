use crate::Bytes;
use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use daachorse::{DoubleArrayAhoCorasick, DoubleArrayAhoCorasickBuilder};

pub enum Matcher {
    Aho(AhoCorasick),
    Daac(Box<DoubleArrayAhoCorasick<u32>>, bool),
}

/// The kinds are those of `ManyPeer::names` in peers.hpp.
#[no_mangle]
pub unsafe extern "C" fn many_new(kind: usize, patterns: *const Bytes, count: usize, leftmost: bool) -> Box<Matcher> {
    let patterns = std::slice::from_raw_parts(patterns, count).iter().map(|pattern| pattern.get());
    let kinds = [
        None,
        Some(AhoCorasickKind::NoncontiguousNFA),
        Some(AhoCorasickKind::ContiguousNFA),
        Some(AhoCorasickKind::DFA),
    ];
    Box::new(if let Some(&kind) = kinds.get(kind) {
        let mode = if leftmost { MatchKind::LeftmostLongest } else { MatchKind::Standard };
        Matcher::Aho(AhoCorasick::builder().kind(kind).match_kind(mode).build(patterns).unwrap())
    } else {
        let mode = if leftmost { daachorse::MatchKind::LeftmostLongest } else { daachorse::MatchKind::Standard };
        let built = DoubleArrayAhoCorasickBuilder::new().match_kind(mode).build(patterns);
        Matcher::Daac(Box::new(built.unwrap()), leftmost)
    })
}

#[no_mangle]
pub extern "C" fn many_free(_: Box<Matcher>) {}

#[no_mangle]
pub extern "C" fn many_count(matcher: &Matcher, text: Bytes) -> usize {
    match matcher {
        Matcher::Aho(aho) if aho.match_kind() == MatchKind::Standard => aho.find_overlapping_iter(text.get()).count(),
        Matcher::Aho(aho) => aho.find_iter(text.get()).count(),
        Matcher::Daac(daac, false) => daac.find_overlapping_iter(text.get()).count(),
        Matcher::Daac(daac, true) => daac.leftmost_find_iter(text.get()).count(),
    }
}

/// Writes the end and the pattern of each match, and returns their number.
#[no_mangle]
pub unsafe extern "C" fn many_list(matcher: &Matcher, text: Bytes, found: *mut [usize; 2]) -> usize {
    let text = text.get();
    let write = |count: usize, end: usize, pattern: usize| {
        *found.add(count) = [end, pattern];
        count + 1
    };
    let of_aho = |count, one: aho_corasick::Match| write(count, one.end(), one.pattern().as_usize());
    let of_daac = |count, one: daachorse::Match<u32>| write(count, one.end(), one.value() as usize);
    match matcher {
        Matcher::Aho(aho) if aho.match_kind() == MatchKind::Standard => aho.find_overlapping_iter(text).fold(0, of_aho),
        Matcher::Aho(aho) => aho.find_iter(text).fold(0, of_aho),
        Matcher::Daac(daac, false) => daac.find_overlapping_iter(text).fold(0, of_daac),
        Matcher::Daac(daac, true) => daac.leftmost_find_iter(text).fold(0, of_daac),
    }
}

/// Returns the result's length, and copies it to `out` unless that is null.
#[no_mangle]
pub unsafe extern "C" fn many_replace(matcher: &Matcher, text: Bytes, news: *const Bytes, count: usize, out: *mut u8) -> usize {
    let Matcher::Aho(aho) = matcher else { unreachable!("daachorse cannot replace") };
    let news: Vec<_> = std::slice::from_raw_parts(news, count).iter().map(|new| new.get()).collect();
    let result = aho.replace_all_bytes(text.get(), &news);
    if !out.is_null() {
        out.copy_from(result.as_ptr(), result.len());
    }
    result.len()
}

/// How many rows have a match; or with `counts`, how many matches they have.
#[no_mangle]
pub unsafe extern "C" fn many_rows(matcher: &Matcher, counts: bool, rows: *const Bytes, count: usize) -> usize {
    use crate::one::sum_over;
    match (matcher, counts) {
        (Matcher::Aho(aho), false) => sum_over(rows, count, |row| Some(aho.find(row).is_some().into())),
        (Matcher::Aho(aho), true) if aho.match_kind() == MatchKind::Standard => sum_over(rows, count, |row| Some(aho.find_overlapping_iter(row).count())),
        (Matcher::Aho(aho), true) => sum_over(rows, count, |row| Some(aho.find_iter(row).count())),
        (Matcher::Daac(daac, _), false) => sum_over(rows, count, |row| Some(daac.find_iter(row).next().is_some().into())),
        (Matcher::Daac(daac, _), true) => sum_over(rows, count, |row| Some(daac.find_overlapping_iter(row).count())),
    }
}
