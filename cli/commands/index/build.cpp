#include "commands/commands.hpp"
#include "commands/documents.hpp"
#include "commands/index/input_indexer.hpp"
#include "common/thread_count.hpp"
#include "options/memory_flag.hpp"
#include "output/console.hpp"
#include "output/progress.hpp"
#include "output/style.hpp"
#include "patterns/pattern_flags.hpp"
#include "run/interrupts.hpp"
#include "run/runner.hpp"

namespace cli {
namespace {

class IndexBuild final : public Command {
 public:
  [[nodiscard]] Manual manual() const override {
    return {
        "Writes one self-contained index of the inputs, about 5.3 times the size of their text, or "
        "6.4 with a fold. 'find', 'count' and 'shared' search it with --index. An existing FILE is "
        "replaced only if it is an index and the build succeeds.",
        {
            {"occur index build -o corpus.idx corpus/",
             "Then: occur find --index corpus.idx PATTERN"},
            {"occur index build --fold all --field text --id id -o days/mon mon.jsonl",
             "One more day of records. --index days searches all days as one."},
            {"occur index build --fasta --memory 8G -o genome.idx genome.fa.gz",
             "An index of a genome's sequences."},
        },
        {"output", "fold", "field", "id", "memory"}};
  }

  Flags flags() override {
    return join(
        Flags{
            {'o', "output", "FILE", "Write the index to FILE.", stores_once(given_output_)},
            memory_flag(memory_),
            fold_flag(folding_),
        },
        reading_flags(inputs_));
  }

  Status run(Operands operands) override {
    output_ = given_output_.value_or("");
    if (output_.empty()) throw UsageFailure("-o FILE is missing");
    check_fold(folding_.fold, inputs_.decoding);
    const bool names_no_path = operands.empty();
    Paths paths = inputs_.paths(std::move(operands), CurrentDirectory::at_a_terminal);
    ::stat(output_.c_str(), &old_output_);
    tidy_up_on_interrupt();
    try {
      build(paths, names_no_path);
    } catch (const occur::IndexFileError& error) {
      throw Failure("{}: {}", output_, error.what());
    } catch (const std::system_error& error) {
      throw Failure("{}: {}", output_, error.what());
    }
    warn_of_shard_count();
    return success;
  }

 private:
  void build(Paths& paths, bool names_no_path) {
    const Decoding& decoding = inputs_.decoding;
    occur::IndexBuilder builder(output_, {memory_for_library(memory_),
                                          occur::thread_count(decoding.threads),
                                          {folding_.fold, decoding.normalizes, decoding.fasta,
                                           decoding.records.has_value()}});
    const std::uint64_t text_size = read(paths, builder);
    if (text_size == 0 && names_no_path)
      throw UsageFailure("PATH is missing, and no text came in its place");
    const Progress progress("Sorting", [&] { return text_size; });
    builder.finish([&](std::uint64_t bytes) {
      Progress::advance(bytes);
      ++shards_;
    });
  }

  void warn_of_shard_count() const {
    constexpr std::size_t too_many_shards = 20'000;
    if (shards_ == 0)
      console::message(fmt::format("{}: warning: there was nothing to index", output_));
    if (shards_ > too_many_shards) {
      console::message(fmt::format("{}: warning: {} shards make queries slow; --memory is {}",
                                   output_, shards_, amount(memory_, "byte")));
    }
  }

  /// Returns the size of the text.
  std::uint64_t read(Paths& paths, occur::IndexBuilder& builder) {
    // The future patterns are unknown, so "é" stands in for them and turns on the encoding hints.
    const Risks risks = risks_for_documents("é", inputs_.decoding, folding_.fold);
    Runner runner({.activity = "Reading",
                   .decoding = inputs_.decoding,
                   .risks = risks,
                   .is_silent = inputs_.is_silent,
                   .open = [this](const Path& path) { return open(path); },
                   .fills_one_result = true});
    InputIndexer indexer(builder, inputs_, paths.are_several());
    paths.on_directory = std::bind_front(&InputIndexer::add_directory, &indexer);
    runner.run(paths, [&](Job& job) { indexer.add(job); });
    runner.give_hints();
    if (runner.failed()) throw Failure("{}: not written, since an input failed", output_);
    return indexer.finish();
  }

  [[nodiscard]] Input open(const Path& path) const {
    Input input = open_input(path, inputs_.decoding);
    if (is_same_file(input.file->status(), old_output_)) leave_out(path, "is also the output");
    return input;
  }

  std::optional<std::string> given_output_;
  std::string output_;
  std::uint64_t memory_ = occur::IndexOptions().memory;
  occur::Options folding_;
  InputFlags inputs_;
  struct stat old_output_{};
  std::uint64_t shards_ = 0;
};

}  // namespace

std::unique_ptr<Command> make_index_build() { return std::make_unique<IndexBuild>(); }

}  // namespace cli
