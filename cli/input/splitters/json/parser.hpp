// One line of JSON as a tree. This is the only part of the tool that knows of simdjson.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

namespace cli {

enum class JsonKind : std::uint8_t {
  container,
  null,
  key,
  string,
  /// A number or a boolean.
  bare,
  /// A whole line that is not JSON. Records makes such nodes, and the parser never does.
  stray,
};

struct JsonNode {
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  JsonKind kind;
  /// The bytes that spell it, without quotes.
  std::uint32_t begin;
  std::uint32_t end;
  /// The parent of a member's value is its key.
  std::uint32_t parent = none;
  /// The node's index in its parent, if that is an array.
  std::uint32_t position = none;
};

class JsonParser {
 public:
  static constexpr std::size_t deepest_nesting = 512;
  /// decode() may write up to this many bytes past the end of its result.
  static constexpr std::size_t slack = 64;

  JsonParser();
  ~JsonParser();

  /// Appends the nodes of the line `text[begin, end)`, each after its parent. Returns false if it
  /// is not JSON, and throws if it nests too deeply. Its escapes are not checked here.
  bool parse(std::string_view text, std::size_t begin, std::size_t end,
             std::vector<JsonNode>& nodes);

  /// Writes the text of a key or a string of the last line, and returns its size; or nothing if an
  /// escape is not valid.
  std::optional<std::size_t> decode(const JsonNode& node, char* out) const;

 private:
  class Tree;
  std::unique_ptr<Tree> tree_;
};

}  // namespace cli
