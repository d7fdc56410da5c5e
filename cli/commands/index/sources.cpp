#include "commands/index/sources.hpp"

namespace cli {

void SourcesWriter::add(const IndexedInput& input) {
  inputs_.add(EntryWriter()
                  .number(input.first_document)
                  .text(input.name)
                  .text(input.absolute_path)
                  .text(input.stamp));
}

void SourcesWriter::add(const IndexedDirectory& directory) {
  EntryWriter entry;
  entry.text(directory.absolute_path).text(directory.stamp);
  directories_.add(directory.root ? entry.text(*directory.root) : entry);
}

void SourcesWriter::finish(const BuildFacts& facts) {
  EntryWriter note;
  for (const bool fact : {facts.are_several, facts.are_raw, facts.are_as_stored})
    note.number(fact ? 1 : 0);
  for (const std::vector<std::string>* const names : {&facts.fields, &facts.id}) {
    note.number(names->size());
    for (const std::string& name : *names) note.text(name);
  }
  note.text(facts.working_directory).text(facts.start_time).number(facts.file_flags.size());
  for (const auto& [flag, value] : facts.file_flags) note.text(flag).text(value);
  append_note_(note.bytes, "build");
}

Sources::Notes Sources::migrated_notes() const {
  Notes notes;
  SourcesWriter writer(
      [&](std::string_view chunk, std::string_view topic) { notes[std::string(topic)] += chunk; });
  migrate_version_1(file_, writer);
  return notes;
}

std::string_view Sources::note(const std::string& topic) const {
  const auto migrated = migrated_.find(topic);
  return migrated != migrated_.end() ? migrated->second : file_.note(topic);
}

NoteList Sources::list(const std::string& topic) const {
  return {note(topic), note(topic + " ends"), path_};
}

BuildFacts Sources::read_facts() const {
  if (is_foreign_) {
    const bool is_bare =
        file_.form() == occur::IndexForm{file_.form().fold} && note("decoded").empty();
    return {.are_several = document_count_ != 1, .are_raw = is_bare, .are_as_stored = is_bare};
  }
  EntryReader packed(note("build"), path_);
  BuildFacts facts{packed.number() != 0, packed.number() != 0, packed.number() != 0};
  for (std::vector<std::string>* const names : {&facts.fields, &facts.id}) {
    for (std::uint64_t left = packed.number(); left > 0; --left) names->emplace_back(packed.text());
  }
  facts.working_directory = packed.text();
  facts.start_time = packed.text();
  for (std::uint64_t left = packed.number(); left > 0; --left) {
    const std::string_view flag = packed.text();
    facts.file_flags.emplace_back(flag, packed.text());
  }
  return facts;
}

IndexedInput Sources::input(std::size_t number) const {
  if (is_foreign_) return {number, file_.document(number).name};
  EntryReader entry = inputs_[number];
  return {entry.number(), entry.text(), entry.text(), entry.text()};
}

std::size_t Sources::input_of(std::size_t document) const {
  if (is_foreign_) return document;
  // An input may have no documents, so the answer is the last input that begins at or before the
  // document. Often each input has exactly one document, so that case is tried before the search.
  if (document + 1 < inputs_.size() && inputs_[document].number() <= document &&
      inputs_[document + 1].number() > document)
    return document;
  std::size_t found = 0;
  for (std::size_t beyond = inputs_.size(); beyond - found > 1;) {
    const std::size_t middle = (found + beyond) / 2;
    (inputs_[middle].number() <= document ? found : beyond) = middle;
  }
  return found;
}

IndexedDirectory Sources::directory(std::size_t number) const {
  EntryReader entry = directories_[number];
  return {entry.text(), entry.text(), entry.is_done() ? std::nullopt : std::optional(entry.text())};
}

std::optional<EntryReader> Sources::value(std::size_t document) const {
  return values_.size() == 0 ? std::nullopt : std::optional(values_[document]);
}

std::vector<std::size_t> Sources::escaped_strays() const {
  const NoteList strays = list("strays");
  std::vector<std::size_t> documents;
  for (std::size_t number = 0; number < strays.size(); ++number) {
    EntryReader entry = strays[number];
    entry.require(documents.emplace_back(entry.number()) < document_count_);
  }
  return documents;
}

}  // namespace cli
