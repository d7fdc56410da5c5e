use crate::Bytes;
use memchr::memmem;

/// Counts overlapping occurrences, and lists them unless `starts` is null.
unsafe fn each(text: &[u8], starts: *mut usize, find: impl Fn(&[u8]) -> Option<usize>) -> usize {
    let (mut from, mut count) = (0, 0);
    while let Some(at) = find(&text[from..]) {
        if !starts.is_null() {
            *starts.add(count) = from + at;
        }
        count += 1;
        from += at + 1;
    }
    count
}

#[no_mangle]
pub extern "C" fn memchr_new(pattern: Bytes) -> Box<memmem::Finder<'static>> {
    Box::new(memmem::Finder::new(pattern.get()))
}

#[no_mangle]
pub extern "C" fn memchr_free(_: Box<memmem::Finder<'static>>) {}

#[no_mangle]
pub unsafe extern "C" fn memchr_all(finder: &memmem::Finder, text: Bytes, starts: *mut usize) -> usize {
    each(text.get(), starts, |rest| finder.find(rest))
}

/// Counts occurrences that do not overlap.
#[no_mangle]
pub extern "C" fn memchr_leftmost(finder: &memmem::Finder, text: Bytes) -> usize {
    finder.find_iter(text.get()).count()
}

/// Counts the bytes of a set of two or three.
#[no_mangle]
pub extern "C" fn memchr_set(set: Bytes, text: Bytes) -> usize {
    match *set.get() {
        [a, b] => memchr::memchr2_iter(a, b, text.get()).count(),
        [a, b, c] => memchr::memchr3_iter(a, b, c, text.get()).count(),
        _ => unreachable!("memchr takes no larger set"),
    }
}

/// Counts the matches that do not overlap. `find` gives the end of the first.
fn count_ends(mut text: &[u8], find: impl Fn(&[u8]) -> Option<usize>) -> usize {
    let mut count = 0;
    while let Some(end) = find(text) {
        count += 1;
        text = &text[end..];
    }
    count
}

#[no_mangle]
pub extern "C" fn stringzilla_set(set: Bytes, text: Bytes) -> usize {
    let set = stringzilla::sz::Byteset::from(set.get());
    count_ends(text.get(), |rest| Some(stringzilla::sz::find_byteset(rest, set)? + 1))
}

#[no_mangle]
pub extern "C" fn stringzilla_leftmost(pattern: Bytes, text: Bytes) -> usize {
    count_ends(text.get(), |rest| Some(stringzilla::sz::find(rest, pattern.get())? + pattern.get().len()))
}

#[no_mangle]
pub extern "C" fn stringzilla_uncased(pattern: Bytes, text: Bytes) -> usize {
    let needle = stringzilla::sz::Utf8UncasedNeedle::new(pattern.get());
    count_ends(text.get(), |rest| stringzilla::sz::utf8_uncased_search(rest, &needle).map(|(start, size)| start + size))
}

#[no_mangle]
pub extern "C" fn memchr_first(text: Bytes, pattern: Bytes) -> usize {
    memmem::find(text.get(), pattern.get()).unwrap_or(usize::MAX)
}

#[no_mangle]
pub unsafe extern "C" fn stringzilla_all(pattern: Bytes, text: Bytes, starts: *mut usize) -> usize {
    each(text.get(), starts, |rest| stringzilla::sz::find(rest, pattern.get()))
}

#[no_mangle]
pub extern "C" fn stringzilla_first(text: Bytes, pattern: Bytes) -> usize {
    stringzilla::sz::find(text.get(), pattern.get()).unwrap_or(usize::MAX)
}

/// Puts StringZilla on the code that a processor with nothing newer than AVX2 runs.
#[no_mangle]
pub unsafe extern "C" fn stringzilla_cap_at_avx2() {
    extern "C" {
        fn sz_capabilities() -> u32;
        fn sz_dispatch_table_update(capabilities: u32);
    }
    const SKYLAKE_AND_ICELAKE: u32 = 1 << 6 | 1 << 7;
    sz_dispatch_table_update(sz_capabilities() & !SKYLAKE_AND_ICELAKE);
}

/// Sums an answer for each of `count` texts. None counts as the largest number.
pub unsafe fn sum_over(texts: *const Bytes, count: usize, ask: impl Fn(&[u8]) -> Option<usize>) -> usize {
    let texts = std::slice::from_raw_parts(texts, count).iter();
    texts.fold(0, |sum: usize, text| sum.wrapping_add(ask(text.get()).unwrap_or(usize::MAX)))
}

/// `question` is a `Question` of peers.hpp.
#[no_mangle]
pub unsafe extern "C" fn memchr_rows(question: u8, pattern: Bytes, rows: *const Bytes, count: usize) -> usize {
    let pattern = pattern.get();
    let finder = memmem::Finder::new(pattern);
    match question {
        0 => sum_over(rows, count, |row| Some(finder.find(row).is_some().into())),
        1 => sum_over(rows, count, |row| memmem::find(row, std::hint::black_box(pattern))),
        2 => sum_over(rows, count, |row| memmem::rfind(row, std::hint::black_box(pattern))),
        _ if pattern.len() == 1 => sum_over(rows, count, |row| Some(memchr::memchr_iter(pattern[0], row).count())),
        3 => sum_over(rows, count, |row| Some(each(row, std::ptr::null_mut(), |rest| finder.find(rest)))),
        _ => sum_over(rows, count, |row| Some(count_ends(row, |rest| Some(finder.find(rest)? + pattern.len())))),
    }
}

#[no_mangle]
pub unsafe extern "C" fn stringzilla_rows(question: u8, pattern: Bytes, rows: *const Bytes, count: usize) -> usize {
    use stringzilla::sz::{find, rfind};
    let pattern = pattern.get();
    match question {
        0 => sum_over(rows, count, |row| Some(find(row, pattern).is_some().into())),
        1 => sum_over(rows, count, |row| find(row, pattern)),
        2 => sum_over(rows, count, |row| rfind(row, pattern)),
        3 => sum_over(rows, count, |row| Some(each(row, std::ptr::null_mut(), |rest| find(rest, pattern)))),
        _ => sum_over(rows, count, |row| Some(count_ends(row, |rest| Some(find(rest, pattern)? + pattern.len())))),
    }
}
