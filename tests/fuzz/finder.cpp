// Every function of a Finder, and its stream, against the oracle.
#include "../library/path_cases.hpp"
#include "fuzz.hpp"

namespace {

/// Some paths need a longer text than the fuzzer's bytes make. So the fuzzer's text and patterns
/// are laid into a case that takes the path. With no bytes left, the case runs unchanged;
/// scripts/fuzz.sh starts from such inputs.
void search_on(paths::Path path, FuzzedDataProvider& bytes) {
  const bool is_changed = bytes.remaining_bytes() > 0;
  const auto place = bytes.ConsumeIntegral<std::uint16_t>();
  const bool adds_pattern = bytes.ConsumeBool();
  fuzz::Search own(bytes);
  paths::Case search = paths::case_for(path, own.random);
  if (is_changed) search.text.insert(place % search.text.size(), own.text + search.patterns[0]);
  if (adds_pattern) search.patterns.push_back(own.patterns[0]);
  const std::string fault =
      is_changed ? paths::fault(search, own.random) : paths::fault_on(path, search, own.random);
  fuzz::require(fault.empty(), fault);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  FuzzedDataProvider bytes(data, size);
  if (const auto path = bytes.ConsumeIntegral<std::uint8_t>();
      path < occur::detail::path_names.size()) {
    search_on(static_cast<paths::Path>(path), bytes);
    return 0;
  }
  fuzz::Search search(bytes);
  const std::vector<char> exact(search.text.begin(), search.text.end());  // with no byte to spare
  const std::string_view text(exact.data(), exact.size());
  const std::string fault =
      compare::finder_fault(text, search.patterns, search.options, search.random);
  fuzz::require(fault.empty(), fault);

  const std::string& pattern = search.patterns.front();
  fuzz::require(occur::find_all(text, pattern) == oracle::starts(text, pattern),
                "find_all in one call");
  fuzz::require(occur::rfind(text, pattern).value_or(std::string::npos) == text.rfind(pattern),
                "rfind");
  return 0;
}
