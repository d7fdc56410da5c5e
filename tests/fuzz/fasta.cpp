// FASTA and FASTQ give the same records, or the same refusal, however they are cut into reads.
#include "input/splitters/fasta.hpp"

#include "failure.hpp"
#include "fuzz.hpp"
#include "input/judging/container.hpp"
#include "input/judging/looks.hpp"

namespace {

class Dribble final : public cli::ByteSource {
 public:
  Dribble(std::string_view bytes, std::size_t most) : bytes_(bytes), most_(most) {}

  std::optional<std::size_t> read(std::span<char> into, cli::Wait /*wait*/) override {
    const std::size_t size = bytes_.copy(into.data(), std::min(into.size(), most_));
    bytes_.remove_prefix(size);
    return size;
  }

 private:
  std::string_view bytes_;
  std::size_t most_;
};

/// The ids and the text; or else the text and the refusal.
std::string parsed(std::string_view bytes, std::size_t most_in, std::size_t most_out) {
  cli::BegunDocuments begun;
  const auto source =
      cli::converted(std::make_unique<Dribble>(bytes, most_in), cli::fasta_splitter(begun, false));
  std::string text;
  std::vector<char> room(most_out);
  try {
    while (const std::size_t size = source->read(room, cli::Wait::yes).value())
      text.append(room.data(), size);
  } catch (const cli::Failure& failure) {
    fuzz::require(failure.text().starts_with("line "), "a refusal names no line");
    text += '\n' + failure.text();
    return text;
  }
  std::string records;
  std::int64_t before = -1;
  for (std::size_t number = 0; number < begun.starts.size(); ++number) {
    const std::int64_t start = begun.starts[number];
    fuzz::require(std::exchange(before, start) < start && start < std::ssize(text), "a start");
    records += fmt::format("{}@{} ", begun.names[number], start);
  }
  fuzz::require(text.empty() || begun.starts.at(0) == 0, "letters before the first record");
  return records + text;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  FuzzedDataProvider bytes(data, size);
  const auto most_in = bytes.ConsumeIntegralInRange<std::size_t>(1, 40);
  const auto most_out = bytes.ConsumeIntegralInRange<std::size_t>(1, 40);
  const std::string text = bytes.ConsumeRemainingBytesAsString();
  fuzz::require(parsed(text, most_in, most_out) == parsed(text, 9999, 9999), "the cuts matter");
  std::ignore = cli::first_sequence_of(text);
  std::ignore = cli::wide_encoding_of(text);
  std::ignore = cli::container_of(text, "");
  return 0;
}
