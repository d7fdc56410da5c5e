// One interface to the two engines: src/single for one key, and src/many for any other number.
#pragma once

#include <cassert>
#include <optional>
#include <string_view>
#include <variant>

#include "dictionary.hpp"
#include "hit.hpp"
#include "many/many.hpp"
#include "single/single.hpp"
#include "steps.hpp"

namespace occur::detail {

/// The search tables for a dictionary, which it borrows. Threads may share an Engine.
class Engine {
 public:
  /// With `fold_ascii`, the keys are in lower case and match capitals too.
  Engine(const Dictionary& keys, bool fold_ascii) {
    if (keys.size() == 1) {
      single_.emplace(keys.bytes(0), fold_ascii);
    } else {
      many_.emplace(keys, fold_ascii);
    }
  }

  /// Looks for the first hit, and stops there. It needs no Scanner, and gives up where one would be
  /// faster: on a long text, or a hostile one.
  [[nodiscard]] Lead lead(std::string_view text) const {
    if (!is_open(Path::lead)) return {0, no_key};
    take_steps(Path::lead, 1);
    return single_ ? single_->lead(text) : many_->lead(text);
  }

  /// Whether to call lead() before scanning a text of this size. An early hit wastes that call.
  [[nodiscard]] bool is_lead_cheaper(std::size_t size) const {
    return many_ && size > many_->longest_without_lead();
  }

  /// The engine for one key, which can count its hits without listing them; or null.
  [[nodiscard]] const single::OneKeyEngine* single() const { return single_ ? &*single_ : nullptr; }

 private:
  friend class Scanner;
  std::optional<single::OneKeyEngine> single_;
  std::optional<many::ManyKeyEngine> many_;
};

/// One thread's use of an engine, which it borrows. It learns from the text as it goes.
class Scanner {
 public:
  /// With `expects_hits`, the scanner starts with the method that suits frequent hits.
  explicit Scanner(const Engine& engine, bool expects_hits = false)
      : either_(engine.single_ ? Either(std::in_place_index<0>, *engine.single_)
                               : Either(std::in_place_index<1>, *engine.many_, expects_hits)) {}

  /// Writes the hits that start in [from, to) in order, and returns their number. Takes time linear
  /// in the range plus the longest key. `hits` must have room for to - from + spare_hits. With
  /// one key it may be null, and the hits are then only counted.
  std::size_t scan(std::string_view text, std::size_t from, std::size_t to, Hit* hits) {
    auto* const single = std::get_if<0>(&either_);
    assert(hits != nullptr || single != nullptr);
    return single != nullptr ? single->scan(text, from, to, hits)
                             : std::get_if<1>(&either_)->scan(text, from, to, hits);
  }

 private:
  using Either = std::variant<single::OneKeyScanner, many::ManyKeyScanner>;
  Either either_;
};

}  // namespace occur::detail
