// Which values lie at or below the fields that the user has named.
//
// The names form a trie, each with a dot after it. A value's keys walk down it, each with a dot
// too. So `{"log": {"level": 1}}` and `{"log.level": 1}` reach the same place.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "input/splitters/json/record_rule.hpp"

namespace cli {

class Fields {
 public:
  /// The node that the keys above a value lead to. The nodes 0 to 3 lie outside the trie, and have
  /// no edges. A walk that leaves the trie lands on the one whose number is the roles gathered so
  /// far.
  using Scope = std::uint32_t;
  static constexpr Scope root = 4;

  /// It borrows the rule.
  explicit Fields(const RecordRule& rule);

  /// Returns the scope below a key.
  Scope enter(Scope scope, std::string_view key) {
    for (std::size_t at = 0; at <= key.size() && scope >= root; ++at) {
      scope = step(scope, at < key.size() ? key[at] : '.');
      if (nodes_[scope].name != nullptr) met_.push_back(nodes_[scope].name);
    }
    return scope;
  }

  [[nodiscard]] bool is_chosen(Scope scope) const { return (nodes_[scope].roles & chosen) != 0; }
  [[nodiscard]] bool is_id(Scope scope) const { return (nodes_[scope].roles & id) != 0; }

  void start_record() { met_.clear(); }
  /// The names that the current record has entered.
  [[nodiscard]] const std::vector<const std::string*>& met() const { return met_; }

 private:
  static constexpr Scope chosen = 1;
  static constexpr Scope id = 2;

  struct TrieNode {
    /// The bits `chosen` and `id` of the names that end at this node or above it.
    Scope roles;
    std::vector<std::pair<char, Scope>> edges;
    const std::string* name = nullptr;  // if one ends here
  };

  [[nodiscard]] Scope step(Scope scope, char byte) const {
    for (const auto& [label, next] : nodes_[scope].edges) {
      if (label == byte) return next;
    }
    return nodes_[scope].roles;
  }
  void add(const std::string& name, Scope role);

  std::vector<TrieNode> nodes_{{0}, {chosen}, {id}, {chosen | id}, {0}};
  std::vector<const std::string*> met_;
};

}  // namespace cli
