#include "commands/index/corpus.hpp"

#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <set>

namespace cli {
namespace {

occur::Index open_indexes(const std::vector<std::string>& paths) {
  std::signal(SIGBUS, [](int /*signal*/) {
    constexpr std::string_view text =
        "occur: the index was cut, or could not be read, while it was open\n";
    std::ignore = ::write(STDERR_FILENO, text.data(), text.size());
    ::_exit(trouble);
  });
  return occur::Index::open_all({paths.begin(), paths.end()});
}

}  // namespace

IndexedCorpus::IndexedCorpus(const std::vector<std::string>& paths) : index_(open_indexes(paths)) {
  for (const occur::Index& file : index_.parts()) {
    sources_.emplace_back(file);
    first_documents_.push_back(first_documents_.back() + file.info().documents);
  }
}

void IndexedCorpus::refuse(std::string_view flag) const {
  throw Failure(
      "{}: the index has the form '{}', so it cannot serve {}; a query need not name the form",
      sources_.front().path(), index_.form().description(), flag);
}

void IndexedCorpus::impose_form(occur::Options& options, Decoding& decoding) const {
  using occur::Fold;
  const occur::IndexForm form = index_.form();
  const Fold by_case = options.ignore_case ? Fold::letter_case : Fold::none;
  if (options.fold != Fold::none && (options.fold | by_case) != form.fold)
    refuse("--" + occur::IndexForm{options.fold | by_case}.description());
  if (!form.is_fasta && !includes(form.fold, by_case)) {
    throw Failure("{}: the index cannot serve -i (--ignore-case); build it with --fold case",
                  sources_.front().path());
  }
  if (decoding.fasta && !form.is_fasta) refuse("--fasta");
  if (decoding.normalizes && !form.is_nfc) refuse("--normalize");
  options.fold = form.fold;
  decoding.fasta = form.is_fasta;
  decoding.normalizes = form.is_nfc;
}

void IndexedCorpus::check(const RecordRule& rule) const {
  if (!index_.form().has_records) refuse("--jsonl, --field or --id");
  for (const Sources& file : sources_) {
    if (file.is_foreign() && (rule.id || !rule.fields.empty())) {
      throw Failure("{}: the index does not say which fields it has; leave out --field and --id",
                    file.path());
    }
    if (rule.fields.empty() && !rule.id && !file.facts().fields.empty()) {
      throw Failure("{}: the index has only --field {}, so it cannot serve --jsonl; leave that out",
                    file.path(), fmt::join(file.facts().fields, " and "));
    }
    const auto require_same = [&](std::string_view flag, const std::set<std::string>& asked,
                                  const std::vector<std::string>& built) {
      if (asked.empty() || asked == std::set(built.begin(), built.end())) return;
      throw Failure("{}: the index was built {}, so it cannot serve {} {}; leave that out",
                    file.path(),
                    built.empty() ? fmt::format("without {}", flag)
                                  : fmt::format("with {} {}", flag, fmt::join(built, " and ")),
                    flag, fmt::join(asked, " and "));
    };
    require_same("--field", {rule.fields.begin(), rule.fields.end()}, file.facts().fields);
    if (rule.id) require_same("--id", {*rule.id}, file.facts().id);
  }
}

std::size_t IndexedCorpus::file_of(std::size_t document) const {
  return static_cast<std::size_t>(std::ranges::upper_bound(first_documents_, document) -
                                  first_documents_.begin() - 1);
}

IndexedCorpus::InputExtent IndexedCorpus::input(std::size_t file, std::size_t number) const {
  const Sources& own = sources_[file];
  const std::size_t first = first_documents_[file];
  const std::string_view name = own.input(number).name;
  return {name.empty() ? fmt::to_string(first + number) : std::string(name),
          number + 1 < own.input_count() ? first + own.input(number + 1).first_document
                                         : first_documents_[file + 1]};
}

std::optional<IndexedCorpus::InputExtent> IndexedCorpus::first_input() const {
  for (std::size_t file = 0; file < sources_.size(); ++file) {
    if (sources_[file].input_count() > 0) return input(file, 0);
  }
  return std::nullopt;
}

IndexedCorpus::InputExtent IndexedCorpus::input_of(std::size_t document) const {
  const std::size_t file = file_of(document);
  return input(file, sources_[file].input_of(document - first_documents_[file]));
}

std::string IndexedCorpus::name_of(std::size_t document) const {
  const std::string_view name = index_.document(document).name;
  const bool is_unnamed = name.empty() && sources_[file_of(document)].is_foreign();
  return is_unnamed ? fmt::to_string(document) : std::string(name);
}

std::optional<StoredValue> IndexedCorpus::value(std::size_t document) const {
  const std::size_t file = file_of(document);
  const std::optional<EntryReader> entry = sources_[file].value(document - first_documents_[file]);
  return entry ? std::optional(StoredValue(index_.document(document), *entry)) : std::nullopt;
}

std::vector<std::size_t> IndexedCorpus::escaped_strays() const {
  std::vector<std::size_t> documents;
  for (std::size_t file = 0; file < sources_.size(); ++file) {
    for (const std::size_t own : sources_[file].escaped_strays())
      documents.push_back(first_documents_[file] + own);
  }
  return documents;
}

}  // namespace cli
