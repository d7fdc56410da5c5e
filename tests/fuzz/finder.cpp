// Every function of a Finder, and its stream, against the oracle.
#include "fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  FuzzedDataProvider bytes(data, size);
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
