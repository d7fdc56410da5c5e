#include "passages/shared/index_comparison.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "index/anchors.hpp"
#include "index/occurrences.hpp"
#include "passages/shared/walk.hpp"
#include "steps.hpp"

namespace occur::passages {
namespace {

using IndexPart = detail::IndexFiles::Part;

/// The most questions that are held in memory at once.
constexpr std::size_t most_questions = std::size_t{1} << 16;

// The unit of cost is about the time that a lookup takes to compare one byte.
constexpr std::uint64_t cost_of_a_lookup = 300;
constexpr std::uint64_t cost_of_a_look = 30;  // at one occurrence
constexpr std::uint64_t cost_of_a_scanned_byte = 2;
constexpr std::uint64_t cost_of_a_shared_byte = 150;  // in a scan
constexpr std::uint64_t negligible_cost = 5'000'000;

}  // namespace

IndexComparison::IndexComparison(const Texts& texts, std::size_t min_length,
                                 const detail::IndexFiles& files, std::uint64_t budget)
    : texts_(texts), min_length_(min_length), files_(files), budget_(budget) {
  keep_passages(maximal_matches());
}

std::uint64_t IndexComparison::usual_budget(const Texts& texts, const detail::IndexFiles& files) {
  std::uint64_t budget = negligible_cost + cost_of_a_shared_byte * texts.bytes().size();
  for (const IndexPart& part : files.parts())
    budget += cost_of_a_scanned_byte * part.file->text().size();
  return budget;
}

void IndexComparison::spend(std::uint64_t cost) {
  if (cost > budget_) throw ScanIsCheaper{};
  budget_ -= cost;
  detail::take_steps(1 + cost / 64);
}

void IndexComparison::ask(std::span<const std::string_view> questions, const auto& on_question) {
  std::uint64_t cost = 0;
  for (const std::string_view question : questions) cost += cost_of_a_lookup + question.size();
  files_.each_shard([&](const IndexPart& /*part*/, std::uint64_t /*shard*/) { spend(cost); });
  files_.each_shard([&](const IndexPart& part, std::uint64_t shard) {
    const index::ShardOccurrences occurrences(*part.file, shard, questions);
    for (std::size_t number = 0; number < questions.size(); ++number) {
      if (const std::uint64_t looks = occurrences.doubtful(number); looks > 0)
        spend(cost_of_a_look * looks);
      on_question(part, occurrences, number);
    }
  });
}

std::vector<Found> IndexComparison::maximal_matches() {
  // A long row gets several walks, so that there are enough to go in lockstep.
  const std::size_t stretch = texts_.bytes().size() / 32 + 4 * min_length_;
  std::vector<Found> matches;
  std::vector<std::pair<std::uint32_t, IndexWalk>> walks;
  std::vector<std::string_view> questions;
  std::vector<std::optional<Window>> answers;
  for (std::uint32_t row = 0; row < texts_.rows() || !walks.empty();) {
    for (; row < texts_.rows() && walks.size() < most_questions; ++row) {
      const Range own{texts_.start_of(row), texts_.start_of(row + 1)};
      for (std::uint64_t start = own.begin; start + min_length_ <= own.end; start += stretch)
        walks.emplace_back(row,
                           IndexWalk(texts_.bytes(), own, {start, start + stretch}, min_length_));
    }
    questions.clear();
    for (const auto& [walked_row, walk] : walks) questions.push_back(walk.question());
    answers.assign(walks.size(), std::nullopt);
    ask(questions,
        [&](const IndexPart& part, const index::ShardOccurrences& found, std::size_t number) {
          if (const auto start = answers[number] ? std::nullopt : found.any(number))
            answers[number] = Window{part.file->searched(), *start};
        });
    for (std::size_t number = 0; auto& [walked_row, walk] : walks) {
      if (const std::optional<Range> match = walk.take(answers[number++])) {
        matches.push_back({walked_row, static_cast<std::uint32_t>(match->begin),
                           static_cast<std::uint32_t>(match->end)});
      }
    }
    std::erase_if(walks, [](const auto& entry) { return entry.second.is_done(); });
  }
  return matches;
}

void IndexComparison::keep_passages(std::vector<Found> matches) {
  std::ranges::sort(matches, {}, &Found::begin);
  std::size_t hint = 0;
  for (Found& match : matches) {
    const Range first = texts_.unit_at(match.row, match.begin, hint);
    const Range last = texts_.unit_at(match.row, match.end - 1, hint);
    if (first.begin < match.begin) match.begin = static_cast<std::uint32_t>(first.end);
    if (last.end > match.end) match.end = static_cast<std::uint32_t>(last.begin);
    if (match.end < match.begin + min_length_) continue;
    if (!found_.empty() && match.end <= found_.back().end) continue;
    if (!found_.empty() && match.begin == found_.back().begin) found_.pop_back();
    found_.push_back(std::move(match));
  }
}

std::vector<Found> IndexComparison::passages() {
  for (std::size_t base = 0; base < found_.size(); base += most_questions)
    count(std::span(found_).subspan(base, std::min(most_questions, found_.size() - base)));
  // Only a damaged index leaves a passage without a source.
  std::erase_if(found_, [](const Found& passage) { return !passage.first.source; });
  return std::move(found_);
}

void IndexComparison::count(std::span<Found> passages) {
  std::vector<std::string_view> questions;
  for (const Found& passage : passages)
    questions.push_back(texts_.bytes().substr(passage.begin, passage.end - passage.begin));
  ask(questions,
      [&](const IndexPart& part, const index::ShardOccurrences& found, std::size_t number) {
        Found& passage = passages[number];
        passage.count += static_cast<std::int64_t>(found.count(number));
        if (const auto start = passage.first.source ? std::nullopt : found.first(number)) {
          // Mapping a folded offset back folds the original again, which may be a long run of white
          // space.
          const Range around = index::original_starts(*part.file, {*start, *start + 1});
          spend(cost_of_a_scanned_byte * (std::max(around.begin, around.end) - around.begin));
          const auto [document, offset] = index::place_of(*part.file, *start);
          passage.first = {source_of(part.first_document + document), offset};
        }
      });
}

std::vector<SourcePointer> IndexComparison::sources() {
  std::set<std::size_t> documents;
  std::vector<UnitWindow> windows;
  std::size_t hint = 0;
  std::uint64_t start = 0;
  for (const Found& passage : found_) {
    std::string_view unit_before;
    for (start = std::max<std::uint64_t>(start, passage.begin);
         start + min_length_ <= passage.end;) {
      const std::uint64_t end = texts_.unit_at(passage.row, start + min_length_ - 1, hint).end;
      windows.push_back({texts_.bytes().substr(start, end - start), unit_before});
      unit_before =
          texts_.bytes().substr(start, texts_.unit_at(passage.row, start, hint).end - start);
      start += unit_before.size();
      if (windows.size() == most_questions) add_holders(std::exchange(windows, {}), documents);
    }
  }
  add_holders(windows, documents);
  std::vector<SourcePointer> sources;
  sources.reserve(documents.size());
  for (const std::size_t document : documents) sources.push_back(source_of(document));
  return sources;
}

void IndexComparison::add_holders(std::span<const UnitWindow> windows,
                                  std::set<std::size_t>& documents) {
  std::unordered_set<std::string_view> asked;
  std::vector<std::string_view> questions;
  std::vector<std::string_view> units_before;
  for (const auto& [bytes, unit_before] : windows) {
    spend(bytes.size() / 8);
    if (!asked.insert(bytes).second) continue;
    questions.push_back(bytes);
    units_before.push_back(unit_before);
  }
  ask(questions, [&](const IndexPart& part, const index::ShardOccurrences& found,
                     std::size_t number) {
    const std::string_view unit = units_before[number];
    const bool may_go_on = !unit.empty() && unit.find(index::separator) == std::string_view::npos;
    found.each(number, [&](std::uint64_t start) {
      spend(cost_of_a_look);
      // An occurrence that follows `unit` continues an occurrence of the previous window, whose
      // document is already listed. That spares most searches for a document.
      if (!may_go_on || !part.file->searched().substr(0, start).ends_with(unit))
        documents.insert(part.first_document + part.file->searched_document_at(start).number);
    });
  });
}

SourcePointer IndexComparison::source_of(std::size_t document) const {
  const auto& [file, first] = files_.part_of(document);
  return std::make_shared<const Source>(
      Source{.number = document, .name = std::string(file->document(document - first).name)});
}

}  // namespace occur::passages
