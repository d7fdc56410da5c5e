// The libraries that occur is measured against.
#pragma once

#include <hs/hs.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "platform/pages.hpp"

namespace bench {

struct Bytes {
  const char* data;
  std::size_t size;
};

inline Bytes bytes(std::string_view view) { return {view.data(), view.size()}; }

/// What is asked of each of many rows. The answers are summed.
enum class Question : std::uint8_t { contains, find, rfind, count, count_apart };

/// A listed match. Its end is what every peer reports.
struct Found {
  std::size_t end;
  std::size_t pattern;
};

extern "C" {  // from bench/peers
std::size_t memchr_rows(Question question, Bytes pattern, const Bytes* rows, std::size_t count);
std::size_t stringzilla_rows(Question question, Bytes pattern, const Bytes* rows,
                             std::size_t count);
std::size_t many_rows(void* matcher, bool counts, const Bytes* rows, std::size_t count);
void* memchr_new(Bytes pattern);
void memchr_free(void* finder);
std::size_t memchr_all(void* finder, Bytes text, std::size_t* starts);
std::size_t memchr_first(Bytes text, Bytes pattern);
std::size_t stringzilla_all(Bytes pattern, Bytes text, std::size_t* starts);
std::size_t stringzilla_first(Bytes text, Bytes pattern);
std::size_t memchr_leftmost(void* finder, Bytes text);
std::size_t memchr_set(Bytes set, Bytes text);
std::size_t stringzilla_leftmost(Bytes pattern, Bytes text);
std::size_t stringzilla_set(Bytes set, Bytes text);
std::size_t stringzilla_uncased(Bytes pattern, Bytes text);
void* regex_new(const Bytes* patterns, std::size_t count, bool ignore_case);
void regex_free(void* regex);
std::size_t regex_count(void* regex, Bytes text);
void stringzilla_cap_at_avx2();
void* many_new(std::size_t kind, const Bytes* patterns, std::size_t count, bool leftmost);
void many_free(void* matcher);
std::size_t many_count(void* matcher, Bytes text);
std::size_t many_list(void* matcher, Bytes text, Found* found);
std::size_t many_replace(void* matcher, Bytes text, const Bytes* news, std::size_t count,
                         char* out);
int libsais(const std::uint8_t* text, int* suffixes, int size, int spare, int* counts);
int libsais_plcp(const std::uint8_t* text, const int* suffixes, int* permuted, int size);
int libsais_lcp(const int* permuted, const int* suffixes, int* shared, int size);
}

inline const std::uint8_t* data_of(std::string_view text) {
  return reinterpret_cast<const std::uint8_t*>(text.data());
}

/// The peers that sort suffixes get large pages too, and pay for their memory as occur does.
inline std::vector<int> new_array(std::size_t size) {
  std::vector<int> array;
  occur::detail::reserve_table(array, size);
  array.resize(size);
  return array;
}

inline std::vector<Bytes> bytes(const std::vector<std::string>& strings) {
  std::vector<Bytes> all;
  all.reserve(strings.size());
  for (const std::string& string : strings) all.push_back(bytes(string));
  return all;
}

/// A kind of aho-corasick, or daachorse.
struct ManyPeer {
  static constexpr std::array names{"aho-corasick", "NFA", "contiguous", "DFA", "daachorse"};

  ManyPeer(std::size_t kind, const std::vector<std::string>& patterns, bool leftmost)
      : matcher(many_new(kind, bytes(patterns).data(), patterns.size(), leftmost), many_free) {}

  [[nodiscard]] std::size_t count(std::string_view text) const {
    return many_count(matcher.get(), bytes(text));
  }

  std::shared_ptr<void> matcher;
};

/// Rust's regex, with an alternation of the patterns. Its matches do not overlap.
struct Regex {
  explicit Regex(const std::vector<std::string>& patterns, bool ignore_case = false)
      : regex(regex_new(bytes(patterns).data(), patterns.size(), ignore_case), regex_free) {}

  [[nodiscard]] std::size_t count(std::string_view text) const {
    return regex_count(regex.get(), bytes(text));
  }

  std::shared_ptr<void> regex;
};

class Hyperscan {
 public:
  explicit Hyperscan(const std::vector<std::string>& patterns, unsigned mode = HS_MODE_BLOCK,
                     bool are_expressions = false) {
    std::vector<const char*> data;
    std::vector<std::size_t> sizes;
    std::vector<unsigned> numbers;
    for (const std::string& pattern : patterns) {
      numbers.push_back(static_cast<unsigned>(data.size()));
      data.push_back(pattern.data());
      sizes.push_back(pattern.size());
    }
    const std::vector<unsigned> flags(data.size());
    hs_compile_error_t* error = nullptr;
    const auto count = static_cast<unsigned>(data.size());
    const hs_error_t result =
        are_expressions
            ? hs_compile_multi(data.data(), flags.data(), numbers.data(), count, mode, nullptr,
                               &database_, &error)
            : hs_compile_lit_multi(data.data(), flags.data(), numbers.data(), sizes.data(), count,
                                   mode, nullptr, &database_, &error);
    if (result != HS_SUCCESS) throw std::runtime_error(error->message);
    hs_alloc_scratch(database_, &scratch_);
  }
  Hyperscan(const Hyperscan&) = delete;
  Hyperscan& operator=(const Hyperscan&) = delete;
  ~Hyperscan() {
    hs_free_scratch(scratch_);
    hs_free_database(database_);
  }

  /// Calls `on_match` with each Found.
  template <class OnMatch>
  void scan(std::string_view text, OnMatch on_match) const {
    const auto forward = [](unsigned pattern, unsigned long long, unsigned long long end, unsigned,
                            void* to) {
      (*static_cast<OnMatch*>(to))(Found{static_cast<std::size_t>(end), pattern});
      return 0;
    };
    hs_scan(database_, text.data(), static_cast<unsigned>(text.size()), 0, scratch_, forward,
            &on_match);
  }

  [[nodiscard]] std::size_t count(std::string_view text) const {
    std::size_t total = 0;
    scan(text, [&](Found /*match*/) { ++total; });
    return total;
  }

  /// It stops at the first match.
  [[nodiscard]] bool contains(Bytes text) const {
    const auto stop = [](unsigned, unsigned long long, unsigned long long, unsigned, void*) {
      return 1;
    };
    return hs_scan(database_, text.data, static_cast<unsigned>(text.size), 0, scratch_, stop,
                   nullptr) == HS_SCAN_TERMINATED;
  }

  /// Needs HS_MODE_STREAM.
  [[nodiscard]] std::size_t count_in_stream(const std::vector<Bytes>& packets) const {
    const auto add = [](unsigned, unsigned long long, unsigned long long, unsigned, void* to) {
      ++*static_cast<std::size_t*>(to);
      return 0;
    };
    std::size_t total = 0;
    hs_stream_t* stream = nullptr;
    hs_open_stream(database_, 0, &stream);
    for (const Bytes& packet : packets)
      hs_scan_stream(stream, packet.data, static_cast<unsigned>(packet.size), 0, scratch_, add,
                     &total);
    hs_close_stream(stream, scratch_, add, &total);
    return total;
  }

 private:
  hs_database_t* database_ = nullptr;
  hs_scratch_t* scratch_ = nullptr;
};

}  // namespace bench
