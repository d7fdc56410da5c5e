#include "commands/replace/pairs.hpp"

#include <algorithm>

#include "commands/replace/csv.hpp"
#include "common/utf8.hpp"
#include "strings.hpp"

namespace cli {
namespace {

/// Whether each cell has one of the words with which people head such a table.
bool looks_like_header(std::string_view old_cell, std::string_view new_cell) {
  const auto has_word = [](std::string_view cell, std::initializer_list<occur::Text> words) {
    std::string spaced(cell);
    std::ranges::replace(spaced, '_', ' ');
    return occur::Finder::any_of(words, {.ignore_case = true, .whole_words = true})
        .contains(spaced);
  };
  return has_word(old_cell, {"old", "from", "find", "search", "before", "source", "original",
                             "pattern", "wrong", "key"}) &&
         has_word(new_cell,
                  {"new", "to", "replace", "replacement", "after", "target", "correct", "value"});
}

/// Whether a spreadsheet seems to have put quotes around the cells. Such a program quotes either
/// every cell, or those that hold a comma or a quote.
bool look_quoted(std::string_view old_cell, std::string_view new_cell) {
  const auto is_wrapped = [](std::string_view cell) {
    return cell.size() > 1 && cell.starts_with('"') && cell.ends_with('"');
  };
  const auto needed_it = [&](std::string_view cell) {
    return is_wrapped(cell) && cell.find_first_of(",\"", 1) < cell.size() - 1;
  };
  return (is_wrapped(old_cell) && is_wrapped(new_cell)) || needed_it(old_cell) ||
         needed_it(new_cell);
}

const std::string& as_new_text(const Pattern& written) {
  if (!written.mask.empty())
    throw Failure("a new text cannot have ?, since it is written as it is");
  return written.bytes;
}

}  // namespace

void PairList::add(const Pattern& old_text, const Pattern& new_text) {
  const std::size_t number = olds_.add(old_text);
  if (number == news_.size()) news_.push_back(as_new_text(new_text));
  if (news_[number] != as_new_text(new_text)) {
    throw Failure("'{}' has two replacements, '{}' and '{}'",
                  excerpt(old_text.mask.empty() ? old_text.bytes : in_hex(old_text)),
                  excerpt(news_[number]), excerpt(new_text.bytes));
  }
}

void PairList::add(ListFile list) {
  rows_of_list_ = 0;
  const std::optional<CsvPairs> csv = CsvPairs::of(list.text());
  if (!csv) return add_with_tabs(list);
  if (csv->fault) list.at_line(csv->fault->line, [&] { throw Failure("{}", csv->fault->cause); });
  for (const CsvPairs::CsvRow& row : csv->rows)
    list.at_line(row.line, [&] { add_row(list, row.old_text, row.new_text); });
}

/// A list of one row is surely meant as a pair, so the warning of a header waits for the second.
void PairList::add_row(ListFile& list, std::string_view old_cell, std::string_view new_cell) {
  if (++rows_of_list_ == 1) {
    header_line_ = looks_like_header(old_cell, new_cell) ? list.line() : 0;
  } else if (rows_of_list_ == 2 && header_line_ > 0) {
    list.warn(header_line_, "this looks like a header, but is replaced like any other pair");
  }
  const Pattern old_text = list.entry(old_cell);
  add(old_text, list.entry(new_cell));
}

void PairList::add_with_tabs(ListFile& list) {
  bool warned_of_quotes = false;
  const auto on_line = [&](std::string_view line) {
    const std::size_t tab = line.find('\t');
    if (tab == std::string_view::npos) throw Failure("no tab between OLD and NEW");
    // Trailing tabs are dropped, because a spreadsheet pads each row to the width of its widest.
    line = line.substr(0, std::max(line.find_last_not_of('\t'), tab) + 1);
    if (line.find('\t', tab + 1) != std::string_view::npos) {
      throw Failure(R"(more than one tab; for a tab in OLD or NEW, write \t and use --escapes)");
    }
    const std::string_view old_cell = line.substr(0, tab);
    const std::string_view new_cell = line.substr(tab + 1);
    if (look_quoted(old_cell, new_cell)) {
      list.warn_once(warned_of_quotes,
                     "quotes are part of OLD and NEW, unless a first line says sep=<tab>");
    }
    add_row(list, old_cell, new_cell);
  };
  list.each_line(on_line, [](std::string_view blank) {
    if (blank.starts_with(' ') && contains(blank, '\t')) {
      throw Failure(R"(only spaces and tabs; to replace spaces, write \x20 and use --escapes)");
    }
  });
}

void PairList::add_secrets(ListFile list, const Pattern& mask) {
  masks_ = true;
  news_ = {as_new_text(mask)};
  const auto secret_of = [&](std::string_view line) -> const Pattern& {
    try {
      return list.entry(line);
    } catch (const Failure&) {  // The failure's own text would quote the secret.
      throw Failure("{}", list.notation() == Notation::hex
                              ? "is not hex: each byte takes two of 0-9 a-f ?, and one has no ?"
                              : R"(has a bad escape: use \n \r \t \0 \\ or \xNN)");
    }
  };
  list.each_line([&](std::string_view line) { olds_.add(secret_of(line)); });
}

occur::Replacer PairList::replacer(occur::Options options) const {
  if (masks_) return occur::Replacer::masking(olds_.all(), news_.front(), options);
  const auto pair = [this](std::size_t number) {
    return std::pair(olds_[number], std::string_view(news_[number]));
  };
  return occur::Replacer(
      std::views::iota(std::size_t{0}, news_.size()) | std::views::transform(pair), options);
}

bool PairList::would_break_json() const {
  const auto needs_escapes = [](std::string_view text) {
    return std::ranges::any_of(
        text, [](unsigned char byte) { return byte < ' ' || byte == '"' || byte == '\\'; });
  };
  return std::ranges::any_of(news_, needs_escapes) && !needs_escapes(olds_.bytes());
}

bool PairList::news_are_ascii() const { return std::ranges::all_of(news_, occur::utf8::is_ascii); }

bool PairList::news_are_utf8() const { return std::ranges::all_of(news_, occur::utf8::is_valid); }

}  // namespace cli
