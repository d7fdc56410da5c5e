// simdjson checks a line's structure and its UTF-8. Numbers are kept as they are written, so they
// may have any size, and NaN and Infinity are taken as Python writes them.
#include "input/splitters/json/parser.hpp"

#include <simdjson.h>

#include "failure.hpp"
#include "input/loaded_library.hpp"
#include "input/splitters/json/spelling.hpp"

#ifdef OCCUR_SIMDJSON_FILE
/// The On-Demand parser lives in simdjson's header, and needs just this function of its library.
/// Defining it here puts off loading the library until a record is parsed.
simdjson::internal::atomic_ptr<const simdjson::implementation>&
simdjson::get_active_implementation() {
  static const auto loaded = cli::LoadedLibrary(OCCUR_SIMDJSON_FILE, "--jsonl needs simdjson")
                                 .function<decltype(&get_active_implementation)>(
                                     "_ZN8simdjson25get_active_implementationEv");
  return loaded();
}
#endif

namespace cli {

static_assert(JsonParser::slack >= simdjson::SIMDJSON_PADDING);

class JsonParser::Tree {
 public:
  Tree() { simdjson::get_active_implementation(); }  // A failure to load it can be thrown here.

  bool parse(std::string_view text, std::size_t begin, std::size_t end,
             std::vector<JsonNode>& nodes) {
    line_ = text.substr(begin, end - begin);
    if (text.size() - end < slack)  // simdjson reads past the end.
      line_ = std::string_view(padded_.assign(line_).append(slack, ' ')).substr(0, line_.size());
    begin_ = begin;
    nodes_ = &nodes;

    simdjson::ondemand::document document;
    const auto error = parser_.iterate(line_, line_.size() + slack).get(document);
    if (error == simdjson::MEMALLOC) throw std::bad_alloc();
    const std::size_t root = nodes.size();
    return error == simdjson::SUCCESS && add(document, JsonNode::none, JsonNode::none, 0) &&
           (nodes[root].kind != JsonKind::container ||
            document.current_location().error() == simdjson::OUT_OF_BOUNDS);
  }

  std::optional<std::size_t> decode(const JsonNode& node, char* out) const {
    const std::string_view spelled = line_.substr(node.begin - begin_, node.end - node.begin);
    const simdjson::ondemand::raw_json_string raw(
        reinterpret_cast<const std::uint8_t*>(spelled.data()));
    auto* end = reinterpret_cast<std::uint8_t*>(out);
    if (std::string_view text; parser_.unescape(raw, end).get(text) == simdjson::SUCCESS)
      return text.size();
    Unescaped lenient;  // simdjson refuses a lone surrogate too.
    lenient.assign(spelled);
    if (!lenient.is_valid) return std::nullopt;
    return lenient.text.copy(out, lenient.text.size());
  }

 private:
  using NodeNumber = std::uint32_t;

  /// simdjson's tokens include the white space up to the next token.
  static std::string_view without_space(std::string_view token) {
    const auto is_space = [](char byte) { return byte == ' ' || byte == '\t' || byte == '\r'; };
    while (!token.empty() && is_space(token.back())) token.remove_suffix(1);
    return token;
  }

  static std::string_view token_of(auto& value) {
    const simdjson::simdjson_result<std::string_view> found = value.raw_json_token();
    return found.error() == simdjson::SUCCESS ? found.value_unsafe() : std::string_view();
  }

  NodeNumber add_node(JsonKind kind, std::string_view spelled, NodeNumber parent,
                      NodeNumber position) {
    const auto begin =
        static_cast<NodeNumber>(begin_ + static_cast<std::size_t>(spelled.data() - line_.data()));
    nodes_->emplace_back(kind, begin, begin + static_cast<NodeNumber>(spelled.size()), parent,
                         position);
    return static_cast<NodeNumber>(nodes_->size() - 1);
  }

  bool add(auto& value, NodeNumber parent, NodeNumber position, std::size_t depth) {
    const std::string_view token = without_space(token_of(value));
    if (token == "{" || token == "[") {
      if (depth == deepest_nesting)
        throw Failure("a record passes the limit of {} levels of nesting", deepest_nesting);
      const NodeNumber own = add_node(JsonKind::container, token, parent, position);
      return token == "{" ? add_members(value, own, depth + 1) : add_items(value, own, depth + 1);
    }
    if (depth == 0 && token.end() != without_space(line_).end()) return false;
    if (token.starts_with('"')) {
      add_node(JsonKind::string, token.substr(1, token.size() - 2), parent, position);
      return token.ends_with('"') && value.get_raw_json_string().error() == simdjson::SUCCESS;
    }
    add_node(token == "null" ? JsonKind::null : JsonKind::bare, token, parent, position);
    return is_bare_json(token) || token == "null" || token == "NaN" || token == "Infinity" ||
           token == "-Infinity";
  }

  bool add_members(auto& value, NodeNumber own, std::size_t depth) {
    simdjson::ondemand::object object;
    if (value.get_object().get(object) != simdjson::SUCCESS) return false;
    for (auto member : object) {
      if (member.error() != simdjson::SUCCESS) return false;
      simdjson::ondemand::field& field = member.value_unsafe();
      // Only a colon and white space lie between the key's closing quote and the value.
      const std::string_view up_to_value(field.key().raw(), token_of(field.value()).data());
      const std::string_view key = up_to_value.substr(0, up_to_value.rfind('"'));
      if (!add(field.value(), add_node(JsonKind::key, key, own, JsonNode::none), JsonNode::none,
               depth))
        return false;
    }
    return true;
  }

  bool add_items(auto& value, NodeNumber own, std::size_t depth) {
    simdjson::ondemand::array array;
    if (value.get_array().get(array) != simdjson::SUCCESS) return false;
    NodeNumber position = 0;
    for (auto element : array) {
      simdjson::ondemand::value item;
      if (std::move(element).get(item) != simdjson::SUCCESS || !add(item, own, position++, depth))
        return false;
    }
    return true;
  }

  simdjson::ondemand::parser parser_;
  std::string padded_;
  std::string_view line_;
  std::size_t begin_ = 0;  // where the line is in the text
  std::vector<JsonNode>* nodes_ = nullptr;
};

JsonParser::JsonParser() : tree_(std::make_unique<Tree>()) {}
JsonParser::~JsonParser() = default;

bool JsonParser::parse(std::string_view text, std::size_t begin, std::size_t end,
                       std::vector<JsonNode>& nodes) {
  return tree_->parse(text, begin, end, nodes);
}

std::optional<std::size_t> JsonParser::decode(const JsonNode& node, char* out) const {
  return tree_->decode(node, out);
}

}  // namespace cli
