#include "input/splitters/json/fields.hpp"

namespace cli {

Fields::Fields(const RecordRule& rule) {
  for (const std::string& field : rule.fields) add(field, chosen);
  if (rule.id) add(*rule.id, id);
  for (const TrieNode& node : nodes_) {  // Each comes after its parent.
    for (const auto& [label, next] : node.edges) nodes_[next].roles |= node.roles;
  }
}

void Fields::add(const std::string& name, Scope role) {
  Scope scope = root;
  for (const char byte : name + '.') {
    if (step(scope, byte) < root) {
      nodes_[scope].edges.emplace_back(byte, static_cast<Scope>(nodes_.size()));
      nodes_.push_back({0});
    }
    scope = step(scope, byte);
  }
  nodes_[scope].roles |= role;
  nodes_[scope].name = &name;
}

}  // namespace cli
