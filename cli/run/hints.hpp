// A search can miss a match that the user expects, as when a file is in another encoding. Each
// input is inspected for such causes. Each cause gets one hint, which names the first input that
// has it and counts the others.
#pragma once

#include <array>
#include <atomic>
#include <mutex>
#include <string>
#include <vector>

#include "input/block.hpp"
#include "input/input.hpp"

namespace cli {

/// What could make a run miss a match, given its command and its patterns.
struct Risks {
  /// Returns the risks that all commands share. `patterns` are concatenated, with or without NULs
  /// between them.
  static Risks of(std::string_view patterns, const Decoding& decoding,
                  occur::Fold fold = occur::Fold::none);

  /// The same for a command that has no patterns. `letters` stands in for the text that it may
  /// seek.
  static Risks without_patterns(std::string_view letters, const Decoding& decoding,
                                occur::Fold fold = occur::Fold::none);

  /// The command is `replace`, which has neither --archives nor --normalize.
  bool rewrites = false;
  bool no_file = false;
  bool containers = false;
  bool archive_behind_prefix = false;
  bool hard_links = false;
  /// Like grep, a search passes over symbolic links in silence. But masking must tell of them.
  bool symbolic_links = false;
  bool wide_text = false;
  bool code_page = false;
  bool letters_beyond_guess = false;
  bool mixed_encodings = false;
  bool utf8_read_as_code_page = false;
  bool decomposed_text = false;
  bool composed_text = false;
  bool carriage_returns = false;
  bool nucleotide_fasta = false;
  bool protein_fasta = false;
  bool degenerate_motif = false;
  bool motif_with_t = false;
  bool motif_with_u = false;
  /// If -w could turn down a match in a script without spaces, this finds the patterns without the
  /// word test.
  LazyFinder unspaced_words;
  /// JSON that holds one of these may hide a match, or fake one.
  std::vector<std::string> json_escapes;
  /// A replacement would be written into JSON without the escapes that it needs.
  bool unescaped_news = false;
  /// The text is read as JSON Lines, which may have other lines or lack a field.
  bool records = false;
};

/// Safe to use from several threads.
class Hints {
 public:
  enum class Cause : std::uint8_t {
    container,
    unreadable_container,
    hard_link,
    packed_format,
    index,
    wide_text,
    code_page,
    mixed_encodings,
    utf8_read_as_code_page,
    plain_bytes,
    normal_form,
    unspaced_words,
    carriage_returns,
    json_escapes,
    json_in_a_value,
    stray_line,
    fasta,
    nucleotides
  };

  /// If `risks` is empty, no input is inspected.
  explicit Hints(Risks risks = {}) : risks_(std::move(risks)) {}

  /// Prints the hints that it has not printed yet.
  void give();
  /// Says which flags have left no file to read.
  void give_for_no_file(Omissions omissions) const;
  void give_for_links(Omissions omissions) const;

  /// Inspects one input, whose blocks may come from several threads.
  class Inspection {
   public:
    /// Inputs with a lower `order` come first.
    Inspection(Hints& hints, const Input& input, std::uint64_t order);
    void inspect(const Block& block);
    /// Notes that the input is a member of an archive whose text is stored under another name.
    void note_hard_link();
    /// Inspects the decoded values of a block of JSON Lines.
    void inspect_values(const Block& lines);
    void note_stray_line(std::string_view text);
    /// Draws the conclusions that need all the text that was read.
    void finish();

   private:
    void inspect_format();
    void inspect_payload(const Block& block);
    void inspect_characters(const Block& block);
    void inspect_words(const Block& documents);
    void note_unopened(Container container);
    void note_stray_bytes();
    void inspect_line_ends(const Block& block);
    [[nodiscard]] bool has_risky_escape(std::string_view text) const;
    void note_json(std::string_view cause);
    void inspect_escapes(const Block& block);
    [[nodiscard]] bool has_noted(Cause cause) const {
      return (noted_ >> static_cast<unsigned>(cause) & 1) != 0;
    }
    void note(Cause cause, std::string_view text);

    Hints& hints_;
    const Risks& risks_;
    const Input& input_;
    std::uint64_t order_;
    std::shared_ptr<std::atomic<bool>> has_plain_match_;
    std::shared_ptr<Guess> guess_;
    std::atomic<unsigned> noted_ = 0;  // a bit for each cause
    std::atomic<bool> minds_escapes_;
    std::atomic<bool> has_newline_ = false;
    std::atomic<bool> has_inner_return_ = false;
  };

 private:
  struct Hint {
    std::uint64_t inputs = 0;
    std::uint64_t order = 0;
    std::string text;
    bool is_given = false;
  };

  Risks risks_;
  std::mutex mutex_;
  std::array<Hint, static_cast<std::size_t>(Cause::nucleotides) + 1> hints_;
};

/// Returns what keeps the motifs from matching these sequences, or "".
std::string_view hint_on_sequence(std::string_view letters, const Risks& risks);

}  // namespace cli
