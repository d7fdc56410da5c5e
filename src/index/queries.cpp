// What an Index answers about patterns.
//
// The suffix arrays alone give the exact occurrences of bytes. A fold and the word test depend on
// the text around each, so for those the arrays only narrow the search, and a Searcher decides.
#include <algorithm>

#include "index/anchors.hpp"
#include "index/files.hpp"
#include "index/form.hpp"
#include "index/occurrences.hpp"

namespace occur {
namespace {

using detail::IndexFile;
using detail::IndexFiles;
using detail::Strings;
using index::ShardOccurrences;
using KeyViews = std::span<const std::string_view>;
using Places = std::vector<Index::Place>;

std::vector<std::string_view> views_of(const Strings& strings) {
  std::vector<std::string_view> views(strings.size());
  for (std::size_t i = 0; i < views.size(); ++i) views[i] = strings[i];
  return views;
}

std::vector<std::uint64_t> count_keys(const IndexFiles& files, KeyViews keys) {
  std::vector<std::uint64_t> counts(keys.size());
  files.each_shard([&](const IndexFiles::Part& part, std::uint64_t shard) {
    const ShardOccurrences found(*part.file, shard, keys);
    for (std::size_t i = 0; i < keys.size(); ++i) counts[i] += found.count(i);
  });
  return counts;
}

std::vector<Places> find_keys(const IndexFiles& files, KeyViews keys) {
  std::vector<Places> places(keys.size());
  std::vector<std::uint64_t> starts;
  files.each_shard([&](const IndexFiles::Part& part, std::uint64_t shard) {
    const ShardOccurrences found(*part.file, shard, keys);
    for (std::size_t i = 0; i < keys.size(); ++i) {
      starts.clear();
      found.each(i, [&](std::uint64_t start) { starts.push_back(start); });
      std::ranges::sort(starts);
      for (const std::uint64_t start : starts) {
        const auto [document, offset] = index::place_of(*part.file, start);
        places[i].push_back({part.first_document + document, offset});
      }
    }
  });
  return places;
}

/// Divides a shard into cells of equal size, and gives those in which an occurrence starts.
void each_cell(const IndexFile& file, std::uint64_t shard, KeyViews keys, const auto& on_cell) {
  const ShardOccurrences found(file, shard, keys);
  std::size_t cell = 64;  // at least the longest key, which a scan reads past each range
  std::uint64_t total = 0;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    cell = std::max(cell, keys[i].size());
    total += found.doubtful(i) > 0 ? found.doubtful(i) : found.count(i);
  }
  const Range all = file.shards().range_of(shard);
  const std::size_t cells = index::divide_up(all.end - all.begin, cell);
  // Starting a search costs as much as scanning 16 cells, so with many occurrences the whole shard
  // is given as one cell.
  if (constexpr std::size_t cells_a_start = 16; cells_a_start * total >= cells) return on_cell(all);
  std::vector<std::uint64_t> marks(total > 0 ? cells / 64 + 1 : 0);
  for (std::size_t i = 0; i < keys.size() && total > 0; ++i) {
    found.each(i, [&](std::uint64_t at) {
      marks[(at - all.begin) / cell / 64] |= std::uint64_t{1} << (at - all.begin) / cell % 64;
    });
  }
  for (std::size_t i = 0; i < marks.size(); ++i) {
    for (std::uint64_t word = marks[i]; word != 0; word &= word - 1) {
      const std::uint64_t from = all.begin + (64 * i + simd::lowest_bit(word)) * cell;
      on_cell({from, std::min(all.end, from + cell)});
    }
  }
}

/// Cuts a range of a file's text at the documents' ends.
void each_document_in(const IndexFiles::Part& part, Range range, const Index::OnRange& on_range) {
  const IndexFile& file = *part.file;
  for (std::size_t number = file.document_at(range.begin); number < file.document_count();
       ++number) {
    const Index::Document document = file.document(number);
    const std::uint64_t start = file.start_of(document);
    if (start >= range.end) break;
    const std::uint64_t first = std::max(range.begin, start) - start;
    const std::uint64_t last = std::min<std::uint64_t>(range.end - start, document.text.size());
    if (first < last) on_range(part.first_document + number, {first, last});
  }
}

void narrow_to(const IndexFiles& files, const Strings& stored, const Index::OnRange& on_range) {
  const Strings searched = index::as_searched(files.form(), stored);
  const std::vector<std::string_view> keys = views_of(searched);
  // Where the last range ended; original_starts() may give ranges that overlap.
  std::uint64_t done = 0;
  files.each_shard([&](const IndexFiles::Part& part, std::uint64_t shard) {
    if (shard == 0) done = 0;
    each_cell(*part.file, shard, keys, [&](Range cell) {
      const auto [begin, end] = index::original_starts(*part.file, cell);
      if (std::max(begin, done) >= end) return;
      each_document_in(part, {std::max(begin, done), end}, on_range);
      done = end;
    });
  });
}

/// Calls `on_document(number, searcher)` with a Searcher that is started on each narrowed range,
/// for as long as that returns true.
Searcher search_narrowed(const IndexFiles& files, const Strings& stored, bool whole_words,
                         const auto& on_document) {
  const IndexForm& form = files.form();
  Searcher searcher(
      Finder::any_of(views_of(stored), {Mode::all, form.is_fasta, whole_words, form.fold}));
  bool goes_on = true;
  narrow_to(files, stored, [&](std::size_t number, Range starts) {
    if (!goes_on) return;
    const IndexFiles::Part& part = files.part_of(number);
    searcher.start({part.file->document(number - part.first_document).text}, {starts.begin},
                   starts.end);
    goes_on = on_document(number, searcher);
  });
  return searcher;
}

/// Finds the places with a Searcher. It keeps only the first `query.limit` of each pattern.
std::vector<Places> find_narrowed(const IndexFiles& files, const Strings& stored,
                                  IndexQuery query) {
  std::vector<Places> places(stored.size());
  std::size_t unfilled = query.limit > 0 ? stored.size() : 0;
  search_narrowed(files, stored, query.whole_words, [&](std::size_t document, Searcher& searcher) {
    for (auto batch = searcher.next(); !batch.empty() && unfilled > 0; batch = searcher.next()) {
      for (const Match& match : batch) {
        Places& own = places[match.pattern];
        if (own.size() == query.limit) continue;
        own.push_back({document, match.start});
        if (own.size() == query.limit) --unfilled;
      }
    }
    return unfilled > 0;
  });
  return places;
}

}  // namespace

