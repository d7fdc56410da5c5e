#include "run/hints.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "common/utf8.hpp"
#include "input/archives/zip.hpp"
#include "input/judging/characters.hpp"
#include "input/judging/unspaced.hpp"
#include "input/splitters/json/records.hpp"
#include "input/stages/iconv.hpp"
#include "input/stages/normalize.hpp"
#include "output/console.hpp"
#include "strings.hpp"

namespace cli {
namespace {

/// The first MiB of an input is inspected whole, and the rest by samples.
bool is_early(const Block& block) { return block.offset < std::uint64_t{1} << 20; }

/// The head may end within a character.
bool looks_like_utf8_beyond_ascii(std::string_view head) {
  const std::string_view valid = head.substr(0, occur::utf8::valid_prefix(head));
  return looks_like_utf8(head) && !occur::utf8::is_ascii(valid) && looks_like_text(head);
}

/// An installer is a script with an archive behind it.
bool shows_payload_of_script(const Input& input, const Block& block) {
  return looks_like_script(input.head) && input.encoding.empty() && is_early(block) &&
         contains(block.text, '\0');
}

/// Whether a string value is itself JSON, as in a container's log or in the arguments of a call in
/// a chat, or ends with an object, as a message about a request does.
bool holds_json(std::string_view value) {
  value = trimmed(value, " \r\n");
  if (!value.ends_with('}') && !value.ends_with(']')) return false;
  const bool starts_as_json = value.starts_with('{') || value.starts_with('[');
  if (starts_as_json && json_shape_of(value.substr(0, 256)).is_json) return true;
  const std::size_t object = value.find("{\"");
  return object != std::string_view::npos && json_shape_of(value.substr(object, 256)).is_json;
}

}  // namespace

Risks Risks::of(std::string_view patterns, const Decoding& decoding, occur::Fold fold) {
  if (decoding.raw) return {.no_file = true, .hard_links = true};
  // A pattern that is not UTF-8 asks for bytes, not for letters.
  const bool has_letters =
      !decoding.fasta && !occur::utf8::is_ascii(patterns) && occur::utf8::is_valid(patterns);
  const bool folds = fold != occur::Fold::none;
  const bool minds_form = has_letters && !decoding.normalizes && !folds;
  // Under a fold, a pattern of ASCII stands for letters beyond it too.
  const bool seeks_letters = has_letters || (folds && occur::utf8::is_valid(patterns));
  const EncodingChoice& encoding = decoding.encoding;
  const auto can_hold = [&](std::string_view text) {
    return Iconv(utf8_name, encoding.name).whole(text).has_value();
  };
  return {.no_file = true,
          .containers = true,
          .archive_behind_prefix = !decoding.opens_archives,
          .hard_links = true,
          .wide_text = !encoding.is_auto && unit_size(encoding.name) == 1,
          .code_page = seeks_letters,
          .letters_beyond_guess = has_letters && encoding.is_auto && !encoding.name.empty() &&
                                  !can_hold(patterns) &&
                                  !can_hold(occur::folded(patterns, {.fold = fold})),
          .mixed_encodings = true,
          .utf8_read_as_code_page = seeks_letters && !encoding.is_auto && !encoding.name.empty(),
          .decomposed_text = minds_form && has_composed_letter(patterns),
          .composed_text = minds_form && has_decomposed_letter(patterns),
          .records = decoding.records.has_value()};
}

Risks Risks::without_patterns(std::string_view letters, const Decoding& decoding,
                              occur::Fold fold) {
  Risks risks = of(letters, decoding, fold);
  risks.letters_beyond_guess = false;
  risks.nucleotide_fasta = risks.protein_fasta = !decoding.fasta && !decoding.raw;
  return risks;
}

void Hints::give() {
  const std::scoped_lock lock(mutex_);
  for (Hint& hint : hints_) {
    if (hint.inputs == 0 || std::exchange(hint.is_given, true)) continue;
    console::message(hint.inputs == 1 ? hint.text
                                      : fmt::format("{} ({} such inputs)", hint.text, hint.inputs));
  }
}

void Hints::give_for_no_file(Omissions omissions) const {
  constexpr auto names =
      std::to_array<std::pair<Omission, std::string_view>>({{by_include, "--include"},
                                                            {by_exclude, "--exclude"},
                                                            {by_exclude_dir, "--exclude-dir"},
                                                            {by_gitignore, "--gitignore"},
                                                            {by_max_depth, "--max-depth"}});
  std::vector<std::string_view> flags;
  for (const auto& [omission, name] : names) {
    if ((omissions & omission) != 0) flags.push_back(name);
  }
  if (risks_.no_file && !flags.empty())
    console::message(fmt::format("no file was searched, because of {}", fmt::join(flags, " and ")));
}

void Hints::give_for_links(Omissions omissions) const {
  if (risks_.symbolic_links && (omissions & as_link) != 0)
    console::message("symbolic links were passed over; -R masks what they lead to");
}

std::string_view hint_on_sequence(std::string_view letters, const Risks& risks) {
  const std::string_view start = letters.substr(0, 4096);
  const auto has = [&](std::string_view base) {
    return contains(letters, base[0]) || contains(letters, base[1]);
  };
  std::string_view hint;
  if (risks.motif_with_u && has("Tt"))
    hint = "has T where a motif has U; --degenerate or --both-strands takes them as equal";
  if (risks.motif_with_t && has("Uu"))
    hint = "has U where a motif has T; --degenerate or --both-strands takes them as equal";
  if (risks.degenerate_motif) {
    hint =
        "holds nucleotides, and a motif has IUPAC codes; with --degenerate they stand for their "
        "bases";
  }
  return !hint.empty() && looks_like_nucleotides(start) ? hint : "";
}

Hints::Inspection::Inspection(Hints& hints, const Input& input, std::uint64_t order)
    : hints_(hints),
      risks_(hints.risks_),
      input_(input),
      order_(order),
      has_plain_match_(input.has_plain_match),
      guess_(risks_.mixed_encodings ? input.guess : nullptr),
      minds_escapes_(!risks_.json_escapes.empty() && !risks_.records) {
  const std::string_view head = input.head;
  if (risks_.containers) inspect_format();
  if (input.unopened) return;
  if (risks_.unescaped_news) note_json("is JSON, in which the new text needs escapes");
  if (const std::string_view letters = first_sequence_of(head);
      !letters.empty() &&
      (looks_like_nucleotides(letters) ? risks_.nucleotide_fasta : risks_.protein_fasta))
    note(Cause::fasta,
         "looks like FASTA or FASTQ; --fasta searches its sequences across line wraps");
  if (!input.mark.empty()) return;
  if (const std::string_view wide = risks_.wide_text ? wide_encoding_of(head) : ""; !wide.empty())
    note(Cause::wide_text,
         fmt::format("looks like {} without a byte-order mark; try --encoding auto", wide));
  if (risks_.utf8_read_as_code_page && looks_like_utf8_beyond_ascii(head)) {
    note(Cause::utf8_read_as_code_page,
         fmt::format("looks like UTF-8, but was read as {0}; try --encoding auto:{0}",
                     input.encoding));
  }
}

void Hints::Inspection::inspect_format() {
  const std::string_view head = input_.head;
  const Container container = input_.unopened;
  // The members of a static library are stored as they are, so they are searched anyway.
  const bool is_library = container.name == "ar" && !head.substr(8).starts_with("debian-binary");
  if (container && !is_library) {
    note_unopened(container);
  } else if (const PackedFormat format = packed_format_of(head)) {
    note(Cause::packed_format, fmt::format("is in the {} format, which may compress its text; {}",
                                           format.name, format.way_to_read));
  } else if (!risks_.rewrites && looks_like_index(head)) {
    note(Cause::index,
         "is an index, and was read as plain bytes; 'occur find --index' searches its texts");
  }
}

void Hints::Inspection::note_unopened(Container container) {
  const bool can_open = container.kind != ContainerKind::unreadable && !risks_.rewrites;
  note(can_open ? Cause::container : Cause::unreadable_container,
       fmt::format("is in the {} format, and was not opened; {}", container.name,
                   can_open ? "--archives opens it" : "unpack it first"));
}

void Hints::Inspection::inspect_payload(const Block& block) {
  if (block.ending == Ending::last && ends_as_zip(block.text)) {
    note_unopened({ContainerKind::archive, "zip"});
  } else if (!risks_.rewrites && shows_payload_of_script(input_, block)) {
    note(Cause::container, "is a script with binary data, which may be an archive; see --archives");
  }
}

void Hints::Inspection::note_hard_link() {
  if (risks_.hard_links)
    note(Cause::hard_link,
         "is a hard link; its text is searched only under the name that it is stored with");
}

void Hints::Inspection::inspect(const Block& block) {
  if (input_.unopened) return;
  if (risks_.archive_behind_prefix) inspect_payload(block);
  if (guess_ && guess_->is_mixed) note_stray_bytes();
  if (guess_ || risks_.code_page || risks_.decomposed_text || risks_.composed_text)
    inspect_characters(block);
  if (!risks_.records) inspect_words(block);
  if (minds_escapes_) inspect_escapes(block);
  if (risks_.carriage_returns && !has_newline_) inspect_line_ends(block);
  if (block.text.size() < 100 && (block.offset > 0 || block.ending != Ending::last)) return;
  const std::string_view sample = block.text.substr(0, is_early(block) ? block.text.size() : 4096);
  if (const std::string_view hint = hint_on_sequence(sample, risks_); !hint.empty())
    note(Cause::nucleotides, hint);
}

void Hints::Inspection::inspect_values(const Block& lines) {
  const Records& records = *lines.records;
  if (is_early(lines) && (risks_.decomposed_text || risks_.composed_text))
    inspect_characters(records.values());
  inspect_words(records.values());
  if (has_noted(Cause::json_in_a_value) || !has_risky_escape(records.values().text)) return;
  for (std::size_t value = 0; value < records.size(); ++value) {
    const std::string_view text = records.text_of(value);
    if (records.node_of(value).kind == JsonKind::string && holds_json(text) &&
        has_risky_escape(text)) {
      return note(Cause::json_in_a_value,
                  "has a value that is itself JSON, whose own escapes can hide a match; unwrap it "
                  "first, as with 'jq -r .FIELD'");
    }
  }
}

void Hints::Inspection::inspect_words(const Block& documents) {
  if (!risks_.unspaced_words || has_noted(Cause::unspaced_words) ||
      !has_unspaced_word(documents, risks_.unspaced_words))
    return;
  note(Cause::unspaced_words,
       "has a match that -w turned down beside Chinese or another script without spaces; with any "
       "--fold, such as --fold forms, it is a word");
}

void Hints::Inspection::note_stray_line(std::string_view text) {
  if (risks_.records) note(Cause::stray_line, text);
}

bool Hints::Inspection::has_risky_escape(std::string_view text) const {
  return std::ranges::any_of(risks_.json_escapes,
                             [&](const std::string& escape) { return contains(text, escape); });
}

/// Most inputs are not JSON, so that is judged once, at the first escape.
void Hints::Inspection::inspect_escapes(const Block& block) {
  if (has_risky_escape(block.text) && minds_escapes_.exchange(false))
    note_json("is JSON with escapes, which can hide or fake a match");
}

void Hints::Inspection::note_json(std::string_view cause) {
  const JsonShape shape = json_shape_of(input_.head);
  if (!shape.is_json) return;
  note(Cause::json_escapes,
       fmt::format("{}; {}--jsonl {} the decoded values", cause,
                   shape.to_lines.empty() ? "" : fmt::format("after '{}', ", shape.to_lines),
                   risks_.rewrites ? "replaces in" : "searches"));
}

/// ASCII is skipped cheaply. To bound the cost of other text, every segment is checked in the first
/// MiB, and after that only the first few of each block, unless the encoding is a guess.
void Hints::Inspection::inspect_characters(const Block& block) {
  std::size_t segments_left = is_early(block) || guess_ ? block.text.size() + 1 : 16;
  std::size_t close_looks_left = block.offset == input_.first_offset ? 16 : 1;
  const auto is_text = [&] {
    return (unit_size(input_.encoding) > 1 || looks_like_text(input_.head)) &&
           !contains(block.text, '\0');
  };
  const std::string_view way_out =
      risks_.records || risks_.rewrites
          ? "any --fold, such as --fold forms, takes both spellings as equal"
          : "--normalize takes both spellings as equal, and so does any --fold, which keeps the "
            "offsets";
  for (NonAsciiSegments segments(block, input_.first_offset);
       segments_left-- > 0 && !has_noted(Cause::code_page) && segments.next();) {
    if (!segments.is_utf8()) {
      if ((risks_.code_page || guess_) && is_text()) note_stray_bytes();
      return;
    }
    const bool may_be_decomposed = risks_.decomposed_text && segments.may_have_marks();
    if ((!may_be_decomposed && !risks_.composed_text) || close_looks_left == 0 ||
        has_noted(Cause::normal_form))
      continue;
    --close_looks_left;
    if (may_be_decomposed && has_decomposed_letter(segments.text()) && is_text())
      note(Cause::normal_form, fmt::format("has accents apart from their letters; {}", way_out));
    if (risks_.composed_text && has_composed_letter(segments.text()) && is_text())
      note(Cause::normal_form,
           fmt::format("has accents joined to their letters, unlike a pattern; {}", way_out));
  }
}

void Hints::Inspection::note_stray_bytes() {
  if (guess_) {
    note(Cause::mixed_encodings,
         "mixes UTF-8 with another encoding, so matches in one of them may be missed; search it "
         "once without --encoding, and once with the other's name");
  } else if (!input_.mark.empty()) {  // The mark overrides --encoding.
    note(Cause::mixed_encodings,
         "has the mark of UTF-8, but bytes that are not UTF-8; --escapes can spell such bytes");
  } else {
    note(Cause::code_page,
         "is not UTF-8; try --encoding auto, which takes such text as cp1252, or auto:NAME for "
         "another encoding");
  }
}

void Hints::Inspection::inspect_line_ends(const Block& block) {
  if (contains(block.text, '\n')) return void(has_newline_ = true);
  if (!block.text.empty() && block.text.find('\r') < block.text.size() - 1)
    has_inner_return_ = true;
}

void Hints::Inspection::finish() {
  if (risks_.letters_beyond_guess && input_.guess && input_.guess->is_code_page) {
    note(Cause::code_page,
         fmt::format("was read as {}, which cannot hold a pattern; try --encoding auto:NAME",
                     input_.encoding));
  }
  if (guess_ && guess_->is_mixed) note_stray_bytes();
  if (has_inner_return_ && !has_newline_ &&
      (unit_size(input_.encoding) > 1 || looks_like_text(input_.head)))
    note(Cause::carriage_returns,
         R"(has only CR as its line end, so it is one line; tr '\r' '\n' converts it)");
  if (has_plain_match_ && *has_plain_match_) {
    note(Cause::plain_bytes,
         fmt::format("is read as {}, but has plain bytes that hold a pattern; --raw searches those",
                     input_.encoding));
  }
}

void Hints::Inspection::note(Cause cause, std::string_view text) {
  const unsigned bit = 1U << static_cast<unsigned>(cause);
  if ((noted_.fetch_or(bit) & bit) != 0) return;
  const std::scoped_lock lock(hints_.mutex_);
  Hint& hint = hints_.hints_.at(static_cast<std::size_t>(cause));
  if (hint.inputs++ > 0 && order_ >= hint.order) return;
  hint.order = order_;
  hint.text = fmt::format("{}: {}", input_.name, text);
}

}  // namespace cli
