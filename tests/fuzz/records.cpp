// Any bytes as JSON Lines: each value is what its spelling decodes to, each match maps back to
// bytes that spell it, the clues pass over no match, and a sound record stays sound when it is
// replaced in.
#include "input/splitters/json/records.hpp"

#include "commands/replace/substitution.hpp"
#include "common/utf8.hpp"
#include "fuzz.hpp"
#include "input/judging/looks.hpp"

namespace {

/// Random bytes are seldom JSON, so most of them stand for its tokens.
std::string json_from(std::string_view bytes) {
  constexpr auto tokens = std::to_array<std::string_view>(
      {R"({"a":)", "}",     "[",         "]",         ",",         R"(,"b":)",
       R"("a)",    R"(a")", R"("a\n1")", R"(\u0061)", R"(\ud83d)", R"(\ude00)",
       R"(\\)",    R"(\")", "11",        "true",      "null",      "NaN",
       "é",        "\n",    R"({"a":")", "\"}\n"});
  std::string text;
  for (const char byte : bytes) {
    const auto code = static_cast<std::uint8_t>(byte);
    code < 128 || code == 255 ? text += byte : text += tokens[code % tokens.size()];
  }
  return text;
}

std::string replaced(std::string_view text, const cli::RecordRule& rule,
                     const cli::PairList& pairs) {
  cli::Records records(rule);
  const cli::Block block = records.split({.text = text, .offset = 1 << 20});
  const cli::Substitution substitution(pairs, {}, {}, /*in_records=*/true);
  const cli::Query& query = substitution.query();
  occur::Searcher searcher(query.finder);
  cli::Matcher matcher(query, searcher, records.values());
  matcher.start({}, records.values().text.size());
  std::string buffer;
  std::string result;
  cli::Draft draft(buffer, [&](const cli::Draft& made) { result += made.out; });
  substitution.write_records(block, matcher, draft);
  draft.commit();
  return result;
}

void check_values(std::string_view text, const cli::Records& records) {
  for (std::size_t value = 0; value < records.size(); ++value) {
    const cli::JsonNode& node = records.node_of(value);
    const occur::Window own = records.values().window_of(value);
    std::ignore = records.field_of(value);
    std::ignore = records.id_of(value);
    if (node.kind == cli::JsonKind::stray) continue;
    fuzz::require(occur::utf8::is_valid(own.bytes), "a value is not UTF-8");
    std::size_t spelled_to = node.begin;
    for (std::size_t at = 0, size = 0; at < own.bytes.size(); at += size) {
      size = occur::utf8::first_character(own.bytes.substr(at)).size;
      const auto [begin, end] =
          records.spelling_of(value, {own.offset + at, own.offset + at + size});
      fuzz::require(begin == std::exchange(spelled_to, end), "a gap between two spellings");
      fuzz::require(
          cli::json_unescaped(text.substr(begin, end - begin)) == own.bytes.substr(at, size),
          "a character's spelling");
    }
    fuzz::require(spelled_to == node.end, "a value's end");
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  FuzzedDataProvider bytes(data, size);
  cli::RecordRule rule{.id = "b"};
  if (bytes.ConsumeBool()) rule.fields = {"a"};
  const std::string old_text = bytes.PickValueInArray({"a", "1", "a\n", "\\", "\"", "é", "\ufffd"});
  const std::string new_text = bytes.PickValueInArray({"2", "\"", "\\", "\n", "e"});
  cli::PairList pairs(occur::Options{});
  bytes.ConsumeBool() ? pairs.add({old_text}, {new_text})
                      : pairs.add_secrets({"", "a\naa\n1\né\n", cli::Notation::plain}, {new_text});
  const std::string text = json_from(bytes.ConsumeRemainingBytesAsString());
  std::ignore = cli::json_shape_of(text);

  cli::Records records(rule);
  cli::FieldSurvey survey{{"none"}};
  records.split({.text = text}, &survey);
  if (records.refusal()) return 0;
  check_values(text, records);
  const bool is_sound = !records.first_stray();

  const std::string result = replaced(text, rule, pairs);
  records.split({.text = result});
  fuzz::require(!is_sound || !records.first_stray(), "a record was broken");

  std::vector<std::string_view> olds;
  std::ranges::copy(pairs.olds().all(), std::back_inserter(olds));
  rule.clues.emplace(olds, false);
  fuzz::require(replaced(text, rule, pairs) == result, "the clues hid a match");
  return 0;
}