std::uint64_t Index::count(Text pattern, IndexQuery query) const {
  return count(std::span(&pattern, 1), query).front();
}

Places Index::find_all(Text pattern, IndexQuery query) const {
  return std::move(find_all(std::span(&pattern, 1), query).front());
}

std::vector<std::uint64_t> Index::count_batch(const Strings& patterns, IndexQuery query) const {
  const Strings stored = index::as_stored(form(), patterns);
  const auto tally = [](std::size_t /*document*/, Searcher& searcher) {
    searcher.tally();
    return true;
  };
  std::vector<std::uint64_t> counts =
      form().fold == Fold::none && !query.whole_words
          ? count_keys(*files_, views_of(stored))
          : search_narrowed(*files_, stored, query.whole_words, tally).tallies();
  for (std::uint64_t& count : counts) count = std::min(count, query.limit);
  return counts;
}

std::vector<Places> Index::find_batch(const Strings& patterns, IndexQuery query) const {
  const Strings stored = index::as_stored(form(), patterns);
  const std::vector<std::string_view> keys = views_of(stored);
  const bool keys_suffice = form().fold == Fold::none && !query.whole_words;
  if (query.limit == IndexQuery().limit)
    return keys_suffice ? find_keys(*files_, keys) : find_narrowed(*files_, stored, query);
  // The patterns are sought one by one, so that a rare pattern does not keep the search for a
  // frequent one going.
  std::vector<Places> places;
  for (const std::string_view& key : keys) {
    const KeyViews one(&key, 1);
    const bool are_few = keys_suffice && count_keys(*files_, one).front() <= query.limit;
    places.push_back(std::move(
        (are_few ? find_keys(*files_, one) : find_narrowed(*files_, detail::strings_of(one), query))
            .front()));
  }
  return places;
}

void Index::narrow_batch(const Strings& patterns, const OnRange& on_range) const {
  narrow_to(*files_, index::as_stored(form(), patterns), on_range);
}

}  // namespace occur
