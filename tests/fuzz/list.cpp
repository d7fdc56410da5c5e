// Lists of patterns and of pairs are refused, or have the entries that a plain split gives.
#include <set>

#include "commands/replace/pairs.hpp"
#include "fuzz.hpp"

namespace {

std::set<std::string> naive_lines(const std::string& text) {
  std::set<std::string> lines;
  std::string line;
  for (const char byte : text + '\n') {
    if (byte != '\n' && byte != '\r') {
      line += byte;
      continue;
    }
    if (line.starts_with("\xef\xbb\xbf")) line.erase(0, 3);
    if (line.find_first_not_of(" \t") != std::string::npos) lines.insert(line);
    line.clear();
  }
  return lines;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  FuzzedDataProvider bytes(data, size);
  const auto notation = static_cast<cli::Notation>(bytes.ConsumeIntegralInRange(0, 2));
  const bool ignore_case = bytes.ConsumeBool();
  const std::string text = bytes.ConsumeRemainingBytesAsString();
  try {
    cli::ListFile list("list", text, notation);
    cli::PatternSet patterns({.ignore_case = ignore_case});
    list.each_line([&](std::string_view line) { patterns.add(list.entry(line)); });
    std::set<std::pair<std::string, std::string>> expected;
    for (const std::string& line : naive_lines(text)) {
      const auto [pattern, mask] = cli::decode(line, notation);
      fuzz::require(!mask.empty() || patterns.contains(pattern), "a line is missing");
      expected.emplace(ignore_case ? occur::fold_case(pattern) : pattern, mask);
    }
    fuzz::require(patterns.size() == expected.size(), "the number of patterns");
    cli::PairList({.ignore_case = ignore_case}).add(cli::ListFile("pairs", text, notation));
  } catch (const cli::Failure& failure) {
    fuzz::require(failure.text().find(": line ") != std::string::npos, "a refusal names no line");
  }
  return 0;
}
