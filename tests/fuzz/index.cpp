// An index answers as the oracle does, and once altered it neither crashes nor hangs a query.
#include <fstream>

#include "commands/index/corpus.hpp"
#include "fuzz.hpp"
#include "index/format.hpp"

namespace {

const std::filesystem::path path =
    std::filesystem::temp_directory_path() / ("occur-fuzz-" + std::to_string(getpid()));

/// Alters the file. The checksums of the header and the table are recomputed, since otherwise every
/// change to them would be refused at once.
void alter(FuzzedDataProvider& bytes) {
  std::string file(std::filesystem::file_size(path), '\0');
  std::ifstream(path).read(file.data(), std::ssize(file));
  occur::index::Contents contents = occur::index::Contents::of(file);
  if (bytes.ConsumeBool()) {
    occur::index::Section& section =
        contents.sections[bytes.ConsumeIntegral<std::uint8_t>() % contents.sections.size()];
    *bytes.PickValueInArray({&contents.shard_size, &section.offset, &section.size}) +=
        bytes.ConsumeIntegral<std::uint64_t>();
    const std::size_t table_offset = file.size() - contents.table().size();
    file.replace(table_offset, std::string::npos, contents.table());
    file.replace(0, occur::index::header_size, contents.header(table_offset));
  }
  while (bytes.remaining_bytes() > 0) {
    file[file.size() - 1 - bytes.ConsumeIntegral<std::uint16_t>() % file.size()] =
        bytes.ConsumeIntegral<char>();
  }
  std::ofstream(path) << file;
}

void ask(const std::string& pattern) {
  const cli::IndexedCorpus corpus({path});
  const occur::Index& index = corpus.index();
  for (const occur::Index::Place& place : index.find_all(pattern)) {
    fuzz::require(index.line_at(place).start <= place.offset, "a line starts after its place");
    std::ignore = corpus.input_of(place.document);
  }
  index.narrow(std::span(&pattern, 1), [&](std::size_t number, occur::Range starts) {
    auto [from, to] = starts;
    fuzz::require(from < to && to <= index.document(number).text.size(),
                  "a range leaves its document");
  });
  std::ignore = index.count(pattern);
  const std::array bounds{std::int64_t{0}, std::int64_t{std::ssize(pattern)}};
  std::ignore = occur::SharedPassages({pattern, bounds}, index, {.min_length = 2}).take_passages();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  FuzzedDataProvider bytes(data, size);
  const std::string pattern = bytes.ConsumeRandomLengthString(20) + 'a';
  const auto fold = static_cast<occur::Fold>(bytes.ConsumeIntegralInRange(0, 15));
  occur::IndexBuilder builder(
      path, {10 * bytes.ConsumeIntegralInRange<std::uint64_t>(8, 400), 1, {fold}});
  cli::SourcesWriter sources(
      [&](std::string_view chunk, std::string_view topic) { builder.append_note(chunk, topic); });
  std::uint64_t documents = 0;
  std::size_t expected = 0;
  for (int left = bytes.ConsumeIntegralInRange(1, 3); left > 0; --left) {
    const std::string text = inputs::repeat(bytes.ConsumeRandomLengthString(200) + 'a',
                                            bytes.ConsumeIntegral<std::uint8_t>());
    builder.begin_document("name");
    builder.append(text);
    sources.add(cli::IndexedInput{documents++, "name"});
    expected += fold == occur::Fold::none ? oracle::starts(text, pattern).size()
                                          : occur::Finder(pattern, {.fold = fold}).count(text);
  }
  sources.finish({});
  builder.finish();
  fuzz::require(occur::Index::open(path).count(pattern) == expected, "count");
  alter(bytes);
  try {
    ask(pattern);
  } catch (const std::exception& error) {
    fuzz::require(std::string_view(error.what()).find("index") != std::string_view::npos,
                  "a refusal names no cause");
  }
  std::filesystem::remove(path);
  return 0;
}
