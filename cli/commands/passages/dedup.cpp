#include <set>

#include "commands/commands.hpp"
#include "commands/documents.hpp"
#include "commands/passages/copies.hpp"
#include "commands/passages/labels.hpp"
#include "common/thread_count.hpp"
#include "options/memory_flag.hpp"
#include "output/console.hpp"
#include "output/progress.hpp"

namespace cli {
namespace {

class Dedup final : public Command {
 public:
  [[nodiscard]] Manual manual() const override {
    return {
        "Prints NAME, START and END of each range whose bytes all lie in windows of N bytes that "
        "have occurred earlier in the inputs. So the first copy is never listed. With -o, it "
        "writes the inputs without those ranges. What does not fit in memory goes to a scratch "
        "file in $TMPDIR, or else /tmp. Exits with 0 if it found any or was given -o, 1 if not, "
        "and 2 after an error.",
        {
            {"occur dedup --min-length 500 src/", "Code that was pasted."},
            {"occur dedup -w --field text -o clean/ shards/",
             "The same shards, with each passage once, and no word cut."},
        },
        {"min-length", "word-regexp", "output", "field", "id", "memory"}};
  }

  Flags flags() override {
    return join(
        section("Passages",
                Flags{{0, "min-length", "N", "A window has N bytes. The default is 200.",
                       stores_number(options_.min_length, 1, occur::max_min_length)},
                      {'w', "word-regexp", "", "Shrink each range until it splits no word.",
                       sets(options_.whole_words)},
                      memory_flag(options_.memory)}),
        section("Output",
                Flags{{'o', "output", "DIR",
                       "Write a copy of each input below DIR, without the ranges, and with its "
                       "compression and encoding. Nothing is overwritten.",
                       stores_once(directory_)}},
                labels_.flags()),
        reading_flags(inputs_));
  }

  Status run(Operands operands) override {
    if (operands.empty() && !inputs_.has_list() && (directory_ || lacks_piped_input()))
      throw UsageFailure("PATH is missing");
    if (directory_ && labels_.as_json)
      throw UsageFailure("-o prints nothing, so --json does not go with it");
    Paths paths = inputs_.paths(std::move(operands), CurrentDirectory::never);
    if (directory_) copies_.emplace(*directory_, inputs_.decoding, options_.min_length);

    constexpr std::uint64_t least_memory = std::uint64_t{1} << 20;
    options_.memory = std::max(least_memory, memory_for_library(options_.memory));
    options_.threads = occur::thread_count(inputs_.decoding.threads);
    occur::RepeatedPassages repeated(options_);
    const bool has_read_all = read(paths, repeated);
    if (copies_ && !has_read_all) throw Failure("nothing was written, since an input failed");
    {
      const Progress progress("Comparing", [&] { return size_; });
      repeated.finish(Progress::advance);
    }
    const RangeTotals totals =
        copies_ ? copies_->write(repeated, inputs_.is_silent) : print(repeated);
    console::tell_totals(fmt::format(
        "{} {}, with {} of {}, in {}{}", copies_ ? "removed" : "found",
        amount(totals.ranges, "range"), totals.bytes, amount(size_, "byte"),
        amount(files_.size(), "file"),
        met_again_ > 0
            ? fmt::format("; {} led to a file that was read before", amount(met_again_, "path"))
            : ""));
    if (!has_read_all || totals.has_failed) return trouble;
    return copies_ || totals.ranges > 0 ? success : nothing_found;
  }

 private:
  /// Returns false if an input failed.
  bool read(Paths& paths, occur::RepeatedPassages& repeated) {
    Risks risks = risks_for_documents("", inputs_.decoding);
    // -o refuses --archives, --fasta and unparsed JSON Lines, so no hint may suggest them.
    if (copies_) {
      risks.containers = risks.archive_behind_prefix = false;
      risks.nucleotide_fasta = risks.protein_fasta = false;
      risks.json_escapes.clear();
    }
    Runner runner({.activity = "Reading",
                   .decoding = inputs_.decoding,
                   .risks = risks,
                   .is_silent = inputs_.is_silent,
                   .open = [this](const Path& path) { return open(path); },
                   .fills_one_result = true});
    runner.run(paths, [&](Job& job) {
      if (copies_) copies_->add(job, documents_);
      if (!copies_ || !runner.failed()) add(job, repeated);
    });
    runner.give_hints();
    return !runner.failed();
  }

  Input open(const Path& path) {
    Input input = copies_ ? copies_->open(path) : open_input(path, inputs_.decoding);
    if (files_.insert(identity_of(input.file->status())).second) return input;
    ++met_again_;
    throw PassOver{};
  }

  void add(Job& job, occur::RepeatedPassages& repeated) {
    job.each_block(blocks_for_pieces, [&](const Block& block, Turn& /*turn*/, Workspace& /*own*/) {
      if (copies_) copies_->inspect(block);
      size_ += documents_of(block).text.size();
      each_piece(job.input, block, [&](const DocumentPiece& piece) {
        if (is_too_short(block, piece, options_.min_length)) return;
        if (piece.begins) {
          // Printed offsets count a file's byte-order mark, which the library never sees. So the
          // size of the mark travels with each range, as the first byte of its document's name.
          repeated.begin_document(
              copies_ ? "" : static_cast<char>(piece.offset) + labels_.of(job.input, block, piece));
          ++documents_;
        }
        repeated.append(piece.text);
      });
    });
  }

  RangeTotals print(occur::RepeatedPassages& repeated) const {
    RangeTotals totals;
    while (const std::optional<occur::RepeatedRange> range = repeated.next()) {
      const std::uint64_t skipped = static_cast<std::uint8_t>(range->name.front());
      labels_.print(labels_.with_numbers(range->name.substr(1), {{"start", skipped + range->start},
                                                                 {"end", skipped + range->end}}));
      totals.add(*range);
    }
    return totals;
  }

  occur::RepeatedOptions options_;
  std::optional<std::string> directory_;
  Labels labels_;
  InputFlags inputs_;

  std::optional<Copies> copies_;
  std::set<Identity> files_;
  std::uint64_t met_again_ = 0;
  std::uint64_t documents_ = 0;
  std::uint64_t size_ = 0;
};

}  // namespace

std::unique_ptr<Command> make_dedup() { return std::make_unique<Dedup>(); }

}  // namespace cli
